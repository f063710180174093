#pragma once

#include <array>

#include "kernels/arithmetic.hpp"
#include "kernels/bitwise.hpp"
#include "stream/block.hpp"
#include "stream/windows.hpp"

namespace rngauge {

/// Calls `visit` with spans of those exact values whose low `filter` bits are zero, without these
/// bits. Equal values pass or fail together, so a repeat is kept as often as a single value is.
template <typename Visit>
void sift(const Block& block, int filter, Visit&& visit) {
  if (filter == 0) return visit(block.exact_values);
  const auto sift_piece = [&](auto piece) {
    std::array<u64, piece_size> storage;
    const std::span<u64> kept(storage.data(),
                              kernels::keep_masked_zero(piece, low_mask(filter), storage.data()));
    kernels::shift_and_mask(kept, filter, ~u64{0}, kept.data());
    visit(std::span<const u64>(kept));
  };
  block.at_least_width(block.exact_values,
                       [&](auto values) { for_each_piece(values, sift_piece); });
}

}  // namespace rngauge
