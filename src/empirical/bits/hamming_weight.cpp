// The distribution of the number of ones in a word, and in groups of 2, 4, ... words. With
// neighbours=xor it sees neighbours that differ in too few or too many bits.
// Each weight is binomial, so their counts are multinomial.
// Source: L'Ecuyer and Simard, "Beware of linear congruential generators with multipliers of the
// form a = ±2^q ± 2^r" (1999).
#include "empirical/bits/weight_levels.hpp"
#include "empirical/histogram.hpp"
#include "empirical/test.hpp"
#include "math/binomial.hpp"

namespace rngauge {
namespace {

class HammingWeight final : public Test {
 public:
  HammingWeight(Params& params, const Domain& domain)
      : field_(params, domain, 64), depth_(params.integer("levels", 6, 1, 12)), levels_(depth_) {
    for (size_t level = 0; level < depth_; ++level) {
      histograms_.emplace_back((field_.bits() << level) + 1);
    }
  }

  void add(const Block& block) override {
    field_.read(block, [&](std::span<const u64> fields) {
      levels_.add(fields, [&](size_t level, std::span<const u32> weights) {
        u32* counters = histograms_[level].counters_for(weights.size());
        for (const u32 weight : weights) ++counters[weight / 2];
      });
    });
  }

  Outcome result(bool /*is_last*/) override {
    Strongest strongest;
    for (size_t level = 0; level < depth_ && histograms_[level].total() > 0; ++level) {
      const std::optional<Fit> fit =
          fit_pooled(histograms_[level].counts(), fair_binomial(histograms_[level].size() - 1));
      if (!fit) continue;
      strongest.add(fit_outcome(
          *fit, "the numbers of ones in " + WeightLevels::name(field_, level),
          [](const Fit::Cell& cell) { return "a count of " + cell_span(cell.first, cell.last); }));
    }
    return strongest.empty() ? needs_values(field_.values_for(64)) : strongest.result();
  }

  [[nodiscard]] Needs needs() const override {
    return {0x1p18 + 64.0 * histograms_.back().size(), 0.9 / field_.values_for(1)};
  }

 private:
  Field field_;
  size_t depth_;
  WeightLevels levels_;
  std::vector<Histogram> histograms_;
};

}  // namespace

extern const TestKind hamming_weight_test{
    .name = "hamming-weight",
    .group = Group::bits,
    .summary = "the number of ones in words and groups of words",
    .endangers = "spin models, random walks and other sums of bits",
    .tail = cell_counts_tail,
    .catches = "lcg69069",
    .make = make_test<HammingWeight>};

}  // namespace rngauge
