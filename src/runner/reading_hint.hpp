#pragma once

#include "rngauge/report.hpp"

namespace rngauge {

/// Puts the source's remarks at the head of the report's, and adds advice on a result that other
/// options would explain. A run with a baseline gets none, since it must read as that did.
void add_hints(Report& report, bool may_suggest_entropy);

}  // namespace rngauge
