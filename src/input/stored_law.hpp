// The law of a distribution's draws once they are stored. Each number that storing can give has a
// chance, and stands for an interval of ranks.
#pragma once

#include <algorithm>
#include <vector>

#include "input/distribution.hpp"
#include "input/precision.hpp"

namespace rngauge {

class StoredLaw {
 public:
  /// A sampler may draw on as few uniforms as a float has, so any one number of a continuous
  /// distribution is granted this chance beside its own.
  static constexpr double granted_chance = 0x1p-23;

  StoredLaw(DistributionPointer distribution, const Precision& precision);

  [[nodiscard]] const Distribution& distribution() const { return *distribution_; }

  [[nodiscard]] const Precision& precision() const { return precision_; }

  /// The ranks that x stands for; `impossible` if no draw is stored as x.
  static constexpr Distribution::Step impossible{-1, -1};
  [[nodiscard]] Distribution::Step ranks(double x) const;

  /// The stored number that holds a rank.
  [[nodiscard]] double number_at(double rank) const;

  /// The most that the chance of the number with these ranks can be.
  [[nodiscard]] double chance(const Distribution::Step& ranks) const {
    // Near 1, a difference of two ranks is good to 2^-52 only.
    return std::min(1.0, ranks.through - ranks.below + (is_discrete_ ? 0x1p-50 : granted_chance));
  }

  /// ln of the chance that a draw is stored as x or further out, on the side asked for.
  [[nodiscard]] double log_tail(double x, bool is_upper) const;

  /// The chances of the numbers at many ranks, the largest first. None above 1/256 is missing.
  [[nodiscard]] std::vector<double> largest_chances() const;

 private:
  /// The least and the most that a draw stored as x can have been.
  [[nodiscard]] Precision::Cell origin(double x) const;

  DistributionPointer distribution_;
  Precision precision_;
  bool is_discrete_;
  double negligible_step_;
};

}  // namespace rngauge
