// Reals in [0, 1] lie on a grid: the generator's own, or that of their printed decimals.
#pragma once

#include <optional>

#include "sources/input/integer_range.hpp"
#include "sources/input/real_map.hpp"

namespace rngauge {

/// Works out the grid from a sample. A declared range says which integers the reals were made from.
std::unique_ptr<RealMap> find_unit_grid(std::span<const StoredReal> sample,
                                        const std::optional<IntegerRange>& declared);

}  // namespace rngauge
