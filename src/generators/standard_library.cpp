// The engines of <random>, with their own seeding and default seeds.
#include <random>

#include "generators/generator.hpp"

namespace rngauge {
namespace {

template <typename StandardEngine, int seed_bits>
GeneratorPointer engine(Setup& setup) {
  return recurrence({StandardEngine::min(), StandardEngine::max()},
                    StandardEngine(setup.seed_of_bits(seed_bits)));
}

template <typename StandardEngine>
GeneratorPointer lehmer_engine(Setup& setup) {
  const BigInt seed = setup.seed_within(1, StandardEngine::max(),
                                        "a multiple of the modulus would stay 0 for ever");
  return recurrence({StandardEngine::min(), StandardEngine::max()}, StandardEngine(seed.get_ui()));
}

}  // namespace

Family standard_library_family() {
  using enum Standing;
  constexpr u64 ranlux_seed = 19780503;
  return {
      {"mt19937", flawed,
       "std::mt19937, the Mersenne Twister of Python, R and C++; every bit is linear",
       engine<std::mt19937, 32>, 5489},
      {"mt19937_64", flawed, "std::mt19937_64; every bit is linear", engine<std::mt19937_64, 64>,
       5489},
      {"minstd_rand0", flawed, "std::minstd_rand0, the same as minstd",
       lehmer_engine<std::minstd_rand0>},
      {"minstd_rand", flawed, "std::minstd_rand, the same as minstd48271",
       lehmer_engine<std::minstd_rand>},
      {"knuth_b", flawed, "std::knuth_b, minstd shuffled; it never repeats a value",
       lehmer_engine<std::knuth_b>},
      {"ranlux24_base", flawed,
       "std::ranlux24_base, subtract-with-borrow; three values fix each other",
       engine<std::ranlux24_base, 32>, ranlux_seed},
      {"ranlux48_base", flawed,
       "std::ranlux48_base, subtract-with-borrow; three values fix each other",
       engine<std::ranlux48_base, 32>, ranlux_seed},
      {"ranlux24", general,
       "std::ranlux24, Lüscher's RANLUX, which keeps 23 of every 223 values; slow",
       engine<std::ranlux24, 32>, ranlux_seed},
      {"ranlux48", general, "std::ranlux48, which keeps 11 of every 389 values; slow",
       engine<std::ranlux48, 32>, ranlux_seed},
  };
}

}  // namespace rngauge
