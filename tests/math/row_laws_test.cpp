// Each law against a count over every order or every subset.
#include "math/row_laws.hpp"

#include <bit>
#include <numeric>

#include "support.hpp"

namespace rngauge {
namespace {

void expect_law(const Chances& law, std::map<size_t, double> counts) {
  double total = 0;
  for (const auto& [score, count] : counts) total += count;
  ASSERT_LT(counts.rbegin()->first, law.size());
  for (size_t score = 0; score < law.size(); ++score)
    EXPECT_NEAR(law[score], counts[score] / total, 1e-12) << score;
}

TEST(RowLaws, OfOrdersAgreeWithBruteForce) {
  for (size_t n = 2; n <= 7; ++n) {
    std::array<std::map<size_t, double>, 4> counts;
    std::vector<size_t> order(n);
    std::iota(order.begin(), order.end(), 0);
    do {
      std::array<size_t, 4> scores{0, 0, 1, 0};
      for (size_t i = 0; i < n; ++i) {
        scores[0] += order[i] == i ? 1 : 0;
        scores[1] += i > 0 && order[i] == order[i - 1] + 1 ? 1 : 0;
        scores[2] += i > 0 && order[i] < order[i - 1] ? 1 : 0;
        size_t next = order[i];
        while (next > i) next = order[next];
        scores[3] += next == i ? 1 : 0;
      }
      for (size_t i = 0; i < 4; ++i) ++counts[i][scores[i]];
    } while (std::next_permutation(order.begin(), order.end()));
    expect_law(fixed_point_law(n), counts[0]);
    expect_law(succession_law(n), counts[1]);
    expect_law(rising_sequence_law(n), counts[2]);
    expect_law(cycle_law(n), counts[3]);
  }
}

TEST(RowLaws, OfSubsetsAgreeWithBruteForce) {
  for (int k = 1; k <= 10; ++k) {
    std::map<size_t, double> marked;
    std::map<size_t, double> consecutive;
    for (unsigned set = 0; set < 1024; ++set) {
      if (std::popcount(set) != k) continue;
      ++marked[std::popcount(set & 7)];
      ++consecutive[std::popcount(set & set >> 1)];
    }
    expect_law(hypergeometric_law(10, 3, k), marked);
    expect_law(consecutive_law(10, k), consecutive);
  }
}

TEST(RowLaws, AddUpToOneForTheLargestDeck) {
  for (const Chances& law :
       {fixed_point_law(16384), succession_law(16384), rising_sequence_law(4096), cycle_law(16384)})
    EXPECT_NEAR(std::accumulate(law.begin(), law.end(), 0.0), 1, 1e-9);
}

TEST(RowLaws, TheBoundOnATotalIsChernoffs) {
  const Chances coin{0.7, 0.3};
  for (const double heads : {0, 100, 250, 400, 900, 1000}) {
    const auto part = [](double share, double chance) {
      return share > 0 ? share * std::log(share / chance) : 0;
    };
    const double exponent = 1000 * (part(heads / 1000, 0.3) + part(1 - heads / 1000, 0.7));
    EXPECT_NEAR(log_total_bound(coin, 1000, heads), -exponent, 1e-3) << heads;
  }
}

}  // namespace
}  // namespace rngauge
