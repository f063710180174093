// Highway compiles this file once for each instruction set. The plain loops are written so that
// the compiler vectorises them for the target at hand; the rest use Highway's operations.
#include "kernels/arithmetic.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/arithmetic.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "kernels/marks-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rngauge::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<u64, 8>;

bool Rebase(u64* HWY_RESTRICT values, size_t n, u64 min, u64 last) {
  for (size_t i = 0; min != 0 && i < n; ++i) values[i] -= min;
  if (last == ~u64{0}) return true;
  u64 strays = 0;
  for (size_t i = 0; i < n; ++i) strays |= values[i] > last ? ~u64{0} : 0;
  return strays == 0;
}

u64 TopHalves(const u64* HWY_RESTRICT values, size_t n, int shift, u32* HWY_RESTRICT out) {
  size_t i = 0;
  u64 all = 0;
#if HWY_TARGET != HWY_SCALAR
  const Tag d;
  const hn::Repartition<u32, Tag> d32;
  auto seen = hn::Zero(d);
  for (; i + hn::Lanes(d32) <= n; i += hn::Lanes(d32)) {
    const auto first = hn::LoadU(d, values + i);
    const auto second = hn::LoadU(d, values + i + hn::Lanes(d));
    seen = hn::Or(seen, hn::Or(first, second));
    hn::StoreU(hn::ConcatOdd(d32, hn::BitCast(d32, hn::ShiftLeftSame(second, shift)),
                             hn::BitCast(d32, hn::ShiftLeftSame(first, shift))),
               d32, out + i);
  }
  alignas(64) u64 lanes[8] = {};
  hn::Store(seen, d, lanes);
  for (const u64 lane : lanes) all |= lane;
#endif
  for (; i < n; ++i) {
    all |= values[i];
    out[i] = static_cast<u32>(values[i] << shift >> 32);
  }
  return all;
}

template <typename T>
HWY_INLINE void CopyPastCaches(const T* HWY_RESTRICT from, size_t n, T* HWY_RESTRICT to) {
  const hn::CappedTag<T, 64 / sizeof(T)> tag;
  const size_t lanes = hn::Lanes(tag);
  size_t i = 0;
  for (; i + lanes <= n; i += lanes) hn::Stream(hn::LoadU(tag, from + i), tag, to + i);
  std::copy(from + i, from + n, to + i);
}

void CopyPastCaches32(const u32* from, size_t n, u32* to) { CopyPastCaches(from, n, to); }
void CopyPastCaches64(const u64* from, size_t n, u64* to) { CopyPastCaches(from, n, to); }

void Widen(const char* HWY_RESTRICT bytes, size_t n, u64* HWY_RESTRICT out) {
  for (size_t i = 0; i < n; ++i) {
    u32 word = 0;
    std::memcpy(&word, bytes + i * sizeof word, sizeof word);
    out[i] = word;
  }
}

u64 Sum(const u32* values, size_t n) {
  u64 total = 0;
  for (size_t i = 0; i < n; ++i) total += values[i];
  return total;
}

u64 Checksum(const u64* values, size_t n) {
  u64 total = 0;
#pragma GCC unroll 4
  for (size_t i = 0; i < n; ++i) total += values[i];
  return total;
}

