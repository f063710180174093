#pragma once

#include <span>

#include "math/integers.hpp"

namespace rngauge::kernels {

/// Moves all copies of each key that occurs more than once to the front, with some other keys, and
/// returns that part sorted. No key is lost. Where few wide keys repeat, this is several times as
/// fast as a sort of all. It takes up to a byte of memory for each wide key.
std::span<u64> sort_repeated(std::span<u64> keys);
std::span<u32> sort_repeated(std::span<u32> keys);

}  // namespace rngauge::kernels
