#pragma once

#include <optional>
#include <set>

#include "math/big.hpp"

namespace rngauge {

/// The distinct primes of n >= 1. Empty when Pollard's rho does not find them in a fraction of a
/// second, which can happen only well above 2^64.
std::optional<std::set<BigInt>> prime_factors(const BigInt& n);

}  // namespace rngauge
