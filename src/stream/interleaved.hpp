#pragma once

#include <span>
#include <vector>

#include "math/integers.hpp"
#include "rngauge/source.hpp"

namespace rngauge {

/// A value from each of several streams in turn, from a position on, until one of them ends.
class Interleaved final : public Source {
 public:
  Interleaved(SourceInfo info, std::span<const std::vector<u64>> streams, u64 first)
      : info_(std::move(info)), streams_(streams), position_(first) {}

  [[nodiscard]] SourceInfo info() const override { return info_; }

  size_t read(std::span<u64> values) override {
    size_t filled = 0;
    while (filled < values.size() && !streams_.empty() && position_ < streams_[turn_].size()) {
      values[filled++] = streams_[turn_][position_];
      if (++turn_ < streams_.size()) continue;
      turn_ = 0;
      ++position_;
    }
    return filled;
  }

 private:
  SourceInfo info_;
  std::span<const std::vector<u64>> streams_;
  u64 position_;
  size_t turn_ = 0;
};

}  // namespace rngauge
