#pragma once

#include <span>

#include "math/integers.hpp"

namespace rngauge::kernels {

/// Ascending, with VQSort.
void sort(std::span<u32> keys);
void sort(std::span<u64> keys);
void sort(std::span<u128> keys);

}  // namespace rngauge::kernels
