// The distribution of the number of ones in a word, and in groups of 2, 4, ... words. With
// neighbours=xor it sees neighbours that differ in too few or too many bits.
// Each weight is binomial, so their counts are multinomial.
// Source: TestU01's user guide, sstring_HammingWeight2, for the law of the weights.
#include "empirical/common/histogram.hpp"
#include "empirical/common/weight_levels.hpp"
#include "empirical/test.hpp"
#include "kernels/bit_counts.hpp"
#include "math/binomial.hpp"

namespace rngauge {
namespace {

/// Counts of weights. Where they can take few values they are counted in pairs, which halves the
/// increments and spreads them over more counters.
class WeightCounts {
 public:
  explicit WeightCounts(size_t bits)
      : side_(bits + 1), histogram_(is_paired() ? side_ * side_ : side_) {}

  void add(std::span<const u32> weights) {
    u32* counters = histogram_.counters_for(weights.size());
    if (!is_paired()) {
#pragma GCC unroll 8
      for (const u32 weight : weights) ++counters[weight / 2];
      return;
    }
    std::array<u32, piece_size / 2> cells;
    kernels::join_weight_pairs(weights, side_, cells.data());

#pragma GCC unroll 8
    for (size_t i = 0; i < weights.size() / 2; ++i) ++counters[cells[i]];
  }

  [[nodiscard]] bool empty() const { return histogram_.total() == 0; }
  [[nodiscard]] double bytes() const { return 20.0 * histogram_.size() + 48.0 * side_; }

  [[nodiscard]] std::vector<u64> counts() const {
    std::vector<u64> cells = histogram_.counts();
    if (!is_paired()) return cells;
    std::vector<u64> singles(side_);
    for (size_t first = 0; first < side_; ++first) {
      for (size_t second = 0; second < side_; ++second) {
        singles[first] += cells[first * side_ + second];
        singles[second] += cells[first * side_ + second];
      }
    }
    return singles;
  }

  void keep(Archive& archive) { archive(histogram_); }

  void sum(Sums& sums) { sums(histogram_); }

 private:
  [[nodiscard]] bool is_paired() const { return side_ <= 129; }

  u32 side_;
  Histogram histogram_;
};

class HammingWeight final : public Test {
 public:
  HammingWeight(Params& params, const Domain& domain)
      : view_(params, domain, 64), depth_(params.integer("levels", 6, 1, 12)), levels_(depth_) {
    for (size_t level = 0; level < depth_; ++level) counts_.emplace_back(view_.bits() << level);
  }

  void add(const Block& block) override {
    view_.read(block, [&](std::span<const u64> fields) {
      levels_.add(fields,
                  [&](size_t level, std::span<const u32> weights) { counts_[level].add(weights); });
    });
  }

  RawResult result(bool /*is_last*/) override {
    Strongest strongest;
    for (size_t level = 0; level < depth_ && !counts_[level].empty(); ++level) {
      const std::optional<Fit> fit =
          fit_pooled(counts_[level].counts(), fair_binomial(view_.bits() << level));
      if (!fit) continue;
      strongest.add(fit_result(
          *fit, "the numbers of ones in " + WeightLevels::name(view_, level),
          [](const Fit::Cell& cell) { return "a count of " + cell_span(cell.first, cell.last); }));
    }
    return strongest.empty() ? needs_values(view_.values_for(64)) : strongest.result();
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p19 + counts_.back().bytes(),
            .nanoseconds_a_value = 0.6 / view_.values_for(1)};
  }

  void keep(Archive& archive) override {
    archive(view_, levels_);
    archive.each(counts_);
  }

  void sum(Sums& sums) override { sums(counts_); }

 private:
  BitView view_;
  size_t depth_;
  WeightLevels levels_;
  std::vector<WeightCounts> counts_;
};

}  // namespace

extern const TestKind hamming_weight_test{
    .name = "hamming-weight",
    .group = Group::bits,
    .summary = "the number of ones in words and groups of words",
    .endangers = "spin models, random walks and other sums of bits",
    .basis = cell_counts_basis,
    .catches = "lcg69069",
    .make = make_test<HammingWeight>};

}  // namespace rngauge
