// --column, for any table.
#pragma once

#include <string>
#include <vector>

#include "math/integers.hpp"
#include "text/refusal.hpp"

namespace rngauge {

/// The rows that name a table's columns. Each is as wide as the table.
using Headers = std::vector<std::vector<std::string>>;

/// The columns, from 0, that the option names: one, or several with commas between. Throws Error.
std::vector<size_t> find_columns(const std::string& option, const Headers& headers, size_t width,
                                 const std::string& input);

/// A choice for each of the first few columns.
Ambiguity choice_of_columns(std::string doubt, const std::vector<size_t>& columns,
                            const Headers& headers);

}  // namespace rngauge
