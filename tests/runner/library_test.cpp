// What a library user adds: tests of their own, and the GoogleTest matcher.
#include <gtest/gtest-spi.h>

#include "rngauge/gtest.hpp"
#include "rngauge/named_source.hpp"
#include "rngauge/several.hpp"
#include "support.hpp"

namespace rngauge {
namespace {

TEST(Library, TestsValuesInMemoryAsItDoesInAFile) {
  Sound sound(1);
  const std::vector<double> rolls =
      series(700, [&](size_t) { return static_cast<double>(sound.within(1, 6)) - 3; });
  const InputOptions input{.range = "-2..3"};
  const std::string expected = test(*input_of(lines_of(rolls), input)).fingerprint;
  EXPECT_EQ(
      test(*open_values(std::vector<std::int16_t>(rolls.begin(), rolls.end()), input)).fingerprint,
      expected);
  EXPECT_EQ(test(*open_values(rolls, input)).fingerprint, expected);
}

TEST(Library, AnErrorTakesAPassAwayButNoFailure) {
  Report sound = test(*make_generator("chacha8"), {.values = 2000});
  ASSERT_TRUE(sound.passed());
  EXPECT_THAT(ranked_failures(sound.results), testing::IsEmpty());
  record_error(sound, "the cable came out");
  EXPECT_EQ(sound.verdict, Verdict::incomplete);
  EXPECT_THAT(to_text(sound), HasSubstr("the cable came out"));

  Report randu = test(*make_generator("randu"));
  record_error(randu, "the cable came out");
  EXPECT_EQ(randu.verdict, Verdict::fail);
  EXPECT_EQ(ranked_failures(randu.results).at(0)->test, "lattice");
}

TEST(Library, FindsSourcesByName) {
  const NamedSource minstd = find_source("minstd", {.seed = "2"});
  EXPECT_TRUE(minstd.is_repeatable && !minstd.reads_input());
  EXPECT_THAT(values_of(*minstd.open(), 1), testing::ElementsAre(2 * 16807));
  ASSERT_TRUE(minstd.seeding);
  EXPECT_THAT(values_of(*minstd.seeding->open(3), 1), testing::ElementsAre(3 * 16807));

  const NamedSource echo =
      command_source("echo {seed}", {.input = {.format = "text", .range = "0..9"}, .seed = "7"});
  EXPECT_TRUE(echo.reads_input() && echo.takes_seed() && !echo.is_repeatable);
  EXPECT_THAT(values_of(*echo.open(), 1), testing::ElementsAre(7));
  EXPECT_FALSE(command_source("echo 1").takes_seed());

  EXPECT_THAT(error_of([] { find_source("minstdd"); }), HasSubstr("did you mean 'minstd'"));
  EXPECT_THAT(error_of([] { find_source("no/such.bin"); }), HasSubstr("there is no such file"));
}

TEST(Library, ComparesMergesAndFindsPeriods) {
  const auto named = [](const char* spec) { return [spec] { return make_generator(spec); }; };
  const Comparison comparison = compare({named("randu"), named("sfc64")}, {.values = 2000});
  EXPECT_EQ(comparison.entries[0].report.verdict, Verdict::fail);
  EXPECT_TRUE(comparison.entries[1].report.passed());

  const auto shard = [](unsigned number) {
    return test(*make_generator("sfc64"),
                {.battery = "classic", .values = 2000, .shard = Shard{number, 2}});
  };
  EXPECT_TRUE(merge({shard(2), shard(1)}).passed());
  EXPECT_EQ(merge({shard(2)}).verdict, Verdict::incomplete);

  // 23 has the order 20 modulo 100.
  EXPECT_EQ(analyze("lcg(a=23,c=0,m=100)", 31).period, "20");
  EXPECT_EQ(find_period(*make_generator("lcg(a=23,c=0,m=100)", 31)).period, "20");
}

/// The values modulo a parameter.
class Remainders final : public CustomTest {
 public:
  explicit Remainders(const TestSetup& setup)
      : counts_(static_cast<size_t>(setup.parameter("modulus", 4))) {}

  void add(const Values& values) override {
    for (const u64 word : values.words) ++counts_[word % counts_.size()];
  }

