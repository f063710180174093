#pragma once

#include <array>
#include <string>
#include <vector>

#include "kernels/bit_counts.hpp"
#include "stream/archive.hpp"
#include "stream/bit_view.hpp"
#include "text/words.hpp"

namespace rngauge {

/// The Hamming weights of single fields (level 0), of disjoint pairs (level 1), of fours, and so
/// on, each in the form of kernels::weights.
class WeightLevels {
 public:
  explicit WeightLevels(size_t levels) : groups_(levels, Groups<u32>(64)) {}

  /// Calls visit(level, weights) with multiples of 64 weights.
  template <typename Word, typename Visit>
  void add(std::span<const Word> fields, Visit&& visit) {
    alignas(64) std::array<u32, piece_size> weights;
    kernels::weights(fields, weights.data());
    add_level(0, {weights.data(), fields.size()}, visit);
  }

  /// "the values", "groups of 4 of the values".
  static std::string name(const BitView& field, size_t level) {
    if (level == 0) return field.name();
    return fmt::format("groups of {} of {}", with_commas(u64{1} << level), field.name());
  }

  void keep(Archive& archive) { archive.each(groups_); }

 private:
  template <typename Visit>
  void add_level(size_t level, std::span<const u32> weights, Visit& visit) {
    groups_[level].add(weights, [&](std::span<const u32> whole) {
      visit(level, whole);
      if (level + 1 == groups_.size()) return;
      alignas(64) std::array<u32, piece_size / 2> sums;
      kernels::add_weight_pairs(whole, sums.data());
      add_level(level + 1, {sums.data(), whole.size() / 2}, visit);
    });
  }

  std::vector<Groups<u32>> groups_;
};

}  // namespace rngauge
