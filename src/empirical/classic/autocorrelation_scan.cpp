// The strongest autocorrelation over lags 1 to `lags`. Catches dependence at a lag not known in
// advance. The lags' correlations are nearly independent normals, which gives the p-value; the
// verdict rests on the bound in lagged_products.hpp, times the number of lags.
// Source: Rossetti, Simulation Modeling using the Kotlin Simulation Library, B.6.4.
#include "empirical/common/given_sums.hpp"
#include "empirical/common/lagged_products.hpp"
#include "empirical/common/sample.hpp"
#include "empirical/test.hpp"
#include "kernels/arithmetic.hpp"
#include "math/tails.hpp"
#include "stream/windows.hpp"

namespace rngauge {
namespace {

class AutocorrelationScan final : public Test {
 public:
  AutocorrelationScan(Params& params, const Domain& domain)
      : domain_(domain), sums_(params.integer("lags", 64, 1, 4096)), overlaps_(sums_.size()) {}

  void add(const Block& block) override {
    const size_t lags = sums_.size();
    count_ += block.values.size();
    given_.take(block.given);
    overlaps_.add(unblurred(domain_, block, middles_), [&](std::span<const u32> window) {
      if (sums_[0].pairs == 0) add_head(window.first(lags));
      for_each_piece(window.subspan(lags), [&](std::span<const u32> later) {
        const u64 sum_later = kernels::sum(later);
        const u128 squares_later = kernels::dot(later, later.data());
        u64 sum_earlier = sum_later;
        u128 squares_earlier = squares_later;
        for (size_t lag = 1; lag <= lags; ++lag) {
          const u32* earlier = later.data() - lag;
          sum_earlier = sum_earlier + earlier[0] - earlier[later.size()];
          squares_earlier = squares_earlier + u128{earlier[0]} * earlier[0] -
                            u128{earlier[later.size()]} * earlier[later.size()];
          LaggedProducts& sums = sums_[lag - 1];
          sums.pairs += later.size();
          sums.sum_a += sum_earlier;
          sums.sum_b += sum_later;
          sums.squares_a += squares_earlier;
          sums.squares_b += squares_later;
          sums.sum_ab += kernels::dot(later, earlier);
        }
      });
    });
  }

  RawResult result(bool /*is_last*/) override {
    constexpr u64 least_pairs = 500;
    if (sums_.back().pairs < least_pairs) return needs_values(sums_.size() + least_pairs);
    const auto worst =
        std::max_element(sums_.begin(), sums_.end(), [&](const auto& a, const auto& b) {
          return std::abs(a.mean_product(domain_)) < std::abs(b.mean_product(domain_));
        });
    const u64 lag = worst - sums_.begin() + 1;
    const std::span<const Given> given = given_.elements();
    GivenSums own;
    if (given.size() == count_) own.add(given.first(count_ - lag), given.subspan(lag));
    const double r = given.size() == count_ ? own.pearson() : worst->pearson();
    return {.statistic = r,
            .log_p = log_least_of(log_pearson_two_sided(r, worst->pairs), sums_.size()),
            .log_bound = log_union(worst->log_bound(domain_), sums_.size()),
            .flaw = correlation_flaw(lag, worst->mean_product(domain_), r),
            .details = {{"lag", lag}}};
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p19 + (domain_.has_integers() ? 0 : given_.bytes()),
            .nanoseconds_a_value = 0.06 * sums_.size()};
  }

  void keep(Archive& archive) override { archive(sums_, overlaps_, given_, count_); }

  void sum(Sums& sums) override { sums(sums_, count_); }

 private:
  /// The pairs that lie wholly before the first value that has a partner at every lag.
  void add_head(std::span<const u32> head) {
    for (size_t lag = 1; lag < head.size(); ++lag) {
      sums_[lag - 1].add(head.first(head.size() - lag), head.subspan(lag));
    }
  }

  Domain domain_;
  std::vector<LaggedProducts> sums_;
  Overlaps<u32> overlaps_;
  std::vector<u32> middles_;
  Sample<Given> given_{pow2(18)};  // r is that of the user's own numbers as long as they all fit
  u64 count_ = 0;
};

}  // namespace

extern const TestKind autocorrelation_scan_test{
    .name = "autocorrelation-scan",
    .group = Group::classic,
    .summary = "the strongest correlation over many lags",
    .endangers = "time series, queues and error estimates",
    .basis = {BoundBasis::Kind::bounded,
              "an exponential inequality for sums of products, summed over the lags"},
    .catches = "lcg(a=5,c=1,m=2^32)",
    .make = make_test<AutocorrelationScan>};

}  // namespace rngauge
