#include "input/distribution.hpp"

#include <algorithm>
#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/exponential.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/laplace.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/poisson.hpp>
#include <boost/math/distributions/uniform.hpp>
#include <numeric>

#include "spec/params.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

namespace math = boost::math;
using Policy = math::policies::policy<math::policies::promote_double<false>,
                                      math::policies::overflow_error<math::policies::ignore_error>>;

constexpr double largest_parameter = 1e100;
constexpr double smallest = 1e-100;
constexpr double largest_count = 1e9;

double log_of_chance(double chance) { return std::log(std::max(chance, 1e-300)); }

template <typename Law>
class Continuous final : public Distribution {
 public:
  explicit Continuous(const Law& law) : law_(law), support_(math::support(law)) {
    if (support_.first > 0 && support_.first < 1e-300)
      support_.first = 0;  // Boost starts some at the least double
  }

  [[nodiscard]] Step cdf(double x) const override {
    const double u = x <= support_.first                     ? 0
                     : x >= std::min(support_.second, 1e200) ? 1
                                                             : math::cdf(law_, x);
    return {u, u};
  }

  [[nodiscard]] double quantile(double u) const override { return math::quantile(law_, u); }

  [[nodiscard]] double log_tail(double x, bool is_upper) const override {
    if (x <= support_.first || x >= std::min(support_.second, 1e200)) {
      return log_of_chance((x <= support_.first) == is_upper ? 1 : 0);
    }
    return log_of_chance(is_upper ? math::cdf(math::complement(law_, x)) : math::cdf(law_, x));
  }

  [[nodiscard]] bool can_give(double low, double high) const override {
    return high >= support_.first && low <= support_.second;
  }
  [[nodiscard]] bool is_end(double x, bool is_upper) const override {
    return is_upper ? x >= support_.second : x <= support_.first;
  }
  [[nodiscard]] double mean() const override { return math::mean(law_); }
  [[nodiscard]] double deviation() const override { return math::standard_deviation(law_); }
  [[nodiscard]] bool is_discrete() const override { return false; }

 private:
  Law law_;
  std::pair<double, double> support_;
};

/// A cdf that is given at some points. Between them it is flat if discrete, and otherwise linear.
class Tabled : public Distribution {
 public:
  Tabled(std::vector<double> points, std::vector<double> cumulative, bool discrete)
      : points_(std::move(points)), cumulative_(std::move(cumulative)), is_discrete_(discrete) {
    const double total = cumulative_.back();
    for (double& chance : cumulative_) chance /= total;
    mean_ = expectation([](double middle, double /*width*/) { return middle; });
    deviation_ = std::sqrt(expectation([&](double middle, double width) {
      return (middle - mean_) * (middle - mean_) + width * width / 12;
    }));
  }

  [[nodiscard]] Step cdf(double x) const override {
    const size_t i = std::lower_bound(points_.begin(), points_.end(), x) - points_.begin();
    if (i == points_.size()) return {1, 1};
    const double before = i == 0 ? 0 : cumulative_[i - 1];
    if (is_discrete_ || i == 0) return {before, points_[i] == x ? cumulative_[i] : before};
    const double u =
        std::lerp(before, cumulative_[i], (x - points_[i - 1]) / (points_[i] - points_[i - 1]));
    return {u, u};
  }

  [[nodiscard]] double quantile(double u) const override {
    const size_t i =
        std::lower_bound(cumulative_.begin(), cumulative_.end(), u) - cumulative_.begin();
    if (is_discrete_) return points_[i];
    return std::lerp(points_[i - 1], points_[i],
                     (u - cumulative_[i - 1]) / (cumulative_[i] - cumulative_[i - 1]));
  }

  [[nodiscard]] double log_tail(double x, bool is_upper) const override {
    return log_of_chance(is_upper ? 1 - cdf(x).below + 0x1p-50 : cdf(x).through);
  }

