// SP 800-90B: against NIST's program, the standard's tables, and its definitions by brute force.
#include "rngauge/entropy.hpp"

#include <map>

#include "entropy/estimators.hpp"
#include "entropy/health.hpp"
#include "entropy/order_statistics.hpp"
#include "entropy/prediction.hpp"
#include "entropy/tuple_counts.hpp"
#include "support.hpp"

namespace rngauge::entropy {
namespace {

using Bytes = std::vector<u8>;

Sequence sequence_of(const Bytes& samples) {
  return Sequence::of(samples, std::vector<std::string>(256));
}

SourcePointer noise_of(const Bytes& samples) {
  return input_of({samples.begin(), samples.end()}, {.format = "u8", .is_noise = true});
}

/// Samples of so many values, each of which repeats the one `lag` before with this chance.
Bytes sticky(u64 seed, size_t count, u64 values, double chance, size_t lag = 1) {
  Sound sound(seed);
  Bytes samples;
  for (size_t i = 0; i < count; ++i)
    samples.push_back(i >= lag && sound.chance(chance) ? samples[i - lag]
                                                       : sound.within(0, values - 1));
  return samples;
}

/// From SplitMix64 at the state 1.
std::vector<double> estimates_for(const std::function<u8(u64)>& sample, double assessed) {
  u64 state = 1;
  const EntropyReport report = assess_entropy(*noise_of(series(1'000'000, [&](size_t) {
    u64 z = state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return sample(z ^ z >> 31);
  })));
  EXPECT_NEAR(report.min_entropy, assessed, 1e-8);
  return series(report.estimates.size(),
                [&](size_t i) { return report.estimates[i].min_entropy.value_or(-1); });
}

// The expected values are those of NIST's ea_non_iid, version 1.1.8.
TEST(SlowEntropy, OfBytesIsWhatNistsProgramGives) {
  EXPECT_THAT(estimates_for([](u64 x) { return x >> 56; }, 7.193170836),
              testing::Pointwise(
                  testing::DoubleNear(1e-8),
                  {7.878214494, 7.878214494, 7.905550728, 7.948377064, 7.940849404, 7.951013155,
                   7.953179219, 0.997998289, 0.937354773, 0.998752557, 0.899146354, 0.933569244,
                   0.995506428, 0.998606925, 0.998369856, 0.998523157, 0.998652692}));
}

TEST(SlowEntropy, OfACoinIsWhatNistsProgramGives) {
  EXPECT_THAT(
      estimates_for([](u64 x) { return x < ~u64{0} / 5 * 3 ? 1 : 0; }, 0.531448226),
      testing::Pointwise(testing::DoubleNear(1e-8),
                         {0.735960059, 0.724143677, 0.738033037, 0.531448226, 0.711412583,
                          0.940703451, 0.736669253, 0.940895503, 0.736005211, 0.735976399}));
}

TEST(Entropy, CountsTuplesAsBruteForceDoes) {
  for (u64 seed = 0; seed < 24; ++seed) {
    const Sequence sequence = sequence_of(sticky(seed, 300, std::array{2, 3, 16, 200}[seed % 4],
                                                 seed % 3 == 0 ? 0.97 : 0.2, 1 + seed % 5));
    const TupleCounts counts = count_tuples(sequence);
    for (size_t length = 1; length <= counts.longest() + 1; ++length) {
      std::map<Bytes, u64> seen;
      u64 most = 0;
      u64 pairs = 0;
      for (auto at = sequence.symbols.begin(); at + length <= sequence.symbols.end(); ++at) {
        const u64 count = ++seen[{at, at + length}];
        most = std::max(most, count);
        pairs += count - 1;
      }
      ASSERT_EQ(most, length > counts.longest() ? 1 : counts.most[length]) << seed;
      ASSERT_EQ(pairs, length > counts.longest() ? 0 : counts.pairs[length]) << seed;
    }
  }
}

/// The estimate for guesses that are made one by one, from a place on.
double estimate_of(const Sequence& sequence, size_t first,
                   const std::function<int(size_t)>& guess) {
  Guesses guesses;
  for (size_t at = first; at < sequence.size(); ++at) {
    const u64 right = guess(at) == sequence.symbols[at] ? 1 : 0;
    guesses.add(right, 1 - right);
  }
  return guesses.estimate(sequence, sequence.size() - first, "").min_entropy.value_or(-1);
}

double lag_by_definition(const Sequence& sequence) {
  const Bytes& s = sequence.symbols;
  return estimate_of(sequence, 1,
                     [&, scores = std::array<int, 129>(), winner = size_t{1}](size_t at) mutable {
                       const int guess = s[at - winner];
                       for (size_t d = 1; d <= std::min<size_t>(at, 128); ++d) {
                         if (s[at - d] == s[at] && ++scores[d] >= scores[winner]) winner = d;
                       }
                       return guess;
                     });
}

double lz78y_by_definition(const Sequence& sequence) {
  std::map<Bytes, std::map<int, int>> dictionary;
  return estimate_of(sequence, 17, [&](size_t at) {
    const auto end = sequence.symbols.begin() + static_cast<i64>(at);
    for (int j = 16; j > 0; --j) {
      const Bytes context(end - j - 1, end - 1);
      if (dictionary.size() < 65536 || dictionary.contains(context)) ++dictionary[context][end[-1]];
    }
    std::tuple best(0, 0, -1);
    for (int j = 16; j > 0; --j) {
      const auto found = dictionary.find({end - j, end});
      if (found == dictionary.end()) continue;
      for (const auto& [next, count] : found->second) best = std::max(best, {count, j, next});
    }
    return std::get<2>(best);
  });
}

TEST(Entropy, PredictorsGuessAsTheirDefinitionsDo) {
  for (u64 seed = 0; seed < 12; ++seed) {
    const Sequence sequence = sequence_of(sticky(seed, 1000 + seed, std::array{2, 5, 64}[seed % 3],
                                                 seed % 2 == 0 ? 0.1 : 0.9, 1 + 11 * seed));
    EXPECT_EQ(lag(sequence).min_entropy, lag_by_definition(sequence)) << seed;
    EXPECT_EQ(lz78y(sequence).min_entropy, lz78y_by_definition(sequence)) << seed;
  }
}

TEST(Entropy, SaysWhatBindsAndHoldsAClaim) {
  const Bytes samples = sticky(1, 30'000, 16, 0.6);
  const EntropyReport report = assess_entropy(*noise_of(samples), {.claim = 1});
  EXPECT_THAT(report.reason, HasSubstr("repeating the last sample is right 62."));
  EXPECT_LT(report.min_entropy, -std::log2(0.625));
  EXPECT_EQ(report.verdict, Verdict::fail);
  EXPECT_THAT(report.remarks, testing::ElementsAre(HasSubstr("1,000,000")));
  EXPECT_TRUE(assess_entropy(*noise_of(samples), {.claim = 0.25}).passed());
}

TEST(Entropy, OfAnyFewSamplesIsANumberOrHasAReason) {
  for (u64 seed = 0; seed < 60; ++seed) {
    const EntropyReport report = assess_entropy(
        *noise_of(sticky(seed, 2 + seed / 2, pow2(1 + static_cast<int>(seed % 8)), 0.3)),
        {.iid = seed % 10 == 0, .threads = 1});
    EXPECT_TRUE(report.min_entropy >= 0 && report.min_entropy <= report.bits_per_sample) << seed;
    for (const EntropyEstimate& each : report.estimates)
      EXPECT_TRUE(each.min_entropy ? *each.min_entropy >= 0 : each.finding.starts_with("needs "))
          << seed << each.estimator;
  }
  EXPECT_EQ(assess_entropy(*noise_of(Bytes(5000, 7))).min_entropy, 0);
}

// The cutoffs are 1 + scipy.stats.binom.ppf(1 - 2**-20, window, 2**-entropy).
TEST(Entropy, HealthTestsHaveTheirCutoffsAndCountTheirAlarms) {
  for (const auto& [entropy, cutoff] : {std::pair(0.5, 410), {1, 311}, {2, 177}, {4, 62}, {8, 13}})
    EXPECT_EQ(health_tests({}, false, entropy).proportion_cutoff, cutoff);
  for (const auto& [entropy, cutoff] : {std::pair(0.2, 941), {0.6, 748}, {1, 589}})
    EXPECT_EQ(health_tests({}, true, entropy).proportion_cutoff, cutoff);
  Bytes samples = series(2048, [](size_t i) { return static_cast<u8>(i); });
  std::fill_n(samples.begin() + 100, 10, 9);
  std::fill_n(samples.begin() + 512, 177, 9);
  const HealthTests health = health_tests(samples, false, 2);
  EXPECT_EQ(health.repetition_cutoff, 11);
  EXPECT_EQ(health.repetition_alarms, 1);
  EXPECT_EQ(health.proportion_alarms, 1);
  EXPECT_EQ(health.samples_for_256_bits, 160);
}

TEST(Entropy, OrderStatisticsAreThoseWorkedOutByHand) {
  const OrderStatistics statistics(sequence_of({2, 1, 1, 2, 0, 1, 0, 1, 1, 2}));
  const Statistics all = statistics.of(statistics.samples(), ~StatisticSet());
  // The mean is 1.1 and the median 1. The steps go down, up, up, down, up, down, up, up, up.
  EXPECT_THAT(std::vector(all.begin(), all.begin() + 10),
              testing::Pointwise(testing::DoubleNear(1e-12),
                                 std::vector<double>{1.6, 6, 3, 6, 5, 4, 3, 4, 2, 2}));
  EXPECT_EQ(all[13], 2 + 1 + 2 + 1 + 2);
}

TEST(SlowEntropy, IndependentSamplesPassOnAnyThreadsAndOthersDoNot) {
  const auto assessed = [](const Bytes& samples, unsigned threads) {
    EntropyReport report = assess_entropy(*noise_of(samples), {.iid = true, .threads = threads});
    report.seconds = 0;
    return report;
  };
  for (const u64 values : {2, 16}) {
    const Bytes sound = sticky(1, 8000, values, 0);
    const EntropyReport report = assessed(sound, 1);
    EXPECT_GT(report.min_entropy, std::max(report.non_iid_min_entropy, 0.9 * std::log2(values)));
    EXPECT_EQ(to_json(assessed(sound, 2)), to_json(report));
    EXPECT_THAT(to_text(assessed(sticky(1, 8000, values, 0.2), 2)),
                HasSubstr("not assessed as independent, since a sample depends"));
  }
  EXPECT_THAT(to_text(assessed(sticky(1, 8000, 16, 0.05, 32), 2)),
              HasSubstr("periodicity(lag=32)"));
}

TEST(SlowEntropy, RestartsThatBeginAlikeFail) {
  const auto reason = [](const Bytes& rows) {
    const SourcePointer restarts = noise_of(rows);
    const EntropyReport report =
        assess_entropy(*noise_of(sticky(1, 50'000, 4, 0)), {.restart = restarts.get()});
    return report.passed() ? "pass" : report.reason;
  };
  const Bytes sound = sticky(2, 1'000'000, 4, 0);
  EXPECT_EQ(reason(sound), "pass");
  Bytes same_start = sound;
  for (size_t row = 0; row < 1000; ++row) same_start[1000 * row] = 3;
  EXPECT_THAT(reason(same_start), HasSubstr("sanity check: one value comes 1,000 times"));
  Bytes twice = sound;
  std::copy_n(sound.begin(), 1000, twice.begin() + 500'000);
  EXPECT_THAT(reason(twice), HasSubstr("less than half"));
  EXPECT_THAT(error_of([&] { reason(Bytes(999, 1)); }), HasSubstr("it holds 999 samples"));
}

}  // namespace
}  // namespace rngauge::entropy
