// The distributions that --distribution names.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "math/integers.hpp"
#include "spec/spec.hpp"

namespace rngauge {

class Distribution {
 public:
  Distribution() = default;
  Distribution(const Distribution&) = delete;
  Distribution& operator=(const Distribution&) = delete;
  virtual ~Distribution() = default;

  /// The chances of a draw below x, and of one at x or below. They differ at an atom.
  struct Step {
    double below;
    double through;
  };

  /// For any finite x.
  [[nodiscard]] virtual Step cdf(double x) const = 0;

  /// The least x whose cdf reaches u, for u strictly between 0 and 1.
  [[nodiscard]] virtual double quantile(double u) const = 0;

  /// ln P(X >= x) or ln P(X <= x). It stays finite, and right or too large, however far out x is.
  [[nodiscard]] virtual double log_tail(double x, bool is_upper) const = 0;

  /// Whether a draw can lie from `low` to `high`, which are equal for a discrete distribution.
  [[nodiscard]] virtual bool can_give(double low, double high) const = 0;

  /// Whether x is at or past the upper or the lower end of what it can give.
  [[nodiscard]] virtual bool is_end(double x, bool is_upper) const = 0;

  [[nodiscard]] virtual double mean() const = 0;
  [[nodiscard]] virtual double deviation() const = 0;

  [[nodiscard]] virtual bool is_discrete() const = 0;

  /// The values of a discrete distribution in rising order, so far out that less than 1e-20 is
  /// left.
  [[nodiscard]] virtual std::span<const double> support() const { return {}; }

  std::string name;
};

using DistributionPointer = std::shared_ptr<const Distribution>;

/// Both throw Error.
DistributionPointer build_distribution(const Spec& spec);
DistributionPointer parse_distribution(std::string_view text);

/// A stream of real numbers.
class RealSource {
 public:
  RealSource() = default;
  RealSource(const RealSource&) = delete;
  RealSource& operator=(const RealSource&) = delete;
  virtual ~RealSource() = default;

  /// As Source::read.
  virtual size_t read_reals(std::span<double> reals) = 0;
};

}  // namespace rngauge
