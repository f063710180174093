#pragma once

#include "calibration/calibration.hpp"
#include "report/records.hpp"

namespace rngauge {

std::string to_text(const Calibration& calibration, const TextStyle& style);

std::string to_text(const std::vector<Listing>& listings, const TextStyle& style);

}  // namespace rngauge
