#include "empirical/records/order_scores.hpp"

namespace rngauge {
namespace {

/// Following the cycles costs more than the other scores together.
constexpr u64 rows_with_cycles = pow2(17);

}  // namespace

OrderScores::OrderScores(size_t size)
    : in_place_(fixed_point_law(size)),
      rising_(rising_sequence_law(size)),
      neighbours_(succession_law(size)),
      cycles_(cycle_law(size)),
      odd_({0.5, 0.5}),
      from_(size),
      to_(size) {}

void OrderScores::add(std::span<const u32> items, const std::vector<u32>& earlier, u64 line) {
  const auto size = static_cast<u32>(items.size());
  u32* from = from_.data();
  u32* to = to_.data();
  for (u32 i = 0; i < size; ++i) to[from[i] = earlier[items[i]]] = i;
  u32 in_place = from[0] == 0 ? 1 : 0;
  u32 rising = 1;
  u32 neighbours = 0;
  for (size_t i = 1; i < size; ++i) {
    in_place += from[i] == static_cast<u32>(i) ? 1 : 0;
    rising += to[i] < to[i - 1] ? 1 : 0;
    neighbours += from[i] == from[i - 1] + 1 ? 1 : 0;
  }
  in_place_.add(in_place, line);
  rising_.add(rising, line);
  neighbours_.add(neighbours, line);
  if (rows_++ < rows_with_cycles) add_cycles(line);
}

void OrderScores::add_cycles(u64 line) {
  constexpr u32 visited = ~u32{0};
  size_t cycles = 0;
  for (u32 start = 0; start < from_.size(); ++start) {
    cycles += from_[start] != visited ? 1 : 0;
    for (u32 at = start; from_[at] != visited;) at = std::exchange(from_[at], visited);
  }
  cycles_.add(cycles, line);
  odd_.add((from_.size() - cycles) % 2, line);
}

RawResult OrderScores::result(double weight, const Figures& identity) const {
  using enum FlawKind;
  const auto of = [&](const RowScore& score, FlawKind kind, std::string subject, double part) {
    return score.result({.kind = kind, .subject = std::move(subject), .identity = identity},
                        part * weight);
  };
  RawResult plain = plainest_of({of(in_place_, in_place, "items in their old place", 0.3),
                                 of(rising_, rising, "rising sequences", 0.3),
                                 of(neighbours_, row_mean, "pairs of old neighbours", 0.2)});
  // Cycles mean little to a player, so they speak only where nothing else does.
  return plainest_of({std::move(plain), of(odd_, odd_swaps, "odd swaps", 0.1),
                      of(cycles_, row_mean, "cycles", 0.1)},
                     0);
}

void find_places(std::span<const u32> order, std::vector<u32>& places) {
  places.resize(order.size());
  for (u32 i = 0; i < order.size(); ++i) places[order[i]] = i;
}

}  // namespace rngauge
