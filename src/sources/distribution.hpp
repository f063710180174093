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

  /// Whether a draw can lie within `tolerance` of x. A discrete distribution grants no tolerance.
  [[nodiscard]] virtual bool can_give(double x, double tolerance) const = 0;

  [[nodiscard]] virtual bool is_discrete() const = 0;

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
