// Hot loops of the search for twins, over columns of 32-bit words. They use integers only.
#pragma once

#include <cstdint>
#include <span>

#include "math/integers.hpp"

namespace rngauge::kernels {

/// Sets bit i of `out` where words[i] has no one under `first` and words[i + 1] none under
/// `second`, for the first `count` places, a multiple of 64.
void mark_zero_pairs(const u32* words, size_t count, u32 first, u32 second, u64* out);
void mark_zero_pairs(const u64* words, size_t count, u64 first, u64 second, u64* out);

/// out[i] |= column[i] >> shift & mask. A negative shift is to the left.
void add_field(std::span<const u32> column, int shift, u32 mask, u32* out);

/// a[i] XOR b[i] into `a`, and a[i] - b[i] into `b`. A borrow ends at each one of `unit_tops`.
void compare_columns(std::span<u32> a, u32* b, u32 unit_tops);

/// The first element of the largest magnitude. The size is a multiple of 16.
size_t find_extreme(std::span<const std::int32_t> values);

/// The Walsh-Hadamard transform, in place and unscaled. The size is a power of two from 16.
void walsh_transform(std::span<std::int32_t> values);

}  // namespace rngauge::kernels
