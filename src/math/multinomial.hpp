// Goodness of fit of counts to cell probabilities.
//
// The textbook p-value is Pearson's. At five values a cell it is a thousand times too small near
// 1e-12, so the bound uses the likelihood ratio G instead: G is matched to a gamma law on its exact
// Poisson mean and variance, and that law's tail is replaced by its Chernoff bound.
#pragma once

#include <optional>
#include <span>

#include "math/integers.hpp"

namespace rngauge {

/// Pearson's rule: the least expected count in a cell.
constexpr double least_expected_count = 5;

struct Fit {
  enum class Fault { uneven, too_even, one_cell };

  double chi_square = 0;
  double degrees_of_freedom = 0;
  double log_p = 0;             ///< Pearson's upper tail
  double log_bound = 0;         ///< over the three kinds of flaw
  double log_uneven = 0;        ///< for the first of them alone
  Fault fault = Fault::uneven;  ///< the kind with the most evidence

  /// The most deviant cell, or run of pooled cells.
  struct Cell {
    size_t first = 0;
    size_t last = 0;
    double observed = 0;
    double expected = 0;
  } worst;
};

/// Needs two cells or more, each with a positive probability. No probabilities means equal ones.
Fit fit_cells(std::span<const u64> counts, std::span<const double> probabilities = {});

/// Pools neighbouring cells until each expects at least ten. Empty if that leaves fewer than two.
std::optional<Fit> fit_pooled(std::span<const u64> counts, std::span<const double> probabilities);

/// A number of observations that is enough for fit_pooled.
double values_to_pool(std::span<const double> probabilities);

}  // namespace rngauge
