#pragma once

#include <gmpxx.h>

#include "math/integers.hpp"

namespace rngauge {

using BigInt = mpz_class;
using Rational = mpq_class;

inline BigInt big_pow2(unsigned exponent) { return BigInt(1) << exponent; }

inline BigInt to_big(u128 value) {
  return (BigInt(static_cast<u64>(value >> 64)) << 64) + static_cast<u64>(value);
}

/// The low 128 bits of a non-negative number.
inline u128 to_u128(const BigInt& value) {
  const BigInt high = value >> 64;
  return u128{high.get_ui()} << 64 | value.get_ui();
}

inline int bit_length(const BigInt& value) {
  return value == 0 ? 0 : static_cast<int>(mpz_sizeinbase(value.get_mpz_t(), 2));
}

inline bool is_power_of_two(const BigInt& value) { return mpz_popcount(value.get_mpz_t()) == 1; }

inline bool is_prime(const BigInt& value) { return mpz_probab_prime_p(value.get_mpz_t(), 25) != 0; }

inline BigInt round_up(const Rational& value) {
  BigInt result;
  mpz_cdiv_q(result.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return result;
}

inline long double to_long_double(const Rational& value) {
  const double leading = value.get_d();
  return static_cast<long double>(leading) + Rational(value - leading).get_d();
}

}  // namespace rngauge
