#pragma once

#include <cmath>

#include "math/bounds.hpp"
#include "sources/domain.hpp"
#include "text/words.hpp"

namespace rngauge {

/// Exact sums over pairs (a, b) of 32-bit uniforms that lie a fixed lag apart.
struct LaggedProducts {
  u64 pairs = 0;
  u128 sum_a = 0;
  u128 sum_b = 0;
  u128 sum_ab = 0;

  /// The correlation about the range's true mean and variance.
  [[nodiscard]] double correlation(const Domain& domain) const {
    const long double step = 1 / domain.size();
    const long double mean = 0x1p31L * (1 - step);
    const long double centred = static_cast<long double>(sum_ab) -
                                mean * static_cast<long double>(sum_a + sum_b) +
                                pairs * mean * mean;
    return static_cast<double>(centred / pairs / (0x1p64L * (1 - step * step) / 12));
  }

  /// The sum of products is linear in each value, so its moment generating function is at most
  /// that for Gaussian values, which is at most (1 - 4 t^2)^(-pairs / 8). This is Chernoff's bound.
  [[nodiscard]] double log_bound(const Domain& domain) const {
    const double r = std::abs(correlation(domain));
    const double t = 2 * r / (1 + std::sqrt(1 + 16 * r * r));
    return log_union(-static_cast<double>(pairs) * (t * r + std::log1p(-4 * t * t) / 8), 2);
  }
};

inline std::string correlation_finding(u64 lag, double correlation) {
  return fmt::format("values {} apart tend to fall on {} of the middle (correlation {:.3g})",
                     with_commas(lag), correlation > 0 ? "the same side" : "opposite sides",
                     correlation);
}

}  // namespace rngauge
