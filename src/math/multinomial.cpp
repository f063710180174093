#include "math/multinomial.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "math/bounds.hpp"
#include "math/precondition.hpp"
#include "math/tails.hpp"

namespace rngauge {
namespace {

constexpr double least_pooled_count = 10;

struct Moments {
  double mean = 0;
  double variance = 0;
};

/// Of one Poisson cell's term in G. They tend to 1 and 2.
Moments cell_moments(double expected) {
  if (expected >= 40) {
    const double e = 1 / expected;
    return {1 + e * (1.0 / 6 + e * (1.0 / 6 + e * 19 / 60)), 2 + e * (2.0 / 3 + e * 4 / 3)};
  }
  double probability = std::exp(-expected);
  double first = 0;
  double second = 0;
  for (int count = 0; count < 20 + 3 * expected; ++count) {
    const double term = 2 * poisson_divergence(count, expected);
    first += probability * term;
    second += probability * term * term;
    probability *= expected / (count + 1);
  }
  return {first, second - first * first};
}

/// Chernoff's bound on the tail beyond g, on whichever side of the mean that is.
double log_gamma_bound(double g, const Moments& law) {
  const double shape = law.mean * law.mean / law.variance;
  return -poisson_divergence(shape, shape * g / law.mean);
}

}  // namespace

Fit fit_cells(std::span<const u64> counts, std::span<const double> probabilities) {
  expects(counts.size() >= 2 && (probabilities.empty() || probabilities.size() == counts.size()));
  const auto total = static_cast<double>(std::accumulate(counts.begin(), counts.end(), u64{0}));
  const auto cells = static_cast<double>(counts.size());
  Fit fit;
  double g = 0;
  double worst = -1;
  // Counts are whole, so that even a perfect fit has a fair chance. This much of G is granted.
  double granularity = 0;
  // Independent Poisson cells are a multinomial plus one Poisson total.
  Moments law = cell_moments(total);
  law = {-law.mean, -law.variance};
  Moments cell;
  double previous_expected = 0;
  // Among many like cells the same counts come again and again.
  struct Known {
    double observed = -1;
    double expected = 0;
    double divergence = 0;
  };
  std::array<Known, 128> divergences{};
  for (size_t i = 0; i < counts.size(); ++i) {
    const double expected = probabilities.empty() ? total / cells : total * probabilities[i];
    const auto observed = static_cast<double>(counts[i]);
    if (expected != previous_expected) cell = cell_moments(expected);
    previous_expected = expected;
    law.mean += cell.mean;
    law.variance += cell.variance;
    granularity += 0.25 / expected;
    fit.chi_square += (observed - expected) * (observed - expected) / expected;
    auto& known = divergences[counts[i] % divergences.size()];
    if (known.observed != observed || known.expected != expected) {
      known = {.observed = observed,
               .expected = expected,
               .divergence = poisson_divergence(observed, expected)};
    }
    const double divergence = known.divergence;
    g += 2 * divergence;
    if (divergence > worst) {
      worst = divergence;
      fit.worst = {.first = i, .last = i, .observed = observed, .expected = expected};
    }
  }
  fit.degrees_of_freedom = cells - 1;
  fit.log_p = log_chi_square_upper(fit.chi_square, fit.degrees_of_freedom);

  const double uneven = g > law.mean ? log_gamma_bound(g, law) : 0;
  const double too_even = g + granularity < law.mean ? log_gamma_bound(g + granularity, law) : 0;
  const double one_cell = log_union(-worst, 2 * cells);
  fit.log_uneven = uneven;
  fit.log_bound = log_union({uneven, too_even, one_cell});
  if (too_even < std::min(uneven, one_cell)) fit.fault = Fit::Fault::too_even;
  if (one_cell < std::min(uneven, too_even)) fit.fault = Fit::Fault::one_cell;
  return fit;
}

std::optional<Fit> fit_pooled(std::span<const u64> counts, std::span<const double> probabilities) {
  const auto total = static_cast<double>(std::accumulate(counts.begin(), counts.end(), u64{0}));
  expects(probabilities.size() == counts.size());
  std::vector<u64> pooled_counts;
  std::vector<double> pooled;
  std::vector<size_t> starts;
  const auto is_full = [&] { return pooled.back() * total >= least_pooled_count; };
  for (size_t i = 0; i < counts.size(); ++i) {
    if (pooled.empty() || is_full()) {
      pooled_counts.push_back(0);
      pooled.push_back(0);
      starts.push_back(i);
    }
    pooled_counts.back() += counts[i];
    pooled.back() += probabilities[i];
  }
  if (pooled.size() >= 2 && !is_full()) {
    const size_t last = pooled.size() - 1;
    pooled_counts[last - 1] += pooled_counts[last];
    pooled[last - 1] += pooled[last];
    pooled_counts.pop_back();
    pooled.pop_back();
    starts.pop_back();
  }
  if (pooled.size() < 2) return std::nullopt;
  starts.push_back(counts.size());
  Fit fit = fit_cells(pooled_counts, pooled);
  fit.worst.last = starts[fit.worst.first + 1] - 1;
  fit.worst.first = starts[fit.worst.first];
  return fit;
}

double values_to_pool(std::span<const double> probabilities) {
  double below = 0;
  double most_even_split = 1e-15;
  for (const double probability : probabilities) {
    below += probability;
    most_even_split = std::max(most_even_split, std::min(below, 1 - below));
  }
  return std::ceil(least_pooled_count / most_even_split);
}

}  // namespace rngauge