u128 Dot(const u32* a, const u32* b, size_t n) {
  // The sum of the products' high halves, and their sum modulo 2^64, together fix the whole sum.
  u64 wrapped = 0;
  u64 high = 0;
  size_t i = 0;
#if HWY_TARGET != HWY_SCALAR
  const Tag d;
  const hn::Repartition<u32, Tag> d32;
  auto wrapped_lanes = hn::Zero(d);
  auto high_lanes = hn::Zero(d);
  for (; i + hn::Lanes(d32) <= n; i += hn::Lanes(d32)) {
    const auto x = hn::LoadU(d32, a + i);
    const auto y = hn::LoadU(d32, b + i);
    const auto even = hn::MulEven(x, y);
    const auto odd = hn::MulEven(hn::BitCast(d32, hn::ShiftRight<32>(hn::BitCast(d, x))),
                                 hn::BitCast(d32, hn::ShiftRight<32>(hn::BitCast(d, y))));
    wrapped_lanes = hn::Add(wrapped_lanes, hn::Add(even, odd));
    high_lanes = hn::Add(high_lanes, hn::Add(hn::ShiftRight<32>(even), hn::ShiftRight<32>(odd)));
  }
  wrapped = hn::GetLane(hn::SumOfLanes(d, wrapped_lanes));
  high = hn::GetLane(hn::SumOfLanes(d, high_lanes));
#endif
  for (; i < n; ++i) {
    const u64 product = u64{a[i]} * b[i];
    wrapped += product;
    high += product >> 32;
  }
  return (u128{high} << 32) + (wrapped - (high << 32));
}

void ScaleToBins(const u32* HWY_RESTRICT uniforms, size_t n, u32 bins, u32* HWY_RESTRICT out) {
  if (bins > 1 && std::has_single_bit(bins)) {
    const int shift = 32 - std::countr_zero(bins);
    for (size_t i = 0; i < n; ++i) out[i] = uniforms[i] >> shift;
    return;
  }
  for (size_t i = 0; i < n; ++i) out[i] = static_cast<u32>(u64{uniforms[i]} * bins >> 32);
}

void Residues(const u64* HWY_RESTRICT words, size_t n, u32 modulus, u8* HWY_RESTRICT out) {
  // The modulus divides 255, so a word has the residue of the sum of its bytes.
  const u32 inverse = (1U << 20) / modulus + 1;
  for (size_t i = 0; i < n; ++i) {
    const auto low = static_cast<u32>(words[i]);
    const auto high = static_cast<u32>(words[i] >> 32);
    u32 total = (low & 0xffff) + (low >> 16) + (high & 0xffff) + (high >> 16);
    total = (total & 0xff) + (total >> 8);
    out[i] = static_cast<u8>(total - (total * inverse >> 20) * modulus);
  }
}

template <typename Word>
HWY_INLINE size_t CountEqual(const Word* a, const Word* b, size_t n) {
  Word count = 0;
  for (size_t i = 0; i < n; ++i) count += a[i] == b[i] ? 1 : 0;
  return count;
}

size_t CountEqual32(const u32* a, const u32* b, size_t n) { return CountEqual(a, b, n); }
size_t CountEqual64(const u64* a, const u64* b, size_t n) { return CountEqual(a, b, n); }

/// Compares with b[i], or with b[0] throughout.
template <bool is_series, typename Word>
HWY_INLINE void Mark(const Word* a, const Word* b, size_t n, u64* HWY_RESTRICT out) {
  const WordTag<Word> d;
  size_t i = 0;
  for (; i + 64 <= n; i += 64) {
    out[i / 64] = PackMarks(d, [&](size_t j) HWY_ATTR {
      return hn::Lt(hn::LoadU(d, a + i + j), is_series ? hn::LoadU(d, b + i + j) : hn::Set(d, *b));
    });
  }
  if (i < n) out[i / 64] = 0;
  for (; i < n; ++i) out[i / 64] |= static_cast<u64>(a[i] < b[is_series ? i : 0]) << (i % 64);
}

void MarkLess(const u64* a, const u64* b, size_t n, u64* out) { Mark<true>(a, b, n, out); }
void MarkBelow32(const u32* a, u32 limit, size_t n, u64* out) { Mark<false>(a, &limit, n, out); }
void MarkBelow64(const u64* a, u64 limit, size_t n, u64* out) { Mark<false>(a, &limit, n, out); }

