#include <thread>

#include "runner/battery.hpp"
#include "targets.hpp"

namespace rngauge {
namespace {

using testing::AllOf;

SourcePointer finite_sound(u64 length) { return source_of(words64, Sound(19), length); }

TEST(Library, TakesAnyEngineInOneLine) {
  EXPECT_THAT(test(std::mt19937{}).reason, HasSubstr("degree 19937"));
  Sound engine(20);
  EXPECT_TRUE(test(engine, {.values = 5000}).passed());
  Sound same(20);
  for (int i = 0; i < 5000; ++i) same();
  EXPECT_EQ(engine(), same()) << "it takes exactly the values that it tests";
}

TEST(SlowDeterminism, SameOnAnyThreadCountInstructionSetAndReadSize) {
  for (const Range range : {words64, words32, Range{1, 2147483646}}) {
    const auto run = [&](unsigned threads, size_t most_at_once) {
      const auto next = [range, sound = Sound(21)]() mutable {
        return sound.within(range.min, range.max);
      };
      return results_of(test(*source_of(range, next, std::nullopt, most_at_once),
                             {.values = 330001, .threads = threads}));
    };
    const std::string expected = run(1, 65536);
    EXPECT_EQ(run(2, 65536), expected);
    EXPECT_EQ(run(1, 777), expected);
    on_every_target([&] { EXPECT_EQ(run(1, 65536), expected); });
  }
}

TEST(Determinism, TwoRunsAtOnceDoNotMeet) {
  const auto run = [](const char* spec) {
    return results_of(
        test(*make_generator(spec), {.values = 20000, .keep_going = true, .threads = 1}));
  };
  std::string other;
  std::thread thread([&] { other = run("randu"); });
  const std::string own = run("sfc64");
  thread.join();
  EXPECT_EQ(own, run("sfc64"));
  EXPECT_EQ(other, run("randu"));
}

TEST(Verdicts, AFiniteInputIsTestedToItsEndUnlessASizeOrBatteryIsNamed) {
  EXPECT_EQ(test(*finite_sound(70001)).values_tested, 70001);
  EXPECT_EQ(test(*finite_sound(5000)).verdict, Verdict::pass);
  EXPECT_EQ(test(*finite_sound(5000), {.battery = "classic"}).verdict, Verdict::pass);
  EXPECT_EQ(test(*finite_sound(5000), {.values = 5000}).verdict, Verdict::pass);
  EXPECT_EQ(test(*finite_sound(5000), {.values = 5001}).verdict, Verdict::incomplete);
  EXPECT_EQ(test(*finite_sound(5000), {.battery = "quick"}).verdict, Verdict::incomplete);
  EXPECT_EQ(test(*finite_sound(5000), {.bytes = 8000}).values_tested, 1000);
  EXPECT_EQ(test(*finite_sound(3)).verdict, Verdict::incomplete);
  EXPECT_EQ(test(*finite_sound(0)).reason, "the input holds no values");
  EXPECT_EQ(test(*source_of(words32, std::vector<u64>(500, 7)), {.battery = "standard"}).verdict,
            Verdict::fail);
}

TEST(Verdicts, AFlawInTheLastValuesOfALongInputIsFound) {
  std::vector<u64> values = values_of(*finite_sound(300000));
  values.back() = values[values.size() - 2];
  EXPECT_EQ(test(*source_of(words64, values)).verdict, Verdict::fail);
}

TEST(Verdicts, AnUnfinishedLastSampleIsCounted) {
  std::vector<u64> values = values_of(*finite_sound(8192));
  values.back() = values[values.size() - 9];
  EXPECT_EQ(test(*source_of(words64, values), {.tests = {"duplicates(points=5000)"}}).verdict,
            Verdict::fail);
}

TEST(Verdicts, AConstantStreamEndsAtTheFirstCheckpoint) {
  for (const Range range : {words64, Range{1, 6}, Range{0, 1}, Range{0, 4}}) {
    const Report report =
        test(*source_of(range, [=] { return range.max; }), {.battery = "standard"});
    EXPECT_THAT(report.reason, HasSubstr("the stream is constant"));
    EXPECT_EQ(report.values_tested, 1024);
  }
}

TEST(Verdicts, NoStreamHoldsUpAnyTest) {
  const std::vector<std::function<u64()>> streams{
      [] { return 0; }, [] { return ~u64{0}; }, [n = u64{0}]() mutable { return ++n; },
      [sound = Sound(22)]() mutable { return sound() % 999 == 0 ? sound() : 5; }};
  for (const auto& next : streams) {
    const Report report = test(*source_of(words64, next), {.values = pow2(18), .keep_going = true});
    EXPECT_EQ(report.verdict, Verdict::fail);
    for (const TestResult& result : report.results) {
      EXPECT_TRUE(std::isfinite(result.statistic + result.log10_p + result.log10_bound))
          << result.spec;
    }
  }
}

TEST(Verdicts, KeepGoingRecordsWhereEachTestFirstFailed) {
  const Options options{.tests = {"bit-frequency", "duplicates", "moments"}, .values = pow2(20)};
  EXPECT_EQ(test(*make_generator("randu"), options).values_tested, 1024);
  Options going = options;
  going.keep_going = true;
  const Report report = test(*make_generator("randu"), going);
  EXPECT_EQ(report.values_tested, pow2(20));
  EXPECT_EQ(report.results[0].failed_at, 1024);
  EXPECT_GT(report.results[1].failed_at, 100000);
  EXPECT_EQ(report.results[2].verdict, TestVerdict::pass);
}

TEST(Verdicts, AFineLatticeIsANoteUnlessStrict) {
  const Report report = test(*make_generator("mrg32k3a"), {.values = pow2(14)});
  EXPECT_TRUE(report.passed());
  EXPECT_THAT(to_text(report), HasSubstr("note  lattice"));
  EXPECT_EQ(test(*make_generator("mrg32k3a"), {.values = pow2(14), .strict = true}).verdict,
            Verdict::fail);
}

TEST(Verdicts, ARelationOnlyAtTheStartIsANoteThatSaysSo) {
  const auto seeded_by_lcg = [sound = Sound(23), n = 0, x = u32{1}]() mutable {
    return ++n <= 4096 ? x = 69069 * x + 1 : sound() >> 32;
  };
  const TestResult result =
      run_test(*source_of(words32, seeded_by_lcg), "lattice", pow2(15)).results.front();
  EXPECT_EQ(result.verdict, TestVerdict::note);
  EXPECT_THAT(result.finding, HasSubstr("only at the start"));
}

TEST(Verdicts, FalseAlarmsStayWithinAlpha) {
  int alarms = 0;
  for (u64 seed = 0; seed < 300; ++seed) {
    alarms += test(*sound_source({1, 6}, seed),
                   {.battery = "classic", .values = 2048, .alpha = 0.5, .threads = 1})
                      .passed()
                  ? 0
                  : 1;
  }
  EXPECT_LE(alarms, 150);
  EXPECT_GE(alarms, 1) << "alpha has no effect";
}

TEST(Options, MistakesAreRefused) {
  const auto error = [](const Options& options) {
    return error_of([&] { test(Sound(1), options); });
  };
  EXPECT_THAT(error({.battery = "qiuck"}), HasSubstr("did you mean 'quick'"));
  EXPECT_THAT(error({.battery = "streams"}), HasSubstr("needs a generator that it can seed"));
  EXPECT_THAT(error({.tests = {"frequncy"}}), HasSubstr("did you mean 'frequency'"));
  EXPECT_THAT(error({.tests = {"frequency(bins=1)"}}), HasSubstr("from 2 to 2^20"));
  EXPECT_THAT(error({.battery = "quick", .tests = {"runs"}}), HasSubstr("leave one"));
  EXPECT_THAT(error({.alpha = 0}), HasSubstr("--alpha"));
}

TEST(Batteries, GiveEachTestItsShare) {
  const std::string path = battery_file(R"toml(values = "2^20"
tests = ["runs", { test = "moments", values = 4096 }, { test = "frequency", values = "2^18", share = 4, after = "2^19" }])toml");
  const Report report = test(Sound(24), {.battery = path});
  EXPECT_EQ(report.results[0].values_used, pow2(20));
  EXPECT_EQ(report.results[1].values_used, 4096);
  EXPECT_EQ(report.results[2].values_used, pow2(18) + pow2(16) + pow2(17));
}

TEST(Batteries, ATestThatWaitsStillSeesTheStart) {
  const auto run = [](const char* after) {
    return test(Sound(25),
                {.battery = battery_file(fmt::format("[[tests]]\ntest = 'runs'\n{}", after)),
                 .values = 200000})
        .results[0];
  };
  for (const char* after : {"after = 5000", "after = 1000000"}) {
    EXPECT_EQ(run(after).statistic, run("").statistic);
  }
}

TEST(Batteries, MistakesAreRefusedWithTheirLine) {
  const auto error = [](const std::string& text) {
    return error_of([&] { test(Sound(1), {.battery = battery_file(text)}); });
  };
  EXPECT_THAT(error("tests = ['runs']\nvalus = 5"),
              AllOf(HasSubstr(".toml:2: "), HasSubstr("did you mean 'values'")));
  EXPECT_THAT(error("\n\ntests = ['runs(x=1)']"),
              AllOf(HasSubstr(".toml:3: "), HasSubstr("no parameter 'x'")));
  EXPECT_THAT(error("[[tests]]\ntest = 'runs'\nshare = true"),
              HasSubstr(".toml:3: share must be a whole number"));
  EXPECT_THAT(error("tests = ["), HasSubstr(".toml:1: "));
  EXPECT_THAT(error("summary = 'none'"), HasSubstr("no tests"));
  EXPECT_THAT(error("format = 2\nnew_key = 1"), HasSubstr("newer format"));
}

TEST(Batteries, ReadLettersOfAnyAlphabetAsTextOrRefuseThem) {
  for (const std::string letter : {"é", "ο", "ж", "“", "ぁ", "ﬨ", "\u00a0"}) {
    const auto error = [](const std::string& text) {
      return error_of([&] { parse_battery("mine", "tests = ['runs']\n" + text); });
    };
    for (const std::string& text : {" " + letter, "values = 1" + letter, "summary = " + letter})
      EXPECT_THAT(error(text), HasSubstr("mine:2: ")) << text;
    EXPECT_THAT(error("'" + letter + "' = 1"), HasSubstr("there is no key"));
    const std::string continued = "tests = ['runs']\nsummary = \"\"\"a\\\n  " + letter + "b\"\"\"";
    EXPECT_EQ(parse_battery("mine", continued).summary, "a" + letter + "b");
  }
}

TEST(Streams, FailBadSeeding) {
  for (const char* spec : {"java-random", "dotnet-random", "minstd"}) {
    const Report report = test_streams([=](u64 seed) { return make_generator(spec, seed); });
    EXPECT_THAT(report.reason,
                testing::StartsWith("in the first value from each of seeds 1 to 1024"))
        << spec;
  }
  EXPECT_EQ(test_streams<std::minstd_rand>().verdict, Verdict::fail);
}

TEST(Streams, FailStreamsThatAreEachSound) {
  const auto reason = [](const std::function<std::function<u64()>(u64)>& make) {
    return test_streams([&](u64 seed) { return source_of(words64, make(seed)); }).reason;
  };
  EXPECT_THAT(reason([](u64 seed) { return Sound(seed == 900 ? 7 : seed); }),
              HasSubstr("one comes 2 times"));
  // Each stream has a start of its own, and then joins one common stream at a place of its own.
  EXPECT_THAT(reason([](u64 seed) {
                return [own = Sound(seed), common = Sound(0), left = 20 + seed % 900]() mutable {
                  return left > 0 && left-- > 0 ? own() : common();
                };
              }),
              testing::AnyOf(HasSubstr("overlap"), HasSubstr("repeat too often")));
  EXPECT_THAT(reason([](u64 seed) {
                return [own = Sound(seed),
                        common = Sound(seed == 3 || seed == 700 ? 0 : ~seed)]() mutable {
                  return (common() & ~low_mask(62)) | own() >> 2;
                };
              }),
              HasSubstr("streams 3 and 700 are correlated"));
}

TEST(Streams, PassASoundEngine) {
  const Report report = test_streams<Sound>();
  EXPECT_TRUE(report.passed()) << to_text(report);
}

}  // namespace
}  // namespace rngauge
