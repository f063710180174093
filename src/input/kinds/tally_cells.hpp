// The cells that a tally's counts are judged in. What could have come up has a cell, whether or not
// it did.
#pragma once

#include <map>

#include "input/kinds/shape.hpp"
#include "input/recognisers.hpp"

namespace rngauge {

/// Sets the names, the size and any chances of `shape`, and gives each cell's count. Throws Error.
std::vector<u64> fill_cells(const std::map<std::string, u64>& listed, Opening& input,
                            RecordShape& shape);

}  // namespace rngauge