  std::optional<Measurement> result() override {
    return fit_counts(counts_,
                      std::vector(counts_.size(), 1.0 / static_cast<double>(counts_.size())));
  }

 private:
  std::vector<u64> counts_;
};

const TestDefinition remainders{
    "remainders", [](const TestSetup& setup) { return std::make_unique<Remainders>(setup); }};

TestDefinition always(double log10_p, bool throws = false) {
  struct Fixed final : CustomTest {
    Fixed(double p, bool is_throwing) : log10_p(p), throws(is_throwing) {}
    void add(const Values& values) override {
      if (throws && values.position > 200000) throw Error("my own");
    }
    std::optional<Measurement> result() override { return Measurement{1, log10_p}; }
    double log10_p;
    bool throws;
  };
  return {"fixed", [=](const TestSetup&) { return std::make_unique<Fixed>(log10_p, throws); }};
}

TEST(CustomTests, JoinTheBatteryOrRunWhereTheyAreNamed) {
  const Report joined =
      test(Sound(1), {.battery = "classic", .values = 5000, .custom_tests = {remainders}});
  EXPECT_TRUE(joined.passed());
  EXPECT_EQ(joined.results.back().test, "remainders");
  const Report named = test(*make_generator("lcg69069"),
                            {.tests = {"remainders(modulus=16)"}, .custom_tests = {remainders}});
  EXPECT_EQ(named.results.size(), 1);
  EXPECT_THAT(named.reason, HasSubstr("more evenly than chance allows"));
  const std::string path =
      battery_file("tests = [{ test = 'remainders(modulus=8)', values = 2048 }, 'runs']");
  EXPECT_EQ(test(Sound(1), {.battery = path, .values = 9000, .custom_tests = {remainders}})
                .results[0]
                .values_used,
            2048);
}

TEST(CustomTests, ShareTheBudget) {
  // Two tests and the first checkpoint leave a quarter of alpha.
  const auto verdict = [](double p) {
    return test(Sound(1),
                {.tests = {"runs"}, .values = 1000, .custom_tests = {always(std::log10(p))}})
        .verdict;
  };
  EXPECT_EQ(verdict(2.4e-7), Verdict::fail);
  EXPECT_EQ(verdict(2.6e-7), Verdict::pass);
  EXPECT_EQ(verdict(0), Verdict::fail);
}

TEST(CustomTests, KeepANameThatALaterReleaseGaveToABuiltInTest) {
  const TestDefinition own{"drift", remainders.make};
  const Report report = test(Sound(1), {.values = 5000, .custom_tests = {own}});
  EXPECT_EQ(std::count_if(report.results.begin(), report.results.end(),
                          [](const TestResult& result) { return result.test == "drift"; }),
            1);
  EXPECT_EQ(
      report.results.back().statistic,
      test(Sound(1), {.values = 5000, .custom_tests = {remainders}}).results.back().statistic);
}

TEST(CustomTests, MistakesAreRefused) {
  const auto error = [](const std::string& spec, const TestDefinition& definition) {
    return error_of([&] {
      test(Sound(1), {.tests = {spec}, .values = pow2(20), .custom_tests = {definition}});
    });
  };
  EXPECT_THAT(error("remainders(modulos=3)", remainders), HasSubstr("did you mean 'modulus'"));
  EXPECT_THAT(error("runs", {"runs", remainders.make}), HasSubstr("no other test has"));
  EXPECT_THAT(error("runs", always(NAN)), HasSubstr("must be 0 or below"));
  EXPECT_EQ(error("runs", always(0, true)), "my own");
}

TEST(Matcher, PassesASoundEngineAndLeavesItAsItWas) {
  Sound engine(2);
  EXPECT_THAT(engine, PassesBattery("quick", {.values = 5000}));
  EXPECT_EQ(engine(), Sound(2)());
  EXPECT_THAT(make_generator("randu"), testing::Not(PassesBattery()));
}

TEST(Matcher, GivesTheFindingAndRunsOnce) {
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(std::mt19937{}, PassesBattery("quick")), "degree 19937");
  std::minstd_rand engine;
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(std::ref(engine), PassesBattery("", {.tests = {"lattice"}})),
                          "planes");
  std::minstd_rand expected;
  expected.discard(16384);
  EXPECT_EQ(engine, expected);
}

}  // namespace
}  // namespace rngauge
