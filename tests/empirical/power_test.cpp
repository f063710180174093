// Each test against the flaw that it is for: it must fail that, say so, and pass the same stream
// without the flaw.
#include "empirical/catalogue.hpp"
#include "support.hpp"

namespace rngauge {
namespace {

/// Takes the sound value that would come next, all the values so far, and more randomness.
using Flaw = std::function<u32(u32 x, const std::vector<u64>& past, Sound& sound)>;

struct Case {
  std::string spec;
  int log2_values;
  std::string says;
  Flaw flaw;
};

u32 ago(const std::vector<u64>& past, size_t lag) {
  return past.size() < lag ? 0 : static_cast<u32>(past[past.size() - lag]);
}

bool one_in(u64 n, Sound& sound) { return sound() % n == 0; }

Flaw copies(size_t lag, u64 rarity, u32 mask = ~0U, u32 flip = 0) {
  return [=](u32 x, const auto& past, Sound& sound) {
    return past.size() >= lag && one_in(rarity, sound)
               ? (x & ~mask) | ((ago(past, lag) ^ flip) & mask)
               : x;
  };
}

u32 too_even(u32 x, const std::vector<u64>& past, Sound& /*sound*/) {
  return static_cast<u32>(past.size() * 0x9e3779b9) ^ (x >> 24);
}

u32 skewed(u32 x, const std::vector<u64>& /*past*/, Sound& sound) {
  return one_in(20, sound) ? x / 2 : x;
}

std::vector<Case> cases() {
  constexpr u32 top = 0x80000000;
  return {
      {"moments", 16, "the mean is", skewed},
      {"moments", 17, "the standard deviation",
       [](u32 x, auto&, Sound& s) { return one_in(20, s) ? x / 2 + top / 2 : x; }},
      {"frequency(bins=10)", 16, "a value from 3435973837 to 3865470566 came up", skewed},
      {"frequency(bins=100)", 14, "more evenly than chance", too_even},
      {"uniformity(dimensions=3,bins=2)", 14, "3-tuples",
       [](u32 x, auto& p, Sound&) {
         return p.size() % 3 == 2 ? (x >> 1) | ((ago(p, 1) ^ ago(p, 2)) & top) : x;
       }},
      {"autocorrelation(lag=5)", 16, "values 5 apart tend to fall on opposite sides",
       copies(5, 20, ~0U, ~0U)},
      {"autocorrelation-scan", 16, "values 37 apart tend to fall on the same side", copies(37, 20)},
      {"ks", 16, "a value from 0 to", skewed},
      {"ks", 14, "more evenly than chance", too_even},
      {"anderson-darling", 16, "distribution of the values is wrong",
       [](u32 x, auto&, Sound& s) { return one_in(50, s) ? x >> 8 : x; }},
      {"anderson-darling", 14, "more evenly than chance", too_even},
      {"runs", 16, "too seldom", copies(1, 10, 0xf0000000)},
      {"runs-median", 16, "too often", copies(1, 20, top, top)},
      {"run-lengths", 18, "runs up",
       [](u32 x, auto& p, Sound& s) { return one_in(20, s) ? ago(p, 1) + (x >> 8) : x; }},
      {"period", 16, "falls into a cycle of 500 values",
       [](u32 x, auto& p, Sound&) { return p.size() >= 4000 ? ago(p, 500) : x; }},
      {"period", 14, "values 1 to 100 come again as values 3,001 to 3,100",
       [](u32 x, auto& p, Sound&) { return p.size() / 100 == 30 ? ago(p, 3000) : x; }},
      {"tails", 18, "2097152 to 4194303 never came up",
       [](u32 x, auto&, Sound& s) { return x >> 22 == 0 ? static_cast<u32>(s()) : x; }},
      {"gap(lo=0,hi=1/16)", 18, "a wait of 8", copies(9, 10)},
      {"gap", 14, "0 to 536870911 never came up for",
       [](u32 x, auto& p, Sound&) { return p.size() / 500 == 9 ? x | top : x; }},
      {"poker", 18, "different cards", copies(2, 20)},
      {"coupon", 18, "the waits to see every pattern of the top 3 bits", copies(3, 10)},
      {"permutation(length=3)", 17, "the ranks 1 2 3",
       [](u32 x, auto& p, Sound& s) {
         return p.size() % 3 != 0 && one_in(8, s) ? ago(p, 1) + (x >> 12) : x;
       }},
      {"maximum", 19, "the maxima", copies(1, 8)},
      {"value-counts", 12, "12345 came up",
       [](u32 x, auto&, Sound& s) { return one_in(500, s) ? 12345 : x; }},
      {"coverage", 10, "repeat an earlier one", copies(300, 50)},
      {"intervals", 6, "came up 64 times in 64", [](u32 x, auto&, Sound&) { return x / 3 + top; }},
      {"residue-counts", 6, "divides by 7", [](u32 x, auto&, Sound&) { return x - x % 7; }},
      {"transitions", 5, "of the one before",
       [](u32 x, auto& p, Sound&) { return ago(p, 1) + (x >> 4); }},
      {"streaks", 12, "values 1,000 to 1,030 are in rising order",
       [](u32 x, auto& p, Sound&) {
         return p.size() >= 999 && p.size() < 1030 ? static_cast<u32>(p.size() - 999) * 0x8888888
                                                   : x;
       }},
      {"trend", 10, "the values rise",
       [](u32 x, auto& p, Sound&) { return x / 2 + static_cast<u32>(p.size() << 20); }},
      {"cycles", 12, "9 places before", copies(9, 200)},
      {"drift", 16, "in values 30,017 to 30,144, the share of ones in bit 5 is 100",
       [](u32 x, auto& p, Sound&) { return p.size() >= 30016 && p.size() < 30144 ? x | 32 : x; }},
      {"copies", 14, "values 1,235 to 1,244 come again as values 9,001 to 9,010",
       [](u32 x, auto& p, Sound&) { return p.size() / 10 == 900 ? ago(p, 7766) : x; }},
      {"bit-frequency", 18, "bit 13 is 1 in 5",
       [](u32 x, auto&, Sound& s) { return one_in(30, s) ? x | 1 << 13 : x; }},
      {"word-frequency(width=8)", 18, "bits 8 to 15 are not spread as they should be: 0x2a",
       [](u32 x, auto&, Sound& s) { return one_in(400, s) ? (x & 0xffff00ff) | 0x2a00 : x; }},
      {"bit-pairs", 17, "bit 3 and bit 20 agree",
       [](u32 x, auto&, Sound& s) { return one_in(20, s) ? (x & ~8U) | (x >> 17 & 8) : x; }},
      {"bit-pairs(distance=3)", 17, "bit 9 and bit 9, 3 later,", copies(3, 20, 1 << 9)},
      {"bit-patterns(view=low)", 18, "y[n], y[n+6], y[n+11] have",
       [](u32 x, auto& p, Sound& s) {
         return one_in(15, s) ? (x & ~1U) | ((ago(p, 5) ^ ago(p, 11)) & 1) : x;
       }},
      {"birthday(dimensions=2,bits=16)", 16, "too regularly",
       [](u32 x, auto& p, Sound&) {
         return p.size() % 2 == 1 ? (x & 0xfffcffff) | (ago(p, 1) * 3 & 0x30000) : x & 0xfffcffff;
       }},
      {"collision(dimensions=2,bits=12)", 17, "repeat too often",
       [](u32 x, auto& p, Sound&) {
         return p.size() % 2 == 1 ? (x & ~(1U << 20)) | (ago(p, 1) & 1 << 20) : x;
       }},
      {"duplicates", 20, "repeat too seldom: 0 times",
       [](u32, auto& p, Sound&) { return static_cast<u32>(p.size() * 0x2545f491); }},
      {"duplicates(filter=2)", 20, "too often", copies(1000, 1000)},
      {"far-repeats(filter=0)", 20, "seldom: 0 times",
       [](u32, auto& p, Sound&) { return static_cast<u32>(p.size() * 0x2545f491); }},
      {"far-repeats(filter=2)", 21, "too often", copies(100000, 1000)},
      {"differences", 13, "among values 4,096 apart are nearly constant", copies(4096, 1, 0xf)},
      {"repeats", 16, "values 40,000 to 40,003 are all the same",
       [](u32 x, auto& p, Sound&) {
         return p.size() >= 40000 && p.size() < 40003 ? ago(p, 1) : x;
       }},
      {"repeats", 17, "repeat a recent one too often", copies(300, 3000)},
      {"repeats(filter=6)", 19, "repeat a recent one too often", copies(30000, 100)},
      {"word-gap", 20, "a gap of 20 came", copies(10, 2000, 0xffff)},
      {"hamming-weight(neighbours=xor)", 16, "x[n] XOR x[n−1]", copies(1, 20, 0xffff00)},
      {"hamming-dependence", 17, "of those at n, n+7,",
       [](u32 x, auto& p, Sound& s) { return one_in(15, s) ? std::rotl(ago(p, 7), 5) : x; }},
      {"hamming-dependence", 20, "groups of 64",
       [](u32 x, auto& p, Sound& s) { return p.size() > 640 && one_in(4, s) ? ago(p, 640) : x; }},
      {"hamming-dependence(view=low,bits=1,pack=yes)", 20,
       "groups of 64 of bit 0 are related: of those at n, n+10,", copies(640, 4, 1)},
      {"residues", 16, "x[n] − x[n−2] + x[n−7] is not uniform mod 3",
       [](u32 x, auto& p, Sound& s) {
         return one_in(15, s) ? x / 4 * 3 + (ago(p, 2) % 3 + 3 - ago(p, 7) % 3) % 3 : x;
       }},
      {"residues(modulus=5)", 16, "mod 5",
       [](u32 x, auto& p, Sound& s) {
         return one_in(15, s) ? x / 8 * 5 + ago(p, 3) % 5 * 2 % 5 : x;
       }},
      {"matrix-rank(size=256)", 12, "has rank 248",
       [](u32 x, auto&, Sound&) { return (x & ~1U) | (std::popcount(x >> 1) & 1); }},
      {"matrix-rank(size=32)", 14, "a shortfall of 0",
       [](u32 x, auto&, Sound&) { return (x & ~1U) | (std::popcount(x >> 1) & 1); }},
      {"random-walk", 20, "256-step walks on bit 31", copies(30, 5, top)},
      {"lattice", 14,
       "5·x[n] − 3·x[n+1] + x[n+2] ≈ 0 (mod 2^32): every triple lies near one of 8 planes",
       [](u32 x, auto& p, Sound&) {
         return 3 * ago(p, 1) - 5 * ago(p, 2) + (x >> 12) - (1 << 19);
       }},
      {"lag", 14, "x[n] = x[n−4000] − x[n−700]",
       [](u32 x, auto& p, Sound&) { return p.size() >= 4000 ? ago(p, 4000) - ago(p, 700) : x; }},
      {"echo", 17, "are close again 3,000 values later",
       [](u32 x, auto& p, Sound&) {
         return p.size() >= 3000 ? 4095 * ago(p, 3000) + (x >> 20) : x;
       }},
      {"linear-complexity(bits=8)", 12, "bit 5 follows a linear recurrence of degree 607",
       [](u32 x, auto& p, Sound&) {
         return p.size() >= 607 ? (x & ~32U) | ((ago(p, 607) ^ ago(p, 273)) & 32) : x;
       }},
      {"residue-lags", 12, "x[n−31] − x[n−100] is",
       [](u32 x, auto& p, Sound&) {
         return p.size() >= 100 ? std::rotl(ago(p, 31), 7) + std::rotl(ago(p, 100), 2) : x;
       }},
      {"residue-lags(of=thirds)", 12, "x[n] − x[n−24] + x[n−37] is",
       [](u32 x, auto& p, Sound&) { return p.size() >= 37 ? ago(p, 24) - ago(p, 37) + x / 2 : x; }},
      // The bit is a fixed function of a wide slice, so no count of fewer values sees it.
      {"twins", 19, "an even number of ones in bit 3 of x[n+6] for",
       [](u32 x, auto& p, Sound&) {
         u32 slice = 0;
         for (size_t lag = 1; lag <= 6; ++lag) slice = slice << 2 | (ago(p, lag) & 3);
         return (x & ~8U) | ((slice * slice * 0x9e3779b9) >> 28 & 8);
       }},
      {"far-lags", 18, "the XOR of bits 3 and 20 is the same in x[n] and x[n+131,072] for 100",
       [](u32 x, auto& p, Sound&) {
         const u32 change = x ^ ago(p, 131072);
         return p.size() >= 131072 ? x ^ ((change ^ change >> 17) & 8) : x;
       }},
      {"far-lags", 17, "the number of ones in x[n] and x[n+65,536] is correlated",
       [](u32 x, auto& p, Sound& s) {
         return p.size() >= 65536 && one_in(16, s)
                    ? std::rotl(ago(p, 65536), 1 + static_cast<int>(x % 31))
                    : x;
       }},
      {"block-lattice(dimensions=8,stride=24)", 13, "a sum of 3 successive values",
       [](u32 x, auto& p, Sound&) {
         return p.size() % 12 == 5 ? 3 * ago(p, 1) - 7 * ago(p, 2) : x;
       }},
      {"shuffled-lattice", 13, "shuffled through a table of 64 by their leading bits",
       [table = std::vector<u32>(), state = u64{1}](u32, auto& p, Sound&) mutable {
         const auto next = [&] { return static_cast<u32>((state = state * 6906969069 + 1) >> 32); };
         while (table.size() < 64) table.push_back(next());
         return std::exchange(table[ago(p, 1) >> 26], next());
       }},
      {"prime-recurrence", 10, "degree 2 modulo the prime 4,294,967,291",
       [](u32 x, auto& p, Sound&) {
         return p.size() < 2
                    ? x
                    : static_cast<u32>((u64{ago(p, 1)} * 1403580 + u64{ago(p, 2)} * 810728) %
                                       4294967291);
       }},
      {"stream-correlation(streams=8)", 13, "streams 2 and 7 are correlated",
       [](u32 x, auto& p, Sound&) { return p.size() % 8 == 6 ? ago(p, 5) / 2 + x / 2 : x; }},
      {"stream-agreement(streams=8)", 13, "streams 2 and 7 agree in",
       [](u32 x, auto& p, Sound&) {
         return p.size() % 8 == 6 ? (ago(p, 5) & 0xf0) | (x & ~0xf0U) : x;
       }},
      {"stream-lags(streams=8)", 13, "at an offset of 100 values in the second",
       [](u32 x, auto& p, Sound&) {
         return p.size() % 8 == 5 && p.size() > 803 ? (ago(p, 803) & top) | (x & ~top) : x;
       }},
      {"stream-overlap(streams=8)", 13,
       "streams 3 and 6 overlap: the second gives the values of the first, 100 steps later",
       [](u32 x, auto& p, Sound&) {
         return p.size() % 8 == 5 && p.size() > 803 ? ago(p, 803) : x;
       }},
  };
}

Report run_case(const Case& c, bool is_flawed) {
  Sound sound(18);
  std::vector<u64> values;
  while (values.size() < pow2(c.log2_values)) {
    const auto x = static_cast<u32>(sound());
    values.push_back(is_flawed ? c.flaw(x, values, sound) : x);
  }
  return run_test(*source_of(words32, values), c.spec, values.size());
}

class Power : public testing::TestWithParam<size_t> {};

TEST_P(Power, FailsItsFlawAndNamesIt) {
  const Case c = cases()[GetParam()];
  const Report flawed = run_case(c, true);
  EXPECT_EQ(flawed.verdict, Verdict::fail) << to_text(flawed);
  EXPECT_THAT(flawed.reason, testing::AllOf(HasSubstr(c.says), HasSubstr("This endangers")));
  EXPECT_EQ(run_case(c, false).verdict, Verdict::pass);
}

INSTANTIATE_TEST_SUITE_P(, Power, testing::Range<size_t>(0, cases().size()), [](const auto& each) {
  return fmt::format("{}_{}", case_name(cases()[each.param].spec), each.param);
});

TEST(PowerCases, CoverTheCatalogue) {
  const std::vector<Case> all = cases();
  for (const TestKind* kind : test_catalogue()) {
    // These have files of their own.
    if (kind->group >= Group::nist || kind->name == "outliers") continue;
    EXPECT_TRUE(std::any_of(all.begin(), all.end(), [&](const Case& c) {
      return parse_spec(c.spec).name == kind->name;
    })) << kind->name;
  }
}

}  // namespace
}  // namespace rngauge
