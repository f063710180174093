// Section 6.3.1: the share of the most common value, at the top of its confidence interval.
#include <algorithm>
#include <cmath>

#include "entropy/estimators.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::entropy {

double upper_share(double share, size_t trials) {
  return std::min(1.0, share + confidence_z * std::sqrt(share * (1 - share) /
                                                        (static_cast<double>(trials) - 1)));
}

Estimate too_short(const Sequence& sequence, size_t least) {
  return {.finding = "needs " + count_of(least, sequence.noun)};
}

Estimate most_common_value(const Sequence& sequence) {
  const auto most = std::max_element(sequence.counts.begin(), sequence.counts.end());
  const double share = static_cast<double>(*most) / static_cast<double>(sequence.size());
  return {-std::log2(upper_share(share, sequence.size())),
          fmt::format("{} is {:.3g}% of the {}s", sequence.names[most - sequence.counts.begin()],
                      100 * share, sequence.noun)};
}

}  // namespace rngauge::entropy
