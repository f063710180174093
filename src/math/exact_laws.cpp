#include "math/exact_laws.hpp"

#include <array>
#include <numeric>
#include <vector>

#include "math/big.hpp"
#include "math/tails.hpp"

namespace rngauge {
namespace {

/// A chance too small for a long double is given as a small one that is not.
double log_of(long double chance) {
  return std::min(0.0, static_cast<double>(std::log(std::max<long double>(chance, 1e-300))));
}

double log_of(const BigInt& count) {
  long exponent = 0;
  const double fraction = mpz_get_d_2exp(&exponent, count.get_mpz_t());
  return std::log(fraction) + static_cast<double>(exponent) * std::numbers::ln2;
}

using CellChances = std::vector<long double>;

/// By the number of runs. The largest value is put into each place of an order of the others.
CellChances runs_without_ties(u64 draws) {
  CellChances law(draws + 1);
  law[1] = 1;
  for (u64 n = 3; n <= draws; ++n) {
    for (u64 r = n - 1; r >= 1; --r) {
      law[r] = (r * law[r] + 2 * law[r - 1] + (r >= 2 ? (n - r) * law[r - 2] : 0)) / n;
    }
  }
  return law;
}

CellChances runs_with_ties(u64 draws, u64 cells) {
  // By the number of runs, and then by the last value: the chances after a rise and after a fall.
  std::vector<CellChances> rose(draws + 1, CellChances(cells));
  std::vector<CellChances> fell = rose;
  for (u64 last = 0; last < cells; ++last) {
    rose[1][last] = 1.0L * last / cells / cells;
    fell[1][last] = 1.0L * (cells - last) / cells / cells;
  }
  for (u64 n = 3; n <= draws; ++n) {
    for (u64 r = n - 1; r >= 1; --r) {
      long double below = 0;
      long double from = 0;
      for (u64 up = 0, down = cells - 1; up < cells; ++up, --down) {
        below += std::exchange(rose[r][up], below / cells) + fell[r - 1][up];
        from += fell[r][down] + rose[r - 1][down];
        fell[r][down] = from / cells;
      }
    }
  }
  CellChances law(draws + 1);
  for (u64 r = 1; r < draws; ++r) {
    for (u64 last = 0; last < cells; ++last) law[r] += rose[r][last] + fell[r][last];
  }
  return law;
}

}  // namespace

LogTails distinct_tails(u64 distinct, u64 draws, double cells) {
  // reach[j] is the chance of ever having seen i values with j repeats.
  const u64 repeats = draws - distinct;
  CellChances reach(repeats + 1);
  reach[0] = 1;
  long double fewer = 0;
  for (u64 i = 1; i <= distinct; ++i) {
    const long double was_new = 1 - (i - 1.0L) / cells;
    const long double again = i / static_cast<long double>(cells);
    long double before = 0;
    for (long double& chance : reach) chance = before = chance * was_new + before * again;
    if (i < distinct) fewer += reach.back() * again;
  }
  const long double more = std::accumulate(reach.begin(), reach.end() - 1, 0.0L) *
                           (1 - distinct / static_cast<long double>(cells));
  return {.lower = log_of(fewer + reach.back()), .upper = log_of(more + reach.back())};
}

LogTails up_down_runs_tails(u64 runs, u64 draws, u64 cells) {
  const CellChances law = cells == 0 ? runs_without_ties(draws) : runs_with_ties(draws, cells);
  const auto at = law.begin() + static_cast<i64>(runs);
  return {.lower = log_of(std::accumulate(law.begin(), at + 1, 0.0L)),
          .upper = log_of(std::accumulate(at, law.end(), 0.0L))};
}

LogTails two_kind_runs_tails(double runs, double first, double second) {
  // The ways to cut `count` things into so many runs.
  const auto log_cuts = [](double count, double pieces) {
    return pieces < 1 || pieces > count ? -1e9 : log_choose(count - 1, pieces - 1);
  };
  const double log_orders = log_choose(first + second, first);
  const auto log_at = [&](double r) {
    const double half = std::floor(r / 2);
    return log_sum(log_cuts(first, half) + log_cuts(second, r - half),
                   log_cuts(first, r - half) + log_cuts(second, half)) -
           log_orders;
  };
  const bool is_upper = runs > 1 + 2 * first * second / (first + second);
  const double log_seen = log_at(runs);
  double tail = log_seen;
  // An even and an odd count can differ much in chance, so they are taken in twos.
  for (i64 step = is_upper ? 1 : -1, r = static_cast<i64>(runs) + step;; r += 2 * step) {
    const double pair =
        log_sum(log_at(static_cast<double>(r)), log_at(static_cast<double>(r + step)));
    if (pair < tail - 38) break;
    tail = log_sum(tail, pair);
  }
  tail = std::min(tail, 0.0);
  const double other = log_of(std::exp(log_seen) - std::expm1(tail));
  return is_upper ? LogTails{other, tail} : LogTails{tail, other};
}

double log_inversions_lower(u64 inversions, std::span<const u64> group_sizes) {
  // The generating function is the product of (1 - q^n) / (1 - q^j), where the n-th value is the
  // j-th of its group.
  std::vector<BigInt> orders(inversions + 1);
  orders[0] = 1;
  u64 n = 0;
  double log_orders = 0;
  for (const u64 size : group_sizes) {
    for (u64 j = 1; j <= size; ++j) {
      log_orders += std::log(static_cast<double>(++n) / static_cast<double>(j));
      for (u64 k = inversions; k >= n; --k) orders[k] -= orders[k - n];
      for (u64 k = j; k <= inversions; ++k) orders[k] += orders[k - j];
    }
  }
  BigInt total = 0;
  for (const BigInt& count : orders) total += count;
  return std::min(0.0, log_of(total) - log_orders);
}

double log_longest_run_lower(u64 longest, u64 trials, double chance) {
  std::vector<double> by_run(longest + 1);  // given that none has been too long
  by_run[0] = 1;
  double log_chance = 0;
  for (u64 trial = 0; trial < trials; ++trial) {
    const double lost = by_run.back() * chance;
    log_chance += std::log1p(-lost);
    for (u64 run = longest; run > 0; --run) by_run[run] = by_run[run - 1] * chance / (1 - lost);
    by_run[0] = (1 - chance) / (1 - lost);
  }
  return log_chance;
}

}  // namespace rngauge
