// A shop over 20 days. Each day's demand comes from a table, and what is not in stock is lost. When
// the evening's stock is at most the reorder point, an order fills the shelf by morning.
#pragma once

#include <array>

#include "empirical/simulation/study.hpp"

namespace rngauge::simulation {

struct StockModel {
  static constexpr size_t days = 20;
  static constexpr int largest_shelf = 10;
  static constexpr std::array demand_chances{0.1, 0.2, 0.3, 0.25, 0.1, 0.05};
  static constexpr double order_cost = 8;
  static constexpr double lost_sale_cost = 5;
  static constexpr double most_a_day = order_cost + lost_sale_cost * 5;

  int reorder_point = 3;
  int shelf = largest_shelf;

  /// Each unit left in the evening costs 1.
  double day_cost(int& stock, int demand) const {
    const int left = stock - demand;
    const bool orders = left <= reorder_point;
    stock = orders ? shelf : left;
    return (left < 0 ? -left * lost_sale_cost : left) + (orders ? order_cost : 0);
  }

  /// The mean cost of a day.
  double simulate(Draws& draws) const {
    int stock = shelf;
    double cost = 0;
    for (size_t day = 0; day < days; ++day) {
      double u = draws.uniform();
      int demand = 0;
      for (size_t i = 0; i + 1 < demand_chances.size(); ++i)
        demand += (u -= demand_chances[i]) >= 0 ? 1 : 0;
      cost += day_cost(stock, demand);
    }
    return cost / days;
  }

  struct Moments {
    double mean = 0;
    double variance = 0;
  };

  /// Of what simulate() gives, by going backwards through the days for each level of stock.
  [[nodiscard]] Moments exact() const {
    std::array<std::array<double, 2>, largest_shelf + 1> to_come{};  // the cost's first two moments
    for (size_t day = 0; day < days; ++day) {
      const auto later = std::exchange(to_come, {});
      for (int start = 0; start <= shelf; ++start) {
        for (size_t demand = 0; demand < demand_chances.size(); ++demand) {
          int stock = start;
          const double cost = day_cost(stock, static_cast<int>(demand));
          to_come[start][0] += demand_chances[demand] * (cost + later[stock][0]);
          to_come[start][1] +=
              demand_chances[demand] * (cost * (cost + 2 * later[stock][0]) + later[stock][1]);
        }
      }
    }
    const auto [first, second] = to_come[shelf];
    return {first / days, (second - first * first) / (days * days)};
  }
};

}  // namespace rngauge::simulation
