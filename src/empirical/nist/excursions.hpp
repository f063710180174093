// The walk that goes up for a one and down for a zero, cut into cycles where it returns to 0.
#pragma once

#include <cmath>

#include "empirical/nist/sequence_test.hpp"

namespace rngauge::nist {

/// A test with a row for each state from -reach to reach but 0.
template <int reach>
class ExcursionTest : public SequenceTest {
 public:
  using SequenceTest::SequenceTest;

  [[nodiscard]] std::vector<Row> rows() const override {
    std::vector<Row> all;
    for (int x = -reach; x <= reach; ++x) {
      if (x != 0) all.push_back({fmt::format("x={:+}", x), {{"x", i64{x}}}});
    }
    return all;
  }

 protected:
  /// Visits to the state x, at x + reach.
  using Visits = std::array<u64, 2 * reach + 1>;

  [[nodiscard]] size_t least_bits() const override { return usual_sequence_bits; }

  /// Calls visit(visits) for each cycle, the unfinished last one too. Gives their number, or 0 if
  /// they are too few for the test.
  template <typename Visit>
  static double walk(const Bits& bits, Visit&& visit) {
    Visits visits{};
    i64 height = 0;
    double cycles = 0;
    const auto end_cycle = [&] {
      visit(std::exchange(visits, {}));
      ++cycles;
    };
    bits.for_each([&](int bit) {
      height += 2 * bit - 1;
      if (std::abs(height) > reach) return;
      ++visits[height + reach];
      if (height == 0) end_cycle();
    });
    if (height != 0) end_cycle();
    return cycles >= std::max(500.0, 0.005 * std::sqrt(bits.size())) ? cycles : 0;
  }
};

}  // namespace rngauge::nist
