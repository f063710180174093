#include "rngauge/period.hpp"

#include "support.hpp"

namespace rngauge {
namespace {

using Course = std::pair<u64, std::string>;

Course course_of(const std::function<SourcePointer()>& open, u64 most_values = pow2(22)) {
  const PeriodReport report = find_period(*open(), {.most_values = most_values, .reopen = open});
  return {report.tail, report.period.value_or("none")};
}

Course course_of(const std::string& spec, u64 seed, u64 most_values = pow2(22)) {
  return course_of([=] { return make_generator(spec, seed); }, most_values);
}

TEST(Period, OfKnownGenerators) {
  EXPECT_EQ(course_of("middle-square", 3567), Course(47, "4"));
  EXPECT_EQ(course_of("middle-square", 3792), Course(0, "1"));
  EXPECT_EQ(course_of("lcg(a=23,c=0,m=100)", 31), Course(0, "20"));
  EXPECT_EQ(course_of("lcg(a=2,c=0,m=10)", 1), Course(1, "4"));
  EXPECT_EQ(course_of("minstd", 1), Course(0, "2147483646"));
  EXPECT_EQ(course_of("as183", 1), Course(0, "6953607871644"));
  EXPECT_EQ(course_of("randu", 1), Course(0, "536870912"));
  EXPECT_EQ(course_of("additive(n=2,m=10)", 1).second, "60");  // the Pisano period
  EXPECT_EQ(course_of("sfc64", 1).second, "none");
}

TEST(Period, ReuseHalvesItAndASumOfSeveralGeneratorsRepairsThat) {
  const std::string half = "reuse(lcg(a=5,c=1,m=1024),lo=0,hi=0.5)";
  EXPECT_EQ(course_of(half, 1).second, "512");
  const std::vector<u64> values = values_of(*make_generator(half), 5000);
  EXPECT_EQ(std::set(values.begin(), values.end()).size(), 512);
  EXPECT_EQ(course_of(fmt::format("sum({0},{0})", half), 1).second, "512");
  EXPECT_EQ(course_of(fmt::format("sum({},reuse(lcg(a=4,c=1,m=243),lo=0,hi=1/3))", half), 1).second,
            std::to_string(512 * 81));
}

TEST(Period, TheLogisticMapCyclesInFloatingPoint) {
  std::map<float, u64> seen;
  float x = 0.3F;
  while (seen.emplace(x, seen.size()).second) x = 4 * x * (1 - x);
  EXPECT_EQ(course_of("logistic(x0=0.3,precision=float)", 1).second,
            std::to_string(seen.size() - seen[x]));
}

TEST(Period, TheFateOfEveryFourDigitMiddleSquareSeed) {
  std::map<u64, int> seeds_by_least_of_cycle;
  std::pair<u64, u64> longest;
  for (u64 seed = 0; seed < 10000; ++seed) {
    const auto [tail, period] = course_of("middle-square", seed, 600);
    const std::vector<u64> values = values_of(*make_generator("middle-square", seed), 120);
    ++seeds_by_least_of_cycle[*std::min_element(values.end() - 4, values.end())];
    longest = std::max(longest, {tail + std::stoull(period), seed});
  }
  EXPECT_EQ(seeds_by_least_of_cycle, (std::map<u64, int>{{2100, 6291},
                                                         {0, 1968},
                                                         {1600, 1360},
                                                         {2500, 130},
                                                         {100, 104},
                                                         {540, 86},
                                                         {7600, 60},
                                                         {3792, 1}}));
  EXPECT_EQ(longest, (std::pair<u64, u64>(111, 6239)));
}

TEST(Period, OfRandomTailsAndCyclesOnAnyRange) {
  Sound sound(26);
  for (int round = 0; round < 60; ++round) {
    const Range range{0, std::array<u64, 3>{1, 5, ~u64{0}}[round % 3]};
    const u64 tail = round % 4 == 0 ? 0 : sound.within(1, 20000);
    const u64 period = sound.within(40, round % 2 == 0 ? 100 : 20000);
    std::vector<u64> values = values_of(*sound_source(range, round), tail + period);
    if (tail > 0 && values[tail - 1] == values.back()) values[tail - 1] ^= 1;
    while (values.size() < 4 * (tail + period) + 3000) {
      values.push_back(values[values.size() - period]);
    }
    ASSERT_EQ(course_of([&] { return source_of(range, values); }),
              Course(tail, std::to_string(period)))
        << round;

    const PeriodReport piped = find_period(*source_of(range, values), {.most_values = pow2(22)});
    ASSERT_EQ(piped.period, std::to_string(period));
    ASSERT_GE(piped.tail, tail);
    ASSERT_EQ(piped.is_tail_exact, tail == 0);
  }
}

TEST(Period, ARepeatedValueOrStretchIsNoCycle) {
  EXPECT_EQ(course_of([] { return sound_source({1, 6}, 27); }).second, "none");
  for (const size_t copied : {1, 50, 6000}) {
    std::vector<u64> values = values_of(*sound_source(words32, 28), 40000);
    std::copy_n(values.begin(), copied, values.begin() + 25000);
    EXPECT_EQ(course_of([&] { return source_of(words32, values); }).second, "none") << copied;
    EXPECT_FALSE(find_period(*source_of(words32, values), {.most_values = pow2(22)}).period)
        << copied;
  }
}

}  // namespace
}  // namespace rngauge
