#pragma once

#include "rngauge/report.hpp"

namespace rngauge {

/// The kinds of pass that --max-time left no time to begin.
struct Unreached {
  bool arrangements = false;
  bool replicas = false;
};

/// Adds a remark for each thing that the run was meant to cover and did not. `time_out` is set if
/// --max-time ended it.
void remark_on_gaps(Report& report, std::optional<Unreached> time_out);

}  // namespace rngauge
