#include "math/row_laws.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "math/precondition.hpp"
#include "math/tails.hpp"

namespace rngauge {
namespace {

constexpr double least_chance = 1e-300;

/// The share of the orders of 0, 1, ... n items that leave none in place.
Chances derangement_shares(size_t n) {
  Chances shares{1};
  double term = 1;
  for (size_t m = 1; m <= n; ++m) {
    term = m < 100 ? -term / static_cast<double>(m) : 0;
    shares.push_back(shares.back() + term);
  }
  return shares;
}

/// The law of a score that starts at 1, and that the m-th item raises by 1 with the chance
/// rise(m, score).
template <typename Rise>
Chances grown_law(size_t n, Rise&& rise) {
  Chances law(n + 1);
  law[1] = 1;
  for (size_t m = 2, low = 1, high = 1; m <= n; ++m) {
    for (size_t score = high++; score >= low; --score) {
      const double chance = rise(static_cast<double>(m), static_cast<double>(score));
      law[score + 1] += law[score] * chance;
      law[score] *= 1 - chance;
    }
    while (law[low] < least_chance) law[low++] = 0;
    while (law[high] < least_chance) law[high--] = 0;
  }
  return law;
}

double log_ways(size_t n, size_t k) {
  return k > n ? -HUGE_VAL : log_choose(static_cast<double>(n), static_cast<double>(k));
}

}  // namespace

Chances fixed_point_law(size_t n) {
  const Chances shares = derangement_shares(n);
  Chances law(n + 1);
  for (size_t k = 0; k <= n; ++k)
    law[k] = shares[n - k] * std::exp(-log_gamma(static_cast<double>(k) + 1));
  return law;
}

Chances succession_law(size_t n) {
  expects(n >= 1);
  // Joining the k pairs leaves m = n - k blocks, whose orders without a succession are D(m) + D(m -
  // 1).
  const Chances shares = derangement_shares(n);
  Chances law(n);
  for (size_t k = 0; k < n; ++k) {
    const size_t m = n - k;
    law[k] = (static_cast<double>(m) * shares[m] + shares[m - 1]) / static_cast<double>(n) *
             std::exp(-log_gamma(static_cast<double>(k) + 1));
  }
  return law;
}

Chances rising_sequence_law(size_t n) {
  expects(n >= 1);
  return grown_law(n, [](double m, double score) { return (m - score) / m; });
}

Chances cycle_law(size_t n) {
  expects(n >= 1);
  return grown_law(n, [](double m, double /*score*/) { return 1 / m; });
}

Chances hypergeometric_law(size_t n, size_t marked, size_t k) {
  expects(marked <= n && k <= n);
  Chances law(k + 1);
  for (size_t j = 0; j <= k; ++j)
    law[j] = std::exp(log_ways(marked, j) + log_ways(n - marked, k - j) - log_ways(n, k));
  return law;
}

Chances consecutive_law(size_t n, size_t k) {
  expects(k >= 1 && k <= n);
  // With j such pairs the draw is k - j runs, which lie in the gaps among the numbers left.
  Chances law(k);
  for (size_t j = 0; j < k; ++j)
    law[j] = std::exp(log_ways(k - 1, j) + log_ways(n - k + 1, k - j) - log_ways(n, k));
  return law;
}

double log_total_bound(std::span<const double> law, double count, double total) {
  std::vector<std::pair<double, double>>
      terms;  // each score less the mean seen, and ln of its chance
  double lean = 0;
  // Rounding in the chances would otherwise grow with the count.
  const double whole = std::accumulate(law.begin(), law.end(), 0.0);
  for (size_t score = 0; score < law.size(); ++score) {
    if (law[score] <= 0) continue;
    terms.emplace_back(static_cast<double>(score) - total / count, std::log(law[score] / whole));
    lean += terms.back().first * law[score];
  }
  // ln E exp(t (score - mean seen)), and its slope, for t on the side of the total.
  const double side = lean > 0 ? -1 : 1;
  const auto at = [&](double t) {
    double top = -HUGE_VAL;
    for (const auto& [x, log_chance] : terms) top = std::max(top, side * t * x + log_chance);
    double sum = 0;
    double slope = 0;
    for (const auto& [x, log_chance] : terms) {
      const double part = std::exp(side * t * x + log_chance - top);
      sum += part;
      slope += side * x * part;
    }
    return std::pair(top + std::log(sum), slope);
  };
  double low = 1e-9;
  double high = 64;
  for (int step = 0; step < 16; ++step) {
    const double middle = std::sqrt(low * high);
    (at(middle).second < 0 ? low : high) = middle;
  }
  // The chances that came out as 0 count here.
  return std::min(0.0, count * std::max(at(low).first, std::log(least_chance) + 30));
}

}  // namespace rngauge
