// How far a stream has been read, and the way back there in a later run.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "stream/archive.hpp"
#include "stream/block.hpp"

namespace rngauge {

class Bookmark {
 public:
  /// Brings a reader that has read nothing to the bookmark. An input that begins as an earlier one
  /// did is wound past what was read of that, for as long as `goes_on` says, so that no value
  /// counts twice. Any other is taken as fresh data, unless the source should have repeated itself.
  /// Returns whether it got there. Throws Error.
  bool seek(BlockReader& reader, const SourceInfo& source,
            const std::function<bool(u64 values)>& goes_on);

  /// To where the reader is now.
  void move_to(const BlockReader& reader);

  [[nodiscard]] u64 position() const { return place_.position; }
  /// How many different inputs the values have come from.
  [[nodiscard]] size_t inputs() const { return inputs_.size(); }

  void keep(Archive& archive) { archive(place_, inputs_); }

 private:
  struct Input {
    std::string start{};  ///< the hash of its first values
    std::string hash{};   ///< of all that was read of it
    u64 values = 0;

    void keep(Archive& archive) { archive(start, hash, values); }
  };

  ReaderPlace place_;
  std::vector<Input> inputs_;
  std::string start_;   // of the present input
  size_t present_ = 0;  // its place among them, or their number while it is new
};

/// The hash of the first values of a reader that has read nothing; empty if there are too few.
std::string start_of(BlockReader& reader);

}  // namespace rngauge
