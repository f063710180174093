// Hot loops that count ones. Packed sequences and outputs are as in bitwise.hpp.
#pragma once

#include <array>
#include <span>

#include "math/integers.hpp"

namespace rngauge::kernels {

/// Twice the number of ones in each word, plus its lowest bit, which serves to break ties.
void weights(std::span<const u32> words, u32* out);
void weights(std::span<const u64> words, u32* out);

/// Such a weight for each pair of neighbours together; the second one breaks the tie.
void add_weight_pairs(std::span<const u32> values, u32* out);

/// For each pair of such weights, the first one's number of ones times `side`, plus the second
/// one's.
void join_weight_pairs(std::span<const u32> values, u32 side, u32* out);

/// Adds to counts[j] the number of words with bit j set.
void count_bit_positions(std::span<const u64> words, std::array<u64, 64>& counts);

/// The number of ones in a AND b.
u64 count_common_bits(std::span<const u64> a, const u64* b);

/// `a` and `b` hold `planes` packed sequences of `pair_plane_words` words each. Adds to
/// counts[i * planes + j] the number of places where sequence i of `a` differs from j of `b`.
/// If `a` is `b`, that is done only for j > i.
constexpr size_t pair_plane_words = 32;
void count_plane_differences(const u64* a, const u64* b, size_t planes, u64* counts);

/// Makes such a sequence of each of the 64 bits of 64 · pair_plane_words words. All take the words
/// in the same order, which is not their own.
void make_pair_planes(const u64* words, u64* planes);

}  // namespace rngauge::kernels
