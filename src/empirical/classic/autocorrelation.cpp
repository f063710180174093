// Pearson's r of the series and its shift by one lag. Catches linear dependence at that lag.
// The p-value is Student's t; the verdict rests on the bound in lagged_products.hpp.
// Source: TestU01's user guide, svaria_SampleCorr, for a similar statistic.
#include "empirical/common/given_sums.hpp"
#include "empirical/common/lagged_products.hpp"
#include "empirical/test.hpp"
#include "math/tails.hpp"
#include "stream/windows.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class Autocorrelation final : public Test {
 public:
  Autocorrelation(Params& params, const Domain& domain)
      : domain_(domain),
        lag_(params.integer("lag", 1, 1, pow2(24))),
        pairs_(lag_),
        given_pairs_(lag_) {}

  void add(const Block& block) override {
    pairs_.add(unblurred(domain_, block, middles_),
               [&](std::span<const u32> a, std::span<const u32> b) { sums_.add(a, b); });
    given_pairs_.add(block.given,
                     [&](std::span<const Given> a, std::span<const Given> b) { given_.add(a, b); });
  }

  RawResult result(bool /*is_last*/) override {
    constexpr u64 least_pairs = 30;
    if (sums_.pairs < least_pairs) return needs_values(lag_ + least_pairs);
    const double r = given_.empty() ? sums_.pearson() : given_.pearson();
    return {.statistic = r,
            .log_p = log_pearson_two_sided(r, sums_.pairs),
            .log_bound = sums_.log_bound(domain_),
            .flaw = correlation_flaw(lag_, sums_.mean_product(domain_), r)};
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = (domain_.has_integers() ? 12.0 : 60.0) * lag_ + 0x1p12,
            .nanoseconds_a_value = 0.3};
  }

  void keep(Archive& archive) override { archive(pairs_, sums_, given_pairs_, given_); }

  void sum(Sums& sums) override { sums(sums_); }

 private:
  Domain domain_;
  u64 lag_;
  LaggedPairs<u32> pairs_;
  LaggedProducts sums_;
  std::vector<u32> middles_;
  LaggedPairs<Given> given_pairs_;
  GivenSums given_;
};

}  // namespace

extern const TestKind autocorrelation_test{
    .name = "autocorrelation",
    .group = Group::classic,
    .summary = "Pearson's correlation at one lag",
    .endangers = "time series, queues and error estimates",
    .basis = {BoundBasis::Kind::bounded, "an exponential inequality for sums of products"},
    .catches = "lcg(a=5,c=1,m=2^32)",
    .make = make_test<Autocorrelation>};

}  // namespace rngauge
