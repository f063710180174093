// The statistics of section 5.1, which say how far an order of the samples is from a random one.
#pragma once

#include <array>
#include <bitset>
#include <span>
#include <string_view>

#include "entropy/sequence.hpp"

namespace rngauge::entropy {

constexpr std::array<std::string_view, 19> order_statistic_names{"excursion",
                                                                 "directional-runs",
                                                                 "longest-directional-run",
                                                                 "increases-and-decreases",
                                                                 "median-runs",
                                                                 "longest-median-run",
                                                                 "average-collision",
                                                                 "maximum-collision",
                                                                 "periodicity(lag=1)",
                                                                 "periodicity(lag=2)",
                                                                 "periodicity(lag=8)",
                                                                 "periodicity(lag=16)",
                                                                 "periodicity(lag=32)",
                                                                 "covariance(lag=1)",
                                                                 "covariance(lag=2)",
                                                                 "covariance(lag=8)",
                                                                 "covariance(lag=16)",
                                                                 "covariance(lag=32)",
                                                                 "compression"};

using Statistics = std::array<double, order_statistic_names.size()>;
using StatisticSet = std::bitset<order_statistic_names.size()>;

class OrderStatistics {
 public:
  explicit OrderStatistics(const Sequence& sequence);

  /// The samples in their own order: their values, or 0 and 1 where there are only two.
  [[nodiscard]] const std::vector<u8>& samples() const { return samples_; }

  /// Of any order of those. The statistics that are not wanted may be left at 0.
  [[nodiscard]] Statistics of(std::span<const u8> order, const StatisticSet& wanted) const;

 private:
  bool is_binary_;
  std::vector<u8> samples_;
  double mean_ = 0;
  double median_ = 0.5;
};

}  // namespace rngauge::entropy
