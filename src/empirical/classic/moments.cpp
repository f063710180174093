// Mean and variance against those of the declared range. Catches gross bias.
// The statistic is the mean and its p-value the z-test's. For the verdict, a uniform is
// sub-Gaussian with its own variance, and the squares obey Bernstein's inequality.
// Source: TestU01's user guide, svaria_SampleMean, for the mean.
#include <cmath>

#include "empirical/common/given_sums.hpp"
#include "empirical/test.hpp"
#include "input/stored_law.hpp"
#include "kernels/arithmetic.hpp"
#include "math/bounds.hpp"
#include "math/tails.hpp"

namespace rngauge {
namespace {

class Moments final : public Test {
 public:
  Moments(Params& /*params*/, const Domain& domain) : domain_(domain) {}

  void add(const Block& block) override {
    count_ += block.uniforms.size();
    sum_ += kernels::sum(block.uniforms);
    squares_ += kernels::dot(block.uniforms, block.uniforms.data());
    given_.add(block.given, block.given);
    if (has_one_ || !domain_.given().joins_ends) return;
    has_one_ = std::any_of(block.given.begin(), block.given.end(),
                           [](const Given& given) { return given.number == 1; });
  }

  RawResult result(bool /*is_last*/) override {
    if (count_ < 30) return needs_values(30);
    const auto n = static_cast<double>(count_);
    const long double step = 1 / domain_.size();
    const long double true_mean = (1 - step) / 2;
    const long double true_variance = (1 - step * step) / 12;
    const long double mean = static_cast<long double>(sum_) * 0x1p-32L / n;
    const long double square = static_cast<long double>(squares_) * 0x1p-64L / n;
    const auto mean_error = static_cast<double>(mean - true_mean);
    const auto square_error =
        static_cast<double>(square - 2 * mean * true_mean + true_mean * true_mean - true_variance);
    const auto square_variance = static_cast<double>(true_variance * (1 - 4 * step * step) / 15);
    const double z = mean_error * std::sqrt(n / static_cast<double>(true_variance));

    // Shown on the source's own scale.
    const Scale& scale = domain_.scale();
    const long double stretch = domain_.size() / scale.denominator;
    const auto shown_mean = [&](long double m) {
      return static_cast<double>(m * stretch + (domain_.min() - scale.zero) / scale.denominator);
    };
    const auto shown_variance = [&](long double v) {
      return static_cast<double>(v * stretch * stretch);
    };
    const double variance = shown_variance((square - mean * mean) * n / (n - 1));

    const auto own_units = [&](long double share) {
      return static_cast<double>(share * domain_.width());
    };
    const auto lowest = static_cast<double>(domain_.number(0));
    RawResult raw{.statistic = shown_mean(mean),
                  .log_p = log_normal_two_sided(z),
                  .log_bound = log_hoeffding(z),
                  .flaw = {.kind = FlawKind::mean,
                           .observed = own_units(mean) + lowest,
                           .expected = own_units(true_mean) + lowest},
                  .details = {{"mean", shown_mean(mean)}, {"variance", variance}, {"mean_z", z}}};
    if (!given_.empty())
      show_given(raw, mean_error, shown_mean(true_mean), shown_variance(true_variance));
    if (domain_.last() == 1) return raw;  // The variance of a coin follows from its mean.
    raw.details.emplace_back("variance_z", square_error * std::sqrt(n / square_variance));
    Strongest strongest;
    strongest.add(std::move(raw));
    strongest.add_evidence(
        log_bernstein(std::abs(square_error) * n, square_variance * n, 1.0 / 6),
        domain_.law() != nullptr
            ? given_deviation(square_error)
            : Flaw{.kind = FlawKind::deviation,
                   .part = "the middle",
                   .observed = own_units(std::sqrt(std::max(0.0L, true_variance + square_error))),
                   .expected = own_units(std::sqrt(true_variance))});
    return strongest.result();
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p12, .nanoseconds_a_value = 0.1};
  }

  void keep(Archive& archive) override { archive(count_, sum_, squares_, given_, has_one_); }

  void sum(Sums& sums) override {  // A distribution's mean is stated in the user's numbers, whose
                                   // sums do not add up exactly.
    if (domain_.law() == nullptr) sums(count_, sum_, squares_);
  }

 private:
  /// The evidence is in the ranks, and the numbers' own figure need not bear it out.
  static Flaw in_ranks(FlawKind kind, double expected, double error) {
    return {.kind = kind,
            .observed = expected + error,
            .expected = expected,
            .figures = {{"is_in_ranks", 1}}};
  }

  [[nodiscard]] Flaw given_deviation(double square_error) const {
    const double observed = std::sqrt(given_.variance());
    const double expected = domain_.law()->distribution().deviation();
    const double error = (observed / expected - 1) * (square_error > 0 ? 1 : -1);
    return error * std::sqrt(static_cast<double>(count_)) > 1.5
               ? Flaw{.kind = FlawKind::deviation, .observed = observed, .expected = expected}
               : in_ranks(FlawKind::deviation, 1.0 / 12, square_error);
  }

  /// Prints the figures of the user's own numbers in place of those of the values.
  void show_given(RawResult& raw, double mean_error, double true_mean, double true_variance) const {
    const auto n = static_cast<double>(count_);
    const auto step = static_cast<double>(1 / domain_.size());
    if (const StoredLaw* law = domain_.law()) {
      true_mean = law->distribution().mean();
      true_variance = std::pow(law->distribution().deviation(), 2);
    } else if (domain_.given().joins_ends && (has_one_ || n * step < 1)) {
      // Only decimals that were cut off, and so never reach 1, have a mean below 1/2.
      true_mean = 0.5;
      true_variance = 1.0 / 12;
    }
    const double mean = given_.mean();
    const double z =
        true_variance > 0
            ? std::clamp((mean - true_mean) * std::sqrt(n / true_variance), -1e100, 1e100)
            : 0;
    raw.statistic = mean;
    raw.log_p = log_normal_two_sided(z);
    const bool agrees = z * mean_error > 0 && std::abs(z) > 2;
    raw.flaw = agrees || domain_.law() == nullptr
                   ? Flaw{.kind = FlawKind::mean, .observed = mean, .expected = true_mean}
                   : in_ranks(FlawKind::mean, 0.5, mean_error);
    raw.details = {{"mean", mean}, {"variance", given_.variance()}, {"mean_z", z}};
  }

  Domain domain_;
  u64 count_ = 0;
  u128 sum_ = 0;
  u128 squares_ = 0;
  GivenSums given_;
  bool has_one_ = false;
};

}  // namespace

extern const TestKind moments_test{
    .name = "moments",
    .group = Group::classic,
    .summary = "mean and variance",
    .endangers = "every average computed from these numbers",
    .basis = {BoundBasis::Kind::bounded, "the inequalities of Hoeffding and Bernstein"},
    .catches = "modulo(chacha8,n=0.4*2^32)",
    .make = make_test<Moments>};

}  // namespace rngauge
