// Linear congruential generators: x <- (a x + c) mod m.
#include "generators/congruential.hpp"

#include "spec/number.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

GeneratorPointer lcg_recurrence(const Lcg& lcg, const BigInt& seed, Range range, int shift) {
  const u64 a = lcg.a.get_ui();
  const u64 c = lcg.c.get_ui();
  const u64 m = lcg.m.get_ui();
  if (is_power_of_two(lcg.m) && lcg.m <= big_pow2(64)) {
    return recurrence(range, [=, x = seed.get_ui()]() mutable {
      x = a * x + c;
      return (x & (m - 1)) >> shift;
    });
  }
  if (is_power_of_two(lcg.m)) {
    return recurrence(range, [shift, wide_a = to_u128(lcg.a), wide_c = to_u128(lcg.c),
                              mask = to_u128(lcg.m - 1), x = to_u128(seed)]() mutable {
      x = wide_a * x + wide_c;
      return static_cast<u64>((x & mask) >> shift);
    });
  }
  if (lcg.m < big_pow2(62)) {
    // Shoup's multiplication: with a / m as a 64-bit fraction, the quotient is off by at most one.
    const auto fraction = static_cast<u64>((u128{a} << 64) / m);
    return recurrence(range, [=, x = seed.get_ui()]() mutable {
      x = a * x + c - multiply_high(fraction, x) * m;  // below 3m, which the next step tolerates
      const u64 lower = std::min<u64>(x, x - m);
      return std::min(lower, lower - m) >> shift;
    });
  }
  if (lcg.m < big_pow2(64)) {
    return recurrence(range, [=, x = seed.get_ui()]() mutable {
      x = static_cast<u64>((u128{a} * x + c) % m);
      return x >> shift;
    });
  }
  return recurrence(range, [lcg, shift, x = seed, scratch = BigInt()]() mutable {
    scratch = lcg.a * x;
    scratch += lcg.c;
    x = scratch % lcg.m;
    scratch = x >> shift;
    return u64{scratch.get_ui()};
  });
}

GeneratorPointer seeded_lcg(Setup& setup, const Lcg& lcg, int output_bits = 64) {
  const BigInt seed =
      lcg.c == 0
          ? setup.seed_within(1, lcg.m - 1,
                              "the seed is the state, and without an increment a multiple of the "
                              "modulus stays 0 for ever")
          : setup.seed_within(0, lcg.m - 1, "the seed is the state, which lies below the modulus");
  return make_lcg(lcg, seed, output_bits);
}

GeneratorPointer general_lcg(Setup& setup) {
  Params& params = setup.params;
  const auto a = params.text("a");
  const auto c = params.text("c");
  const auto m = params.text("m");
  const int bits = params.small_integer("bits", 64, 1, 64);
  if (!a || !m) {
    params.refuse_unknown();
    refuse("lcg needs a multiplier and a modulus, as in lcg(a=16807,c=0,m=2^31-1)");
  }
  Lcg lcg;
  lcg.m = parse_integer(*m, params.label("m"), 2, big_pow2(128));
  lcg.a = parse_integer(*a, params.label("a"), 1, lcg.m - 1);
  lcg.c = parse_integer(c.value_or("0"), params.label("c"), 0, lcg.m - 1);
  return seeded_lcg(setup, lcg, bits);
}

template <unsigned multiplier>
GeneratorPointer lehmer(Setup& setup) {
  return seeded_lcg(setup, {multiplier, 0, big_pow2(31) - 1});
}

GeneratorPointer randu(Setup& setup) {
  if (setup.seed % 2 == 0) {
    throw SeedError(fmt::format(
        "randu cannot start from seed {}: an even seed shortens its period; choose an odd one",
        setup.seed.get_str()));
  }
  return seeded_lcg(setup, {65539, 0, big_pow2(31)});
}

GeneratorPointer lcg69069(Setup& setup) { return seeded_lcg(setup, {69069, 12345, big_pow2(32)}); }

