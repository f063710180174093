// The lengths of runs up, or down. Catches order relations among neighbours.
// The value that ends a run is thrown away, which makes the runs independent and their counts
// multinomial: a run is r or longer with chance C(N, r) / N^r.
// Source: TestU01's user guide, sknuth_RunIndep, after Knuth.
#include "empirical/common/runs_common.hpp"
#include "empirical/test.hpp"

namespace rngauge {
namespace {

class RunLengths final : public Test {
 public:
  RunLengths(Params& params, const Domain& domain)
      : domain_(domain),
        is_down_(params.choice("direction", {"up", "down"}) == 1),
        steps_(is_down_) {}

  void add(const Block& block) override {
    values_ += block.values.size();
    steps_.add(block, [&](u64 word, int bits) {
      int at = skip_;
      u64 steps = steps_so_far_;
      while (at < bits) {
        const int ones = std::countr_one(word >> at);
        at += ones;
        steps += ones;
        if (at >= bits) break;
        ++counts_[std::min<u64>(steps, longest - 1)];
        steps = 0;
        at += 2;  // past the step that ended the run, and the step from the value thrown away
      }
      skip_ = at - bits;
      steps_so_far_ = steps;
    });
  }

  RawResult result(bool /*is_last*/) override {
    std::array<double, longest> chances{};
    for (int length = 1; length <= longest; ++length) {
      chances[length - 1] = chance_of_rise(domain_, length) -
                            (length < longest ? chance_of_rise(domain_, length + 1) : 0);
    }
    const std::optional<Fit> fit = fit_pooled(counts_, chances);
    // On fewer, the statistic has too few values for its p-value to hold.
    const double least_values = 500 * for_cut_ends(streams_);
    if (static_cast<double>(values_) < least_values) return needs_values(least_values);
    if (!fit) return skipped_by_chance("needs 40 runs or more");
    return fit_result(*fit, is_down_ ? "the lengths of runs down" : "the lengths of runs up",
                      [](const Fit::Cell& cell) {
                        return "a length of " + cell_span(cell.first + 1, cell.last + 1, longest);
                      });
  }

  void keep(Archive& archive) override { archive(steps_, counts_, values_, skip_, steps_so_far_); }

  void sum(Sums& sums) override { sums(counts_, values_, streams_); }

 private:
  static constexpr int longest = 16;

  Domain domain_;
  bool is_down_;
  Steps steps_;
  std::array<u64, longest> counts_{};
  u64 values_ = 0;
  double streams_ = 1;
  int skip_ = 0;
  u64 steps_so_far_ = 0;
};

}  // namespace

extern const TestKind run_lengths_test{.name = "run-lengths",
                                       .group = Group::classic,
                                       .summary = "Knuth's test of the lengths of runs",
                                       .endangers = "shuffles, ranks and time series",
                                       .basis = cell_counts_basis,
                                       .catches = "additive",
                                       .make = make_test<RunLengths>};

}  // namespace rngauge
