#pragma once

#include "rngauge/rngauge.hpp"
#include "runner/plan.hpp"
#include "runner/stream_run.hpp"

namespace rngauge {

/// Tests a source and, if the run asks for that, its siblings. `seeding` is null without any.
Report run_battery(Source& source, const Seeding* seeding, const Options& options);

/// The same for a battery that check_options has given. With a watcher, all of the stream is read.
Report run_battery(Source& source, const Seeding* seeding, const Options& options,
                   const Battery& battery, const BlockWatcher& watcher = {});

}  // namespace rngauge
