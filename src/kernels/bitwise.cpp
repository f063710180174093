// Highway compiles this file once for each instruction set; see arithmetic.cpp.
#include "kernels/bitwise.hpp"

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/bitwise.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "kernels/marks-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rngauge::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<u64, 8>;

void ShiftAndMask(const u64* words, size_t n, int shift, u64 mask, u64* out) {
  for (size_t i = 0; i < n; ++i) out[i] = words[i] >> shift & mask;
}

HWY_INLINE void SplitInto(const u64* HWY_RESTRICT words, size_t n, int bits, size_t parts,
                          u64* HWY_RESTRICT out) {
  const u64 mask = low_mask(bits);
  for (size_t i = 0; i < n; ++i) {
    for (size_t j = 0; j < parts; ++j) out[i * parts + j] = words[i] >> (j * bits) & mask;
  }
}

void SplitWords(const u64* words, size_t n, int bits, size_t parts, u64* out) {
  // The loop vectorises only when the number of parts is a constant.
  if (parts == 2) return SplitInto(words, n, bits, 2, out);
  if (parts == 4) return SplitInto(words, n, bits, 4, out);
  if (parts == 8) return SplitInto(words, n, bits, 8, out);
  SplitInto(words, n, bits, parts, out);
}

void ReverseBits(const u64* words, size_t n, u64* out) {
  for (size_t i = 0; i < n; ++i) {
    u64 x = __builtin_bswap64(words[i]);
    x = (x & 0x0f0f0f0f0f0f0f0f) << 4 | (x >> 4 & 0x0f0f0f0f0f0f0f0f);
    x = (x & 0x3333333333333333) << 2 | (x >> 2 & 0x3333333333333333);
    out[i] = (x & 0x5555555555555555) << 1 | (x >> 1 & 0x5555555555555555);
  }
}

void XorWords(const u64* a, const u64* b, size_t n, u64* HWY_RESTRICT out) {
  for (size_t i = 0; i < n; ++i) out[i] = a[i] ^ b[i];
}

void SubtractWords(const u64* a, const u64* b, size_t n, u64 mask, u64* HWY_RESTRICT out) {
  for (size_t i = 0; i < n; ++i) out[i] = (a[i] - b[i]) & mask;
}

void XorInto(u64* HWY_RESTRICT target, const u64* HWY_RESTRICT source, size_t n) {
  for (size_t i = 0; i < n; ++i) target[i] ^= source[i];
}

void XorShiftedInto(u64* HWY_RESTRICT target, const u64* HWY_RESTRICT source, size_t n, int shift) {
  for (size_t i = 0; i < n; ++i) {
    target[i] ^= source[i] >> shift | source[i + 1] << 1 << (63 - shift);
  }
}

void MarkAbove(const u32* values, size_t n, u32 limit, u64* HWY_RESTRICT out) {
  const WordTag<u32> d;
  for (size_t i = 0; i < n; i += 64) {
    out[i / 64] = PackMarks(d, [&](size_t j) HWY_ATTR {
      return hn::Gt(hn::LoadU(d, values + i + j), hn::Set(d, limit));
    });
  }
}

void BitPlane32(const u32* words, size_t n, int bit, u64* HWY_RESTRICT out) {
  const WordTag<u32> d;
  size_t i = 0;
  for (; i + 64 <= n; i += 64) {
    out[i / 64] = PackMarks(d, [&](size_t j) HWY_ATTR {
      return hn::TestBit(hn::LoadU(d, words + i + j), hn::Set(d, 1U << bit));
    });
  }
  if (i < n) out[i / 64] = 0;
  for (; i < n; ++i) out[i / 64] |= u64{words[i] >> bit & 1} << (i % 64);
}

void BitPlane64(const u64* words, size_t n, int bit, u64* HWY_RESTRICT out) {
  const Tag d;
  alignas(64) static constexpr auto places = [] {
    std::array<u64, 64> powers{};
    for (int j = 0; j < 64; ++j) powers[j] = pow2(j);
    return powers;
  }();
  const auto wanted = hn::Set(d, pow2(bit));
  size_t i = 0;
  for (; i + 64 <= n; i += 64) {
    auto parts = hn::Zero(d);
#pragma GCC unroll 8
    for (size_t j = 0; j < 64; j += hn::Lanes(d)) {
      const auto is_set = hn::TestBit(hn::LoadU(d, words + i + j), wanted);
      parts = hn::Or(parts, hn::IfThenElseZero(is_set, hn::Load(d, &places[j])));
    }
    out[i / 64] = hn::GetLane(hn::SumOfLanes(d, parts));
  }
  if (i < n) out[i / 64] = 0;
  for (; i < n; ++i) out[i / 64] |= (words[i] >> bit & 1) << (i % 64);
}

}  // namespace rngauge::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngauge::kernels {

HWY_EXPORT(ShiftAndMask);
void shift_and_mask(std::span<const u64> words, int shift, u64 mask, u64* out) {
  HWY_DYNAMIC_DISPATCH(ShiftAndMask)(words.data(), words.size(), shift, mask, out);
}

HWY_EXPORT(SplitWords);
void split_words(std::span<const u64> words, int bits, size_t parts, u64* out) {
  HWY_DYNAMIC_DISPATCH(SplitWords)(words.data(), words.size(), bits, parts, out);
}

HWY_EXPORT(ReverseBits);
void reverse_bits(std::span<const u64> words, u64* out) {
  HWY_DYNAMIC_DISPATCH(ReverseBits)(words.data(), words.size(), out);
}

HWY_EXPORT(XorWords);
void xor_words(std::span<const u64> a, const u64* b, u64* out) {
  HWY_DYNAMIC_DISPATCH(XorWords)(a.data(), b, a.size(), out);
}

HWY_EXPORT(SubtractWords);
void subtract_words(std::span<const u64> a, const u64* b, u64 mask, u64* out) {
  HWY_DYNAMIC_DISPATCH(SubtractWords)(a.data(), b, a.size(), mask, out);
}

HWY_EXPORT(XorInto);
void xor_into(std::span<u64> target, const u64* source) {
  HWY_DYNAMIC_DISPATCH(XorInto)(target.data(), source, target.size());
}

HWY_EXPORT(XorShiftedInto);
void xor_shifted_into(std::span<u64> target, const u64* source, int shift) {
  HWY_DYNAMIC_DISPATCH(XorShiftedInto)(target.data(), source, target.size(), shift);
}

HWY_EXPORT(MarkAbove);
void mark_above(std::span<const u32> values, u32 limit, u64* out) {
  HWY_DYNAMIC_DISPATCH(MarkAbove)(values.data(), values.size(), limit, out);
}

HWY_EXPORT(BitPlane32);
void bit_plane(std::span<const u32> words, int bit, u64* out) {
  HWY_DYNAMIC_DISPATCH(BitPlane32)(words.data(), words.size(), bit, out);
}

HWY_EXPORT(BitPlane64);
void bit_plane(std::span<const u64> words, int bit, u64* out) {
  HWY_DYNAMIC_DISPATCH(BitPlane64)(words.data(), words.size(), bit, out);
}

}  // namespace rngauge::kernels
#endif