size_t FindPattern(const u64* values, size_t n, const u64* pattern, size_t length) {
  if (n < length) return n;
  const size_t starts = n - length + 1;
  const Tag d;
  const auto matches = [&](size_t at) {
    return std::equal(pattern, pattern + length, values + at);
  };
  constexpr size_t chunk = 128;
  size_t i = 0;
  for (; i + chunk <= starts; i += chunk) {
    // Among wide values, not even the first one occurs.
    auto found = hn::MaskFromVec(hn::Zero(d));
#pragma GCC unroll 16
    for (size_t j = 0; j < chunk; j += hn::Lanes(d))
      found = hn::Or(found, hn::Eq(hn::LoadU(d, values + i + j), hn::Set(d, pattern[0])));
    if (hn::AllFalse(d, found)) continue;
    for (size_t first = i; first < i + chunk; first += hn::Lanes(d)) {
      auto difference = hn::Zero(d);
      for (size_t j = 0; j < 4; ++j) {
        difference =
            hn::Or(difference, hn::Xor(hn::LoadU(d, values + first + j), hn::Set(d, pattern[j])));
      }
      if (hn::AllFalse(d, hn::Eq(difference, hn::Zero(d)))) continue;
      for (size_t at = first; at < first + hn::Lanes(d); ++at) {
        if (matches(at)) return at;
      }
    }
  }
  for (; i < starts; ++i) {
    if (matches(i)) return i;
  }
  return n;
}

template <typename Word>
HWY_INLINE size_t KeepMaskedZero(const Word* values, size_t n, Word mask, u64* HWY_RESTRICT out) {
  const WordTag<Word> d;
  size_t kept = 0;
  size_t i = 0;
  for (; i + 64 <= n; i += 64) {
    u64 keep = PackMarks(d, [&](size_t j) HWY_ATTR {
      return hn::Eq(hn::And(hn::LoadU(d, values + i + j), hn::Set(d, mask)), hn::Zero(d));
    });
    // The first is written whether there is one or not, which spares a branch that chance decides.
    out[kept] = values[i + hwy::Num0BitsBelowLS1Bit_Nonzero64(keep | pow2(63))];
    kept += keep != 0 ? 1 : 0;
    for (keep &= keep - 1; keep != 0; keep &= keep - 1)
      out[kept++] = values[i + hwy::Num0BitsBelowLS1Bit_Nonzero64(keep)];
  }
  for (; i < n; ++i) {
    if ((values[i] & mask) == 0) out[kept++] = values[i];
  }
  return kept;
}

size_t KeepMaskedZero32(const u32* values, size_t n, u32 mask, u64* out) {
  return KeepMaskedZero(values, n, mask, out);
}

size_t KeepMaskedZero64(const u64* values, size_t n, u64 mask, u64* out) {
  return KeepMaskedZero(values, n, mask, out);
}

HWY_INLINE void Butterflies(i64* HWY_RESTRICT a, i64* HWY_RESTRICT b, size_t n) {
  for (size_t i = 0; i < n; ++i) {
    const i64 total = a[i] + b[i];
    b[i] = a[i] - b[i];
    a[i] = total;
  }
}

void WalshTransform(i64* values, size_t n) {
  size_t half = 1;
  if (n >= 8) {  // The short strides, unrolled.
    for (i64* group = values; group < values + n; group += 8) {
      for (size_t i = 0; i < 8; i += 2) Butterflies(group + i, group + i + 1, 1);
      for (size_t i = 0; i < 8; i += 4) Butterflies(group + i, group + i + 2, 2);
      Butterflies(group, group + 4, 4);
    }
    half = 8;
  }
  for (; half < n; half *= 2) {
    for (size_t i = 0; i < n; i += 2 * half) Butterflies(values + i, values + i + half, half);
  }
}

}  // namespace rngauge::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngauge::kernels {

HWY_EXPORT(Rebase);
bool rebase(std::span<u64> values, u64 min, u64 last) {
  return HWY_DYNAMIC_DISPATCH(Rebase)(values.data(), values.size(), min, last);
}

HWY_EXPORT(TopHalves);
u64 top_halves(std::span<const u64> values, int shift, u32* out) {
  return HWY_DYNAMIC_DISPATCH(TopHalves)(values.data(), values.size(), shift, out);
}

