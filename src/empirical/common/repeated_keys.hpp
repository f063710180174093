#pragma once

#include <span>

#include "math/integers.hpp"

namespace rngauge {

/// Moves all copies of each key that occurs more than once to the front, with some other keys, and
/// returns that part sorted. No key is lost. Where few wide keys repeat, this is several times as
/// fast as a sort of all.
std::span<u64> sort_repeated(std::span<u64> keys);
std::span<u32> sort_repeated(std::span<u32> keys);

/// The memory that this takes beside so many keys.
template <typename Key>
double bytes_to_sort_repeated(size_t keys) {
  return sizeof(Key) == sizeof(u64) ? static_cast<double>(keys) : 0;
}

}  // namespace rngauge
