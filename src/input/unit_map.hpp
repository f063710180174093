// What the maps of reals from 0 to 1 share.
#pragma once

#include <fmt/format.h>

#include "input/real_map.hpp"

namespace rngauge {

class UnitMap : public RealMap {
 public:
  bool map(double x, u64& value, Given* given) final {
    if (given != nullptr) given->number = x + 0.0;  // without the sign of a zero
    return x >= 0 && x <= 1 && place(x, value);
  }

  [[nodiscard]] std::string complaint(double x) const final {
    if (x >= 0 && x <= 1) {
      return fmt::format(
          "{} is no fraction of an integer in --range; widen the range or leave it out", x);
    }
    return fmt::format(
        "{} lies outside 0 to 1; say what the values should follow with --distribution, as in "
        "'uniform(a=0,b=10)' or 'normal(mean=0,sd=1)'",
        x);
  }

 private:
  /// As map(), for x from 0 to 1.
  virtual bool place(double x, u64& value) = 0;
};

}  // namespace rngauge
