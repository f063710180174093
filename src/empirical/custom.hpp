#pragma once

#include "empirical/test.hpp"
#include "rngauge/custom_test.hpp"

namespace rngauge {

/// A library user's test, as one of the runner's.
TestPointer adapt(const TestDefinition& definition, Params& params, const Domain& domain);

}  // namespace rngauge
