// Runs up and down. Catches trends and see-sawing. A tie counts as a step down, and the mean and
// variance are exact for the range; without ties they are (2n - 1) / 3 and (16n - 29) / 90.
// The p-value is the normal one. Peaks, two runs each, are a sum of independent indicators, so the
// verdict rests on Bernstein's inequality with steps of 2, or on the exact law where values are
// few.
// Source: the manual of the R package spgs, turningpoint.test; turns are one fewer than runs.
#include <cmath>

#include "empirical/common/runs_common.hpp"
#include "empirical/test.hpp"
#include "math/bounds.hpp"
#include "math/exact_laws.hpp"
#include "math/tails.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr u64 most_exact_steps = 1000;

/// The chance of each pattern of four steps, a set bit being a rise.
std::array<double, 16> pattern_chances(const Domain& domain) {
  std::array<double, 16> chances{};
  // First the chance of rises at the set bits and anything elsewhere; separate rises are
  // independent.
  for (unsigned pattern = 0; pattern < 16; ++pattern) {
    chances[pattern] = 1;
    for (unsigned rest = pattern; rest != 0; rest >>= std::countr_one(rest) + 1) {
      chances[pattern] *= chance_of_rise(domain, std::countr_one(rest) + 1);
    }
  }
  for (unsigned bit = 1; bit < 16; bit *= 2) {
    for (unsigned pattern = 0; pattern < 16; ++pattern) {
      if ((pattern & bit) == 0) chances[pattern] -= chances[pattern | bit];
    }
  }
  return chances;
}

class Runs final : public Test {
 public:
  Runs(Params& /*params*/, const Domain& domain)
      : last_(domain.last()), chances_(pattern_chances(domain)) {}

  void add(const Block& block) override {
    const std::span<const u64> values = block.values;
    if (count_.length < most_exact_steps && !values.empty()) {
      ties_ += kernels::count_equal(values.subspan(1), values.data()) +
               (previous_ == values.front() ? 1 : 0);
      previous_ = values.back();
    }
    steps_.add(block, count_);
  }

  RawResult result(bool /*is_last*/) override {
    if (count_.length < 19) return needs_values(20);
    // A turn is a change of direction. Turns more than two apart are independent.
    const auto chance_of_turns = [&](unsigned turns) {
      double chance = 0;
      for (unsigned pattern = 0; pattern < 16; ++pattern) {
        if (((pattern ^ pattern >> 1) & turns) == turns) chance += chances_[pattern];
      }
      return chance;
    };
    const auto streams = static_cast<double>(count_.streams);
    const double places = static_cast<double>(count_.length) - streams;
    const double p = chance_of_turns(0b001);
    const double mean = streams + places * p;
    const double variance = places * p * (1 - p) +
                            2 * (places - streams) * (chance_of_turns(0b011) - p * p) +
                            2 * (places - 2 * streams) * (chance_of_turns(0b101) - p * p);
    const auto runs = static_cast<double>(count_.runs);
    const double z = (runs - mean) / std::sqrt(variance);
    return {.statistic = z,
            .log_p = log_normal_two_sided(z),
            .log_bound = std::min(log_bernstein(std::abs(runs - mean) - 2 * streams, variance, 2),
                                  log_exact(z)),
            .flaw = {.kind = FlawKind::turns, .observed = runs, .expected = mean},
            .details = {{"runs", runs}, {"expected", mean}}};
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p12, .nanoseconds_a_value = 0.2};
  }

  void keep(Archive& archive) override { archive(ties_, previous_, steps_, count_); }

  void sum(Sums& sums) override { sums(count_); }

 private:
  /// Where the exact law is cheap and could matter; otherwise 0.
  [[nodiscard]] double log_exact(double z) const {
    if (std::abs(z) < 2.5 || count_.length >= most_exact_steps || count_.streams > 1) return 0;
    const u64 n = count_.length + 1;
    u64 runs = count_.runs;
    const u64 cells = last_ < most_exact_steps * most_exact_steps / (n * n) ? last_ + 1 : 0;
    // With its ties broken at random the order is a random one, and each tie moves two runs at
    // most.
    if (cells == 0)
      runs = z < 0 ? std::min(runs + 2 * ties_, n - 1) : runs - std::min(runs - 1, 2 * ties_);
    const LogTails tails = up_down_runs_tails(runs, n, cells);
    return log_union(z < 0 ? tails.lower : tails.upper, 2);
  }

  u64 last_;
  u64 ties_ = 0;
  std::optional<u64> previous_;
  std::array<double, 16> chances_;
  Steps steps_;
  RunCount count_;
};

}  // namespace

extern const TestKind runs_test{
    .name = "runs",
    .group = Group::classic,
    .summary = "the number of runs up and down",
    .endangers = "shuffles, ranks and time series",
    .basis =
        {BoundBasis::Kind::bounded,
         "the exact law on few values, and Bernstein's inequality on the number of peaks on more"},
    .catches = "additive(n=2)",
    .make = make_test<Runs>,
    .weight = 3};

}  // namespace rngauge
