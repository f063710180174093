#include "theory/lcg_period.hpp"

#include "math/factor.hpp"

namespace rngauge {
namespace {

BigInt jump(Lcg lcg, BigInt x, BigInt steps) {
  for (; steps != 0; steps >>= 1) {
    if (steps % 2 != 0) x = (lcg.a * x + lcg.c) % lcg.m;
    lcg.c = (lcg.a + 1) * lcg.c % lcg.m;
    lcg.a = lcg.a * lcg.a % lcg.m;
  }
  return x;
}

}  // namespace

std::optional<Orbit> lcg_orbit(const Lcg& lcg, const BigInt& seed) {
  const auto modulus_primes = prime_factors(lcg.m);
  if (!modulus_primes) return std::nullopt;
  // Modulo p^k the period divides p^k (p - 1), and the tail is at most k.
  Orbit orbit{.tail = 0, .period = lcg.m};
  std::set<BigInt> primes = *modulus_primes;
  for (const BigInt& prime : *modulus_primes) {
    auto more = prime_factors(prime - 1);
    if (!more) return std::nullopt;
    primes.merge(*more);
    orbit.period *= prime - 1;
  }
  const BigInt on_cycle = jump(lcg, seed, bit_length(lcg.m));
  for (const BigInt& prime : primes) {
    while (orbit.period % prime == 0 && jump(lcg, on_cycle, orbit.period / prime) == on_cycle) {
      orbit.period /= prime;
    }
  }
  for (BigInt x = seed; jump(lcg, x, orbit.period) != x; x = jump(lcg, x, 1)) ++orbit.tail;
  return orbit;
}

}  // namespace rngauge
