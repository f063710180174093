#pragma once

#include "generators/generator.hpp"

namespace rngauge {

/// A generator's values, one at a time.
class Feed {
 public:
  explicit Feed(GeneratorPointer generator) : generator_(std::move(generator)) {}

  /// False at the end.
  bool next(u64& value) {
    if (used_ == filled_) {
      filled_ = generator_->read(buffer_);
      used_ = 0;
      if (filled_ == 0) return false;
    }
    value = buffer_[used_++];
    return true;
  }

 private:
  GeneratorPointer generator_;
  std::vector<u64> buffer_ = std::vector<u64>(1024);
  size_t filled_ = 0;
  size_t used_ = 0;
};

}  // namespace rngauge
