// Anderson-Darling: a distance from the uniform distribution that weights the two ends, on the
// first `sample` values. Catches bias in the tails, and a fit that is too close.
// Each value stands at the middle of its step. That inflates A^2 by about n ln(N) / N^2 for a range
// of N, so the sample is held to N^2 / 1000 and ranges below 1,000 are skipped. The p-value is the
// limit law's. Its tails fall as e^-z and e^(-pi^2 / 8z); the verdict grants a tenth of each rate.
// Source: TestU01's ProbDist guide, gofs_AndersonDarling and fdist_AndersonDarling.
#include <cmath>
#include <numbers>

#include "empirical/common/sample.hpp"
#include "empirical/test.hpp"
#include "kernels/sort.hpp"
#include "math/edf_laws.hpp"

namespace rngauge {
namespace {

constexpr u64 least_sample = 30;

class AndersonDarling final : public Test {
 public:
  AndersonDarling(const Domain& domain, size_t sample) : domain_(domain), sample_(sample) {}

  void add(const Block& block) override { sample_.take(block.values); }
  [[nodiscard]] bool is_full() const override { return sample_.is_full(); }

  RawResult result(bool /*is_last*/) override {
    if (sample_.size() < least_sample) return needs_values(least_sample);
    const std::span<u64> values = sample_.elements();
    kernels::sort(values);
    const size_t n = values.size();
    const auto step = static_cast<double>(1 / domain_.size());
    long double sum = 0;
    for (size_t i = 0; i < n; ++i) {
      const double below = (static_cast<double>(values[i]) + 0.5) * step;
      const double above = (static_cast<double>(domain_.last() - values[n - 1 - i]) + 0.5) * step;
      sum += static_cast<double>(2 * i + 1) * std::log(below * above);
    }
    const double a2 = std::max(1e-9, static_cast<double>(-sum / n - n));
    const auto flaw = [&](FlawKind kind) {
      return Flaw{
          .kind = kind, .subject = "the values", .part = "A²", .observed = a2, .expected = 1};
    };
    Strongest strongest;
    strongest.add({.statistic = a2,
                   .log_p = log_anderson_darling_upper(a2),
                   .log_bound = std::min(0.0, 1 - 0.9 * a2),
                   .flaw = flaw(FlawKind::misfit),
                   .values_used = n});
    strongest.add_evidence(std::min(0.0, std::log(2 / std::sqrt(a2)) -
                                             0.9 * std::numbers::pi * std::numbers::pi / (8 * a2)),
                           flaw(FlawKind::too_even));
    return strongest.result();
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 16.0 * sample_.capacity(),
            .nanoseconds_a_value = 0,
            .nanoseconds_once = 30.0 * sample_.capacity()};
  }

  void keep(Archive& archive) override { archive(sample_); }

 private:
  Domain domain_;
  Sample<u64> sample_;
};

TestPointer make_anderson_darling_test(Params& params, const Domain& domain) {
  const u64 sample = params.integer("sample", pow2(20), least_sample, pow2(24));
  if (domain.size() < 1000) return inapplicable("needs a range of 1,000 values or more");
  const long double held = std::min<long double>(sample, domain.size() * domain.size() / 1000);
  return std::make_unique<AndersonDarling>(domain, static_cast<size_t>(held));
}

}  // namespace

extern const TestKind anderson_darling_test{
    .name = "anderson-darling",
    .group = Group::classic,
    .summary = "distance from the uniform distribution, weighted to its ends",
    .endangers = "rare events and the tails of sampled distributions",
    .basis = {BoundBasis::Kind::approximate,
              "the limit law, with a tenth of each tail's rate granted"},
    .catches = "modulo(chacha8,n=0.4*2^32)",
    .make = make_anderson_darling_test};

}  // namespace rngauge
