// The latest values of a stream, for the searches that look again as it goes on.
#pragma once

#include "stream/archive.hpp"
#include "stream/block.hpp"

namespace rngauge {

class RecentValues {
 public:
  static constexpr size_t capacity = pow2(17);

  explicit RecentValues(SourceInfo info) : info_(std::move(info)) {}

  /// After a gap between two blocks, what came before it is forgotten.
  void add(const Block& block);

  /// Up to `most` of them, as one block that is valid until the next call.
  const Block& latest(size_t most);

  [[nodiscard]] size_t size() const { return std::min<u64>(end_ - start_, capacity); }

  void keep(Archive& archive) { archive(ring_, narrow_ring_, start_, end_); }

 private:
  SourceInfo info_;
  AlignedVector<u64> ring_;
  AlignedVector<u32> narrow_ring_;  // in its place, for a stream whose blocks have that view
  u64 start_ = 0;
  u64 end_ = 0;
  BlockBuffer buffer_;
};

}  // namespace rngauge