GeneratorPointer drand48(Setup& setup) {
  return make_lcg({0x5deece66d, 11, big_pow2(48)}, setup.seed_of_bits(32) << 16 | 0x330e, 32);
}

/// java.util.Random's nextInt, without its sign.
GeneratorPointer java_random(Setup& setup) {
  return make_lcg({0x5deece66d, 11, big_pow2(48)},
                  (setup.seed_of_bits(64) ^ 0x5deece66d) & low_mask(48), 32);
}

GeneratorPointer lcg64(Setup& setup) {
  return seeded_lcg(setup, {6906969069, 1, big_pow2(64)}, 32);
}

GeneratorPointer lcg128(Setup& setup) {
  return seeded_lcg(setup, {18000690696906969069UL, 1, big_pow2(128)});
}

GeneratorPointer lcg64prime(Setup& setup) {
  return seeded_lcg(setup, {13891176665706064842UL, 0, big_pow2(64) - 59});
}

}  // namespace

GeneratorPointer make_lcg(const Lcg& lcg, const BigInt& seed, int output_bits) {
  const int shift = std::max(0, bit_length(lcg.m - 1) - output_bits);
  // Modulo a prime, multiplying never reaches 0.
  const bool skips_zero = shift == 0 && lcg.c == 0 && lcg.m > 2 && is_prime(lcg.m);
  const Range range{skips_zero ? 1U : 0U, BigInt((lcg.m - 1) >> shift).get_ui()};
  GeneratorPointer generator = lcg_recurrence(lcg, seed, range, shift);
  generator->initial_value = BigInt(seed >> shift).get_ui();
  generator->gives_state = shift == 0;
  const SeededLcg start{lcg, seed};
  generator->structure = [=] { return Structure{{start}}; };
  generator->theory = [=] {
    std::optional<Orbit> orbit = orbit_of(start);
    // The leading bits of a short cycle might repeat sooner than the state does.
    if (orbit && shift > 0 &&
        (is_power_of_two(lcg.m) ? 4 * orbit->period < lcg.m
                                : orbit->period + (lcg.c == 0 ? 1 : 0) < lcg.m))
      orbit->is_exact = false;
    return orbit;
  };
  return generator;
}

Family congruential_family() {
  using enum Standing;
  return {
      {"lcg", general, "lcg(a=,c=0,m=,bits=64): a·x + c mod m for any m up to 2^128, leading bits",
       general_lcg},
      {"minstd", flawed,
       "16807·x mod 2^31−1, Park and Miller's minimal standard; a coarse lattice and a period that "
       "lasts seconds",
       lehmer<16807>},
      {"minstd48271", flawed,
       "48271·x mod 2^31−1, the revised minimal standard; a better lattice, the same short period",
       lehmer<48271>},
      {"simscript", flawed,
       "630360016·x mod 2^31−1, from SIMSCRIPT II.5; a coarse lattice and a short period",
       lehmer<630360016>},
      {"randu", flawed,
       "65539·x mod 2^31, from IBM's System/360 library; its triples lie on 15 planes", randu},
      {"lcg69069", flawed,
       "69069·x + 12345 mod 2^32, the multiplier of the VAX library; bit k repeats after 2^(k+1) "
       "values",
       lcg69069},
      {"drand48", flawed,
       "the 48-bit LCG of POSIX and Java, top 32 bits; a coarse lattice and weak low bits",
       drand48},
      {"java-random", flawed,
       "java.util.Random: drand48's recurrence; close seeds give close first values", java_random},
      {"lcg64", flawed,
       "6906969069·x + 1 mod 2^64, top 32 bits, a part of Marsaglia's 64-bit KISS; weak low bits",
       lcg64},
      {"lcg128", flawed,
       "an LCG mod 2^128, top 64 bits, the core of fast Lehmer generators; its low bits are a "
       "smaller LCG",
       lcg128},
      {"lcg64prime", flawed,
       "a multiplier from L'Ecuyer's tables mod 2^64−59; no weak bits, but a 64-bit lattice",
       lcg64prime},
  };
}

}  // namespace rngauge
