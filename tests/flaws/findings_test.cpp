// What a failure says, and which failure is the headline.
#include <algorithm>

#include "flaws/kinds.hpp"
#include "report/json.hpp"
#include "runner/verdict.hpp"
#include "support.hpp"

namespace rngauge {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::Not;
using testing::StartsWith;

/// So many of each value from the start of the range on, in a sound order.
Report judge_counts(Range range, const std::vector<size_t>& counts) {
  std::vector<u64> values;
  for (size_t i = 0; i < counts.size(); ++i) values.insert(values.end(), counts[i], range.min + i);
  std::shuffle(values.begin(), values.end(), Sound(1));
  return judge(range, values);
}

Flaw headline_of(const Report& report) {
  return ranked_failures(report.results).at(0)->flaw.value_or(Flaw{});
}

TEST(Findings, ALoadedFaceIsNamedAndItsEchoesAreFolded) {
  const Report report = judge_counts({1, 6}, {900, 900, 900, 900, 900, 1500});
  EXPECT_THAT(report.reason,
              StartsWith("6 came up 1,500 times in 6,000 (25.0%), not about 1,000 (16.7%)"));
  const Flaw flaw = headline_of(report);
  EXPECT_EQ(flaw.kind, FlawKind::count);
  EXPECT_EQ(flaw.figure("value"), 6);
  EXPECT_EQ(flaw.observed, 1500);
  EXPECT_DOUBLE_EQ(flaw.expected.value_or(0), 1000);
  const std::vector<Finding> findings = findings_of(report.results);
  ASSERT_EQ(findings.size(), 1);
  EXPECT_GE(findings[0].echoes.size(), 3);
  EXPECT_THAT(failure_of(report, "frequency").finding, StartsWith("6 came up 1,500 times"));
  EXPECT_THAT(failure_of(report, "moments").finding, StartsWith("the mean is 3.75, not 3.5"));
}

TEST(Findings, ACoinIsAShareAndAMissingNumberIsNamed) {
  EXPECT_THAT(judge_counts({0, 1}, {24'000, 26'000}).reason,
              AllOf(StartsWith("1 came up"), HasSubstr("52.0%"), HasSubstr("50.0%")));
  std::vector<size_t> spins(37, 30);
  spins[17] = 0;
  EXPECT_THAT(judge_counts({0, 36}, spins).reason, StartsWith("17 never came up in 1,080 values"));
}

TEST(Findings, ALongInputIsExplainedAsPlainlyAsAShortOne) {
  Sound sound(2);
  const auto rolls =
      series(200'000, [&](size_t) { return sound.chance(0.2) ? 3 : sound.within(1, 6); });
  EXPECT_THAT(judge({1, 6}, rolls).reason, StartsWith("3 came up"));
}

TEST(Findings, AChangePointIsNotPutDownToTheWholeInput) {
  Sound sound(6);
  const Report report = judge(
      {0, 1}, series(20'000, [&](size_t i) { return u64{sound.chance(i < 14'000 ? 0.5 : 0.6)}; }));
  EXPECT_EQ(failure_of(report, "value-counts").verdict, TestVerdict::fail);
  const Flaw flaw = headline_of(report);
  EXPECT_EQ(flaw.kind, FlawKind::stretch);
  EXPECT_NEAR(static_cast<double>(flaw.place.value_or(Place{}).first), 14'000, 500);
}

TEST(Findings, ASamplerIsJudgedInItsOwnUnits) {
  const auto reason = [](double mean, double deviation) {
    Sound sound(3);
    return judge(
               lines_of(series(50'000, [&](size_t) { return mean + deviation * sound.normal(); })),
               {.distribution = "normal(mean=100,sd=15)"})
        .reason;
  };
  EXPECT_THAT(reason(100, 18), ContainsRegex("^the standard deviation is (17.9|18).*, not 15\\."));
  EXPECT_THAT(reason(102, 15), ContainsRegex("^the mean is (101.[89]|102).*, not 100\\."));
}

TEST(Findings, ARelationSaysHowExactlyItHolds) {
  const auto reason = [](const char* generator, const char* spec) {
    return run_test(*make_generator(generator, 1), spec, pow2(14)).reason;
  };
  EXPECT_THAT(reason("randu", "lattice"), HasSubstr("x[n+2] ≡ 0 (mod 2^31)"));
  EXPECT_THAT(reason("minstd", "lattice"), HasSubstr("≡ 0 (mod 2,147,483,647)"));
  EXPECT_THAT(reason("additive", "lag"), HasSubstr("x[n] = x[n−1] + x[n−5] (mod 99,991):"));
  // The borrow is 1 half of the time.
  EXPECT_THAT(reason("swb", "lag"), ContainsRegex("to within 1 and exactly for [45][0-9]% of n"));
}

TEST(Findings, ARelationThatWasSeenOnlyAtTheStartSaysSo) {
  const auto reason = [](u64 values) {
    return run_test(*make_generator("lcg(a=6364136223846793005,c=1,m=2^64)", 1), "lattice", values)
        .reason;
  };
  EXPECT_THAT(reason(4096), HasSubstr("only the first 4,096 values were looked at"));
  EXPECT_THAT(reason(pow2(14)), AllOf(HasSubstr("(mod 2^64)"), Not(HasSubstr("seeding"))));
}

TEST(Findings, ARelationThatSetsInLateSaysWhere) {
  Sound sound(7);
  std::vector<u64> x = series(50'000, [&](size_t) { return sound() >> 32; });
  for (size_t n = 40'000; n < x.size(); ++n) x[n] = (x[n - 273] + x[n - 607]) & low_mask(32);
  const Flaw flaw = headline_of(judge(words32, x));
  EXPECT_EQ(flaw.kind, FlawKind::lag_relation);
  EXPECT_NEAR(static_cast<double>(flaw.place.value_or(Place{}).first), 40'000, 256);
}

TEST(Findings, EveryFailureHasAFlawThatSurvivesJson) {
  for (const char* generator : {"randu", "middle-square", "modulo(draw(chacha8,lo=0,hi=7),n=6)",
                                "box-muller(lcg(a=5,c=1,m=2^48))"}) {
    const Report report =
        test(*make_generator(generator, 1), {.values = pow2(15), .keep_going = true});
    ASSERT_EQ(report.verdict, Verdict::fail) << generator;
    const Report read = parse_report(to_json(report));
    EXPECT_EQ(to_json(read), to_json(report));
    for (const TestResult& result : read.results) {
      if (result.verdict != TestVerdict::fail) continue;
      const Flaw flaw = result.flaw.value_or(Flaw{});
      EXPECT_NE(flaw.kind, FlawKind::text) << result.spec;
      EXPECT_THAT(result.finding, StartsWith(describe(flaw)));
    }
  }
}

TEST(Findings, EveryKindHasItsOwnNameAndWordsAnEmptyRecord) {
  for (int i = 0; i <= static_cast<int>(FlawKind::repeated_row); ++i) {
    const auto kind = static_cast<FlawKind>(i);
    EXPECT_EQ(find_flaw_kind(to_string(kind)), kind);
    EXPECT_FALSE(describe({.kind = kind}).empty());
  }
}

}  // namespace
}  // namespace rngauge
