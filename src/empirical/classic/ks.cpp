// Kolmogorov-Smirnov: the largest distance between the empirical distribution function of the first
// `sample` values and the range's own staircase. Catches smooth bias, and a fit that is too close.
// The p-value is that of the continuous law, which is conservative for a coarse range. The verdict
// rests on the Dvoretzky-Kiefer-Wolfowitz inequality with Massart's constant, valid for any range.
// Source: TestU01's ProbDist guide, gofs_KS.
#include <cmath>

#include "empirical/common/count_result.hpp"
#include "empirical/common/sample.hpp"
#include "empirical/test.hpp"
#include "kernels/sort.hpp"
#include "math/bounds.hpp"
#include "math/edf_laws.hpp"

namespace rngauge {
namespace {

class KolmogorovSmirnov final : public Test {
 public:
  KolmogorovSmirnov(Params& params, const Domain& domain)
      : domain_(domain),
        step_(static_cast<double>(1 / domain.size())),
        sample_(params.integer("sample", pow2(20), 5, pow2(24))),
        given_(sample_.capacity()),
        has_law_(domain.law() != nullptr),
        coarsest_(has_law_ ? domain.match_chance() : step_) {}

  void add(const Block& block) override {
    sample_.take(block.values);
    std::vector<u64> shares;
    for (const Given& given : block.given) {
      shares.push_back(
          static_cast<u64>((has_law_ ? (given.middle + 0.5) * 0x1p-32 : given.number) * 0x1p62));
    }
    given_.take(std::span<const u64>(shares));
  }

  [[nodiscard]] bool is_full() const override { return sample_.is_full(); }

  RawResult result(bool /*is_last*/) override {
    if (sample_.size() < 5) return needs_values(5);
    const std::span<u64> values = sample_.elements();
    kernels::sort(values);
    const auto n = static_cast<double>(values.size());
    double d = 0;
    double where = 0;
    double share_below = 0;
    u64 last_below = 0;
    for (size_t i = 0; i < values.size(); ++i) {
      const double u = static_cast<double>(values[i]) * step_;
      const double share = static_cast<double>(i) / n;
      const double excess = share + 1 / n - (u + step_);
      if (std::max(excess, u - share) <= d) continue;
      d = std::max(excess, u - share);
      where = d == excess ? u + step_ : u;
      share_below = d == excess ? share + 1 / n : share;
      last_below = d == excess ? values[i] : values[i] - 1;
    }
    // Ties would swell the distance of coarse numbers from a continuous law.
    const double shown =
        given_.size() > 0 && coarsest_ * std::sqrt(n) <= 0.1 ? given_distance() : d;
    Strongest strongest;
    strongest.add({.statistic = shown,
                   .log_p = log_kolmogorov_upper(shown, values.size()),
                   .log_bound = log_union(-2 * n * d * d, 2),
                   .flaw = count_flaw(domain_.span_text(0, last_below), std::round(share_below * n),
                                      n, where),
                   .values_used = values.size()});
    // A step of the range and one of the sample are granted, which covers ties and a finite n.
    strongest.add_evidence(log_kolmogorov_limit_lower((d + step_ + 1 / n) * std::sqrt(n)),
                           {.kind = FlawKind::too_even,
                            .subject = "the values",
                            .part = "D",
                            .observed = d,
                            .expected = 0.87 / std::sqrt(n)});
    return strongest.result();
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 16.0 * sample_.capacity(),
            .nanoseconds_a_value = 0,
            .nanoseconds_once = 20.0 * sample_.capacity()};
  }

  void keep(Archive& archive) override { archive(sample_, given_); }

 private:
  /// Of the user's own numbers, from the continuous law.
  double given_distance() {
    const std::span<u64> shares = given_.elements();
    kernels::sort(shares);
    const auto n = static_cast<double>(shares.size());
    double d = 0;
    for (size_t i = 0; i < shares.size(); ++i) {
      const double gap = static_cast<double>(shares[i]) * 0x1p-62 - static_cast<double>(i) / n;
      d = std::max({d, gap, 1 / n - gap});
    }
    return d;
  }

  Domain domain_;
  double step_;
  Sample<u64> sample_;
  Sample<u64> given_;  // shares of the law, times 2^62
  bool has_law_;
  double coarsest_;
};

}  // namespace

extern const TestKind ks_test{
    .name = "ks",
    .group = Group::classic,
    .summary = "Kolmogorov–Smirnov distance from the uniform distribution",
    .endangers = "sampling by inversion, and estimates of error",
    .basis = {BoundBasis::Kind::bounded,
              "the Dvoretzky–Kiefer–Wolfowitz inequality; a fit that is too close rests on the "
              "limit law with a margin"},
    .catches = "modulo(chacha8,n=0.4*2^32)",
    .make = make_test<KolmogorovSmirnov>};

}  // namespace rngauge
