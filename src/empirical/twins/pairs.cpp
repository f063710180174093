#include "empirical/twins/pairs.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "kernels/columns.hpp"
#include "math/bounds.hpp"

namespace rngauge::twins {
namespace {

constexpr size_t batch = 1024;

/// A stream that is far from random could pair every window, and needs no more than this to fail.
size_t most_pairs(size_t windows) { return windows / 2; }

using Halves = std::array<u64, window_words / 2>;

u64 hash_of(const Window& window, const Halves& key, u64 position) {
  constexpr std::array<u64, 5> odd{0x9e3779b97f4a7c15, 0xc2b2ae3d27d4eb4f, 0xd6e8feb86659fd93,
                                   0xa0761d6478bd642f, 0xe7037ed1a0b428db};
  const auto words = std::bit_cast<Halves>(window);
  u64 sum = position * odd.back();
  for (size_t i = 0; i < words.size(); ++i) sum += (words[i] & key[i]) * odd[i];
  return (sum ^ sum >> 32) * odd.front();
}

}  // namespace

double Pairs::bytes_for(size_t windows) {
  return 4.0 * std::bit_ceil(windows) + (8 + 2.0 * sizeof(Window)) * most_pairs(windows) + 0x1p19;
}

void Pairs::find(const WindowSample& sample, const Window& key, u32 position_mask, int unit_bits) {
  windows_ = sample.windows();
  unit_tops_ = static_cast<u32>(low_mask(32) / low_mask(unit_bits) << (unit_bits - 1));
  compared_ = 0;
  const auto index_bits = static_cast<int>(std::bit_width(windows_.size()));
  const auto index_mask = static_cast<u32>(low_mask(index_bits));
  latest_.assign(pow2(index_bits), 0);
  pairs_.resize(most_pairs(windows_.size()) + batch);
  const auto halves = std::bit_cast<Halves>(key);
  const u32* positions = sample.positions().data();
  size_t found = 0;
  std::array<u64, batch> hashes;
  for (size_t first = 0; first < windows_.size() && found + batch <= pairs_.size();
       first += batch) {
    const size_t count = std::min(batch, windows_.size() - first);
    for (size_t i = 0; i < count; ++i) {
      hashes[i] = hash_of(windows_[first + i], halves, positions[first + i] & position_mask);
      __builtin_prefetch(&latest_[hashes[i] >> (64 - index_bits)], 1, 2);
    }
    for (size_t i = 0; i < count; ++i) {
      // The top bit tells an entry from an empty place.
      const u32 check = (static_cast<u32>(hashes[i] >> 8) | 1U << 31) & ~index_mask;
      const auto own = static_cast<u32>(first + i);
      const u32 earlier = std::exchange(latest_[hashes[i] >> (64 - index_bits)], check | own);
      pairs_[found] = {own, earlier & index_mask};
      found += (earlier & ~index_mask) == check ? 1 : 0;
    }
  }
  pairs_.resize(found);
}

void Pairs::compare_up_to(size_t count) {
  if (count <= compared_) return;
  auto& [later, earlier] = columns_;
  for (size_t word = 0; word < window_words; ++word) {
    if (later[word].size() >= count) continue;
    // Columns that started at the same place in a page would evict each other from the cache.
    later[word].resize(count + 32 * word);
    earlier[word].resize(count + 32 * word);
  }
  constexpr size_t piece = 128;
  std::array<Window, 2 * piece> gathered;
  for (; compared_ < count; compared_ = std::min(compared_ + piece, count)) {
    const size_t size = std::min(piece, count - compared_);
    for (size_t i = 0; i < size; ++i) {
      const auto [ahead, its_twin] = pairs_[std::min(compared_ + piece + i, count - 1)];
      __builtin_prefetch(&windows_[ahead], 0, 2);
      __builtin_prefetch(&windows_[its_twin], 0, 2);
      gathered[2 * i] = windows_[pairs_[compared_ + i].first];
      gathered[2 * i + 1] = windows_[pairs_[compared_ + i].second];
    }
    for (size_t word = 0; word < window_words; ++word) {
      u32* a = &later[word][compared_];
      u32* b = &earlier[word][compared_];
      for (size_t i = 0; i < size; ++i) {
        a[i] = gathered[2 * i][word];
        b[i] = gathered[2 * i + 1][word];
      }
      kernels::compare_columns({a, size}, b, unit_tops_);
    }
  }
}

void Pairs::count_outcomes(const Window& target, Comparison comparison, size_t count) {
  const auto& columns = columns_[static_cast<size_t>(comparison)];
  std::int32_t* counts = counts_.data();
  for (size_t first = 0; first < count; first += batch) {
    const size_t size = std::min(batch, count - first);
    alignas(64) std::array<u32, batch> outcomes{};
    int filled = 0;
    for (size_t word = 0; word < window_words; ++word) {
      for (u64 rest = target[word]; rest != 0;) {
        const int low = std::countr_zero(rest);
        const int length = std::countr_one(rest >> low);
        kernels::add_field({&columns[word][first], size}, low - filled,
                           static_cast<u32>(low_mask(length) << filled), outcomes.data());
        filled += length;
        rest &= ~low_mask(low + length);
      }
    }
    for (size_t i = 0; i < size; ++i) ++counts[outcomes[i]];
  }
}

Likeness Pairs::measure(const Window& target, Comparison comparison, size_t count) {
  compare_up_to(count);
  int bits = 0;
  for (const u32 word : target) bits += std::popcount(word);
  counts_.assign(pow2(std::max(bits, 4)), 0);
  count_outcomes(target, comparison, count);
  const auto pairs = static_cast<double>(count);
  const double chance = std::ldexp(1, -bits);
  const size_t commonest = kernels::find_extreme(counts_);
  Likeness likeness{.target = target,
                    .comparison = comparison,
                    .is_cell = true,
                    .pattern = static_cast<u32>(commonest),
                    .observed = static_cast<double>(counts_[commonest]),
                    .expected = pairs * chance,
                    .pairs = pairs,
                    .log_p = log_excess_bound(counts_[commonest], pairs, chance)};

  kernels::walsh_transform(std::span(counts_));
  counts_.front() = 0;
  std::fill(counts_.begin() + pow2(bits), counts_.end(), 0);
  const size_t parity = kernels::find_extreme(counts_);
  const double sum = counts_[parity];
  if (const double log_p = log_hoeffding(sum / std::sqrt(pairs)); log_p < likeness.log_p) {
    likeness.is_cell = false;
    likeness.pattern = static_cast<u32>(parity);
    likeness.observed = (pairs + sum) / 2;
    likeness.expected = pairs / 2;
    likeness.log_p = log_p;
  }
  // Left above 0, so that the search can still rank what is far from significant.
  likeness.log_p += (bits + 1) * std::numbers::ln2;
  return likeness;
}

}  // namespace rngauge::twins
