// Each key is hashed to a cell, which notes whether it was hit once and whether again. A key that
// is alone in its cell cannot repeat. The others go on to a round with another hash.
#include "empirical/common/repeated_keys.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "kernels/sort.hpp"
#include "platform/aligned_vector.hpp"

namespace rngauge {
namespace {

class Sieve {
 public:
  /// A round leaves a quarter of keys that do not repeat, or a little more.
  size_t move_crowded_to_front(std::span<u64> keys) {
    multiplier_ *= golden;
    bits_ = static_cast<int>(std::bit_width(keys.size())) + 1;
    words_.assign(pow2(bits_) / 32, 0);
    u64* words = words_.data();
    in_batches(keys, [&](size_t /*first*/, std::span<const u64> cells) {
      for (const u64 cell : cells) {
        const u64 once = pow2(static_cast<int>(cell % 32));
        words[cell / 32] |= once | (words[cell / 32] & once) << 32;
      }
    });
    size_t kept = 0;
    in_batches(keys, [&](size_t first, std::span<const u64> cells) {
      std::array<u32, batch> crowded;
      size_t count = 0;
      for (u32 i = 0; i < cells.size(); ++i) {
        crowded[count] = i;
        count += words[cells[i] / 32] >> (32 + cells[i] % 32) & 1;
      }
      for (size_t i = 0; i < count; ++i) std::swap(keys[kept++], keys[first + crowded[i]]);
    });
    return kept;
  }

 private:
  static constexpr size_t batch = 256;
  static constexpr u64 golden = 0x9e3779b97f4a7c15;

  template <typename Visit>
  void in_batches(std::span<const u64> keys, Visit&& visit) const {
    const u64 multiplier = multiplier_;
    const int shift = 64 - bits_;
    const u64* words = words_.data();
    std::array<u64, batch> cells;
    for (size_t first = 0; first < keys.size(); first += batch) {
      const size_t count = std::min(batch, keys.size() - first);
      for (size_t i = 0; i < count; ++i) {
        cells[i] = keys[first + i] * multiplier >> shift;
        __builtin_prefetch(words + cells[i] / 32);
      }
      visit(first, std::span<const u64>(cells.data(), count));
    }
  }

  u64 multiplier_ = 1;
  int bits_ = 0;
  AlignedVector<u64> words_;  // the low half of each marks cells hit once, and the high half twice
};

}  // namespace

std::span<u64> sort_repeated(std::span<u64> keys) {
  Sieve sieve;
  for (size_t before = 2 * keys.size(); keys.size() >= 256 && keys.size() <= before / 2;) {
    before = keys.size();
    keys = keys.first(sieve.move_crowded_to_front(keys));
  }
  kernels::sort(keys);
  return keys;
}

std::span<u32> sort_repeated(std::span<u32> keys) {
  kernels::sort(keys);  // These sort as fast as they could be sifted.
  return keys;
}

}  // namespace rngauge
