// Marsaglia's multiply-with-carry generators. Each is an LCG modulo a·base - 1 in disguise.
#include "generators/generator.hpp"

namespace rngauge {
namespace {

/// A state from 1 to a·base - 2; the two states beyond those ends are fixed points.
u64 live_state(SplitMix64& expand, u64 multiplier, int base_bits) {
  return expand() % ((multiplier << base_bits) - 2) + 1;
}

SeededLcg as_lcg(u64 multiplier, int base_bits, u64 state) {
  return {{multiplier, 0, (multiplier << base_bits) - 1}, state};
}

GeneratorPointer mwc1616(Setup& setup) {
  SplitMix64 expand = setup.expander();
  const u64 first = live_state(expand, 36969, 16);
  const u64 second = live_state(expand, 18000, 16);
  GeneratorPointer generator = recurrence(bits_range(32), [z = first, w = second]() mutable {
    z = 36969 * (z & 0xffff) + (z >> 16);
    w = 18000 * (w & 0xffff) + (w >> 16);
    return ((z << 16) + w) & low_mask(32);
  });
  generator->set_structure([=] {
    return Structure{{as_lcg(36969, 16, first), as_lcg(18000, 16, second)}};
  });
  return generator;
}

GeneratorPointer mwc64(Setup& setup) {
  constexpr u64 multiplier = 0xff676488;
  SplitMix64 expand = setup.expander();
  const u64 state = live_state(expand, multiplier, 32);
  GeneratorPointer generator = recurrence(bits_range(32), [x = state]() mutable {
    x = multiplier * (x & low_mask(32)) + (x >> 32);
    return x & low_mask(32);
  });
  generator->set_structure([=] { return Structure{{as_lcg(multiplier, 32, state)}}; });
  return generator;
}

}  // namespace

Family carry_family() {
  using enum Standing;
  return {
      {"mwc1616", flawed,
       "two 16-bit multiply-with-carry, the kind once behind V8's Math.random; its low half is a "
       "30-bit LCG",
       mwc1616},
      {"mwc64", flawed,
       "multiply-with-carry in base 2^32, the kind in OpenCV's RNG; a 64-bit lattice", mwc64},
  };
}

}  // namespace rngauge
