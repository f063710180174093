// Polynomials with coefficients modulo m, the constant one first.
#pragma once

#include <set>
#include <vector>

#include "math/big.hpp"

namespace rngauge {

using Polynomial = std::vector<u64>;

/// x[n] is the sum of coefficient · x[n - lag] over some of these.
struct Tap {
  size_t lag = 0;
  u64 coefficient = 0;
};

/// Arithmetic modulo m, of at most 2^64, and the characteristic polynomial of a recurrence.
class RecurrenceRing {
 public:
  /// The last tap has the longest lag.
  RecurrenceRing(const std::vector<Tap>& taps, const BigInt& modulus);

  /// x to a power. Its coefficients give the term that far on from the first `order` ones.
  [[nodiscard]] Polynomial power_of_x(const BigInt& exponent) const;

  /// Whether the sequence that starts with `state` is back at it after so many steps.
  [[nodiscard]] bool returns_after(const std::vector<u64>& state, const BigInt& steps) const;

  /// The degrees of the characteristic polynomial's irreducible factors, for a prime modulus.
  [[nodiscard]] std::set<size_t> factor_degrees() const;

 private:
  [[nodiscard]] u64 add_product(u64 sum, u64 a, u64 b) const {
    return static_cast<u64>((u128{a} * b + sum) % modulus_);
  }
  [[nodiscard]] Polynomial product(const Polynomial& a, const Polynomial& b) const;
  [[nodiscard]] Polynomial power(const Polynomial& base, const BigInt& exponent) const;
  [[nodiscard]] Polynomial reduced(Polynomial p) const;
  Polynomial divide(Polynomial& dividend, const Polynomial& divisor) const;
  [[nodiscard]] Polynomial common_factor(Polynomial a, Polynomial b) const;

  u128 modulus_;
  size_t order_;
  std::vector<Tap> taps_;
};

/// Whether x^(2^order) = x modulo 2 and the characteristic polynomial, so that every sequence of
/// bits repeats after 2^order - 1 steps. It is quick for an order of a hundred thousand.
bool splits_in_own_field(const std::vector<Tap>& taps);

}  // namespace rngauge
