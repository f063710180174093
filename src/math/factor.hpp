#pragma once

#include <optional>
#include <set>

#include "math/big.hpp"

namespace rngauge {

/// Collects the factors of some numbers, by Pollard's rho, within a fraction of a second for all.
/// That is always enough for a few numbers up to 2^64.
class Factors {
 public:
  /// n is at least 1.
  void add(BigInt n);

  [[nodiscard]] const std::set<BigInt>& primes() const { return primes_; }

  /// The parts that resisted.
  [[nodiscard]] const std::set<BigInt>& composites() const { return composites_; }

 private:
  std::optional<BigInt> find_divisor(const BigInt& n);

  std::set<BigInt> primes_;
  std::set<BigInt> composites_;
  u64 effort_left_ = pow2(23);
};

/// The distinct primes of n >= 1. Empty if some are out of reach.
std::optional<std::set<BigInt>> prime_factors(const BigInt& n);

}  // namespace rngauge
