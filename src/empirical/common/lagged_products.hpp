#pragma once

#include <cmath>

#include "empirical/sums.hpp"
#include "kernels/arithmetic.hpp"
#include "math/bounds.hpp"
#include "rngauge/flaw.hpp"
#include "stream/block.hpp"
#include "text/words.hpp"

namespace rngauge {

/// The fractions whose products are summed: the uniforms, or where the auxiliary stream would blur
/// those, the middles of the given numbers' ranks, which go into `storage`.
inline std::span<const u32> unblurred(const Domain& domain, const Block& block,
                                      std::vector<u32>& storage) {
  if (!domain.is_blurred()) return block.uniforms;
  storage.clear();
  for (const Given& given : block.given) storage.push_back(given.middle);
  return storage;
}

/// Exact sums over pairs (a, b) of 32-bit fractions that lie a fixed lag apart.
struct LaggedProducts {
  u64 pairs = 0;
  u128 sum_a = 0;
  u128 sum_b = 0;
  u128 sum_ab = 0;
  u128 squares_a = 0;
  u128 squares_b = 0;

  void add(std::span<const u32> a, std::span<const u32> b) {
    pairs += a.size();
    sum_a += kernels::sum(a);
    sum_b += kernels::sum(b);
    sum_ab += kernels::dot(a, b.data());
    squares_a += kernels::dot(a, a.data());
    squares_b += kernels::dot(b, b.data());
  }

  void sum(Sums& sums) { sums(pairs, sum_a, sum_b, sum_ab, squares_a, squares_b); }

  /// Pearson's r; 0 where one side does not vary.
  [[nodiscard]] double pearson() const {
    const auto centred = [&](u128 products, u128 a, u128 b) {
      return static_cast<long double>(products) -
             static_cast<long double>(a) * static_cast<long double>(b) / pairs;
    };
    const long double spread = centred(squares_a, sum_a, sum_a) * centred(squares_b, sum_b, sum_b);
    if (!(spread > 0)) return 0;
    return std::clamp(static_cast<double>(centred(sum_ab, sum_a, sum_b) / std::sqrt(spread)), -1.0,
                      1.0);
  }

  /// The mean product about the range's true mean, in units of its true variance.
  [[nodiscard]] double mean_product(const Domain& domain) const {
    const long double step = 1 / domain.size();
    return static_cast<double>(about_mean(domain, sum_ab, sum_a + sum_b) / pairs /
                               ((1 - step * step) / 12));
  }

  /// The sum of products is linear in each value, so its moment generating function is at most
  /// that for Gaussian values, which is at most (1 - 4 t^2)^(-pairs / 8). This is Chernoff's bound.
  /// Middles of ranks can be far from Gaussian, and their products are bounded as a martingale.
  [[nodiscard]] double log_bound(const Domain& domain) const {
    if (domain.is_blurred()) {
      const auto sum = static_cast<double>(about_mean(domain, sum_ab, sum_a + sum_b));
      const auto squares = static_cast<double>(about_mean(domain, squares_a, 2 * sum_a));
      return log_union(log_martingale_bound(
                           std::abs(sum), std::max(squares, 0.0) * domain.middle_variance(), 0.25),
                       2);
    }
    const double r = std::abs(mean_product(domain));
    const double t = 2 * r / (1 + std::sqrt(1 + 16 * r * r));
    return log_union(-static_cast<double>(pairs) * (t * r + std::log1p(-4 * t * t) / 8), 2);
  }

 private:
  [[nodiscard]] long double about_mean(const Domain& domain, u128 products, u128 sums) const {
    const long double mean = 0x1p31L * (1 - 1 / domain.size());
    return (static_cast<long double>(products) - mean * static_cast<long double>(sums) +
            pairs * mean * mean) *
           0x1p-64L;
  }
};

inline Flaw correlation_flaw(u64 lag, double mean_product, double r) {
  Flaw flaw{.kind = FlawKind::correlation,
            .identity = {{"lag", lag}, {"side", mean_product > 0 ? 1 : -1}},
            .observed = r,
            .expected = 0};
  if (mean_product > 8 * std::abs(r)) flaw.figures = {{"is_off_centre", 1}};
  return flaw;
}

}  // namespace rngauge
