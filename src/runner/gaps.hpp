#pragma once

#include "rngauge/report.hpp"

namespace rngauge {

/// Adds a remark for each thing that the report's tests were meant to cover and did not.
void remark_on_results(Report& report);

}  // namespace rngauge
