// The occupancy problem: how many of `cells` equally likely cells are hit by some draws.
#pragma once

#include <cmath>
#include <vector>

#include "math/integers.hpp"

namespace rngauge {

/// The exact law, one draw at a time.
class Occupancy {
 public:
  explicit Occupancy(size_t cells) : chances_(cells + 1) { chances_[0] = 1; }

  void draw() {
    const auto cells = static_cast<double>(chances_.size() - 1);
    for (size_t hit = chances_.size() - 1; hit > 0; --hit) {
      chances_[hit] = (chances_[hit] * hit + chances_[hit - 1] * (cells - hit + 1)) / cells;
    }
    chances_[0] = 0;
  }

  /// The chance of each number of cells hit, from 0.
  [[nodiscard]] const std::vector<double>& chances() const { return chances_; }

 private:
  std::vector<double> chances_;
};

/// The mean number of draws that land in a cell already hit, for draws <= cells: the series
/// C(n, 2) / k - C(n, 3) / k^2 + ..., which has no cancellation when collisions are rare.
inline double expected_collisions(double draws, double cells) {
  double term = draws;
  double sum = 0;
  for (int j = 2; j < 24; ++j) {
    term *= -(draws - j + 1) / (j * cells);
    sum -= term;
  }
  return sum;
}

}  // namespace rngauge
