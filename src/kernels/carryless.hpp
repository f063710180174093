// Products of polynomials over GF(2), on packed bits: the coefficient of x^i is bit i.
#pragma once

#include <span>

#include "math/integers.hpp"

namespace rngauge::kernels {

/// Adds a·b to `out`, which has room for as many words as both have together.
void add_product(std::span<const u64> a, std::span<const u64> b, u64* out);

}  // namespace rngauge::kernels
