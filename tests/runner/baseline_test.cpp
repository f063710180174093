#include "report/json.hpp"
#include "support.hpp"

namespace rngauge {
namespace {

using testing::AllOf;

const Options usual{
    .tests = {"bit-frequency", "repeats", "moments"}, .values = pow2(17), .keep_going = true};

/// Sound, but that bit 0 is forced to 1 at times, and that it sticks at one place.
SourcePointer flawed(u64 rarity, u64 stuck_at = ~u64{0}, std::optional<u64> length = std::nullopt) {
  return source_of(
      words64,
      [=, sound = Sound(1), n = u64{0}, last = u64{0}]() mutable {
        const u64 x = sound();
        return last = ++n == stuck_at ? last : x | (rarity > 0 && n % rarity == 0 ? 1 : 0);
      },
      length);
}

Report against(const Report& baseline, const SourcePointer& source, Options options = usual) {
  options.baseline = parse_report(to_json(baseline));
  options.keep_going = false;
  return test(*source, options);
}

TEST(Baseline, AKnownFailureStaysGreen) {
  const Report baseline = test(*flawed(16), usual);
  ASSERT_EQ(baseline.verdict, Verdict::fail);
  const Report report = against(baseline, flawed(16));
  EXPECT_TRUE(report.passed());
  EXPECT_EQ(report.results[0].verdict, TestVerdict::fail);
  EXPECT_EQ(report.results[0].change, Change::known);
  EXPECT_THAT(to_text(report), AllOf(HasSubstr("no new flaw"), HasSubstr("known bit-frequency")));
  EXPECT_TRUE(against(report, flawed(16)).passed()) << "its report is a baseline too";
}

TEST(Baseline, ANewOrMuchSoonerFailureFailsEvenAfterAKnownOne) {
  const Report baseline = test(*flawed(16), usual);
  EXPECT_THAT(against(baseline, flawed(16, 100000)).reason,
              HasSubstr("new since the baseline: values 99,999 to 100,000 are all the same"));
  const Report sooner = against(baseline, flawed(2));
  EXPECT_EQ(sooner.verdict, Verdict::fail);
  EXPECT_THAT(sooner.reason, HasSubstr("much sooner than in the baseline: bit 0"));
}

TEST(Baseline, AnotherFlawOfTheSameTestFails) {
  const Options options{.tests = {"linear-complexity"}, .values = pow2(14), .keep_going = true};
  const Report baseline = test(*make_generator("xoshiro256p", 1), options);
  EXPECT_TRUE(against(baseline, make_generator("xoshiro256p", 1), options).passed());
  EXPECT_THAT(against(baseline, make_generator("xorshift128p", 1), options).reason,
              HasSubstr("new since the baseline: bit 0 follows a linear recurrence of degree 128"));

  Report without_flaws = baseline;
  for (TestResult& result : without_flaws.results) result.flaw.reset();
  EXPECT_TRUE(against(without_flaws, make_generator("xorshift128p", 1), options).passed());
}

TEST(Baseline, TheSameFlawFailsOnceItIsWorse) {
  const Options options{.tests = {"value-counts"}, .keep_going = true};
  const auto coin = [](size_t ones) {
    return source_of({0, 1}, series(50'000, [&](size_t i) { return u64{i % 100 < ones}; }));
  };
  const Report baseline = test(*coin(52), options);
  EXPECT_TRUE(against(baseline, coin(52), options).passed());
  EXPECT_THAT(against(baseline, coin(56), options).reason, HasSubstr("worse than in the baseline"));
  EXPECT_THAT(against(baseline, coin(48), options).reason, HasSubstr("new since the baseline"));
}

TEST(Baseline, AnUnchangedStreamStaysGreenWhenALaterReleaseSeesMore) {
  Report older = test(*flawed(16), usual);
  older.results.erase(older.results.begin());
  older.version = "0.0.1";
  const Report same = against(older, flawed(16));
  EXPECT_TRUE(same.passed());
  EXPECT_EQ(same.results[0].change, Change::newly_seen);
  EXPECT_THAT(to_text(same), HasSubstr("Newly seen"));
  EXPECT_EQ(against(older, flawed(15)).verdict, Verdict::fail);
}

TEST(Baseline, AnImprovementIsMentioned) {
  const Report baseline = test(*flawed(2), usual);
  const Report later = against(baseline, flawed(16));
  EXPECT_TRUE(later.passed());
  EXPECT_THAT(to_text(later), HasSubstr("failing much later: bit-frequency"));
  EXPECT_THAT(to_text(against(baseline, flawed(0))), HasSubstr("no longer failing: bit-frequency"));
}

TEST(Baseline, AnotherKindOfRunIsRefusedWithTheDifference) {
  const Report baseline = test(*make_generator("sfc64", 1), usual);
  const auto error = [&](const std::function<void(Options&)>& change, u64 seed = 1) {
    Options options = usual;
    change(options);
    return error_of([&] { against(baseline, make_generator("sfc64", seed), options); });
  };
  EXPECT_THAT(error([](Options&) {}, 2), HasSubstr("made with seed 1, not 2"));
  EXPECT_THAT(error([](Options& o) { o.values = 5000; }),
              HasSubstr("a size of 131,072 values, not 5,000"));
  EXPECT_THAT(error([](Options& o) { o.tests.pop_back(); }),
              HasSubstr("the test moments, which is now left out"));
  EXPECT_THAT(error([](Options& o) { o.tests.emplace_back("runs"); }), HasSubstr("no test runs"));
  EXPECT_THAT(error([](Options& o) { o.tests.clear(); }), HasSubstr("battery custom, not quick"));
  EXPECT_THAT(error([](Options& o) { o.alpha = 0.01; }), HasSubstr("--alpha 1e-06, not 0.01"));
  EXPECT_THAT(error([](Options& o) { o.max_time.emplace(1); }), HasSubstr("a fixed size"));
}

TEST(Baseline, OneThatStoppedEarlyIsRefused) {
  Options stopping = usual;
  stopping.keep_going = false;
  EXPECT_THAT(error_of([&] { against(test(*flawed(2), stopping), flawed(2)); }),
              HasSubstr("stopped at its first failure"));
  EXPECT_THAT(error_of([&] { against(test(*flawed(0, 0, 5000), usual), flawed(0)); }),
              HasSubstr("cut short"));
  EXPECT_TRUE(against(test(*flawed(0), stopping), flawed(0)).passed());
}

TEST(Baseline, AnInputThatEndsEarlyDoesNotPass) {
  const Report baseline = test(*flawed(2), usual);
  const auto pipe = source_of(
      words64, [source = std::shared_ptr(flawed(2))] { return values_of(*source, 1)[0]; }, 5000);
  EXPECT_THAT(error_of([&] { against(baseline, pipe); }),
              HasSubstr("a size of 131,072 values, not 5,000"));
}

TEST(Baseline, SaysNothingOfWhatARunDidNotReach) {
  const Report baseline = test(*flawed(0, 100000), usual);
  std::atomic<bool> stop = true;
  Options options = usual;
  options.stop = &stop;
  const Report report = against(baseline, flawed(0, 100000), options);
  EXPECT_EQ(report.verdict, Verdict::incomplete);
  EXPECT_THAT(to_text(report), testing::Not(HasSubstr("Improved")));
}

TEST(SameStream, CoversValuesThatNoTestTook) {
  Options options{.tests = {"ks(sample=1000)"}, .keep_going = true};
  const Report baseline = test(*flawed(0), options);
  options.same_stream = true;
  EXPECT_THAT(against(baseline, flawed(0, 5000000), options).reason,
              HasSubstr("they first differ among values 4,194,305"));
}

TEST(Baseline, OutlivesAChangeOfItsBatteryInALaterRelease) {
  const Options options{.battery = "classic", .values = 5000};
  Report baseline = test(*flawed(0), options);
  baseline.results.pop_back();
  baseline.battery_digest = "another";
  baseline.version = "0.0.1";
  const Report report = against(baseline, flawed(0), options);
  EXPECT_TRUE(report.passed());
  EXPECT_THAT(to_text(report), HasSubstr("has changed since rngauge 0.0.1"));
}

TEST(SameStream, FailsOnOneChangedBitAndSaysWhere) {
  Options options = usual;
  options.same_stream = true;
  std::vector<u64> values = values_of(*flawed(0), pow2(17));
  const Report baseline = test(*flawed(0), usual);
  EXPECT_TRUE(against(baseline, source_of(words64, values), options).passed());
  values[40000] ^= 1;
  EXPECT_TRUE(against(baseline, source_of(words64, values)).passed());
  const Report report = against(baseline, source_of(words64, values), options);
  EXPECT_EQ(report.verdict, Verdict::fail);
  EXPECT_THAT(report.reason, HasSubstr("first differ among values 32,769 to 65,536"));
}

TEST(Fingerprint, IsTheXxh128OfTheValuesAsWords) {
  // From xxh128sum, on the numbers 0 to 99,999 as little-endian 64-bit words.
  const Report report = test(*source_of(
                                 words64, [n = u64{0}]() mutable { return n++; }, 100000),
                             {.tests = {"frequency(bins=2^20)"}});
  EXPECT_EQ(report.fingerprint, "249d9d8881162eca2abf224792e5e413");
}

TEST(JsonReports, ReadBackWholeAndRefuseDamage) {
  const std::string json = to_json(against(test(*flawed(2), usual), flawed(16, 70000)));
  EXPECT_EQ(to_json(parse_report(json)), json);
  Sound sound(2);
  size_t refused = 0;
  for (int round = 0; round < 300; ++round) {
    std::string damaged = json;
    damaged[sound() % json.size()] = "0\"{[x-"[sound() % 6];
    refused += error_of([&] { to_text(parse_report(damaged)); }) != "no error" ? 1 : 0;
  }
  EXPECT_GT(refused, 150);
  EXPECT_THAT(error_of([] { parse_report(R"({"schema_version": 2})"); }), HasSubstr("newer"));
  EXPECT_THAT(error_of([] { parse_report(std::string(100000, '[')); }), HasSubstr("too deeply"));
  const auto with_count = [&](const std::string& count) {
    const size_t at = json.find(':', json.find("\"values_tested\"")) + 1;
    return parse_report(json.substr(0, at) + count + json.substr(json.find(',', at)));
  };
  for (const char* count : {"1e90", "-1", "0.5", "18446744073709551616"})
    EXPECT_THAT(error_of([&] { with_count(count); }), HasSubstr("whole number from 0 to")) << count;
  EXPECT_EQ(with_count("1e6").values_tested, 1'000'000);
  EXPECT_EQ(with_count("18446744073709551615").values_tested, ~u64{0});
}

}  // namespace
}  // namespace rngauge
