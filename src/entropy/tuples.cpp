// Sections 6.3.5 and 6.3.6: the most common tuples while they come 35 times or more, and beyond
// that length, the chance that two tuples are equal.
#include <cmath>

#include "entropy/estimators.hpp"
#include "entropy/tuple_counts.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::entropy {

std::array<Estimate, 2> tuples(const Sequence& sequence) {
  constexpr u32 least_count = 35;
  const TupleCounts counts = count_tuples(sequence);
  std::array<double, 2> chances{};
  std::array<size_t, 2> lengths{};
  for (size_t length = 1; length <= counts.longest(); ++length) {
    const auto places = static_cast<double>(sequence.size() - length + 1);
    const size_t which = counts.most[length] >= least_count ? 0 : 1;
    const double share =
        which == 0 ? counts.most[length] / places
                   : 2 * static_cast<double>(counts.pairs[length]) / places / (places - 1);
    const double chance = std::pow(share, 1 / static_cast<double>(length));
    if (chance <= chances[which]) continue;
    chances[which] = chance;
    lengths[which] = length;
  }
  std::array<Estimate, 2> estimates{
      Estimate{.finding = "needs a value that comes 35 times"},
      Estimate{.finding = "needs a stretch that comes twice, and fewer than 35 times"}};
  const auto entropy_of = [&](size_t which) {
    return -std::log2(upper_share(chances[which], sequence.size()));
  };
  if (lengths[0] > 0)
    estimates[0] = {entropy_of(0), fmt::format("one pattern of {} comes {} times",
                                               count_of(lengths[0], sequence.noun),
                                               with_commas(counts.most[lengths[0]]))};
  if (lengths[1] > 0)
    estimates[1] = {entropy_of(1), fmt::format("a stretch of {} comes twice",
                                               count_of(counts.longest(), sequence.noun))};
  return estimates;
}

}  // namespace rngauge::entropy
