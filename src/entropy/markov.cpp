// Section 6.3.3: the likeliest 128 bits of a Markov chain that is fitted to the sequence.
#include <algorithm>
#include <cmath>

#include "entropy/estimators.hpp"
#include "text/refusal.hpp"

namespace rngauge::entropy {

Estimate markov(const Sequence& sequence) {
  const std::vector<u8>& s = sequence.symbols;
  u64 both = 0;
  for (size_t i = 1; i < s.size(); ++i) both += s[i - 1] & s[i];
  const std::array<u64, 2> from{sequence.counts[0] - (1 - s.back()), sequence.counts[1] - s.back()};
  const std::array<u64, 2> to_one{sequence.counts[1] - s.front() - both, both};
  const auto chance = [&](int a, int b) {
    return from[a] == 0 ? 0
                        : static_cast<double>(b == 1 ? to_one[a] : from[a] - to_one[a]) /
                              static_cast<double>(from[a]);
  };
  double likeliest = -INFINITY;
  for (const int a : {0, 1}) {
    const int b = 1 - a;
    const double start =
        std::log2(static_cast<double>(sequence.counts[a]) / static_cast<double>(s.size()));
    // It stays, or alternates, or changes once and then stays.
    likeliest = std::max({likeliest, start + 127 * std::log2(chance(a, a)),
                          start + 64 * std::log2(chance(a, b)) + 63 * std::log2(chance(b, a)),
                          start + std::log2(chance(a, b)) + 126 * std::log2(chance(b, b))});
  }
  return {
      std::min(-likeliest / 128, 1.0),
      fmt::format("{1} follows {0} in {2:.3g}% of the cases, and follows {1} in {3:.3g}%",
                  sequence.names[0], sequence.names[1], 100 * chance(0, 1), 100 * chance(1, 1))};
}

}  // namespace rngauge::entropy
