#include "math/polynomials.hpp"

#include <algorithm>

namespace rngauge {
namespace {

void trim(Polynomial& p) {
  while (!p.empty() && p.back() == 0) p.pop_back();
}

/// The 32 bits of a word, with a zero after each.
u64 spread(u64 x) {
  x = (x | x << 16) & 0x0000ffff0000ffff;
  x = (x | x << 8) & 0x00ff00ff00ff00ff;
  x = (x | x << 4) & 0x0f0f0f0f0f0f0f0f;
  x = (x | x << 2) & 0x3333333333333333;
  return (x | x << 1) & 0x5555555555555555;
}

}  // namespace

RecurrenceRing::RecurrenceRing(const std::vector<Tap>& taps, const BigInt& modulus)
    : modulus_(to_u128(modulus)), order_(taps.back().lag), taps_(taps) {
  for (Tap& tap : taps_) tap.coefficient = static_cast<u64>(tap.coefficient % modulus_);
}

Polynomial RecurrenceRing::reduced(Polynomial p) const {
  for (; p.size() > order_; p.pop_back()) {
    for (const Tap& tap : taps_) {
      u64& lower = p[p.size() - 1 - tap.lag];
      lower = add_product(lower, p.back(), tap.coefficient);
    }
  }
  p.resize(order_);
  return p;
}

/// Kronecker's substitution: each coefficient gets enough limbs of one integer for GMP to multiply.
Polynomial RecurrenceRing::product(const Polynomial& a, const Polynomial& b) const {
  const size_t width = modulus_ <= pow2(24) ? 1 : modulus_ <= pow2(56) ? 2 : 3;
  const auto packed = [&](const Polynomial& p) {
    std::vector<mp_limb_t> limbs(order_ * width);
    for (size_t i = 0; i < order_; ++i) limbs[i * width] = p[i];
    return limbs;
  };
  std::vector<mp_limb_t> limbs(2 * order_ * width);
  mpn_mul_n(limbs.data(), packed(a).data(), packed(b).data(),
            static_cast<mp_size_t>(order_ * width));
  Polynomial result(2 * order_ - 1);
  for (size_t i = 0; i < result.size(); ++i) {
    for (size_t limb = width; limb-- > 0;) {
      result[i] = static_cast<u64>((u128{result[i]} << 64 | limbs[i * width + limb]) % modulus_);
    }
  }
  return reduced(std::move(result));
}

Polynomial RecurrenceRing::power(const Polynomial& base, const BigInt& exponent) const {
  Polynomial result = reduced({1});
  for (int bit = bit_length(exponent); bit-- > 0;) {
    result = product(result, result);
    if (mpz_tstbit(exponent.get_mpz_t(), bit) != 0) result = product(result, base);
  }
  return result;
}

Polynomial RecurrenceRing::power_of_x(const BigInt& exponent) const {
  return power(reduced({0, 1}), exponent);
}

bool RecurrenceRing::returns_after(const std::vector<u64>& state, const BigInt& steps) const {
  Polynomial jump = power_of_x(steps);
  for (const u64 expected : state) {
    u64 term = 0;
    for (size_t i = 0; i < order_; ++i) term = add_product(term, jump[i], state[i]);
    if (term != expected % modulus_) return false;
    jump.insert(jump.begin(), 0);
    jump = reduced(std::move(jump));
  }
  return true;
}

/// Gives the quotient, and leaves the remainder.
Polynomial RecurrenceRing::divide(Polynomial& dividend, const Polynomial& divisor) const {
  BigInt inverse;
  mpz_invert(inverse.get_mpz_t(), BigInt(divisor.back()).get_mpz_t(), to_big(modulus_).get_mpz_t());
  Polynomial quotient(std::max(dividend.size() + 1, divisor.size()) - divisor.size());
  for (size_t at = quotient.size(); at-- > 0;) {
    quotient[at] = add_product(0, dividend[at + divisor.size() - 1], inverse.get_ui());
    const auto negated = static_cast<u64>(modulus_ - quotient[at]);
    for (size_t i = 0; i < divisor.size() && quotient[at] != 0; ++i) {
      dividend[at + i] = add_product(dividend[at + i], divisor[i], negated);
    }
  }
  trim(dividend);
  return quotient;
}

Polynomial RecurrenceRing::common_factor(Polynomial a, Polynomial b) const {
  for (trim(b); !b.empty(); std::swap(a, b)) divide(a, b);
  return a;
}

std::set<size_t> RecurrenceRing::factor_degrees() const {
  Polynomial rest(order_ + 1);
  rest.back() = 1;
  for (const Tap& tap : taps_)
    rest[order_ - tap.lag] = static_cast<u64>((modulus_ - tap.coefficient) % modulus_);
  std::set<size_t> degrees;
  Polynomial frobenius = reduced({0, 1});
  // x^(p^d) - x is the product of the irreducible polynomials whose degrees divide d.
  for (size_t degree = 1; 2 * degree < rest.size(); ++degree) {
    frobenius = power(frobenius, to_big(modulus_));
    Polynomial difference = frobenius;
    difference[1] = add_product(difference[1], 1, static_cast<u64>(modulus_ - 1));
    for (Polynomial factor; (factor = common_factor(rest, difference)).size() > 1;) {
      degrees.insert(degree);
      rest = divide(rest, factor);
    }
  }
  if (rest.size() > 1) degrees.insert(rest.size() - 1);
  return degrees;
}

bool splits_in_own_field(const std::vector<Tap>& taps) {
  const size_t order = taps.back().lag;
  // The reversed polynomial has the same order, and may take fewer steps to reduce by.
  const bool is_reversed = taps.size() == 2 && 2 * taps.front().lag < order;
  BigInt power = 2;
  BigInt square;
  BigInt high;
  for (size_t round = 0; round < order; ++round) {
    const auto size = static_cast<mp_size_t>(mpz_size(power.get_mpz_t()));
    const mp_limb_t* from = mpz_limbs_read(power.get_mpz_t());
    mp_limb_t* to = mpz_limbs_write(square.get_mpz_t(), 2 * size + 1);
    for (mp_size_t i = 0; i < size; ++i) {
      to[2 * i] = spread(from[i] & low_mask(32));
      to[2 * i + 1] = spread(from[i] >> 32);
    }
    mpz_limbs_finish(square.get_mpz_t(), 2 * size);
    while ((high = square >> order) != 0) {
      mpz_tdiv_r_2exp(square.get_mpz_t(), square.get_mpz_t(), order);
      for (const Tap& tap : taps) {
        if (tap.coefficient % 2 != 0)
          square ^= high << (is_reversed ? tap.lag % order : order - tap.lag);
      }
    }
    power.swap(square);
  }
  return power == 2;
}

}  // namespace rngauge
