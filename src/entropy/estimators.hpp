// The ten estimators of section 6.3. Each takes a sequence of two different symbols or more.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "entropy/sequence.hpp"

namespace rngauge::entropy {

/// The 99.5% point of the normal law, which the standard rounds to 2.576.
constexpr double confidence_z = 2.5758293035489008;

struct Estimate {
  std::optional<double> min_entropy{};
  std::string finding{};
};

/// The upper end of the 99% confidence interval of a share.
double upper_share(double share, size_t trials);

/// For an estimator that needs so many symbols.
Estimate too_short(const Sequence& sequence, size_t least);

Estimate most_common_value(const Sequence& sequence);

// For two symbols only:
Estimate collision(const Sequence& sequence);
Estimate markov(const Sequence& sequence);
Estimate compression(const Sequence& sequence);

/// The t-tuple estimate, and that of the longest repeated substring.
std::array<Estimate, 2> tuples(const Sequence& sequence);

Estimate multi_mcw(const Sequence& sequence);
Estimate lag(const Sequence& sequence);
Estimate multi_mmc(const Sequence& sequence);
Estimate lz78y(const Sequence& sequence);

}  // namespace rngauge::entropy
