// The searches on generators whose structure is known.
#include "support.hpp"

namespace rngauge {
namespace {

using testing::AllOf;
using testing::ContainsRegex;

/// A matrix generator modulo 2^61 - 1 in the manner of MIXMAX: each step gives all words but one.
SourcePointer matrix_generator(size_t size) {
  constexpr u64 prime = low_mask(61);
  Sound sound(5);
  const auto draw = [&](size_t) { return sound() % prime; };
  auto next = [size, matrix = series(size * size, draw), state = series(size, draw),
               at = size]() mutable {
    if (at == size) {
      state = series(size, [&](size_t row) {
        u128 sum = 0;
        for (size_t i = 0; i < size; ++i)
          sum = (sum + u128{matrix[row * size + i]} * state[i]) % prime;
        return static_cast<u64>(sum);
      });
      at = 1;
    }
    return state[at++];
  };
  return source_of({0, prime}, next);
}

TEST(PrimeRecurrence, FindsTheDegreeOfAMatrixGenerator) {
  const Report plain = run_test(*matrix_generator(17), "prime-recurrence", 1024);
  EXPECT_EQ(plain.results.front().verdict, TestVerdict::note);
  EXPECT_THAT(plain.results.front().finding,
              AllOf(HasSubstr("degree 272"), HasSubstr("2,305,843,009,213,693,951")));
  const Report strided = run_test(*matrix_generator(40), "prime-recurrence(stride=78)", 20000);
  EXPECT_THAT(strided.results.front().finding,
              HasSubstr("78 apart follow a linear recurrence of degree 40"));
}

TEST(PrimeRecurrence, FailsOneOfHighDegreeThatHasFewTerms) {
  constexpr u64 prime = 2147483647;
  for (const auto& [near, far] :
       {std::pair<u64, u64>(0, 1), std::pair<u64, u64>(123456789, 987654321)}) {
    Sound sound(3);
    std::vector<u64> values = series(97, [&](size_t) { return sound() % prime; });
    for (size_t n = 97; n < 1024; ++n)
      values.push_back((near * values[n - 33] + far * values[n - 97]) % prime);
    const Report report = run_test(*source_of({0, prime - 1}, values), "prime-recurrence", 1024);
    EXPECT_EQ(report.verdict, Verdict::fail) << near;
    EXPECT_THAT(report.reason, AllOf(HasSubstr("degree 97"), testing::Not(HasSubstr("too fine"))));
  }
}

TEST(SlowBlockLattice, NotesTheStandardLibrarysRanlux) {
  for (const auto& [name, block] : {std::pair("ranlux24", 23), std::pair("ranlux48", 11)}) {
    const Report report = run_test(*make_generator(name),
                                   fmt::format("block-lattice(stride={})", 6 * block), pow2(16));
    EXPECT_TRUE(report.passed());
    EXPECT_EQ(report.results.front().verdict, TestVerdict::note) << name;
    EXPECT_THAT(report.results.front().finding, HasSubstr("the values come in blocks"));
  }
}

TEST(SlowTwins, FailChaoticGeneratorsOnEverySeedAndNameTheBits) {
  for (const char* name : {"tumble32", "tumble16", "ripple32"}) {
    for (u64 seed = 1; seed <= 3; ++seed) {
      const Report report = run_test(*make_generator(name, seed), "twins", pow2(23));
      EXPECT_EQ(report.verdict, Verdict::fail) << name << " " << seed;
      EXPECT_THAT(report.reason, ContainsRegex("agree in bits .* of x\\[n\\].* pairs, not "));
    }
  }
}

// The sieve gets finer several times on the way, and the words before a place are not uniform.
TEST(SlowTwins, PassSoundWordsOfEveryWidth) {
  for (const int bits : {17, 24, 31, 32, 53, 64}) {
    for (const char* spec : {"twins(sample=2^14)", "twins(view=high)"}) {
      const Report report = run_test(*sound_source({0, low_mask(bits)}, bits), spec, pow2(22));
      EXPECT_GT(report.results.front().log10_bound, -2) << bits << " " << spec;
    }
  }
}

TEST(Twins, CopeWithAStreamInWhichEveryPlaceIsATwin) {
  const Report report =
      run_test(*source_of(words32, [] { return 0; }), "twins(sample=2^12)", pow2(16));
  EXPECT_EQ(report.verdict, Verdict::fail);
}

}  // namespace
}  // namespace rngauge
