#include "math/factor.hpp"

#include <vector>

namespace rngauge {
namespace {

constexpr u64 most_rho_steps = pow2(21);

/// A proper divisor of a composite n, by Pollard's rho with Brent's cycle detection.
std::optional<BigInt> find_divisor(const BigInt& n) {
  u64 steps = 0;
  for (unsigned increment = 1; steps < most_rho_steps; ++increment) {
    BigInt x = 2;
    BigInt anchor = x;
    BigInt product = 1;
    BigInt divisor = 1;
    // One gcd serves a batch of steps. A batch that swallows every factor is retried without.
    const u64 batch = increment == 1 ? 64 : 1;
    for (u64 i = 1; divisor == 1 && steps < most_rho_steps; ++i, ++steps) {
      x = (x * x + increment) % n;
      product = product * (x - anchor) % n;
      if (i % batch == 0) divisor = gcd(product, n);
      if ((i & (i - 1)) == 0) anchor = x;
    }
    if (divisor != 1 && divisor != n) return divisor;
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::set<BigInt>> prime_factors(const BigInt& n) {
  std::set<BigInt> primes;
  BigInt rest = n;
  for (unsigned small = 2; small < 1000; ++small) {
    for (; rest % small == 0; rest /= small) primes.insert(small);
  }
  std::vector<BigInt> pending{rest};
  while (!pending.empty()) {
    const BigInt part = pending.back();
    pending.pop_back();
    if (part == 1) continue;
    if (is_prime(part)) {
      primes.insert(part);
      continue;
    }
    const std::optional<BigInt> divisor = find_divisor(part);
    if (!divisor) return std::nullopt;
    pending.push_back(*divisor);
    pending.emplace_back(part / *divisor);
  }
  return primes;
}

}  // namespace rngauge
