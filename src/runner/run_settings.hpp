// What a saved run and the run that goes on from it must have in common.
#pragma once

#include "runner/plan.hpp"
#include "runner/state_file.hpp"

namespace rngauge {

/// All that decides the results but the size. `outline` is the run's report before it has any.
StateFile::Settings settings_of(const Report& outline, const Plan& plan, Source& source,
                                const Seeding* seeding);

}  // namespace rngauge
