// Pearson's r of the series and its shift by one lag. Catches linear dependence at that lag.
// The p-value is Student's t; the verdict rests on the bound in lagged_products.hpp.
// Source: Knuth, The Art of Computer Programming 2, 3.3.2 K.
#include "empirical/classic/lagged_products.hpp"
#include "empirical/test.hpp"
#include "kernels/arithmetic.hpp"
#include "math/tails.hpp"
#include "sources/windows.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class Autocorrelation final : public Test {
 public:
  Autocorrelation(Params& params, const Domain& domain)
      : domain_(domain), lag_(params.integer("lag", 1, 1, pow2(24))), pairs_(lag_) {}

  void add(const Block& block) override {
    pairs_.add(block.uniforms, [&](std::span<const u32> a, std::span<const u32> b) {
      sums_.pairs += a.size();
      sums_.sum_a += kernels::sum(a);
      sums_.sum_b += kernels::sum(b);
      sums_.sum_ab += kernels::dot(a, b.data());
      squares_a_ += kernels::dot(a, a.data());
      squares_b_ += kernels::dot(b, b.data());
    });
  }

  Outcome result(bool /*is_last*/) override {
    constexpr u64 least_pairs = 30;
    if (sums_.pairs < least_pairs) return needs_values(lag_ + least_pairs);
    const auto centred = [&](u128 products, u128 a, u128 b) {
      return static_cast<long double>(products) -
             static_cast<long double>(a) * static_cast<long double>(b) / sums_.pairs;
    };
    const long double spread = centred(squares_a_, sums_.sum_a, sums_.sum_a) *
                               centred(squares_b_, sums_.sum_b, sums_.sum_b);
    const long double covariance = centred(sums_.sum_ab, sums_.sum_a, sums_.sum_b);
    const double r =
        spread > 0 ? std::clamp(static_cast<double>(covariance / std::sqrt(spread)), -1.0, 1.0) : 0;
    return {.statistic = r,
            .log_p = log_pearson_two_sided(r, sums_.pairs),
            .log_bound = sums_.log_bound(domain_),
            .finding = correlation_finding(lag_, sums_.correlation(domain_))};
  }

  [[nodiscard]] Needs needs() const override { return {12.0 * lag_ + 0x1p12, 0.3}; }

 private:
  Domain domain_;
  u64 lag_;
  LaggedPairs<u32> pairs_;
  LaggedProducts sums_;
  u128 squares_a_ = 0;
  u128 squares_b_ = 0;
};

}  // namespace

extern const TestKind autocorrelation_test{
    .name = "autocorrelation",
    .group = Group::classic,
    .summary = "Pearson's correlation at one lag",
    .endangers = "time series, queues and error estimates",
    .tail = {Tail::Basis::bounded, "an exponential inequality for sums of products"},
    .catches = "lcg(a=5,c=1,m=2^32)",
    .make = make_test<Autocorrelation>};

}  // namespace rngauge
