// A run against an earlier report of the same kind of run.
#pragma once

#include "rngauge/report.hpp"

namespace rngauge {

/// A failure counts as changed when it comes at this many times fewer or more values.
constexpr unsigned marked_factor = 4;

/// "seed 1, not 2" for the first setting in which `a` differs from `b`; empty if there is none.
std::string setting_difference(const Report& a, const Report& b);

/// Throws Error if the baseline cannot speak for this run, of which only the settings are needed.
void check_baseline(const Report& report, const Report& baseline);

}  // namespace rngauge
