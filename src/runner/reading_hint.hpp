#pragma once

#include "rngauge/report.hpp"

namespace rngauge {

/// For a failure that a width or a range which was not declared would explain, a remark that names
/// the option; otherwise nothing.
std::string reading_hint(const Report& report);

/// Points to `entropy` where a failure looks like raw noise; empty otherwise.
std::string noise_hint(const Report& report);

}  // namespace rngauge
