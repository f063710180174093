#pragma once

#include <gmpxx.h>

#include <concepts>
#include <utility>

#include "math/integers.hpp"

namespace rngauge {

/// GMP's C++ interface knows no `long long`, which is what u64 and i64 are on macOS.
template <typename T>
concept LongLong = std::same_as<T, long long> || std::same_as<T, unsigned long long>;

template <LongLong T>
constexpr auto as_long(T value) {
  static_assert(sizeof(long) == sizeof(T));
  return static_cast<std::conditional_t<std::is_signed_v<T>, long, unsigned long>>(value);
}

/// GMP's integer, which also takes those.
struct BigInt : mpz_class {
  using mpz_class::mpz_class;
  BigInt() = default;
  BigInt(mpz_class value) : mpz_class(std::move(value)) {}
  template <LongLong T>
  BigInt(T value) : mpz_class(as_long(value)) {}
};

using Rational = mpq_class;

}  // namespace rngauge

// These stand beside GMP's own operators, outside any namespace, so that they are found as those
// are. NOLINTBEGIN(bugprone-macro-parentheses)
#define RNGAUGE_MIXED_OPERATOR(Result, op)                                \
  template <typename Expression, rngauge::LongLong T>                     \
  Result operator op(const __gmp_expr<mpz_t, Expression>& big, T small) { \
    return big op rngauge::as_long(small);                                \
  }                                                                       \
  template <typename Expression, rngauge::LongLong T>                     \
  Result operator op(T small, const __gmp_expr<mpz_t, Expression>& big) { \
    return rngauge::as_long(small) op big;                                \
  }
// NOLINTEND(bugprone-macro-parentheses)
RNGAUGE_MIXED_OPERATOR(rngauge::BigInt, +)
RNGAUGE_MIXED_OPERATOR(rngauge::BigInt, -)
RNGAUGE_MIXED_OPERATOR(rngauge::BigInt, *)
RNGAUGE_MIXED_OPERATOR(rngauge::BigInt, /)
RNGAUGE_MIXED_OPERATOR(rngauge::BigInt, %)
RNGAUGE_MIXED_OPERATOR(bool, ==)
RNGAUGE_MIXED_OPERATOR(bool, !=)
RNGAUGE_MIXED_OPERATOR(bool, <)
RNGAUGE_MIXED_OPERATOR(bool, <=)
RNGAUGE_MIXED_OPERATOR(bool, >)
RNGAUGE_MIXED_OPERATOR(bool, >=)
#undef RNGAUGE_MIXED_OPERATOR

namespace rngauge {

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
