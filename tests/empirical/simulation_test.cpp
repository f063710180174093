#include <numbers>

#include "empirical/simulation/stock_model.hpp"
#include "support.hpp"

namespace rngauge {
namespace {

TestResult study(const std::string& spec, u64 values, Range range = words32) {
  return run_test(*sound_source(range, 1), spec, values).results[0];
}

TEST(Truths, OfTheIsingModel) {
  // Ferrenberg, Landau and Wong (1992), for 16 by 16.
  EXPECT_NEAR(detail(study("ising(of=energy,runs=50)", pow2(21)), "truth"), -1.4530649, 1e-7);
  EXPECT_NEAR(detail(study("ising(of=heat,runs=50)", pow2(21)), "truth"), 1.498711, 1e-5);
  const double coupling = std::asinh(1.0) / 2;
  std::array<double, 3> sums{};
  for (u32 spins = 0; spins < 65536; ++spins) {
    double energy = 0;
    for (int site = 0; site < 16; ++site) {
      for (const int other : {site / 4 * 4 + (site + 1) % 4, (site + 4) % 16})
        energy += ((spins >> site ^ spins >> other) & 1) != 0 ? 1 : -1;
    }
    for (int power = 0; power < 3; ++power)
      sums[power] += std::pow(energy, power) * std::exp(-coupling * energy);
  }
  const double mean = sums[1] / sums[0];
  EXPECT_NEAR(detail(study("ising(side=4,of=energy)", pow2(18)), "truth"), mean / 16, 1e-8);
  EXPECT_NEAR(detail(study("ising(side=4,of=heat)", pow2(18)), "truth"),
              coupling * coupling * (sums[2] / sums[0] - mean * mean) / 16, 1e-6);
}

TEST(Truths, OfTheOtherStudies) {
  using std::numbers::e;
  EXPECT_NEAR(detail(study("integral", pow2(15)), "truth"),
              8 * std::numbers::pi * std::numbers::pi / 15, 1e-12);
  // A shelf of 4 that is refilled daily has independent days, which cost 12, 11, 10, 9, 8 or 13.
  const auto [mean, variance] = simulation::StockModel{4, 4}.exact();
  EXPECT_NEAR(mean, 10.1, 1e-12);
  EXPECT_NEAR(variance, (103.7 - 10.1 * 10.1) / 20, 1e-10);
  const double saved = (std::pow(e - 1, 2) - e) / ((e * e - 1) / 2 - std::pow(e - 1, 2));
  const TestResult antithetic = study("antithetic", pow2(20));
  EXPECT_NEAR(detail(antithetic, "estimate"), saved, 1e-3);
  EXPECT_NEAR(detail(antithetic, "truth"), saved, 1e-3);
}

TEST(Studies, AreUnbiasedOnAnyRange) {
  for (const Range range : {words64, Range{0, 0xffffff}, Range{1, 1000003}, Range{0, 255}}) {
    const Report report =
        test(*sound_source(range, 2), {.battery = "simulation", .values = pow2(21)});
    for (const TestResult& result : report.results) {
      if (range.max < 0xffffff && result.verdict == TestVerdict::skipped) continue;
      EXPECT_LT(std::abs(result.statistic), 4.5) << result.spec << " " << range.max;
      EXPECT_NEAR(result.statistic * detail(result, "standard_error"),
                  detail(result, "estimate") - detail(result, "truth"), 1e-9);
      EXPECT_LT(detail(result, "interval_low"), detail(result, "estimate"));
    }
  }
}

TEST(Studies, AConstantStreamFailsThemAll) {
  for (const u64 value : {u64{0}, ~u64{0}}) {
    const Report report = test(*source_of(words64, [=] { return value; }),
                               {.battery = "simulation", .values = pow2(22)});
    for (const TestResult& result : report.results) {
      EXPECT_EQ(result.verdict, TestVerdict::fail) << result.spec << " " << value;
      EXPECT_TRUE(std::isfinite(result.statistic + result.log10_p)) << result.spec;
    }
  }
}

TEST(SlowStudies, R250FailsTheIsingModelAndNoOther) {
  const Report report =
      test(*make_generator("r250"), {.battery = "simulation", .values = pow2(28)});
  EXPECT_THAT(report.reason,
              HasSubstr("the specific heat of a spin of the 16×16 Ising model comes out as 1.4"));
  for (const TestResult& result : report.results)
    EXPECT_TRUE(result.test == "ising" || result.verdict == TestVerdict::pass) << result.spec;
}

}  // namespace
}  // namespace rngauge
