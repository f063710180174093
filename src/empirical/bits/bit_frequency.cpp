// The share of ones at each bit position. Catches a stuck or biased bit.
// Each count is binomial: its exact tails are corrected for the number of positions.
// Source: frequency.c of NIST's program for SP 800-22, applied to each position.
#include <cmath>

#include "empirical/test.hpp"
#include "kernels/bit_counts.hpp"
#include "math/binomial_tails.hpp"
#include "math/bounds.hpp"
#include "math/tails.hpp"
#include "stream/bit_view.hpp"

namespace rngauge {
namespace {

class BitFrequency final : public Test {
 public:
  BitFrequency(Params& params, const Domain& domain) : view_(params, domain, 64) {}

  void add(const Block& block) override {
    // Adjoining pieces of the block itself are counted together, since each count has a cost to
    // end.
    std::span<const u64> pending;
    view_.read(block, [&](std::span<const u64> fields) {
      count_ += fields.size();
      if (fields.data() == block.high_words.data() + pending.size()) {
        pending = block.high_words.first(pending.size() + fields.size());
      } else {
        kernels::count_bit_positions(fields, ones_);
      }
    });
    kernels::count_bit_positions(pending, ones_);
  }

  RawResult result(bool /*is_last*/) override {
    constexpr u64 least_words = 20;
    if (count_ < least_words) return needs_values(view_.values_for(least_words));
    const auto n = static_cast<double>(count_);
    const auto majority = [&](int bit) { return std::max(ones_[bit], count_ - ones_[bit]); };
    int worst = 0;
    for (int bit = 0; bit < view_.bits(); ++bit) {
      worst = majority(bit) >= majority(worst) ? bit : worst;
    }
    const double z = (2.0 * ones_[worst] - n) / std::sqrt(n);
    const double log_p = Binomial{n, 0.5}.log_doubled(static_cast<double>(majority(worst)));
    const std::string name = view_.name(worst, 1);
    RawResult raw{
        .statistic = z,
        .log_p = log_least_of(log_p, view_.bits()),
        .log_bound = log_union(log_p, view_.bits()),
        .flaw = {.kind = majority(worst) == count_ ? FlawKind::stuck_bit : FlawKind::bit_share,
                 .subject = name,
                 .identity = {{"bit", worst}},
                 .observed = ones_[worst] / n,
                 .expected = 0.5},
        .details = {{"bit", worst}}};
    if (view_.is_whole_wide_value()) {
      raw.watched = {.kind = "bias",
                     .subject = "a 1 in any one bit",
                     .trials = n,
                     .chance = 0.5,
                     .weight = 0.5 / view_.bits()};
    }
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p16, .nanoseconds_a_value = 0.3};
  }

  void keep(Archive& archive) override { archive(view_, ones_, count_); }

  void sum(Sums& sums) override { sums(ones_, count_); }

 private:
  BitView view_;
  std::array<u64, 64> ones_{};
  u64 count_ = 0;
};

}  // namespace

extern const TestKind bit_frequency_test{
    .name = "bit-frequency",
    .group = Group::bits,
    .summary = "the share of ones at each bit position",
    .endangers = "masks, remainders and coin flips that use this bit",
    .basis = {BoundBasis::Kind::exact, "binomial tails, summed over all that was counted"},
    .catches = "randu",
    .make = make_test<BitFrequency>,
    .weight = 4};

}  // namespace rngauge
