// Hot loops over values. They use integers only, so every instruction set gives the same answer.
// An output needs room for as many elements as the input has. Inputs are below 2^32 elements.
#pragma once

#include <span>

#include "math/integers.hpp"

namespace rngauge::kernels {

/// Subtracts `min` from each value, modulo 2^64, and returns whether no result is above `last`.
bool rebase(std::span<u64> values, u64 min, u64 last);

/// The top 32 bits of each value << shift.
/// Returns the OR of the values.
u64 top_halves(std::span<const u64> values, int shift, u32* out);

/// `out` must be aligned to 64 bytes. Other threads may read it after hwy::FlushStream().
void copy_past_caches(std::span<const u32> values, u32* out);
void copy_past_caches(std::span<const u64> values, u64* out);

/// Fills `words` from 32-bit words in the machine's order, at any alignment.
void widen(const char* bytes, std::span<u64> words);

u64 sum(std::span<const u32> values);

/// The sum modulo 2^64.
u64 checksum(std::span<const u64> values);

/// The exact sum of a[i] b[i].
u128 dot(std::span<const u32> a, const u32* b);

/// floor(u bins / 2^32) for each u.
void scale_to_bins(std::span<const u32> uniforms, u32 bins, u32* out);

/// Each word modulo 3, 5, 15 or 17.
void residues(std::span<const u64> words, u32 modulus, u8* out);

/// How many i have a[i] == b[i].
size_t count_equal(std::span<const u32> a, const u32* b);
size_t count_equal(std::span<const u64> a, const u64* b);

/// Sets bit i of `out` to a[i] < b[i], or to a[i] < limit. The last word is padded with zeros.
void mark_less(std::span<const u64> a, const u64* b, u64* out);
void mark_below(std::span<const u32> a, u32 limit, u64* out);
void mark_below(std::span<const u64> a, u64 limit, u64* out);

/// Where `pattern`, of four values or more, first lies within `values`; values.size() if nowhere.
size_t find_pattern(std::span<const u64> values, std::span<const u64> pattern);

/// Copies the values whose bits under `mask` are all zero, and returns how many.
size_t keep_masked_zero(std::span<const u32> values, u64 mask, u64* out);
size_t keep_masked_zero(std::span<const u64> values, u64 mask, u64* out);

/// The Walsh-Hadamard transform, in place and unscaled. The size is a power of two.
void walsh_transform(std::span<i64> values);

}  // namespace rngauge::kernels
