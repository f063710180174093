// Sums of the user's own numbers, for the figures that are printed. No verdict rests on them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "input/given.hpp"

namespace rngauge {

/// Of pairs (a, b). They are taken about the first number, which keeps the sums small.
class GivenSums {
 public:
  void add(std::span<const Given> a, std::span<const Given> b) {
    if (count_ == 0 && !a.empty()) origin_ = a.front().number;
    count_ += static_cast<double>(a.size());
    // A few hundred at a time in doubles lose nothing that shows, and are far quicker.
    for (size_t first = 0; first < a.size(); first += 256) {
      std::array<double, 5> sums{};
      for (size_t i = first; i < std::min(a.size(), first + 256); ++i) {
        const double x = std::clamp(a[i].number - origin_, -1e150, 1e150);
        const double y = std::clamp(b[i].number - origin_, -1e150, 1e150);
        sums = {sums[0] + x, sums[1] + y, sums[2] + x * x, sums[3] + y * y, sums[4] + x * y};
      }
      a_ += sums[0];
      b_ += sums[1];
      aa_ += sums[2];
      bb_ += sums[3];
      ab_ += sums[4];
    }
  }

  [[nodiscard]] bool empty() const { return count_ == 0; }

  /// Of the numbers a; the variance is a sample's.
  [[nodiscard]] double mean() const { return finite(origin_ + a_ / count_); }
  [[nodiscard]] double variance() const { return finite((aa_ - a_ * a_ / count_) / (count_ - 1)); }

  /// 0 where one side does not vary.
  [[nodiscard]] double pearson() const {
    const long double spread = (aa_ - a_ * a_ / count_) * (bb_ - b_ * b_ / count_);
    return spread > 0 ? std::clamp(finite((ab_ - a_ * b_ / count_) / std::sqrt(spread)), -1.0, 1.0)
                      : 0;
  }

 private:
  static double finite(long double x) {
    return static_cast<double>(std::clamp(x, -1e300L, 1e300L));
  }

  double count_ = 0;
  double origin_ = 0;
  long double a_ = 0;
  long double b_ = 0;
  long double aa_ = 0;
  long double bb_ = 0;
  long double ab_ = 0;
};

}  // namespace rngauge
