// Counts the values in bins that halve towards each end of the range, down to 2^-depth. With
// --distribution these are the distribution's tails. Catches tails that are cut off or too heavy.
// Multinomial, with each bin's exact chance for the range and sparse bins pooled.
#include <array>
#include <bit>
#include <cmath>

#include "empirical/common/count_result.hpp"
#include "empirical/test.hpp"
#include "math/bounds.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class Tails final : public Test {
 public:
  Tails(Params& params, const Domain& domain)
      : domain_(domain),
        depth_(params.small_integer("depth", domain.is_rounded() ? 20 : 28, 2, 31)),
        counts_(2 * depth_) {
    double below = 0;
    for (int bin = 1; bin <= 2 * depth_; ++bin) {
      edges_.push_back(bin <= depth_ ? pow2(31 - depth_ + bin)
                                     : pow2(32) - (bin < 2 * depth_ ? pow2(31 + depth_ - bin) : 0));
      const auto next = static_cast<double>(domain.chance_below(edges_.back()));
      chances_.push_back(next - std::exchange(below, next));
    }
  }

  void add(const Block& block) override {
    // The run of equal leading bits says how far out a value is, and the bit itself at which end.
    std::array<u64, 66> runs{};
    for (const u32 u : block.uniforms) {
      const u32 side = u >> 31;
      ++runs[2 * std::countl_zero(u ^ (0 - side)) + side];
    }
    for (int run = 1; run <= 32; ++run) {
      counts_[depth_ - std::min(run, depth_)] += runs[2 * run];
      counts_[depth_ + std::min(run, depth_) - 1] += runs[2 * run + 1];
    }
    count_ += block.uniforms.size();
  }

  RawResult result(bool /*is_last*/) override {
    const std::optional<Fit> fit = fit_pooled(counts_, chances_);
    if (!fit) return needs_values(values_to_pool(chances_));
    Strongest strongest;
    const auto name = [&](size_t first, size_t last) {
      return domain_.uniforms_text(first == 0 ? 0 : edges_[first - 1], edges_[last]);
    };
    strongest.add(values_fit_result(
        *fit, count_, [&](const Fit::Cell& cell) { return name(cell.first, cell.last); }));
    // Pooling hides a few values where none should be.
    for (const int bin : {0, 2 * depth_ - 1}) {
      strongest.add_evidence(
          chances_[bin] > 0 ? log_excess_bound(counts_[bin], count_, chances_[bin]) : 0,
          count_flaw(name(bin, bin), counts_[bin], count_, chances_[bin]));
    }
    return strongest.result();
  }

  void keep(Archive& archive) override { archive(counts_, count_); }

  void sum(Sums& sums) override { sums(counts_, count_); }

 private:
  Domain domain_;
  int depth_;
  std::vector<u64> counts_;
  std::vector<u64> edges_;  // the upper one of each bin
  std::vector<double> chances_;
  u64 count_ = 0;
};

}  // namespace

extern const TestKind tails_test{.name = "tails",
                                 .group = Group::classic,
                                 .summary = "the frequency of values near the two ends",
                                 .endangers = "rare events, risk and reliability estimates",
                                 .basis = cell_counts_basis,
                                 .catches = "modulo(chacha8,n=0.4*2^32)",
                                 .make = make_test<Tails>};

}  // namespace rngauge