  [[nodiscard]] bool can_give(double low, double high) const override {
    if (is_discrete_) return cdf(low).through > cdf(low).below;
    // The first piece that reaches `low`, and each further one that starts by `high`.
    size_t i = std::lower_bound(points_.begin() + 1, points_.end(), low) - points_.begin();
    for (; i < points_.size() && points_[i - 1] <= high; ++i) {
      if (cumulative_[i] > cumulative_[i - 1]) return true;
    }
    return false;
  }

  [[nodiscard]] bool is_end(double x, bool is_upper) const override {
    return is_upper ? cdf(x).through >= 1 : cdf(x).below <= 0;
  }
  [[nodiscard]] double mean() const override { return mean_; }
  [[nodiscard]] double deviation() const override { return deviation_; }
  [[nodiscard]] bool is_discrete() const override { return is_discrete_; }
  [[nodiscard]] std::span<const double> support() const override { return points_; }

 private:
  /// Of a function of the middle and the width of each atom or piece.
  template <typename Function>
  [[nodiscard]] double expectation(Function&& function) const {
    double sum = 0;
    for (size_t i = is_discrete_ ? 0 : 1; i < points_.size(); ++i) {
      const double width = is_discrete_ ? 0 : points_[i] - points_[i - 1];
      sum += (cumulative_[i] - (i == 0 ? 0 : cumulative_[i - 1])) *
             function(points_[i] - width / 2, width);
    }
    return sum;
  }

  std::vector<double> points_;
  std::vector<double> cumulative_;
  bool is_discrete_;
  double mean_ = 0;
  double deviation_ = 0;
};

/// A law on 0, 1, ... `most`, whose table leaves out its far tails.
template <typename Law>
class Counting final : public Tabled {
 public:
  Counting(std::vector<double> points, std::vector<double> cumulative, const Law& law, double most)
      : Tabled(std::move(points), std::move(cumulative), true), law_(law), most_(most) {}

  [[nodiscard]] double log_tail(double x, bool is_upper) const override {
    if (x > 1e3 * largest_count) return is_upper ? log_of_chance(0) : 0;
    if (!is_upper) return log_of_chance(math::cdf(law_, x));
    return x < 1 ? 0 : log_of_chance(math::cdf(math::complement(law_, x - 1)));
  }

  [[nodiscard]] bool can_give(double x, double /*high*/) const override {
    return x >= 0 && x <= most_ && x == std::floor(x);
  }

 private:
  Law law_;
  double most_;
};

template <typename Law>
std::shared_ptr<Distribution> continuous(const Law& law) {
  return std::make_shared<Continuous<Law>>(law);
}

/// Tabulated so far out that less than 1e-20 is left.
template <typename Law>
std::shared_ptr<Distribution> counting(const Law& law, double most) {
  const double reach = 10 * math::standard_deviation(law) + 40;
  const auto last = static_cast<i64>(std::min(most, math::mean(law) + reach));
  std::vector<double> points;
  std::vector<double> cumulative;
  for (auto k = static_cast<i64>(std::max(0.0, math::mean(law) - reach)); k <= last; ++k) {
    points.push_back(static_cast<double>(k));
    cumulative.push_back((cumulative.empty() ? 0 : cumulative.back()) +
                         math::pdf(law, points.back()));
  }
  return std::make_shared<Counting<Law>>(std::move(points), std::move(cumulative), law, most);
}

double any_real(Params& params, std::string_view key, double fallback) {
  return params.real(key, fallback, -largest_parameter, largest_parameter);
}

double positive(Params& params, std::string_view key, double most = largest_parameter) {
  return params.real(key, 1, smallest, most);
}

/// A scale, which may also be given as its reciprocal, the rate.
double scale_or_rate(Params& params, std::string_view key) {
  if (params.text(key) && params.text("rate")) {
    refuse("{} and rate say the same thing; give one of them", params.label(key));
  }
  return positive(params, key) / positive(params, "rate");
}

