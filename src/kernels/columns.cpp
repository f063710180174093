#include "kernels/columns.hpp"

#include <algorithm>
#include <cstdlib>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/columns.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "kernels/marks-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rngauge::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Count = std::int32_t;
using CountTag = hn::CappedTag<Count, 16>;

template <typename Word>
HWY_INLINE void MarkZeroPairs(const Word* words, size_t n, Word first, Word second,
                              u64* HWY_RESTRICT out) {
  const WordTag<Word> d;
  for (size_t i = 0; i < n; i += 64) {
    out[i / 64] = PackMarks(d, [&](size_t j) HWY_ATTR {
      const auto ones = hn::Or(hn::And(hn::LoadU(d, words + i + j), hn::Set(d, first)),
                               hn::And(hn::LoadU(d, words + i + j + 1), hn::Set(d, second)));
      return hn::Eq(ones, hn::Zero(d));
    });
  }
}

void MarkZeroPairs32(const u32* words, size_t n, u32 first, u32 second, u64* out) {
  MarkZeroPairs(words, n, first, second, out);
}

void MarkZeroPairs64(const u64* words, size_t n, u64 first, u64 second, u64* out) {
  MarkZeroPairs(words, n, first, second, out);
}

void AddField(const u32* HWY_RESTRICT column, size_t n, int shift, u32 mask,
              u32* HWY_RESTRICT out) {
  if (shift >= 0) {
    for (size_t i = 0; i < n; ++i) out[i] |= column[i] >> shift & mask;
  } else {
    for (size_t i = 0; i < n; ++i) out[i] |= column[i] << -shift & mask;
  }
}

void CompareColumns(u32* HWY_RESTRICT a, u32* HWY_RESTRICT b, size_t n, u32 tops) {
  for (size_t i = 0; i < n; ++i) {
    const u32 different = a[i] ^ b[i];
    b[i] = ((a[i] | tops) - (b[i] & ~tops)) ^ (~different & tops);
    a[i] = different;
  }
}

size_t FindExtreme(const Count* values, size_t n) {
  constexpr size_t chunk = 512;
  Count largest = -1;
  size_t at = 0;
  for (size_t first = 0; first < n; first += chunk) {
    Count most = 0;
    for (size_t i = first; i < std::min(n, first + chunk); ++i)
      most = std::max(most, std::abs(values[i]));
    if (most <= largest) continue;
    largest = most;
    at = first;
  }
  while (std::abs(values[at]) != largest) ++at;
  return at;
}

/// The strides within one vector.
HWY_INLINE void TransformLanes(Count* values, size_t n) {
  const CountTag d;
  for (size_t half = 1; half < hn::Lanes(d); half *= 2) {
    const auto stride = hn::Set(d, static_cast<Count>(half));
    const auto partners = hn::IndicesFromVec(d, hn::Xor(hn::Iota(d, 0), stride));
    const auto is_upper = hn::TestBit(hn::Iota(d, 0), stride);
    for (size_t i = 0; i < n; i += hn::Lanes(d)) {
      const auto own = hn::LoadU(d, values + i);
      const auto other = hn::TableLookupLanes(own, partners);
      hn::StoreU(hn::IfThenElse(is_upper, hn::Sub(other, own), hn::Add(other, own)), d, values + i);
    }
  }
}

/// The strides from `half` up, two at a time.
HWY_INLINE void TransformFrom(Count* values, size_t n, size_t half) {
  const CountTag d;
  const auto butterfly = [](auto& a, auto& b) HWY_ATTR {
    const auto sum = hn::Add(a, b);
    b = hn::Sub(a, b);
    a = sum;
  };
  for (; 4 * half <= n; half *= 4) {
    for (Count* group = values; group < values + n; group += 4 * half) {
      for (Count* at = group; at < group + half; at += hn::Lanes(d)) {
        auto a = hn::LoadU(d, at);
        auto b = hn::LoadU(d, at + half);
        auto c = hn::LoadU(d, at + 2 * half);
        auto e = hn::LoadU(d, at + 3 * half);
        butterfly(a, b);
        butterfly(c, e);
        butterfly(a, c);
        butterfly(b, e);
        hn::StoreU(a, d, at);
        hn::StoreU(b, d, at + half);
        hn::StoreU(c, d, at + 2 * half);
        hn::StoreU(e, d, at + 3 * half);
      }
    }
  }
  for (Count* at = values; half < n && at < values + half; at += hn::Lanes(d)) {
    auto a = hn::LoadU(d, at);
    auto b = hn::LoadU(d, at + half);
    butterfly(a, b);
    hn::StoreU(a, d, at);
    hn::StoreU(b, d, at + half);
  }
}

void WalshTransformCounts(Count* values, size_t n) {
  const size_t piece = std::min<size_t>(n, 4096);  // stays in the nearest cache
  for (Count* first = values; first < values + n; first += piece) {
    TransformLanes(first, piece);
    TransformFrom(first, piece, hn::Lanes(CountTag()));
  }
  TransformFrom(values, n, piece);
}

}  // namespace rngauge::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngauge::kernels {

HWY_EXPORT(MarkZeroPairs32);
void mark_zero_pairs(const u32* words, size_t count, u32 first, u32 second, u64* out) {
  HWY_DYNAMIC_DISPATCH(MarkZeroPairs32)(words, count, first, second, out);
}

HWY_EXPORT(MarkZeroPairs64);
void mark_zero_pairs(const u64* words, size_t count, u64 first, u64 second, u64* out) {
  HWY_DYNAMIC_DISPATCH(MarkZeroPairs64)(words, count, first, second, out);
}

HWY_EXPORT(AddField);
void add_field(std::span<const u32> column, int shift, u32 mask, u32* out) {
  HWY_DYNAMIC_DISPATCH(AddField)(column.data(), column.size(), shift, mask, out);
}

HWY_EXPORT(CompareColumns);
void compare_columns(std::span<u32> a, u32* b, u32 unit_tops) {
  HWY_DYNAMIC_DISPATCH(CompareColumns)(a.data(), b, a.size(), unit_tops);
}

HWY_EXPORT(FindExtreme);
size_t find_extreme(std::span<const std::int32_t> values) {
  return HWY_DYNAMIC_DISPATCH(FindExtreme)(values.data(), values.size());
}

HWY_EXPORT(WalshTransformCounts);
void walsh_transform(std::span<std::int32_t> values) {
  HWY_DYNAMIC_DISPATCH(WalshTransformCounts)(values.data(), values.size());
}

}  // namespace rngauge::kernels
#endif
