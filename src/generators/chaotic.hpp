#pragma once

#include "math/integers.hpp"

namespace rngauge {

/// The middle digits of the square of x, which lies below root^2 for a power of ten.
inline u64 middle_of_square(u64 x, u64 root) {
  // With x = high root + low, the middle is found without the 128-bit square.
  const u64 high = x / root;
  const u64 low = x % root;
  return (high * high % root * root + 2 * high * low + low * low / root) % (root * root);
}

}  // namespace rngauge
