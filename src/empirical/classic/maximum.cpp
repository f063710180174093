// Maximum-of-t: the largest value of each disjoint tuple. Catches large values that cluster or
// avoid each other. Multinomial: the maximum is below an edge with the t-th power of one's chance.
// Source: TestU01's user guide, sknuth_MaxOft, after Knuth.
#include <cmath>
#include <numeric>

#include "empirical/test.hpp"
#include "stream/windows.hpp"

namespace rngauge {
namespace {

class Maximum final : public Test {
 public:
  Maximum(Params& params, const Domain& domain)
      : domain_(domain), length_(params.integer("length", 8, 2, 256)), tuples_(length_) {
    double below = 0;
    for (u64 edge = 1; edge <= counts_.size(); ++edge) {
      const double next =
          std::pow(static_cast<double>(domain.chance_below(edge << (32 - bits))), length_);
      chances_.push_back(next - below);
      below = next;
    }
  }

  void add(const Block& block) override {
    tuples_.add(block.uniforms, [&, length = length_](std::span<const u32> uniforms) {
      for (size_t at = 0; at < uniforms.size(); at += length) {
        u32 largest = 0;
        for (const u32 u : uniforms.subspan(at, length)) largest = std::max(largest, u);
        ++counts_[largest >> (32 - bits)];
      }
    });
  }

  RawResult result(bool /*is_last*/) override {
    const std::optional<Fit> fit = fit_pooled(counts_, chances_);
    // With barely enough for two cells, the statistic has too few values for its p-value to hold.
    const double needed = 3 * values_to_pool(chances_);
    const auto tuples =
        static_cast<double>(std::accumulate(counts_.begin(), counts_.end(), u64{0}));
    if (!fit || tuples < needed) return needs_values(needed * length_);
    return fit_result(
        *fit, fmt::format("the maxima of {} values in a row", length_), [&](const Fit::Cell& cell) {
          return domain_.uniforms_text(cell.first << (32 - bits), (cell.last + 1) << (32 - bits));
        });
  }

  void keep(Archive& archive) override { archive(tuples_, counts_); }

  void sum(Sums& sums) override { sums(counts_); }

 private:
  static constexpr int bits = 9;

  Domain domain_;
  size_t length_;
  Groups<u32> tuples_;
  std::vector<u64> counts_ = std::vector<u64>(pow2(bits));
  std::vector<double> chances_;
};

}  // namespace

extern const TestKind maximum_test{.name = "maximum",
                                   .group = Group::classic,
                                   .summary = "Knuth's maximum-of-t",
                                   .endangers = "extreme values and reliability studies",
                                   .basis = cell_counts_basis,
                                   .catches = "additive",
                                   .make = make_test<Maximum>};

}  // namespace rngauge
