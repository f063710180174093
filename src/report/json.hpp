#pragma once

#include "calibration/calibration.hpp"
#include "report/records.hpp"

namespace rngauge {

constexpr int schema_version = 1;

std::string to_json(const Calibration& calibration);

/// `what` is "generators", "tests" or "batteries".
std::string to_json(const std::vector<Listing>& listings, std::string_view what);

}  // namespace rngauge
