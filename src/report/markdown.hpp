#pragma once

#include "runner/records.hpp"

namespace rngauge {

std::string to_markdown(const Report& report);
std::string to_markdown(const Comparison& comparison);

}  // namespace rngauge
