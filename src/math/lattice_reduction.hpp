#pragma once

#include <vector>

#include "math/big.hpp"

namespace rngauge {

using IntegerRows = std::vector<std::vector<i64>>;

/// An LLL-reduced basis of the lattice that independent rows span. Entries are below 2^62 in size.
IntegerRows reduce_lattice(const IntegerRows& rows);

/// A shortest vector, not zero, of the lattice that independent rows span. It is exact.
std::vector<BigInt> shortest_vector(const std::vector<std::vector<BigInt>>& rows);

}  // namespace rngauge
