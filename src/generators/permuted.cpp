// O'Neill's permuted congruential generators: an LCG behind an output function.
#include <array>
#include <bit>

#include "generators/generator.hpp"

namespace rngauge {
namespace {

GeneratorPointer pcg32(Setup& setup) {
  const auto seeds = setup.expander().fill<std::array<u64, 2>>();
  return recurrence(bits_range(32), [state = seeds[0], increment = seeds[1] | 1]() mutable {
    const u64 x = std::exchange(state, state * 6364136223846793005 + increment);
    return std::rotr(static_cast<u32>((x ^ x >> 18) >> 27), static_cast<int>(x >> 59));
  });
}

GeneratorPointer pcg64dxsm(Setup& setup) {
  constexpr u64 multiplier = 0xda942042e4dd58b5;
  const auto seeds = setup.expander().fill<std::array<u64, 4>>();
  return recurrence(bits_range(64), [state = u128{seeds[0]} << 64 | seeds[1],
                                     increment = u128{seeds[2]} << 64 | seeds[3] | 1]() mutable {
    const u128 x = std::exchange(state, state * multiplier + increment);
    auto high = static_cast<u64>(x >> 64);
    high = (high ^ high >> 32) * multiplier;
    return (high ^ high >> 48) * (static_cast<u64>(x) | 1);
  });
}

}  // namespace

Family permuted_family() {
  using enum Standing;
  return {
      {"pcg32", sound, "PCG XSH RR with 64 bits of state", pcg32},
      {"pcg64dxsm", sound, "PCG DXSM with 128 bits of state, as in NumPy", pcg64dxsm},
  };
}

}  // namespace rngauge
