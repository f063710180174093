// Lattice reduction in machine numbers, for the searches, which check what it proposes.
#pragma once

#include <vector>

#include "math/integers.hpp"

namespace rngauge::kernels {

/// Reduces the rows of a square, lower triangular basis by the LLL algorithm, and returns the last
/// `kept` entries of each, with the short rows first. Entries are at most 2^32 in size, and there
/// are at most 128 rows. The rows always belong to the lattice; should the precision run out, there
/// are none. Every instruction set gives the same answer.
std::vector<std::vector<i64>> reduce_triangular(const std::vector<std::vector<i64>>& rows,
                                                size_t kept);

}  // namespace rngauge::kernels
