// The integral of e^u from 0 to 1, on which the ways of saving variance are tried.
#pragma once

#include <cstddef>
#include <numbers>

namespace rngauge::simulation {

/// The evaluations that one estimate may use.
constexpr std::size_t evaluations = 30;

/// 1 less an estimate's squared error, as a share of the variance of a plain one. Its mean is the
/// share of the variance that the method saves.
inline double variance_saved(double estimate) {
  using std::numbers::e;
  constexpr double plain_variance = ((e * e - 1) / 2 - (e - 1) * (e - 1)) / evaluations;
  return 1 - (estimate - (e - 1)) * (estimate - (e - 1)) / plain_variance;
}

}  // namespace rngauge::simulation
