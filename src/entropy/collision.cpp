// Section 6.3.2: the mean wait for a value to come again. With two values the wait is 2 or 3, and
// its mean is 2 + 2 p (1 - p), to which the standard's equation reduces.
#include <algorithm>
#include <cmath>

#include "entropy/estimators.hpp"
#include "text/refusal.hpp"

namespace rngauge::entropy {

Estimate collision(const Sequence& sequence) {
  const std::vector<u8>& s = sequence.symbols;
  u64 waits = 0;
  size_t at = 0;
  for (; at + 2 < s.size(); ++waits) at += 2 + (s[at] ^ s[at + 1]);
  if (at + 2 == s.size() && s[at] == s[at + 1]) {
    at += 2;
    ++waits;
  }
  if (waits < 2) return too_short(sequence, 6);
  const auto count = static_cast<double>(waits);
  const double mean = static_cast<double>(at) / count;
  const double deviation = std::sqrt((mean - 2) * (3 - mean) * count / (count - 1));
  const double least = std::clamp(mean - confidence_z * deviation / std::sqrt(count), 2.0, 2.5);
  return {-std::log2(0.5 + std::sqrt(1.25 - least / 2)),
          fmt::format("a value comes again after {:.4f} {}s on average, where fair ones take 2.5",
                      mean, sequence.noun)};
}

}  // namespace rngauge::entropy
