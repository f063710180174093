// Runs above and below the median of the range. Catches clustering and alternation.
// The law is conditional on the numbers above and below, so it holds for any range. The p-value
// is the normal one, and the verdict rests on the exact law. Half the number of runs is
// hypergeometric to within one, so on a long stream Bernstein's inequality takes its place.
// Source: the manual of the R package randtests, runs.test, after Wald and Wolfowitz.
#include <cmath>

#include "empirical/common/runs_common.hpp"
#include "empirical/test.hpp"
#include "math/bounds.hpp"
#include "math/exact_laws.hpp"
#include "math/tails.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class RunsMedian final : public Test {
 public:
  RunsMedian(Params& /*params*/, const Domain& domain) : median_(domain.last() / 2 + 1) {}

  void add(const Block& block) override {
    for_each_piece(block.values, [&](std::span<const u64> piece) {
      PieceMarks marks;
      kernels::mark_below(piece, median_, marks.data());
      for_each_word(marks, piece.size(), count_);
    });
  }

  RawResult result(bool /*is_last*/) override {
    const auto n = static_cast<double>(count_.length);
    const auto below = static_cast<double>(count_.marks);
    if (n < 20) return needs_values(20);
    if (std::min(below, n - below) < 2)
      return skipped_by_chance("needs 2 values on each side of the median");
    const double mean = 1 + 2 * below * (n - below) / n;
    const double variance = (mean - 1) * (mean - 2) / (n - 1);
    // Were the streams joined end to end, each joint would save one run or none.
    const auto doubt = static_cast<double>(count_.streams - 1) / 2;
    const double runs = static_cast<double>(count_.runs) - doubt;
    const double z = (runs - mean) / std::sqrt(variance);
    return {.statistic = z,
            .log_p = log_normal_two_sided(z),
            .log_bound = n <= 0x1p16 && std::abs(z) > 2.5 && doubt == 0
                             ? two_kind_runs_tails(runs, below, n - below).doubled()
                             : log_bernstein(std::abs(runs - mean) - 2 - doubt, variance, 2),
            .flaw = {.kind = FlawKind::crossings, .observed = runs, .expected = mean},
            .details = {{"runs", runs}, {"expected", mean}}};
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p12, .nanoseconds_a_value = 0.15};
  }

  void keep(Archive& archive) override { archive(count_); }

  void sum(Sums& sums) override { sums(count_); }

 private:
  u64 median_;
  RunCount count_;
};

}  // namespace

extern const TestKind runs_median_test{
    .name = "runs-median",
    .group = Group::classic,
    .summary = "the number of runs above and below the median",
    .endangers = "coin flips, random walks and streaks",
    .basis = {BoundBasis::Kind::bounded,
              "the exact law on up to 65,536 values, and Bernstein's inequality on more"},
    .catches = "lcg(a=5,c=1,m=2^32)",
    .make = make_test<RunsMedian>,
    .weight = 3};

}  // namespace rngauge
