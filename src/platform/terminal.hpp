// The program's three standard streams.
#pragma once

#include <optional>
#include <string_view>

#include "math/integers.hpp"

namespace rngauge {

enum class Standard { input = 0, output = 1, error = 2 };

bool is_terminal(Standard stream);

/// Whether it is a terminal that can move its cursor.
bool has_cursor(Standard stream);

/// Empty for anything but a terminal that knows its width.
std::optional<size_t> terminal_columns(Standard stream);

/// Lets standard output hold more if it is a pipe.
void widen_output();

/// Writes to standard output. False if its reader has gone; throws Error for any other failure.
bool print(std::string_view bytes);

/// Keeps a file that is opened later from taking the number of a closed standard stream.
void fill_closed_streams();

}  // namespace rngauge
