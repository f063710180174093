// Generators whose state moves linearly over GF(2).
#include <array>
#include <bit>

#include "generators/generator.hpp"

namespace rngauge {
namespace {

/// Marsaglia, "Xorshift RNGs" (2003), as is xorwow.
GeneratorPointer xorshift128(Setup& setup) {
  return recurrence(bits_range(32), [s = setup.expander().fill<std::array<u32, 4>>()]() mutable {
    const u32 t = s[0] ^ s[0] << 11;
    s = {s[1], s[2], s[3], s[3] ^ s[3] >> 19 ^ t ^ t >> 8};
    return s[3];
  });
}

GeneratorPointer xorwow(Setup& setup) {
  return recurrence(bits_range(32), [s = setup.expander().fill<std::array<u32, 6>>()]() mutable {
    const u32 t = s[0] ^ s[0] >> 2;
    s = {s[1], s[2], s[3], s[4], s[4] ^ s[4] << 4 ^ t ^ t << 1, s[5] + 362437};
    return s[4] + s[5];
  });
}

/// Vigna, "Further scramblings of Marsaglia's xorshift generators" (2017).
GeneratorPointer xorshift128p(Setup& setup) {
  return recurrence(bits_range(64), [s = setup.expander().fill<std::array<u64, 2>>()]() mutable {
    const u64 sum = s[0] + s[1];
    const u64 t = s[0] ^ s[0] << 23;
    s = {s[1], t ^ t >> 18 ^ s[1] ^ s[1] >> 5};
    return sum;
  });
}

/// Blackman and Vigna, "Scrambled linear pseudorandom number generators" (2021).
template <bool plus_plus>
GeneratorPointer xoshiro256(Setup& setup) {
  return recurrence(bits_range(64), [s = setup.expander().fill<std::array<u64, 4>>()]() mutable {
    const u64 value = plus_plus ? std::rotl(s[0] + s[3], 23) + s[0] : s[0] + s[3];
    s = {s[0] ^ s[1] ^ s[3], s[0] ^ s[1] ^ s[2], s[0] ^ s[2] ^ s[1] << 17,
         std::rotl(s[1] ^ s[3], 45)};
    return value;
  });
}

/// Panneton, L'Ecuyer and Matsumoto, "Improved long-period generators based on linear recurrences
/// modulo 2" (2006).
GeneratorPointer well1024a(Setup& setup) {
  return recurrence(bits_range(32),
                    [s = setup.expander().fill<std::array<u32, 32>>(), at = size_t{0}]() mutable {
                      const auto v = [&](size_t i) -> u32& { return s[(at + i) % 32]; };
                      const u32 z0 = v(31);
                      const u32 z1 = v(0) ^ v(3) ^ v(3) >> 8;
                      const u32 z2 = v(24) ^ v(24) << 19 ^ v(10) ^ v(10) << 14;
                      v(0) = z1 ^ z2;
                      v(31) = z0 ^ z0 << 11 ^ z1 ^ z1 << 7 ^ z2 ^ z2 << 13;
                      at += 31;
                      return v(0);
                    });
}

/// Marsaglia and Zaman, "The KISS generator" (1993): an LCG plus two shift registers.
GeneratorPointer kiss93(Setup& setup) {
  const auto seeds = setup.expander().fill<std::array<u32, 3>>();
  return recurrence(bits_range(32),
                    [x = seeds[0], y = seeds[1] | 1, z = seeds[2] >> 1 | 1]() mutable {
                      x = 69069 * x + 23606797;
                      y ^= y << 17;
                      y ^= y >> 15;
                      z = (z ^ z << 18) & 0x7fffffff;
                      z ^= z >> 13;
                      return x + y + z;
                    });
}

}  // namespace

Family shift_register_family() {
  using enum Standing;
  return {
      {"xorshift128", flawed,
       "Marsaglia's xorshift on four 32-bit words, as in Unity; every bit is linear", xorshift128},
      {"xorshift128p", flawed,
       "xorshift128+, behind Math.random in web browsers; its lowest bits are linear",
       xorshift128p},
      {"xorwow", flawed,
       "xorshift plus a Weyl sequence, the default of cuRAND; its lowest bits are linear", xorwow},
      {"xoshiro256p", flawed,
       "xoshiro256+, meant for floating point only; its lowest bits are linear", xoshiro256<false>},
      {"well1024a", flawed, "WELL1024a, as in Apache Commons; every bit is linear", well1024a},
      {"kiss93", flawed,
       "Marsaglia and Zaman's first KISS, copied into many Fortran codes; its lowest bit is linear",
       kiss93},
      {"xoshiro256pp", sound, "xoshiro256++ (Blackman and Vigna), the default of Julia",
       xoshiro256<true>},
  };
}

}  // namespace rngauge
