#pragma once

#include <optional>

#include "math/big.hpp"

namespace rngauge {

/// x <- (a x + c) mod m
struct Lcg {
  BigInt a;
  BigInt c;
  BigInt m;
};

/// The course of a sequence: `tail` states, the seed included, and then a cycle.
struct Orbit {
  u64 tail = 0;
  BigInt period;
};

/// The exact orbit of a seed below m. Empty when m, or p - 1 for a prime p of m, resists factoring.
std::optional<Orbit> lcg_orbit(const Lcg& lcg, const BigInt& seed);

}  // namespace rngauge
