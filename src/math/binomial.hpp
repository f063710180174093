#pragma once

#include <numeric>
#include <vector>

#include "math/integers.hpp"

namespace rngauge {

/// The chance of each number of heads in that many fair tosses.
inline std::vector<double> fair_binomial(size_t tosses) {
  std::vector<double> chances(tosses + 1);
  double relative = 1;
  for (size_t heads = (tosses + 1) / 2; heads <= tosses; ++heads) {
    chances[heads] = chances[tosses - heads] = relative;
    relative *= static_cast<double>(tosses - heads) / static_cast<double>(heads + 1);
  }
  const double total = std::accumulate(chances.begin(), chances.end(), 0.0);
  for (double& chance : chances) chance /= total;
  return chances;
}

}  // namespace rngauge
