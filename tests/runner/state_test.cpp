// A run that is saved, and goes on.
#include <filesystem>
#include <fstream>

#include "empirical/catalogue.hpp"
#include "runner/replicas.hpp"
#include "runner/run.hpp"

namespace rngauge {
namespace {

constexpr u64 block = 65536;

std::string no_state_yet() {
  std::string path = testing::TempDir() +
                     case_name(testing::UnitTest::GetInstance()->current_test_info()->name()) +
                     ".state";
  std::filesystem::remove(path);
  return path;
}

/// Runs until it has read so many values in all.
Report run_to(u64 values, const SourceFactory& open, Options options) {
  std::atomic<bool> stop = false;
  options.stop = &stop;
  options.on_progress = [&](const Progress& progress) { stop = stop || progress.values >= values; };
  return test_streams(open, 1, options);
}

/// Sound values from a pipe, which has no seed.
SourcePointer pipe_of(u64 key) {
  return make_records([sound = Sound(key)]() mutable { return std::to_string(sound() >> 32); },
                      {.range = "0..2^32-1"});
}

class EveryTest : public testing::TestWithParam<const char*> {};

TEST_P(EveryTest, GoesOnAsIfItHadNeverStopped) {
  const SourceFactory open = factory_of(GetParam());
  const SourceInfo info = open(1)->info();
  Options options{.values = records_in(5 * block + 1000, info), .keep_going = true, .threads = 1};
  for (const TestKind* kind : test_catalogue()) {
    if (info.shape && kind->group != Group::records) continue;
    const std::string name(kind->name);
    options.tests.push_back(kind->group == Group::nist ? name + "(bits=400000,sequences=20)"
                            : kind->takes_memory       ? name + "(memory=2^16)"
                                                       : name);
  }
  options.tests.insert(
      options.tests.end(),
      {"lag(view=low,stride=3,sample=2^16)", "bit-patterns(neighbours=xor,lag=1000,stride=7)",
       "autocorrelation(lag=70000)", "birthday(dimensions=3)", "residue-lags(stride=100)",
       "linear-complexity(stride=5)", "prime-recurrence(stride=300)"});
  const std::string whole = results_of(test_streams(open, 1, options));
  options.state = no_state_yet();
  EXPECT_LT(run_to(records_in(3 * block, info) - 1, open, options).values_tested, options.values);
  EXPECT_EQ(results_of(test_streams(open, 1, options)), whole);
}

INSTANTIATE_TEST_SUITE_P(SlowState, EveryTest,
                         testing::Values("sfc64", "draw(sfc64,lo=1,hi=6)", "box-muller(sfc64)"),
                         [](const auto& each) { return case_name(each.param); });
INSTANTIATE_TEST_SUITE_P(SlowRecordState, EveryTest,
                         testing::Values("deal(sfc64)", "lottery(sfc64)", "token(sfc64)"),
                         [](const auto& each) { return case_name(each.param); });

TEST(State, AFinishedRunIsRepeatedAndExtended) {
  const SourceFactory open = factory_of("sfc64");
  const std::string path = no_state_yet();
  for (const unsigned replicas : {1, 3}) {
    std::filesystem::remove(path);
    for (const u64 values : {2 * block + 77, 2 * block + 77, 4 * block, 5 * block + 1}) {
      Options options{
          .tests = {"twins", "copies", "gap", "lattice"}, .values = values, .replicas = replicas};
      const std::string whole = results_of(test_streams(open, 1, options));
      options.state = path;
      EXPECT_EQ(results_of(test_streams(open, 1, options)), whole) << values;
    }
  }
}

TEST(State, KeepsTheReplicasThatHaveEndedAndTheirPool) {
  const SourceFactory open = factory_of("sfc64");
  Options options{.tests = {"frequency", "runs"},
                  .values = 3 * block,
                  .threads = 2,
                  .memory = pow2(26),
                  .replicas = 5};
  const std::string whole = results_of(test_streams(open, 1, options));
  options.state = no_state_yet();
  for (const u64 blocks : {2, 7, 11})
    EXPECT_EQ(run_to(blocks * block, open, options).verdict, Verdict::incomplete);
  std::set<u64> opened;
  const auto counting = [&](u64 seed) { return open(*opened.insert(seed).first); };
  const Seeding seeding{.open = counting, .can_refuse = false};
  EXPECT_EQ(results_of(run_battery(*open(1), &seeding, options)), whole);
  EXPECT_FALSE(opened.contains(2) || opened.contains(3));
  options.values = 4 * block;
  EXPECT_THAT(test_streams(open, 1, options).remarks,
              testing::Contains(HasSubstr("read from their start")));
}

TEST(State, APipeGoesOnWithFreshDataAndNeverCountsAnyTwice) {
  Options options{.tests = {"copies", "duplicates"}, .state = no_state_yet()};
  u64 blocks = 1;
  for (const u64 key : {1, 2, 1, 2, 2}) {
    options.values = ++blocks * block;
    const Report report = test(*pipe_of(key), options);
    EXPECT_TRUE(report.passed()) << report.reason;
    EXPECT_EQ(report.results[1].values_used, options.values);
    EXPECT_EQ(testing::Value(report.remarks,
                             testing::Contains(HasSubstr("fresh data: the values come from 2"))),
              blocks > 2);
  }
}

TEST(State, AFailureIsNotForgottenForFreshData) {
  const Options options{.tests = {"copies"}, .values = 16 * block, .state = no_state_yet()};
  const auto looping = [count = u64{0}, sound = Sound(1)]() mutable {
    if (++count % (3 * block) == 0) sound = Sound(1);
    return std::to_string(sound() >> 32);
  };
  const Report failed = test(*make_records(looping, {.range = "0..2^32-1"}), options);
  ASSERT_EQ(failed.verdict, Verdict::fail);
  EXPECT_EQ(test(*pipe_of(2), options).reason, failed.reason);
}

TEST(State, OfAnotherRunOrStreamOrDamagedIsRefusedAndStays) {
  const Options options{.tests = {"runs"}, .values = 3 * block, .state = no_state_yet()};
  const auto changed_at = [](u64 place) {
    return source_of(
        words64,
        [place, count = u64{0}, sound = Sound(1)]() mutable {
          return sound() + (count++ == place ? 1 : 0);
        },
        4 * block);
  };
  const auto content = [&] {
    std::ifstream file(options.state);
    return std::string(std::istreambuf_iterator<char>(file), {});
  };
  const auto refusal = [&](
                           u64 place,
                           const std::function<void(Options&)>& change = [](Options&) {}) {
    const std::string before = content();
    Options other = options;
    change(other);
    std::string error = error_of([&] { test(*changed_at(place), other); });
    EXPECT_EQ(content(), before);
    return error;
  };
  constexpr u64 nowhere = pow2(40);
  Options holding = options;
  holding.on_checkpoint = [&](const Report& so_far) {
    if (so_far.values_tested == block) {
      EXPECT_THAT(refusal(nowhere), HasSubstr("in use by another run"));
    }
  };
  ASSERT_TRUE(test(*changed_at(nowhere), holding).passed());
  EXPECT_THAT(refusal(5), HasSubstr("its first values differ"));
  EXPECT_THAT(refusal(2 * block), HasSubstr("its first 196,608 values differ"));
  EXPECT_THAT(refusal(nowhere, [](Options& other) { other.alpha = 0.01; }),
              HasSubstr("had --alpha 1e-06, not 0.01"));
  EXPECT_THAT(refusal(nowhere, [](Options& other) { other.tests = {"gap"}; }),
              HasSubstr("had other tests"));
  EXPECT_THAT(refusal(nowhere, [](Options& other) { other.values = block; }),
              HasSubstr("196,608 values already"));

  const std::string whole = content();
  Sound sound(1);
  for (int trial = 0; trial < 40; ++trial) {
    std::string damaged = whole;
    const size_t place = sound.within(trial < 10 ? 0 : 30, trial < 10 ? 30 : whole.size() - 1);
    damaged[place] ^= 1;
    std::ofstream(options.state) << (trial % 2 == 0 ? damaged : whole.substr(0, place + 1));
    EXPECT_THAT(refusal(nowhere), HasSubstr("damaged"));
  }
}

}  // namespace
}  // namespace rngauge
