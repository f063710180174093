// Exact laws of whole numbers that are worked out from one shuffle or one draw. Each is the chance
// of 0, 1, 2, ... A chance below 1e-300 may come out as 0.
#pragma once

#include <span>
#include <vector>

#include "math/integers.hpp"

namespace rngauge {

using Chances = std::vector<double>;

/// In a random order of n items: those in their own place, those right before their successor,
/// the rising sequences, and the cycles.
Chances fixed_point_law(size_t n);
Chances succession_law(size_t n);
Chances rising_sequence_law(size_t n);
Chances cycle_law(size_t n);

/// In a draw of k out of n: those among `marked` given ones, and the pairs of consecutive numbers.
Chances hypergeometric_law(size_t n, size_t marked, size_t k);
Chances consecutive_law(size_t n, size_t k);

/// Chernoff's bound on the chance that `count` independent scores add up to `total` or to
/// something further from their mean on that side, as a logarithm.
double log_total_bound(std::span<const double> law, double count, double total);

}  // namespace rngauge