HWY_EXPORT(CopyPastCaches32);
void copy_past_caches(std::span<const u32> values, u32* out) {
  HWY_DYNAMIC_DISPATCH(CopyPastCaches32)(values.data(), values.size(), out);
}

HWY_EXPORT(CopyPastCaches64);
void copy_past_caches(std::span<const u64> values, u64* out) {
  HWY_DYNAMIC_DISPATCH(CopyPastCaches64)(values.data(), values.size(), out);
}

HWY_EXPORT(Widen);
void widen(const char* bytes, std::span<u64> words) {
  HWY_DYNAMIC_DISPATCH(Widen)(bytes, words.size(), words.data());
}

HWY_EXPORT(Sum);
u64 sum(std::span<const u32> values) {
  return HWY_DYNAMIC_DISPATCH(Sum)(values.data(), values.size());
}

HWY_EXPORT(Checksum);
u64 checksum(std::span<const u64> values) {
  return HWY_DYNAMIC_DISPATCH(Checksum)(values.data(), values.size());
}

HWY_EXPORT(Dot);
u128 dot(std::span<const u32> a, const u32* b) {
  return HWY_DYNAMIC_DISPATCH(Dot)(a.data(), b, a.size());
}

HWY_EXPORT(ScaleToBins);
void scale_to_bins(std::span<const u32> uniforms, u32 bins, u32* out) {
  HWY_DYNAMIC_DISPATCH(ScaleToBins)(uniforms.data(), uniforms.size(), bins, out);
}

HWY_EXPORT(Residues);
void residues(std::span<const u64> words, u32 modulus, u8* out) {
  HWY_DYNAMIC_DISPATCH(Residues)(words.data(), words.size(), modulus, out);
}

HWY_EXPORT(CountEqual32);
size_t count_equal(std::span<const u32> a, const u32* b) {
  return HWY_DYNAMIC_DISPATCH(CountEqual32)(a.data(), b, a.size());
}

HWY_EXPORT(CountEqual64);
size_t count_equal(std::span<const u64> a, const u64* b) {
  return HWY_DYNAMIC_DISPATCH(CountEqual64)(a.data(), b, a.size());
}

HWY_EXPORT(MarkLess);
void mark_less(std::span<const u64> a, const u64* b, u64* out) {
  HWY_DYNAMIC_DISPATCH(MarkLess)(a.data(), b, a.size(), out);
}

HWY_EXPORT(MarkBelow32);
void mark_below(std::span<const u32> a, u32 limit, u64* out) {
  HWY_DYNAMIC_DISPATCH(MarkBelow32)(a.data(), limit, a.size(), out);
}

HWY_EXPORT(MarkBelow64);
void mark_below(std::span<const u64> a, u64 limit, u64* out) {
  HWY_DYNAMIC_DISPATCH(MarkBelow64)(a.data(), limit, a.size(), out);
}

HWY_EXPORT(FindPattern);
size_t find_pattern(std::span<const u64> values, std::span<const u64> pattern) {
  return HWY_DYNAMIC_DISPATCH(FindPattern)(values.data(), values.size(), pattern.data(),
                                           pattern.size());
}

HWY_EXPORT(KeepMaskedZero32);
size_t keep_masked_zero(std::span<const u32> values, u64 mask, u64* out) {
  return HWY_DYNAMIC_DISPATCH(KeepMaskedZero32)(values.data(), values.size(),
                                                static_cast<u32>(mask), out);
}

HWY_EXPORT(KeepMaskedZero64);
size_t keep_masked_zero(std::span<const u64> values, u64 mask, u64* out) {
  return HWY_DYNAMIC_DISPATCH(KeepMaskedZero64)(values.data(), values.size(), mask, out);
}

HWY_EXPORT(WalshTransform);
void walsh_transform(std::span<i64> values) {
  HWY_DYNAMIC_DISPATCH(WalshTransform)(values.data(), values.size());
}

}  // namespace rngauge::kernels
#endif
