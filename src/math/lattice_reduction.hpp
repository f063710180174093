#pragma once

#include <vector>

#include "math/integers.hpp"

namespace rngauge {

using IntegerRows = std::vector<std::vector<i64>>;

/// An LLL-reduced basis of the lattice that the rows span. Entries are below 2^62 in size.
IntegerRows reduce_lattice(const IntegerRows& rows);

}  // namespace rngauge
