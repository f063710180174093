// Hot loops over bits. A packed sequence has its bit i at position i % 64 of word i / 64.
// An output needs room for as many elements as the input has, unless said otherwise.
#pragma once

#include <array>
#include <span>

#include "math/integers.hpp"

namespace rngauge::kernels {

/// (word >> shift) & mask. `out` may be the input.
void shift_and_mask(std::span<const u64> words, int shift, u64 mask, u64* out);

/// Cuts each word into `parts` fields of `bits` bits, the lowest first.
void split_words(std::span<const u64> words, int bits, size_t parts, u64* out);

/// Each word with its 64 bits in reverse order. `out` may be the input.
void reverse_bits(std::span<const u64> words, u64* out);

/// a[i] XOR b[i], and (a[i] - b[i]) & mask.
void xor_words(std::span<const u64> a, const u64* b, u64* out);
void subtract_words(std::span<const u64> a, const u64* b, u64 mask, u64* out);

/// target[i] ^= source[i]
void xor_into(std::span<u64> target, const u64* source);

/// target ^= source >> shift for packed sequences and a shift of 0 to 63. Reads one more word.
void xor_shifted_into(std::span<u64> target, const u64* source, int shift);

/// Twice the number of ones in each word, plus its lowest bit, which serves to break ties.
void weights(std::span<const u32> words, u32* out);
void weights(std::span<const u64> words, u32* out);

/// Such a weight for each pair of neighbours together; the second one breaks the tie.
void add_weight_pairs(std::span<const u32> values, u32* out);

/// For each pair of such weights, the first one's number of ones times `side`, plus the second
/// one's.
void join_weight_pairs(std::span<const u32> values, u32 side, u32* out);

/// Packs values[i] > limit. The size is a multiple of 64.
void mark_above(std::span<const u32> values, u32 limit, u64* out);

/// Packs one bit of each word. The last word is padded with zeros.
void bit_plane(std::span<const u32> words, int bit, u64* out);
void bit_plane(std::span<const u64> words, int bit, u64* out);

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
