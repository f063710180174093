#pragma once

#include "rngauge/rngauge.hpp"
#include "runner/battery.hpp"
#include "runner/streams.hpp"

namespace rngauge {

/// The battery that the options ask for. Throws Error if they are wrong in any way that shows
/// without a source, so that a caller can know before it waits for input.
Battery check_options(const Options& options);

/// Tests a source and, if the battery asks for that, its siblings. `seeding` is null without any.
Report run_battery(Source& source, const Seeding* seeding, const Options& options);

/// The failures, the one that best explains the verdict first.
std::vector<const TestResult*> ranked_failures(const std::vector<TestResult>& results);

}  // namespace rngauge
