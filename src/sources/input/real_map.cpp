#include "sources/input/real_map.hpp"

#include <algorithm>
#include <cmath>

namespace rngauge {

double StoredReal::error() const {
  return 0x1p-52 * std::abs(value) + (decimals >= 0 ? 0.5 * std::pow(10.0, -decimals) : 0);
}

bool are_rounded_to(std::span<const StoredReal> sample, int places) {
  const double steps = std::pow(10.0, places);
  return std::all_of(sample.begin(), sample.end(), [&](const StoredReal& real) {
    const double rounded = std::round(real.value * steps) / steps;
    // Every float is the nearest one to some number of seven digits or more.
    const bool may_be_float = std::abs(rounded) * steps <= 1e6;
    return std::abs(real.value) * steps < 1e15 &&
           (rounded == real.value ||
            (may_be_float && std::abs(static_cast<float>(rounded) - real.value) <=
                                 (real.decimals > 8 ? real.error() : 0)));
  });
}

}  // namespace rngauge
