#include "generators/catalogue.hpp"
#include "stream/domain.hpp"
#include "support.hpp"

namespace rngauge {
namespace {

using testing::ElementsAre;

/// The 10,000th value from the default seed.
const std::map<std::string, u64>& known_answers() {
  static const std::map<std::string, u64> answers{
      // The C++ standard, [rand.predef].
      {"minstd", 1043618065},
      {"minstd48271", 399268537},
      {"minstd_rand0", 1043618065},
      {"minstd_rand", 399268537},
      {"mt19937", 4123659995},
      {"mt19937_64", 9981545732273789042U},
      {"ranlux24_base", 7937952},
      {"ranlux48_base", 61839128582725},
      {"ranlux24", 9901578},
      {"ranlux48", 249142670248501},
      {"knuth_b", 1112339016},
      // Python's integers, from each paper's definition, after checking against any published
      // vector.
      // sfc64 and pcg64dxsm are from NumPy, and java-random from OpenJDK.
      {"simscript", 2064540672},
      {"splitmix", 96187826514784},
      {"wyrand", 836105376887424023},
      {"randu", 1623524161U},
      {"lcg69069", 534699889U},
      {"drand48", 3987032439U},
      {"lcg64", 2693838207U},
      {"lcg128", 17610812930484855239U},
      {"lcg64prime", 16412532660700332303U},
      {"java-random", 3515535918U},
      {"lcg(a=3^70,c=5,m=2^127-1)", 7707838397382350747U},
      {"lcg(a=3^37,c=2^60,m=2^61-1)", 1902859367936985771U},
      {"ranecu", 2060321752U},
      {"mrg32k3a", 330345026U},
      {"msws", 3507686235U},
      {"mwc1616", 3506507615U},
      {"mwc64", 2139762733U},
      {"additive", 19365U},
      {"lfib(r=5,s=17,op=subtract)", 2556682321U},
      {"lfib55", 1162369325U},
      {"lfib607", 935474380U},
      {"lfib19937", 224617769U},
      {"lfib110503", 3247187719U},
      {"r250", 872911029U},
      {"swb", 3946236650U},
      {"swbw", 3354528826U},
      {"ranrot32", 1359176012U},
      {"xorshift128", 2358831882U},
      {"xorwow", 4002705196U},
      {"xorshift128p", 13104904267512647304U},
      {"xoshiro256p", 1103225614148979769U},
      {"xoshiro256pp", 14284593984176909131U},
      {"well1024a", 3056442604U},
      {"kiss93", 1791668837U},
      {"splitmix32", 2508387850U},
      {"mulberry32", 1600647743U},
      {"splitmix64", 13605754130256455851U},
      {"splitmix-gamma1", 14480855829217768932U},
      {"chacha8", 157888290U},
      {"philox4x32", 3996948615U},
      {"sfc64", 15793941945739238269U},
      {"pcg64dxsm", 17610822429238338898U},
      {"pcg32", 3287702649U},
      {"sfc8", 3162597213U},
      {"flea32", 3195412937U},
      {"ara32", 3615829823U},
      // From the recurrences, written again in Python.
      {"tumble32", 375347947U},
      {"tumble16", 4157247084U},
      {"ripple32", 2539024902U},
  };
  return answers;
}

std::vector<u64> first(const std::string& spec, size_t count,
                       std::optional<u64> seed = std::nullopt) {
  return values_of(*make_generator(spec, seed), count);
}

std::vector<double> first_reals(const std::string& spec, size_t count) {
  const SourcePointer source = make_generator(spec, 1);
  const Scale scale = Domain(source->info()).scale();
  std::vector<double> reals;
  for (const u64 x : values_of(*source, count)) {
    reals.push_back(static_cast<double>((x - scale.zero) / scale.denominator));
  }
  return reals;
}

TEST(KnownAnswers, TenThousandthValues) {
  for (const auto& [spec, answer] : known_answers()) {
    EXPECT_EQ(first(spec, 10000).back(), answer) << spec;
  }
}

TEST(KnownAnswers, CoverTheCatalogue) {
  const std::set<std::string_view> checked_below{"as183",         "middle-square", "logistic",
                                                 "dotnet-random", "lcg",           "lfib"};
  for (const GeneratorKind& kind : generator_catalogue()) {
    if (kind.standing >= Standing::combinator) continue;
    EXPECT_TRUE(known_answers().contains(std::string(kind.name)) ||
                checked_below.contains(kind.name))
        << kind.name;
  }
}

TEST(KnownAnswers, FirstValues) {
  EXPECT_THAT(first("middle-square", 3, 3567), ElementsAre(7234, 3307, 9362));
  EXPECT_THAT(first("lcg(a=23,c=0,m=100)", 4, 31), ElementsAre(13, 99, 77, 71));
  EXPECT_THAT(first("logistic", 12), ElementsAre(1, 0, 0, 1, 1, 1, 1, 1, 0, 0, 1, 0));
  EXPECT_THAT(first("logistic(x0=0.1)", 4), ElementsAre(0, 1, 0, 1));  // 0.36, 0.9216, 0.289, 0.822
  // new Random(seed).Next()
  EXPECT_THAT(first("dotnet-random", 2, 0), ElementsAre(1559595546, 1755192844));
  EXPECT_THAT(first("dotnet-random", 1, 42), ElementsAre(1434747710));
}

TEST(KnownAnswers, As183IsTheSumOfItsThreeFractions) {
  const std::vector<double> reals = first_reals("as183(x=1,y=2,z=3)", 10000);
  EXPECT_NEAR(reals[0], 0.03381877363047378, 1e-15);
  EXPECT_NEAR(reals[1], 0.7775418875596665, 1e-15);
  EXPECT_NEAR(reals[2], 0.05273524613909042, 1e-15);
  EXPECT_EQ(first_reals("as183", 10000), reals);
  int x = 1;
  int y = 2;
  int z = 3;
  for (const double u : reals) {
    x = 171 * x % 30269;
    y = 172 * y % 30307;
    z = 170 * z % 30323;
    ASSERT_NEAR(u, std::fmod(x / 30269.0 + y / 30307.0 + z / 30323.0, 1), 1e-15);
  }
}

TEST(KnownAnswers, MinstdEqualsSchragesForm) {
  std::int32_t x = 123457;
  for (const u64 value : first("minstd", 100000, 123457)) {
    x = 16807 * (x % 127773) - 2836 * (x / 127773);
    if (x < 0) x += 2147483647;
    ASSERT_EQ(value, x);
  }
}

TEST(Properties, AnyLcgAgreesWithBigIntegers) {
  Sound sound(6);
  const auto below = [&](const BigInt& end) {
    return BigInt(to_big(u128{sound()} << 64 | sound()) % end);
  };
  for (unsigned bits = 2; bits <= 128; ++bits) {
    for (const BigInt& m : {big_pow2(bits), BigInt(big_pow2(bits) - 1),
                            BigInt(big_pow2(bits - 1) + 1 + below(big_pow2(bits - 1)))}) {
      const BigInt a = m - 1 - below(m - 1);
      const BigInt c = m - 1 - below(m - 1);
      BigInt x = below(m);
      const std::string spec = fmt::format("lcg(a={},c={},m={},seed={})", a.get_str(), c.get_str(),
                                           m.get_str(), x.get_str());
      for (const u64 value : first(spec, 50)) {
        x = (a * x + c) % m;
        ASSERT_EQ(value, BigInt(x >> std::max(0, bit_length(m - 1) - 64))) << spec;
      }
    }
  }
}

TEST(Properties, MiddleSquareTakesTheMiddleOfTheWrittenSquare) {
  Sound sound(7);
  for (size_t digits = 2; digits <= 18; digits += 2) {
    u64 x = sound.within(0, std::stoull(std::string(digits, '9')));
    for (const u64 value : first(fmt::format("middle-square(digits={})", digits), 30, x)) {
      x = std::stoull(fmt::format("{:0{}}", u128{x} * x, 2 * digits).substr(digits / 2, digits));
      ASSERT_EQ(value, x) << digits;
    }
  }
}

TEST(Combinators, ReuseKeepsAndStretches) {
  std::vector<double> expected;
  for (const double u : first_reals("minstd", 5000)) {
    if (u >= 0.2 && u < 0.7 && (u - 0.2) / 0.5 >= 0.5) {
      expected.push_back(((u - 0.2) / 0.5 - 0.5) / 0.5);
    }
  }
  EXPECT_THAT(first_reals("reuse(reuse(minstd,lo=0.2,hi=0.7),lo=0.5,hi=1)", expected.size()),
              testing::Pointwise(testing::DoubleNear(1e-12), expected));
}

TEST(Combinators, SumAddsModuloOne) {
  const std::vector<std::tuple<std::string, std::string, double>> cases{
      {"lcg(a=21,c=1,m=100)", "lcg(a=5,c=3,m=64)", 1e-15},
      {"minstd", "minstd48271", 1e-15},
      {"minstd", "as183", 1e-12},
      {"reuse(minstd)", "reuse(simscript,lo=0.5,hi=1)", 1e-8},
      {"sum(minstd,as183)", "sfc64", 1e-12}};
  for (const auto& [left, right, tolerance] : cases) {
    const std::vector<double> u = first_reals(left, 3000);
    const std::vector<double> v = first_reals(right, 3000);
    const std::vector<double> sums = first_reals(fmt::format("sum({},{})", left, right), 3000);
    for (size_t i = 0; i < sums.size(); ++i) {
      ASSERT_NEAR(std::remainder(sums[i] - u[i] - v[i], 1), 0, tolerance) << left;
    }
  }
  EXPECT_EQ(first("sum(minstd,minstd)", 100, 5), first("sum(minstd(seed=5),minstd(seed=6))", 100));
}

TEST(Combinators, DrawGivesEachValueEquallyOftenOverAFullPeriod) {
  std::map<u64, int> counts;
  for (const u64 value : first("draw(lcg(a=5,c=1,m=1024),lo=1,hi=6)", 1020)) ++counts[value];
  EXPECT_EQ(counts,
            (std::map<u64, int>{{1, 170}, {2, 170}, {3, 170}, {4, 170}, {5, 170}, {6, 170}}));
  const std::vector<u64> rolls = first("draw(sfc64)", 100);
  const std::vector<u64> padded = first("pad(draw(sfc64))", 100);
  for (size_t i = 0; i < rolls.size(); ++i) EXPECT_EQ(1 + (6 * padded[i] >> 32), rolls[i]);
  EXPECT_THAT(first("modulo(minstd,n=1000)", 2), ElementsAre(807, 249));  // 16807, 282475249
  EXPECT_THAT(first("floor(minstd,n=1000)", 2), ElementsAre(0, 131));
}

TEST(Refusals, SayWhy) {
  const std::vector<std::tuple<std::string, u64, std::string>> cases{
      {"minstd", 0, "stays 0 for ever"},
      {"minstd", 2147483647, "choose a seed from 1 to 2^31-2"},
      {"randu", 2, "even seed"},
      {"middle-square", 10000, "4 digits"},
      {"middle-square(digits=5)", 1, "even number"},
      {"middle-square(digits=20)", 1, "from 2 to 18"},
      {"as183", 0, "stays 0"},
      {"as183(x=30269)", 1, "from 1 to 30268"},
      {"mt19937", pow2(32), "32 bits"},
      {"logistic(x0=0.75)", 1, "fixed point"},
      {"lcg(a=5,m=2^128+1)", 1, "from 2 to 2^128"},
      {"lcg(a=5)", 1, "needs a multiplier and a modulus"},
      {"lcg(a=5,n=7)", 1, "no parameter 'n'"},
      {"minsdt", 1, "did you mean 'minstd'"},
      {"minstd(3)", 1, "key=value"},
      {"reuse(minstd,lo=0.5,hi=0.5)", 1, "lo < hi"},
      {"reuse(lcg(a=3,m=7),lo=0.01,hi=0.02)", 1, "fewer than two values"},
      {"reuse(reuse(minstd,hi=0.001),hi=0.001)", 1, "past the limit"},
      {"reuse(middle-square,lo=0.5,hi=1)", 0, "none of the first"},
      {"sum(minstd)", 1, "two generators"},
      {"lfib(r=9,s=9)", 1, "below the long lag"},
      {"polar(minstd,normal)", 1, "takes no distribution"}};
  for (const auto& refusal : cases) {
    EXPECT_THAT(error_of([&] { first(std::get<0>(refusal), 1, std::get<1>(refusal)); }),
                HasSubstr(std::get<2>(refusal)));
  }
}

}  // namespace
}  // namespace rngauge
