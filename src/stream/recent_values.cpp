#include "stream/recent_values.hpp"

#include "stream/replay.hpp"

namespace rngauge {

void RecentValues::add(const Block& block) {
  if (block.position != end_) start_ = end_ = block.position;
  const auto append = [&](auto& ring, auto rest) {
    ring.reserve(capacity);
    while (!rest.empty()) {
      const size_t at = end_ % capacity;
      const size_t count = std::min(rest.size(), capacity - at);
      ring.resize(std::max(ring.size(), at + count));
      std::copy_n(rest.begin(), count, ring.begin() + at);
      rest = rest.subspan(count);
      end_ += count;
    }
  };
  if (block.values.empty()) return;
  block.narrow.empty() ? append(ring_, block.values) : append(narrow_ring_, block.narrow);
}

const Block& RecentValues::latest(size_t most) {
  AlignedVector<u64> values(std::min(most, size()));
  const u64 first = end_ - values.size();
  for (size_t i = 0; i < values.size(); ++i) {
    const size_t at = (first + i) % capacity;
    values[i] = narrow_ring_.empty() ? ring_[at] : narrow_ring_[at];
  }
  Replay replay(info_, values);
  BlockReader(replay).read(values.size(), buffer_);
  buffer_.block.position = first;
  return buffer_.block;
}

}  // namespace rngauge
