// Hot loops over bits. A packed sequence has its bit i at position i % 64 of word i / 64.
// An output needs room for as many elements as the input has, unless said otherwise.
#pragma once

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

/// Packs values[i] > limit. The size is a multiple of 64.
void mark_above(std::span<const u32> values, u32 limit, u64* out);

/// Packs one bit of each word. The last word is padded with zeros.
void bit_plane(std::span<const u32> words, int bit, u64* out);
void bit_plane(std::span<const u64> words, int bit, u64* out);

}  // namespace rngauge::kernels
