// The cutoffs of the health tests of section 4.4, and of the sanity check of section 3.1.4.3.
#pragma once

#include <span>

#include "math/integers.hpp"
#include "rngauge/entropy.hpp"

namespace rngauge::entropy {

/// Restarts, and the samples after each.
constexpr size_t restart_side = 1000;

/// For an entropy above 0. A binary source has a longer window.
HealthTests health_tests(std::span<const u8> samples, bool is_binary, double min_entropy);

/// The highest count of one value that a row or a column of the restarts may have.
u64 restart_cutoff(double min_entropy);

/// The highest count of one value in any of these lines of restart_side samples.
u64 most_common_in_lines(std::span<const u8> samples);

}  // namespace rngauge::entropy
