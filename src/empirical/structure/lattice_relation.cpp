#include "empirical/structure/lattice_relation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/lll.hpp"

namespace rngauge {

double LatticeRelation::norm() const {
  double squares = 0;
  for (const i64 weight : h) squares += static_cast<double>(weight) * static_cast<double>(weight);
  return std::sqrt(squares);
}

double LatticeRelation::modulus_bits() const {
  return static_cast<double>(h.size()) * std::log2(norm());
}

double LatticeRelation::steadiness(std::span<const u32> u, size_t from, size_t count,
                                   size_t step) const {
  double total = 0;
  u32 previous = sum_at(u, from);
  for (size_t i = 1; i <= count; ++i) {
    const u32 sum = sum_at(u, from + i * step);
    total += std::cos(radians * (sum - std::exchange(previous, sum)));
  }
  return total / static_cast<double>(count);
}

double LatticeRelation::log_p(std::span<const u32> u, size_t from, size_t count,
                              size_t step) const {
  const double mean = std::max(0.0, steadiness(u, from, count, step));
  return -mean * mean * static_cast<double>(count) / 2;
}

void LatticeRelation::add_to(Flaw& flaw, size_t offset) const {
  for (size_t j = 0; j < h.size(); ++j) {
    if (h[j] != 0)
      flaw.terms.push_back({.coefficient = h[j], .offset = static_cast<i64>(offset + j)});
  }
  flaw.figures.emplace_back("dimensions", h.size());
  if (modulus_bits() >= harmless_bits)
    flaw.figures.emplace_back("harmless_modulus_bits", modulus_bits());
}

/// They are the short rows of the lattice (2^bits e_i | 0), (d_j | e_j), where d_j holds the
/// changes of a tuple's value j from each tuple to the next.
std::vector<LatticeRelation> propose_relations(std::span<const u32> u, size_t t, size_t step,
                                               int bits, double steps) {
  std::vector rows(2 * t, std::vector<i64>(2 * t));
  for (size_t j = 0; j < t; ++j) {
    rows[j][j] = i64{1} << bits;
    rows[t + j][t + j] = 1;
    for (size_t i = 0; i < t; ++i) {
      const u32 change = u[(i + 1) * step + j] - u[i * step + j];
      rows[t + j][i] = static_cast<std::int32_t>(change) >> (32 - bits);
    }
  }
  rows = kernels::reduce_triangular(rows, t);
  rows.resize(std::min<size_t>({rows.size(), t, 6}));
  std::vector<LatticeRelation> relations;
  for (std::vector<i64>& h : rows) {
    while (!h.empty() && h.back() == 0) h.pop_back();
    const auto first = std::find_if(h.begin(), h.end(), [](i64 weight) { return weight != 0; });
    LatticeRelation relation{.h = {first, h.end()},
                             .first = static_cast<size_t>(first - h.begin())};
    // Weights near the size of the range would make a constant out of any values.
    if (h.empty() || relation.norm() * 16 > steps) continue;
    if (h.back() < 0)
      std::transform(relation.h.begin(), relation.h.end(), relation.h.begin(), std::negate<>());
    relations.push_back(std::move(relation));
  }
  return relations;
}

}  // namespace rngauge
