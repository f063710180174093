// How many draws it takes to see every coupon. Catches outcomes that come too regularly or stay
// away. Multinomial, with the chances of the occupancy problem. A collection is given up after 16
// draws for each coupon and counted as that long, so that no stream can hold the test up.
// Source: TestU01's user guide, sknuth_CouponCollector, after Knuth.
#include "empirical/test.hpp"
#include "math/occupancy.hpp"
#include "stream/bit_view.hpp"

namespace rngauge {
namespace {

class Coupon final : public Test {
 public:
  Coupon(Params& params, const Domain& domain) : view_(params, domain, 3, 6) {}

  void add(const Block& block) override {
    view_.read(block, [&](std::span<const u64> coupons) {
      const u64 all = low_mask(coupons_);
      const size_t longest = counts_.size() - 1;
      u64 seen = seen_;
      size_t draws = draws_;
      for (const u64 coupon : coupons) {
        seen |= u64{1} << coupon;
        if (++draws < longest && seen != all) continue;
        ++counts_[draws];
        seen = draws = 0;
      }
      seen_ = seen;
      draws_ = draws;
      total_draws_ += static_cast<double>(coupons.size());
    });
  }

  RawResult result(bool /*is_last*/) override {
    std::vector<double> chances(counts_.size());
    Occupancy occupancy(coupons_);
    for (size_t draws = 1; draws + 1 < chances.size(); ++draws) {
      chances[draws] = occupancy.chances()[coupons_ - 1] / coupons_;
      occupancy.draw();
    }
    chances.back() = 1 - occupancy.chances().back();
    const std::optional<Fit> fit = fit_pooled(counts_, chances);
    // By draws and not by collections, since the few streams that finish enough soonest are no fair
    // sample.
    const double needed = std::max(least_collections, values_to_pool(chances)) * coupons_ *
                          (view_.bits() + 1) * for_cut_ends(streams_);
    if (!fit || total_draws_ < needed) return needs_values(view_.values_for(needed));
    return fit_result(*fit, fmt::format("the waits to see every pattern of {}", view_.name()),
                      [&](const Fit::Cell& cell) {
                        return "a wait of " + cell_span(std::max<u64>(cell.first, coupons_),
                                                        cell.last, counts_.size() - 1);
                      });
  }

  void keep(Archive& archive) override { archive(view_, counts_, seen_, draws_, total_draws_); }

  void sum(Sums& sums) override { sums(counts_, total_draws_, streams_); }

 private:
  static constexpr double least_collections = 50;

  BitView view_;
  int coupons_ = 1 << view_.bits();
  std::vector<u64> counts_ = std::vector<u64>(16 * coupons_ + 1);
  u64 seen_ = 0;
  size_t draws_ = 0;
  double total_draws_ = 0;
  double streams_ = 1;
};

}  // namespace

extern const TestKind coupon_test{
    .name = "coupon",
    .group = Group::classic,
    .summary = "the coupon collector's waiting time",
    .endangers = "searches and randomised tests that must cover every case",
    .basis = cell_counts_basis,
    .catches = "additive",
    .make = make_test<Coupon>};

}  // namespace rngauge
