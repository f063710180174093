// Streams that are used side by side.
#include "report/json.hpp"
#include "support.hpp"

namespace rngauge {
namespace {

using Streams = std::vector<std::string>;

std::string noise(u64 seed, size_t size) {
  std::string bytes;
  for (const u64 value : values_of(*sound_source({0, 255}, seed), size))
    bytes += static_cast<char>(value);
  return bytes;
}

Report side_by_side(const Streams& streams, const InputOptions& input = {},
                    Options options = {.battery = "classic"}) {
  std::vector<StreamOpener> openers;
  for (const std::string& bytes : streams)
    openers.emplace_back([&] { return input_of(bytes, input); });
  options.threads = 1;
  return test_parallel(openers, options);
}

TEST(Parallel, IndependentStreamsPassWithinOneBudget) {
  const Report report = side_by_side({noise(1, 8000), noise(2, 8000), noise(3, 6000)});
  EXPECT_TRUE(report.passed()) << to_text(report);
  EXPECT_EQ(report.values_tested, 5500);
  double spent = 0;
  for (const TestResult& result : report.results) {
    for (const Evidence& evidence : result.history) spent += std::pow(10.0, evidence.log10_limit);
  }
  EXPECT_NEAR(spent, 1e-6, 1e-9);
  EXPECT_EQ(to_json(parse_report(to_json(report))), to_json(report));
}

TEST(Parallel, OverlapIsFoundAtAnyOffsetAndNamed) {
  const std::string first = noise(1, 40'000);
  EXPECT_THAT(
      side_by_side({first, noise(2, 4000), first.substr(4000, 400) + noise(3, 4000)}).reason,
      HasSubstr("input (3) and input overlap at an offset of 1,000 values: values 1 to 100 of the "
                "first"));
  EXPECT_THAT(side_by_side({first, noise(2, 30'001) + first.substr(0, 99)}).reason,
              HasSubstr("input and input (2) overlap at an offset of 30,001 bytes"));
}

TEST(Parallel, NearCopiesFail) {
  const std::string first = noise(1, 4096);
  std::string second = first;
  const std::string flips = noise(2, 8192);
  for (size_t i = 0; i < second.size(); ++i)
    second[i] = static_cast<char>(first[i] ^ (flips[2 * i] & flips[2 * i + 1]));
  EXPECT_THAT(side_by_side({first, second}).reason,
              testing::ContainsRegex("agree in 7[45][.0-9]*% of their first 32,768 bits"));
}

TEST(Parallel, ANoisyCopyIsFoundAtItsOffset) {
  Sound sound(4);
  const std::vector<double> x = series(3000, [&](size_t) { return sound.normal(); });
  const std::vector<double> y =
      series(2500, [&](size_t i) { return 0.6 * x[i + 321] + 0.8 * sound.normal(); });
  EXPECT_THAT(
      side_by_side({lines_of(x), lines_of(y)}, {.distribution = "normal"}).reason,
      testing::ContainsRegex(
          R"(input \(2\) and input are correlated \(r = 0.[56][0-9]*\), at an offset of 321 values)"));
}

TEST(Parallel, ARelationOfThreeShowsInTheInterleaving) {
  const std::string a = noise(1, 8000);
  const std::string b = noise(2, 8000);
  std::string c = a;
  for (size_t i = 0; i < c.size(); ++i) c[i] = static_cast<char>(a[i] ^ b[i]);
  EXPECT_THAT(side_by_side({a, b, c}, {}, {}).reason,
              HasSubstr("in the 3 streams, a value from each in turn"));
}

TEST(Parallel, TheAuxiliaryStreamTiesNoStreamsTogether) {
  Sound sound(5);
  const auto rare_events = [&] {
    return lines_of(series(5000, [&](size_t) { return sound.chance(0.05) ? 1.0 : 0.0; }));
  };
  const Report report =
      side_by_side({rare_events(), rare_events()}, {.distribution = "binomial(n=1,p=0.05)"});
  EXPECT_TRUE(report.passed()) << to_text(report);
}

TEST(Parallel, AStreamThatFailsAloneIsNamedAndABaselineKnowsIt) {
  const Streams streams{noise(1, 4000), std::string(4000, '\1')};
  const Report report = side_by_side(streams, {}, {.battery = "classic", .keep_going = true});
  EXPECT_THAT(report.reason, testing::StartsWith("in input (2), the stream is constant"));
  EXPECT_TRUE(
      side_by_side(streams, {}, {.battery = "classic", .baseline = parse_report(to_json(report))})
          .passed());
}

TEST(Parallel, MistakesAreRefused) {
  EXPECT_THAT(error_of([] { side_by_side({noise(1, 400)}); }), HasSubstr("from 2 streams"));
  EXPECT_THAT(error_of([] {
                side_by_side({noise(1, 400), noise(2, 401)});
              }),
              HasSubstr("declare what they all give"));
  EXPECT_THAT(error_of([] { side_by_side({noise(1, 400), ""}); }), HasSubstr("holds no values"));
}

}  // namespace
}  // namespace rngauge
