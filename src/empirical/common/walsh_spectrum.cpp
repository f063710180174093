#include "empirical/common/walsh_spectrum.hpp"

#include <bit>
#include <cmath>

#include "kernels/arithmetic.hpp"
#include "math/bounds.hpp"
#include "math/tails.hpp"

namespace rngauge {

namespace {

/// Counts the windows that start in `word` and in each of `rest` but the last. The step is a
/// `known_step` where that is not 0.
template <int known_step>
void count_windows(u64 word, std::span<const u64> rest, int step, u64 mask, u32* counters) {
  if (known_step != 0) step = known_step;
  for (const u64 next : rest) {
    const u64 straddling = word >> 32 | next << 32;
#pragma GCC unroll 8
    for (int shift = 0; shift < 32; shift += step) {
      ++counters[word >> shift & mask];
      ++counters[straddling >> shift & mask];
    }
    word = next;
  }
}

}  // namespace

void WalshSpectrum::add(std::span<const u64> packed) {
  if (packed.empty()) return;
  const std::span<const u64> rest = previous_ ? packed : packed.subspan(1);
  u32* counters = histogram_.counters_for(rest.size() * (64 / step_));
  const auto count = step_ == 4 ? count_windows<4> : count_windows<0>;
  count(previous_.value_or(packed.front()), rest, step_, low_mask(window_), counters);
  previous_ = packed.back();
}

std::optional<WalshSpectrum::Peak> WalshSpectrum::peak() const {
  if (histogram_.total() < least_windows()) return std::nullopt;
  std::vector<u64> counts = histogram_.counts();
  const std::span<i64> sums(reinterpret_cast<i64*>(counts.data()), counts.size());
  kernels::walsh_transform(sums);

  Peak peak;
  double patterns = 0;
  double best = -1;  // z^2, times the number of windows
  double best_terms = 1;
  // Patterns of one length fit at the same number of places, and follow each other.
  for (int length = 1; length <= window_; ++length) {
    const int room = std::min(step_, window_ - length + 1);
    const int places = (room + symbol_bits_ - 1) / symbol_bits_;
    i64 largest = -1;
    for (u64 pattern = pow2(length - 1); pattern < pow2(length); ++pattern) {
      if ((pattern & low_mask(symbol_bits_)) == 0) continue;  // a shift of another
      ++patterns;
      i64 sum = 0;
      for (int shift = 0; shift < room; shift += symbol_bits_) sum += sums[pattern << shift];
      if (std::abs(sum) <= largest) continue;
      largest = std::abs(sum);
      const double score = static_cast<double>(sum) * static_cast<double>(sum) / places;
      if (score <= best) continue;
      best = score;
      best_terms = static_cast<double>(histogram_.total()) * places;
      peak.pattern = pattern;
      peak.bias = static_cast<double>(sum) / best_terms;
    }
  }
  const double z = peak.bias * std::sqrt(best_terms);
  peak.raw = {
      .statistic = z,
      .log_p = log_least_of(
          log_normal_two_sided(std::max(0.0, std::abs(z) - 1 / std::sqrt(best_terms))), patterns),
      .log_bound = log_union(log_hoeffding(z), patterns)};
  return peak;
}

}  // namespace rngauge
