// Long runs: shares far down the stream, memory, interrupts, large counts, shards and replicas.
#include <malloc.h>

#include "empirical/catalogue.hpp"
#include "empirical/common/histogram.hpp"
#include "math/bounds.hpp"
#include "report/json.hpp"
#include "runner/replicas.hpp"
#include "runner/run.hpp"
#include "runner/shards.hpp"
#include "support.hpp"

namespace rngauge {
namespace {

using testing::AllOf;

TEST(Certify, StartsAsStandardAndLetsEveryGrowingTestGrow) {
  const Battery certify = load_battery("certify");
  const Battery standard = load_battery("standard");
  EXPECT_EQ(certify.bytes, pow2(40));
  EXPECT_EQ(certify.streams.size(), load_battery("streams").streams.size());
  for (size_t i = 0; i < standard.entries.size(); ++i) {
    const BatteryEntry& entry = certify.entries[i];
    for (u64 position = 0; position < standard.values; position += block_size) {
      ASSERT_EQ(entry.sees(position), standard.entries[i].sees(position)) << to_string(entry.spec);
    }
    u64 seen = 0;
    for (u64 position = pow2(36); position < pow2(36) + pow2(31); position += block_size)
      seen += entry.sees(position) ? block_size : 0;
    // A search for twins hands over to one with a larger sample.
    EXPECT_EQ(seen > 0, entry.spec.name != "twins") << to_string(entry.spec);
    EXPECT_NEAR(seen, entry.values_seen_of(pow2(36) + pow2(31)) - entry.values_seen_of(pow2(36)),
                2);
  }
  std::set<std::string> see_all;
  for (const BatteryEntry& entry : certify.entries) {
    if (entry.values_seen_of(pow2(37)) - entry.values_seen_of(pow2(36)) == 0x1p36)
      see_all.insert(entry.spec.name);
  }
  EXPECT_THAT(see_all, testing::IsSupersetOf({"frequency", "bit-frequency", "repeats", "gap",
                                              "hamming-dependence", "period", "far-lags"}));
}

TEST(Certify, TestsTheSeedingOnlyWhereItCan) {
  const Options options{.battery = "certify", .values = 2000};
  EXPECT_THAT(test_streams([](u64) { return sound_source(words64, 1); }, 1, options).reason,
              HasSubstr("from each of seeds"));
  const Report alone = test(Sound(1), options);
  EXPECT_TRUE(alone.passed());
  EXPECT_THAT(alone.remarks, testing::ElementsAre(HasSubstr("cannot be seeded"),
                                                  HasSubstr("Not covered: far-repeats needs 2,1")));
}

TEST(SlowCertify, LocatesAShortStuckStretchBetweenTheShares) {
  const std::string path =
      battery_file("extends = 'certify'\n[deep]\nfrom = '2^17'\nfactor = 1024");
  const auto next = [sound = Sound(2), n = u64{0}, last = u64{0}]() mutable {
    return ++n / 3 == 3'000'000 ? last : last = sound();
  };
  EXPECT_THAT(test(*source_of(words64, next), {.battery = path, .values = pow2(24)}).reason,
              HasSubstr("values 8,999,999 to 9,000,002 are all the same"));
}

TEST(SlowCertify, FindsOneStaleBufferPastItsStart) {
  const std::string path =
      battery_file("extends = 'certify'\n[deep]\nfrom = '2^17'\nfactor = 1024");
  const auto next = [sound = Sound(3), n = u64{0}, buffer = std::array<u64, 512>()]() mutable {
    u64& value = buffer[n % 512];
    return n++ / 512 == 450 ? value : value = sound();
  };
  const Report report = test(*source_of(words64, next), {.battery = path, .values = pow2(18)});
  const auto sifted =
      std::find_if(report.results.begin(), report.results.end(),
                   [](const TestResult& each) { return each.spec == "repeats(filter=6)"; });
  ASSERT_NE(sifted, report.results.end());
  EXPECT_THAT(sifted->finding, HasSubstr("repeat a recent one too often"));
}

TEST(SlowFarRepeats, TellTooFewAndTooManyFromARandomSource) {
  const auto run = [](const char* spec) {
    return run_test(*make_generator(spec), "far-repeats(filter=4)", pow2(27));
  };
  EXPECT_THAT(run("splitmix(bits=40)").reason, HasSubstr("repeat too seldom: 0 times"));
  EXPECT_THAT(run("wyrand(bits=40)").reason, HasSubstr("repeat too often"));
  const TestResult sound = run("draw(sfc64,lo=0,hi=2^40-1)").results[0];
  EXPECT_EQ(sound.verdict, TestVerdict::pass);
  EXPECT_GT(sound.statistic, 300);
}

TEST(SiftedRepeats, ComeAsOftenAsTheTableIsFull) {
  // Whatever the filter, the table holds 64 of the 100,003 values. About 2,700 hits are expected,
  // so a chance that is off by a seventh would fail.
  const Range range{0, 100'002};
  for (const int filter : {1, 6}) {
    const Report report =
        test(*sound_source(range, filter),
             {.tests = {fmt::format("repeats(recent=64,filter={})", filter)}, .values = pow2(22)});
    EXPECT_TRUE(report.passed()) << report.reason;
  }
}

TEST(FarRepeats, CountExactlyAndSayWhatTheyNeed) {
  const std::vector<u64> values = values_of(*sound_source({0, 99'999'999}, 3), 100'000);
  const TestResult result =
      run_test(*source_of({0, 99'999'999}, values), "far-repeats(filter=0)", values.size())
          .results[0];
  EXPECT_EQ(result.statistic, values.size() - std::set(values.begin(), values.end()).size());
  EXPECT_NEAR(detail(result, "expected"), 50, 0.1);
  // A table that has filled goes on by looking up.
  const std::string small = "far-repeats(filter=0,memory=2^16)";
  const std::string needs = run_test(*sound_source(words32, 3), small, 1000).results[0].finding;
  EXPECT_THAT(needs, testing::StartsWith("needs 9,44"));
  EXPECT_EQ(run_test(*sound_source(words32, 3), small, 9'400'000).verdict, Verdict::incomplete);
  EXPECT_EQ(run_test(*sound_source(words32, 3), small, 9'500'000).verdict, Verdict::pass);
}

TEST(Memory, WhatDoesNotFitIsSkippedWithItsNeed) {
  const Report report = test(
      Sound(4), {.tests = {"runs", "duplicates(points=2^26)"}, .values = 5000, .memory = pow2(28)});
  EXPECT_TRUE(report.passed());
  // Each of the 2^26 points takes eight bytes, and one more to sift it.
  EXPECT_EQ(report.results[1].finding,
            "needs 576 MiB of memory, which --memory 256 MiB does not leave");
}

TEST(SlowMemory, NoTestHoldsMoreThanItSays) {
  const auto in_use = [] { return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd); };
  const SourcePointer source = make_generator("sfc64");
  BlockReader reader(*source);
  BlockBuffer buffer;
  reader.read(block_size, buffer);
  for (const BatteryEntry& entry : load_battery("standard").entries) {
    const double before = in_use();
    const TestPointer test = build_test(entry.spec, reader.domain()).test;
    for (int blocks = 0; blocks < 8 && !test->is_full(); ++blocks) {
      reader.read(block_size, buffer);
      test->add(buffer.block);
    }
    EXPECT_LE(in_use() - before, 1.1 * test->needs().bytes + 0x1p21) << to_string(entry.spec);
  }
}

TEST(LargeCounts, AHistogramHoldsTwoToTheFifty) {
  Histogram histogram(2);
  for (u64 round = 0; round < pow2(19); ++round)
    histogram.counters_for(pow2(31))[round % 2] += pow2(31);
  EXPECT_EQ(histogram.total(), pow2(50));
  EXPECT_THAT(histogram.counts(), testing::ElementsAre(pow2(49), pow2(49)));
}

TEST(LargeCounts, TheLawsKeepTheirPrecision) {
  // The standard deviation of half of 2^50 tosses is 2^24.
  const auto fit = [](u64 deviations) {
    return fit_cells(std::array{pow2(49) + (deviations << 24), pow2(49) - (deviations << 24)});
  };
  EXPECT_NEAR(std::exp(fit(3).log_p), 0.0026997961, 1e-9);
  EXPECT_GT(fit(1).log_bound, -1);
  EXPECT_LT(fit(10).log_bound, -40);
  EXPECT_NEAR(log_excess_bound(0x1p49 + 8 * 0x1p24, 0x1p50, 0.5), -32, 1e-5);
}

TEST(LargeCounts, PlacesAndSizesSurviveTheRunnerAndTheReport) {
  const TestPointer repeats = build_test(parse_spec("repeats"), Domain(words64)).test;
  std::vector<u64> values = values_of(*sound_source(words64, 5), 100);
  values[51] = values[52] = values[50];
  repeats->add({pow2(50), values, {}, values, values, values});
  EXPECT_THAT(describe(repeats->result(true).flaw), HasSubstr("values 1,125,899,906,842,675 to"));

  std::atomic<bool> stop = true;
  Report report = test(Sound(5), {.battery = "certify", .values = pow2(50) + 1, .stop = &stop});
  report.results[0].values_used = pow2(50) + 1;
  const Report read = parse_report(to_json(report));
  EXPECT_EQ(read.values_planned, pow2(50) + 1);
  EXPECT_EQ(read.results[0].values_used, pow2(50) + 1);
}

TEST(Checkpoints, EachGivesAWholeReportThatIsNoPass) {
  std::vector<u64> amounts;
  const auto keep = [&](const Report& report) {
    EXPECT_EQ(report.verdict, Verdict::incomplete);
    EXPECT_EQ(report.results[0].values_used, report.values_tested);
    amounts.push_back(report.values_tested);
  };
  EXPECT_TRUE(test(Sound(6), {.tests = {"runs"}, .values = 70000, .on_checkpoint = keep}).passed());
  EXPECT_THAT(amounts, testing::ElementsAre(1024, 2048, 4096, 8192, 16384, 32768, 65536));
}

TEST(Interrupts, GiveTheResultsSoFar) {
  const auto run = [](const SourcePointer& source, const char* battery) {
    std::atomic<bool> stop = false;
    return test(*source, {.battery = battery,
                          .on_progress = [&](const Progress& now) { stop = now.values > 30000; },
                          .stop = &stop});
  };
  const Report sound = run(sound_source(words32, 7), "classic");
  EXPECT_EQ(sound.verdict, Verdict::incomplete);
  EXPECT_THAT(sound.reason, HasSubstr("interrupted after 65,536 values"));
  EXPECT_EQ(sound.results[0].values_used, 65536);
  EXPECT_EQ(run(source_of(words32, [] { return 0; }), "nist").verdict, Verdict::fail);
}

TEST(Shards, MergeIntoWhatOneMachineGives) {
  const std::string path = battery_file(R"toml(values = 150000
tests = ["runs", "bit-frequency", "lag(sample=2000)", { test = "ks(sample=3000)", after = 70000 }, { test = "gap", values = 4096 }, "nist-serial(m=4,bits=20000)"]
[[streams]]
arrangements = ["across(streams=100)", "interleaved(streams=2,values=5000)"]
tests = ["moments", "runs"])toml");
  for (const char* spec : {"sfc64", "randu", "middle-square"}) {
    for (const auto& [replicas, count] : {std::pair(1U, 1U), {1, 3}, {1, 14}, {3, 4}, {5, 2}}) {
      const Options options{.battery = path, .keep_going = true, .replicas = replicas};
      EXPECT_EQ(results_of(merge_shards(shards_of(factory_of(spec), options, count))),
                results_of(test_streams(factory_of(spec), 1, options)))
          << spec << " " << replicas << " " << count;
    }
  }
}

TEST(Shards, AMissingOneIsNamedAndACopyCountsOnce) {
  const Options options{.battery = "classic", .values = 5000};
  std::vector<ShardFile> files = shards_of(factory_of("sfc64"), options, 3);
  const std::string whole = results_of(merge_shards(files));
  files.push_back(files[0]);
  EXPECT_EQ(results_of(merge_shards(files)), whole);
  const ShardFile second = std::exchange(files[1], files[0]);
  const Report partial = merge_shards(files);
  EXPECT_EQ(partial.verdict, Verdict::incomplete);
  EXPECT_THAT(to_text(partial), AllOf(HasSubstr("Shard 2 is missing"), HasSubstr("--shard 2/3")));

  std::atomic<bool> stop = true;
  files.push_back(
      {"cut.json",
       test(*make_generator("sfc64"),
            {.battery = "classic", .values = 5000, .stop = &stop, .shard = Shard{2, 3}})});
  EXPECT_THAT(merge_shards(files).missing_shards, testing::ElementsAre(2));
  files.push_back(second);
  EXPECT_EQ(results_of(merge_shards(files)), whole);
  EXPECT_EQ(merge_shards({shards_of(factory_of("middle-square"), options, 3)[0]}).verdict,
            Verdict::fail);
}

TEST(Shards, OfDifferentRunsAreRefused) {
  const auto error = [](const SourcePointer& source, Options options) {
    const Options first{.battery = "classic", .values = 5000, .shard = Shard{1, 2}};
    return error_of([&] {
      merge_shards({{"a", test(*sound_source(words64, 1), first)}, {"b", test(*source, options)}});
    });
  };
  const Shard second{2, 2};
  EXPECT_EQ(
      error(sound_source(words64, 1), {.battery = "classic", .values = 5000, .shard = second}),
      "no error");
  EXPECT_THAT(
      error(sound_source(words64, 2), {.battery = "classic", .values = 5000, .shard = second}),
      HasSubstr("their streams differ"));
  EXPECT_THAT(
      error(sound_source(words64, 1), {.battery = "classic", .values = 6000, .shard = second}),
      HasSubstr("a size of 5,000"));
  EXPECT_THAT(
      error(sound_source(words64, 1), {.battery = "quick", .values = 5000, .shard = second}),
      HasSubstr("battery classic"));
  EXPECT_THAT(
      error(sound_source(words64, 1), {.battery = "classic", .values = 5000, .shard = Shard{2, 3}}),
      HasSubstr("shard count"));
  EXPECT_THAT(error(sound_source(words64, 1), {.battery = "classic", .values = 5000}),
              HasSubstr("no shard's report"));
}

TEST(Shards, AreBalancedAndKeepReplicasWhole) {
  const auto plans = [](const char* name, unsigned replicas, unsigned count) {
    std::vector<Plan> all;
    for (unsigned number = 1; number <= count; ++number) {
      all.push_back(make_plan(load_battery(name),
                              {.replicas = replicas, .shard = Shard{number, count}}, {}, nullptr));
    }
    return all;
  };
  std::vector<double> loads;
  for (const Plan& plan : plans("standard", 1, 4)) {
    loads.push_back(0);
    for (const PlannedTest& planned : plan.passes[0].tests) loads.back() += planned.nanoseconds;
  }
  EXPECT_LT(*std::max_element(loads.begin(), loads.end()),
            1.05 * *std::min_element(loads.begin(), loads.end()));
  for (const Plan& plan : plans("certify", 6, 3)) EXPECT_EQ(plan.passes.size(), 2);
}

TEST(Replicas, ShareOneBudgetAndNameTheSeedThatFails) {
  const Options options{.tests = {"moments"}, .values = 1024, .replicas = 10};
  const Report sound = test_streams(factory_of("sfc64"), 5, options);
  EXPECT_THAT(sound.reason, HasSubstr("10,240 values from 10 seeds"));
  EXPECT_NEAR(sound.results[0].history[0].log10_limit, std::log10(0.75e-6 / 10), 1e-9);
  const auto open = [](u64 seed) {
    return make_generator(seed == 9 ? "lcg(a=1,m=2^64)" : "sfc64", seed);
  };
  EXPECT_THAT(test_streams(open, 5, options).reason, testing::StartsWith("with seed 9, "));
  EXPECT_EQ(test_streams(factory_of("randu"), 1, options).results[2].seed, "5")
      << "it takes only odd ones";
  EXPECT_THAT(error_of([&] { test(Sound(1), options); }),
              HasSubstr("--replicas needs a generator that it can seed"));
}

}  // namespace
}  // namespace rngauge
