#pragma once

#include "rngauge/rngauge.hpp"
#include "runner/plan.hpp"

namespace rngauge {

/// Tests a source and, if the run asks for that, its siblings. `seeding` is null without any.
Report run_battery(Source& source, const Seeding* seeding, const Options& options);

/// The same for a battery that check_options has given.
Report run_battery(Source& source, const Seeding* seeding, const Options& options,
                   const Battery& battery);

}  // namespace rngauge
