#pragma once

#include <string>
#include <string_view>

#include "report/text.hpp"
#include "rngauge/rngauge.hpp"

namespace rngauge::cli {

/// The width and colour that standard output can take.
TextStyle output_style();

/// Writes to standard output. False if its reader has gone; throws Error for any other failure.
bool print(std::string_view bytes);

/// Whether it is a terminal that can move its cursor.
bool is_terminal(int descriptor);

size_t terminal_width(int descriptor);

}  // namespace rngauge::cli
