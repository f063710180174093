#include <numbers>

#include "math/binomial.hpp"
#include "math/bounds.hpp"
#include "math/edf_laws.hpp"
#include "math/multinomial.hpp"
#include "math/occupancy.hpp"
#include "math/tails.hpp"
#include "support.hpp"

namespace rngauge {
namespace {

void expect_close(double actual, double expected, double relative = 1e-9) {
  EXPECT_NEAR(actual, expected, relative * std::abs(expected));
}

// Expected values from mpmath at 40 digits.
TEST(Tails, MatchExactValuesFarBelowTheSmallestDouble) {
  expect_close(log_chi_square_upper(13.18, 9), -1.866725454938);
  expect_close(log_chi_square_upper(3000, 9), -1476.855130717);
  expect_close(log_chi_square_upper(70000, 65535), -76.20300818595);
  expect_close(log_chi_square_upper(200000, 65535), -30679.55469439);
  expect_close(log_normal_two_sided(-1.96), -2.99581647117);
  expect_close(log_normal_two_sided(50), -1254.138213959);
  expect_close(log_poisson_upper(10, 4), -4.811918526685);
  expect_close(log_poisson_upper(1000, 4), -4529.829813375);
  expect_close(log_poisson_lower(2, 32), -25.69921420534);
  expect_close(log_poisson_lower(10, 2000), -1939.090377958);
  expect_close(log_pearson_two_sided(0.1, 100), -1.132528920707);
  expect_close(log_pearson_two_sided(-0.9, 5000), -4154.546210168, 1e-4);
  expect_close(log_pearson_two_sided(0.004, 2e6), -17.98788950443, 1e-7);
}

TEST(Tails, LeastOfManyHasNoCancellation) {
  expect_close(log_least_of(std::log(0.05), 20), std::log(1 - std::pow(0.95, 20)));
  expect_close(log_least_of(-1000, 1e6), -1000 + std::log(1e6));
  expect_close(log_least_of(std::log(1e-17), 100), std::log(1e-15));
}

// Expected values from SciPy's kstwo.
TEST(Kolmogorov, MatchesSciPy) {
  const auto p = [](double d, u64 n) { return std::exp(log_kolmogorov_upper(d, n)); };
  expect_close(p(0.274, 10), 0.3715203845434957);
  expect_close(p(0.6, 10), 0.0005681672);
  expect_close(p(0.07, 5), 1);
  expect_close(p(0.15, 5), 0.9988);
  expect_close(p(0.1, 100), 0.2526927570063874);
  expect_close(p(0.25, 100), 5.408871776434847e-06);
  expect_close(p(0.02, 4000), 0.08043072865191048, 1e-6);
  EXPECT_NEAR(p(0.01, 20000), 0.03638603905248727, 1e-5);
  EXPECT_NEAR(p(0.004, 20000), 0.9048968240702959, 1e-5);
}

// The percentiles in Marsaglia and Marsaglia, "Evaluating the Anderson-Darling distribution"
// (2004).
TEST(AndersonDarling, MatchesPublishedPercentiles) {
  expect_close(std::exp(log_anderson_darling_upper(1.9329578327)), 0.10, 1e-7);
  expect_close(std::exp(log_anderson_darling_upper(2.492367)), 0.05, 1e-5);
  expect_close(std::exp(log_anderson_darling_upper(3.878125)), 0.01, 1e-5);
  EXPECT_NEAR(log_anderson_darling_upper(199.999) - log_anderson_darling_upper(200.001), 0.002,
              1e-4);
}

/// The exact chance, over all outcomes, that the bound is at most `level`.
double chance_of_alarm(u64 total, const std::vector<double>& chances, double level) {
  std::vector<u64> counts(chances.size());
  const std::function<double(size_t, u64, double)> sum = [&](size_t cell, u64 left,
                                                             double log_chance) {
    if (cell == counts.size()) {
      return fit_cells(counts, chances).log_bound <= std::log(level) ? std::exp(log_chance) : 0;
    }
    double alarms = 0;
    for (u64 count = cell + 1 == counts.size() ? left : 0; count <= left; ++count) {
      counts[cell] = count;
      alarms += sum(cell + 1, left - count,
                    log_chance + count * std::log(chances[cell]) - log_gamma(count + 1.0));
    }
    return alarms;
  };
  return sum(0, total, log_gamma(total + 1.0));
}

TEST(Multinomial, BoundHoldsInTheFarTailAtFiveValuesACell) {
  for (const double level : {1e-2, 1e-6, 1e-12}) {
    for (const double chance : {chance_of_alarm(25, {0.2, 0.2, 0.2, 0.2, 0.2}, level),
                                chance_of_alarm(100, {0.05, 0.15, 0.8}, level),
                                chance_of_alarm(1000, {0.5, 0.5}, level)}) {
      EXPECT_LE(chance, level);
      EXPECT_GE(chance, level * 1e-6) << "the bound says next to nothing";
    }
  }
}

TEST(Multinomial, TellsTheKindOfFlaw) {
  std::vector<u64> counts(1000, 100);
  EXPECT_EQ(fit_cells(counts).flaw, Fit::Flaw::too_even);
  EXPECT_LT(fit_cells(counts).log_bound, -1000);
  for (size_t i = 0; i < counts.size(); ++i) counts[i] = i % 2 == 0 ? 90 : 110;
  EXPECT_GT(fit_cells(counts).log_bound, -1);
  counts[7] = 190;
  EXPECT_EQ(fit_cells(counts).flaw, Fit::Flaw::one_cell);
  EXPECT_EQ(fit_cells(counts).worst.first, 7);
}

TEST(Multinomial, PoolsSparseCells) {
  const std::vector<double> chances{0.01, 0.04, 0.45, 0.45, 0.04, 0.01};
  const std::optional<Fit> fit = fit_pooled(std::vector<u64>{0, 10, 50, 30, 5, 5}, chances);
  ASSERT_TRUE(fit);
  EXPECT_EQ(fit->degrees_of_freedom, 1);
  EXPECT_NEAR(fit->chi_square, 4, 1e-12);  // 60 and 40, where 50 and 50 are expected
  EXPECT_FALSE(fit_pooled(std::vector<u64>{0, 0, 9, 9, 0, 0}, chances));
}

TEST(Bounds, HoldForTheExactBinomialTail) {
  const std::vector<double> chances = fair_binomial(200);
  expect_close(chances[100], 0.05634847900925642);
  double tail = 0;
  for (int heads = 200; heads > 100; --heads) {
    tail += chances[heads];
    EXPECT_GE(log_excess_bound(heads, 200, 0.5), std::log(tail) - 1e-9);
    EXPECT_LE(log_excess_bound(heads, 200, 0.5), std::log(tail) + 3);
    EXPECT_GE(log_hoeffding((2 * heads - 200) / std::sqrt(200)), std::log(2 * tail));
    EXPECT_GE(log_bernstein(heads - 100, 50, 0.5), std::log(2 * tail));
    EXPECT_GE(log_count_bound(heads, 100), std::log(tail));
  }
}

TEST(Occupancy, GivesThePokerOddsAndTheBirthdayMean) {
  Occupancy hand(10);
  for (int i = 0; i < 5; ++i) hand.draw();
  const std::vector<double> odds{0, 0.0001, 0.0135, 0.18, 0.504, 0.3024};  // Stirling numbers
  for (size_t i = 0; i < odds.size(); ++i) EXPECT_NEAR(hand.chances()[i], odds[i], 1e-15);
  expect_close(expected_collisions(23, 365), 23 - 365 * (1 - std::pow(364.0 / 365, 23)));
  expect_close(expected_collisions(1000, 0x1p64), 499500 * 0x1p-64);
}

}  // namespace
}  // namespace rngauge
