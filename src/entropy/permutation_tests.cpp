// A statistic fails if the samples' own order is among the five highest or lowest of 10,000
// shuffles.
#include <algorithm>

#include "entropy/iid.hpp"
#include "entropy/order_statistics.hpp"
#include "generators/generator.hpp"
#include "text/refusal.hpp"

namespace rngauge::entropy {
namespace {

constexpr u64 all_shuffles = 10'000;
constexpr u64 extreme_ranks = 5;

/// Fisher and Yates's shuffle, with a generator of its own for each number.
std::vector<u8> shuffled(std::vector<u8> samples, u64 number) {
  SplitMix64 random(SplitMix64{number}());
  u8* order = samples.data();
  for (size_t left = samples.size(); left > 1; --left)
    std::swap(order[left - 1], order[multiply_high(random(), left)]);
  return samples;
}

void tally_shuffle(IidTest& test, double statistic) {
  ++(statistic < test.statistic   ? test.below
     : statistic > test.statistic ? test.above
                                  : test.equal);
  const bool is_too_high = test.below >= all_shuffles - extreme_ranks;
  if (test.equal + std::min(test.below, test.above) > extreme_ranks)
    test.verdict = TestVerdict::pass;
  if (is_too_high || test.above >= all_shuffles - extreme_ranks) {
    test.verdict = TestVerdict::fail;
    test.finding = fmt::format("its {} statistic is {} than that of nearly all shuffles", test.test,
                               is_too_high ? "higher" : "lower");
  }
}

/// Says whether all of them passed.
bool run_until_decided(const OrderStatistics& statistics, StatisticSet open,
                       std::vector<IidTest>& tests, Workers& workers,
                       const std::function<void()>& on_progress) {
  const Statistics own = statistics.of(statistics.samples(), open);
  for (size_t i = 0; i < tests.size(); ++i)
    tests[i].statistic = open[i] ? own[i] : tests[i].statistic;
  std::vector<Statistics> batch(workers.count());
  bool passed = true;
  for (u64 done = 0; open.any(); done += batch.size()) {
    workers.run(batch.size(), [&](size_t i) {
      batch[i] = statistics.of(shuffled(statistics.samples(), done + i), open);
    });
    if (on_progress) on_progress();
    for (const Statistics& shuffle : batch) {
      for (size_t i = 0; i < tests.size(); ++i) {
        if (!open[i]) continue;
        tally_shuffle(tests[i], shuffle[i]);
        open[i] = tests[i].verdict == TestVerdict::skipped;
        passed = passed && tests[i].verdict != TestVerdict::fail;
      }
    }
  }
  return passed;
}

}  // namespace

std::vector<IidTest> permutation_tests(const Sequence& sequence, bool is_settled, Workers& workers,
                                       const std::function<void()>& on_progress) {
  std::vector<IidTest> tests;
  tests.reserve(order_statistic_names.size());
  for (const std::string_view name : order_statistic_names)
    tests.push_back({.test = std::string(name)});
  const OrderStatistics statistics(sequence);
  // Compression takes fifty times as long as all the others, and comes last.
  const StatisticSet last = StatisticSet().set(tests.size() - 1);
  if (!is_settled && run_until_decided(statistics, ~last, tests, workers, on_progress))
    run_until_decided(statistics, last, tests, workers, on_progress);
  for (IidTest& test : tests) {
    if (test.verdict == TestVerdict::skipped)
      test.finding = "not run, since another test had failed";
  }
  return tests;
}

}  // namespace rngauge::entropy
