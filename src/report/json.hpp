#pragma once

#include "runner/records.hpp"

namespace rngauge {

constexpr int schema_version = 1;

std::string to_json(const Comparison& comparison);
std::string to_json(const PeriodReport& period);

/// `what` is "generators", "tests" or "batteries".
std::string to_json(const std::vector<Listing>& listings, std::string_view what);

}  // namespace rngauge
