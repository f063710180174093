#pragma once

#include <memory>
#include <span>
#include <string>

#include "math/integers.hpp"
#include "rngauge/source.hpp"

namespace rngauge {

/// Turns real numbers into integers that are uniform if the reals are what they claim to be.
class RealMap {
 public:
  RealMap() = default;
  RealMap(const RealMap&) = delete;
  RealMap& operator=(const RealMap&) = delete;
  virtual ~RealMap() = default;

  /// Sets the range and scale, and adds what was assumed.
  virtual void describe(SourceInfo& info) const = 0;

  /// False for a finite number that cannot occur.
  virtual bool map(double x, u64& value) = 0;

  /// The cause and the way out, for such a number.
  [[nodiscard]] virtual std::string complaint(double x) const = 0;
};

/// A real number as it was stored.
struct StoredReal {
  double value = 0;
  int decimals = -1;  ///< places after the point, where it was printed
  int digits = -1;    ///< significant ones

  /// How far storing it may have moved it.
  [[nodiscard]] double error() const;
};

/// Whether all were rounded to so many decimals before they were stored, as doubles or as floats.
bool are_rounded_to(std::span<const StoredReal> sample, int places);

}  // namespace rngauge
