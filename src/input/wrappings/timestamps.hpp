// Dates and times of day in their usual spellings, which are never data.
#pragma once

#include <string_view>

namespace rngauge {

/// Whether the text begins with one, or with what is left of one after recognise_timestamps.
bool is_timestamp(std::string_view text);

/// What recognise_timestamps leaves of one.
bool is_masked_timestamp(std::string_view text);

}  // namespace rngauge
