#include "flaws/comparison.hpp"

#include <cmath>

namespace rngauge {

bool is_same_flaw(const Flaw& a, const Flaw& b) {
  // Elsewhere the subject is fixed by the test, or is whichever of its cells stood out by chance.
  const bool subject_counts = a.kind == FlawKind::count && a.figure("value").has_value();
  const auto kind = [](const Flaw& flaw) {
    return flaw.kind == FlawKind::stuck_bit ? FlawKind::bit_share : flaw.kind;
  };
  return kind(a) == kind(b) && a.identity == b.identity && a.terms == b.terms &&
         (!subject_counts || a.subject == b.subject);
}

double size_of(const Flaw& flaw) {
  const double expected = flaw.expected.value_or(0);
  return std::abs(flaw.observed.value_or(0) - expected) / (expected == 0 ? 1 : std::abs(expected));
}

bool is_minor(const Flaw& flaw) {
  return flaw.figure("harmless_modulus_bits") || flaw.figure("gone_after") ||
         flaw.figure("is_minor");
}

FlawStanding standing_of(const Flaw& flaw) {
  const KindTraits& traits = traits_of(flaw.kind);
  FlawStanding standing{
      .tier = traits.tier, .aspect = traits.aspect, .preference = traits.preference};
  if (flaw.kind == FlawKind::count) {
    // One face says more than a mean does, and a count of pairs is about their order.
    if (flaw.figure("value")) standing.preference = 2.5;
    if (flaw.figure("lag")) standing.aspect = Aspect::order;
  }
  if (flaw.figure("is_in_ranks") || flaw.figure("bits_are_derived")) standing.preference = 0.5;
  if (flaw.kind == FlawKind::outlier && flaw.figure("count") > 1) standing.preference = 0.6;
  // Any values that are sorted, stuck or crowded follow a relation of a sort.
  double weights = 0;
  for (const Term& term : flaw.terms) weights += std::abs(static_cast<double>(term.coefficient));
  const bool is_loose =
      flaw.kind == FlawKind::lattice && flaw.figure("exact_share") != 1 &&
      (flaw.figure("planes").value_or(0) == 0 || weights <= 2 || flaw.terms.size() == 1);
  const bool is_occasional = flaw.kind == FlawKind::lag_relation && flaw.observed < 0.5;
  if (is_loose || is_occasional || flaw.figure("is_left") || flaw.figure("is_off_centre"))
    standing.tier = Tier::hint;
  if (is_about_stand_ins(flaw)) standing.tier = std::min(standing.tier, Tier::hint);
  return standing;
}

}  // namespace rngauge
