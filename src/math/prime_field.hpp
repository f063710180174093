// Linear recurrences modulo a prime below 2^64.
#pragma once

#include <span>

#include "math/integers.hpp"

namespace rngauge {

bool is_prime(u64 n);

struct FoundRecurrence {
  size_t degree = 0;
  size_t terms = 0;     ///< how many of the earlier terms have a coefficient other than 0
  size_t foretold = 0;  ///< how many of the last terms it gave before they were looked at
};

/// The shortest recurrence modulo an odd prime that gives the terms, by Berlekamp and Massey's
/// algorithm. It stops early once `enough` terms in a row have been foretold.
FoundRecurrence shortest_recurrence(std::span<const u64> terms, u64 prime, size_t enough);

}  // namespace rngauge
