// A sum of successive fractions with small weights that is nearly constant modulo 1.
#pragma once

#include <numbers>
#include <span>
#include <vector>

#include "math/integers.hpp"
#include "rngauge/flaw.hpp"

namespace rngauge {

/// A lattice as fine as that of a modulus of this many bits is beyond what a simulation can feel.
constexpr double harmless_bits = 110;

/// Of one step of a 32-bit fraction of a turn.
constexpr double radians = 2 * std::numbers::pi * 0x1p-32;

/// A sum within an eighth of the range of its constant counts as near it.
constexpr u32 near_reach = pow2(29);

struct LatticeRelation {
  std::vector<i64> h;
  size_t first = 0;  ///< the place of h[0] in the tuples that proposed it

  [[nodiscard]] double norm() const;

  /// The shortest relation among t values of a generator with modulus m has a norm near m^(1/t).
  [[nodiscard]] double modulus_bits() const;

  [[nodiscard]] u32 sum_at(std::span<const u32> u, size_t n) const {
    u32 sum = 0;
    for (size_t j = 0; j < h.size(); ++j) sum += static_cast<u32>(h[j]) * u[n + j];
    return sum;
  }

  /// The mean cosine of the changes of the sum, over `count` changes from u[from] on in these
  /// steps.
  [[nodiscard]] double steadiness(std::span<const u32> u, size_t from, size_t count,
                                  size_t step) const;

  /// Hoeffding's bound for that. The newest value of each sum is uniform, so the cosines form a
  /// martingale.
  [[nodiscard]] double log_p(std::span<const u32> u, size_t from, size_t count, size_t step) const;

  /// Gives the flaw its terms, from this offset on, and says whether the lattice is harmless.
  void add_to(Flaw& flaw, size_t offset) const;
};

/// Relations that hold for the t + 1 tuples of t fractions that start `step` apart, when those are
/// cut to `bits` bits. `steps` is how many different fractions there are.
std::vector<LatticeRelation> propose_relations(std::span<const u32> u, size_t t, size_t step,
                                               int bits, double steps);

}  // namespace rngauge