/// The running sums of `p`, which may be chances or frequencies.
std::vector<double> running_sums(Params& params) {
  std::vector<double> sums = params.reals("p");
  const bool is_negative = std::any_of(sums.begin(), sums.end(), [](double p) { return p < 0; });
  const bool is_whole =
      std::all_of(sums.begin(), sums.end(), [](double p) { return p == std::floor(p); });
  std::partial_sum(sums.begin(), sums.end(), sums.begin());
  if (sums.empty() || is_negative || sums.back() <= 0 || sums.back() > largest_parameter ||
      (!is_whole && std::abs(sums.back() - 1) > 1e-3)) {
    refuse("{} must list chances that add up to 1, or whole frequencies, as in p=[0.2,0.5,0.3]",
           params.label("p"));
  }
  return sums;
}

void require_rising(Params& params, std::string_view key, const std::vector<double>& points,
                    size_t count) {
  if (points.size() != count ||
      std::adjacent_find(points.begin(), points.end(), std::greater_equal<>()) != points.end()) {
    refuse("{} must list {} in rising order", params.label(key), count_of(count, "number"));
  }
}

std::shared_ptr<Distribution> build(const Spec& spec, Params& params) {
  const auto is = [&](std::string_view name) { return same_name(spec.name, name); };
  if (is("normal")) {
    const double mean = any_real(params, "mean", 0);
    return continuous(math::normal_distribution<double, Policy>(mean, positive(params, "sd")));
  }
  if (is("exponential")) {
    return continuous(
        math::exponential_distribution<double, Policy>(1 / scale_or_rate(params, "mean")));
  }
  if (is("laplace")) {
    const double location = any_real(params, params.text("mean") ? "mean" : "location", 0);
    return continuous(
        math::laplace_distribution<double, Policy>(location, positive(params, "scale")));
  }
  if (is("uniform")) {
    const double a = any_real(params, "a", 0);
    const double b = any_real(params, "b", 1);
    if (a >= b) refuse("uniform needs a < b, not a={} and b={}", a, b);
    return continuous(math::uniform_distribution<double, Policy>(a, b));
  }
  if (is("gamma")) {
    const double shape = params.real("shape", 1, 0.05, 1e6);
    return continuous(
        math::gamma_distribution<double, Policy>(shape, scale_or_rate(params, "scale")));
  }
  if (is("poisson")) {
    return counting(math::poisson_distribution<double, Policy>(
                        positive(params, params.text("lambda") ? "lambda" : "mean", largest_count)),
                    largest_parameter);
  }
  if (is("binomial")) {
    const auto n = static_cast<double>(params.integer("n", 1, 1, static_cast<u64>(largest_count)));
    return counting(
        math::binomial_distribution<double, Policy>(n, params.real("p", 0.5, 1e-15, 1 - 1e-15)), n);
  }
  if (is("table")) {
    std::vector<double> sums = running_sums(params);
    std::vector<double> values = params.reals("values");
    if (values.empty()) {
      values.resize(sums.size());
      std::iota(values.begin(), values.end(), 0.0);
    }
    require_rising(params, "values", values, sums.size());
    return std::make_shared<Tabled>(std::move(values), std::move(sums), true);
  }
  if (is("piecewise")) {
    std::vector<double> sums = running_sums(params);
    sums.insert(sums.begin(), 0);
    std::vector<double> edges = params.reals("edges");
    require_rising(params, "edges", edges, sums.size());
    return std::make_shared<Tabled>(std::move(edges), std::move(sums), false);
  }
  const std::vector<std::string> names{"normal",  "exponential", "laplace", "uniform",  "gamma",
                                       "poisson", "binomial",    "table",   "piecewise"};
  refuse("there is no distribution {}; {}", quote(spec.name),
         suggestion(spec.name, names, "the distributions are " + join(names, ", ")));
}

}  // namespace

DistributionPointer build_distribution(const Spec& spec) {
  if (!spec.parts.empty()) {
    refuse(
        "{}: {} has no name; write parameters as key=value, as in normal(mean=0,sd=1) or "
        "uniform(a=0,b=10)",
        spec.name, quote(spec.parts.front().name));
  }
  Params params(spec);
  const std::shared_ptr<Distribution> distribution = build(spec, params);
  params.refuse_unknown();
  distribution->name = to_string(spec);
  return distribution;
}

DistributionPointer parse_distribution(std::string_view text) {
  return build_distribution(parse_spec(text));
}

}  // namespace rngauge
