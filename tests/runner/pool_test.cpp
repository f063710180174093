// The replicas together.
#include "runner/pool.hpp"

#include "runner/replicas.hpp"
#include "text/base64.hpp"

namespace rngauge {
namespace {

/// A die that is rolled as 6 on this share of its throws, and is fair on the others.
SourceFactory loaded_die(double share) {
  return [share](u64 seed) {
    return source_of({1, 6}, [share, sound = Sound(seed)]() mutable {
      return sound.chance(share) ? 6 : sound.within(1, 6);
    });
  };
}

std::vector<TestResult> pooled_results(const Report& report) {
  std::vector<TestResult> pooled = report.results;
  std::erase_if(pooled, [](const TestResult& each) { return each.streams != pooled_streams; });
  return pooled;
}

TEST(Pool, ShowsABiasThatNoReplicaShows) {
  const Options options{.battery = "classic", .values = 2048, .keep_going = true, .replicas = 64};
  const Report report = test_streams(loaded_die(0.015), 1, options);
  EXPECT_THAT(report.reason, testing::StartsWith("in 64 replicas together, 6 came up"));
  for (const TestResult& result : report.results)
    EXPECT_TRUE(result.verdict != TestVerdict::fail || result.streams == pooled_streams)
        << result.spec;
  EXPECT_EQ(report.values_tested, 64 * 2048);
}

TEST(Pool, StopsTheRunOnceItHasFailed) {
  const Report report = test_streams(loaded_die(0.04), 1,
                                     {.tests = {"value-counts"}, .values = 1024, .replicas = 1000});
  EXPECT_THAT(report.reason, HasSubstr("replicas together"));
  EXPECT_LE(report.values_tested, 32 * 1024);
}

TEST(Pool, CountsWhatOneStreamOfAllTheValuesHas) {
  const std::vector<std::string> tests{"frequency",
                                       "uniformity",
                                       "bit-frequency",
                                       "word-frequency",
                                       "moments",
                                       "tails",
                                       "intervals",
                                       "residue-counts",
                                       "poker",
                                       "maximum",
                                       "permutation(length=4)",
                                       "matrix-rank(size=32)",
                                       "random-walk(length=64)",
                                       "hamming-weight(levels=3)",
                                       "bit-pairs",
                                       "collision(points=4096)",
                                       "birthday(bits=16,points=4096)"};
  constexpr u64 each = 8192;
  const auto open = [](u64 seed) { return sound_source(words32, seed); };
  std::vector<u64> all;
  for (u64 seed = 1; seed <= 3; ++seed) {
    const std::vector<u64> values = values_of(*open(seed), each);
    all.insert(all.end(), values.begin(), values.begin() + each);
  }
  const Report joined = test(*source_of(words32, all), {.tests = tests});
  const std::vector<TestResult> pooled =
      pooled_results(test_streams(open, 1, {.tests = tests, .values = each, .replicas = 3}));
  ASSERT_EQ(pooled.size(), tests.size());
  for (size_t i = 0; i < tests.size(); ++i) {
    EXPECT_NEAR(pooled[i].statistic, joined.results[i].statistic, 1e-9) << tests[i];
    EXPECT_NEAR(pooled[i].log10_bound, joined.results[i].log10_bound, 1e-9) << tests[i];
  }
}

/// Many short replicas magnify any error at the ends of a stream, and any that they share.
TEST(SlowPool, OfManyShortSoundReplicasIsSound) {
  for (const char* spec :
       {"chacha8", "draw(chacha8,lo=1,hi=6)", "draw(chacha8,lo=0,hi=1)", "box-muller(chacha8)"}) {
    const Report report = test_streams(
        factory_of(spec), 1, {.battery = "classic", .values = 100, .alpha = 1e-3, .replicas = 600});
    EXPECT_TRUE(report.passed()) << spec << ": " << report.reason;
    EXPECT_GT(pooled_results(report).size(), 5) << spec;
  }
}

TEST(Pool, LeavesOutWhatTheAuxiliaryStreamDecides) {
  const auto open = [](u64 seed) {
    return make_sampler([sound = Sound(seed)]() mutable { return sound.chance(0.3) ? 1.0 : 0.0; },
                        "binomial(n=2,p=0.15)");
  };
  const Report report = test_streams(
      open, 1, {.tests = {"frequency(bins=64)", "intervals"}, .values = 400, .replicas = 20});
  const std::vector<TestResult> pooled = pooled_results(report);
  ASSERT_EQ(pooled.size(), 1);
  EXPECT_EQ(pooled[0].test, "intervals");
  EXPECT_EQ(pooled[0].verdict, TestVerdict::fail) << "2 never comes";
}

TEST(Pool, IsNotMadeOfCopies) {
  const auto open = [](u64 seed) { return sound_source(words32, seed / 8); };
  const Report report =
      test_streams(open, 1, {.tests = {"frequency(bins=256)"}, .values = 4096, .replicas = 16});
  EXPECT_TRUE(report.passed());
  EXPECT_THAT(report.remarks, testing::Contains(HasSubstr("two seeds give the same stream")));
}

TEST(Pool, IsTheSameOnAnyThreadsAndShards) {
  for (const SourceFactory& open : {loaded_die(0.02), factory_of("box-muller(sfc64)"),
                                    factory_of("token(chacha8,method=modulo)")}) {
    Options options{.battery = "classic", .values = 3000, .threads = 1, .replicas = 6};
    for (const bool keeps_going : {false, true}) {
      options.keep_going = keeps_going;
      options.threads = 1;
      const std::string alone = results_of(test_streams(open, 1, options));
      options.threads = 2;
      EXPECT_EQ(results_of(test_streams(open, 1, options)), alone);
      if (keeps_going) {
        EXPECT_EQ(results_of(merge_shards(shards_of(open, options, 4))), alone);
      }
    }
  }
}

TEST(Pool, ThatIsDamagedIsRefused) {
  std::vector<ShardFile> files =
      shards_of(factory_of("sfc64"), {.tests = {"frequency"}, .values = 1000, .replicas = 2}, 2);
  files[0].report.pool[60] ^= 1;
  EXPECT_THAT(error_of([&] { merge_shards(files); }),
              HasSubstr("2.json: the counts of its replicas are damaged"));
}

TEST(Base64, GivesTheVectorsOfItsStandard) {
  for (const auto& [bytes, text] :
       {std::pair("", ""), {"f", "Zg=="}, {"fo", "Zm8="}, {"foobar", "Zm9vYmFy"}}) {
    EXPECT_EQ(to_base64(bytes), text);
    EXPECT_EQ(from_base64(text), bytes);
  }
  EXPECT_EQ(from_base64("Zm 9v"), std::nullopt);
}

}  // namespace
}  // namespace rngauge
