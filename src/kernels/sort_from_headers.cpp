// VQSort without Highway's library; cmake/Highway.cmake says when.
#include "kernels/sort.hpp"

#include <algorithm>
#include <bit>

// Each instruction set costs much time to compile, and these gain little over their neighbours.
#undef HWY_WANT_AVX3_DL
#undef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (~(HWY_SCALAR | HWY_EMU128 | HWY_AVX2 | HWY_AVX3 | HWY_NEON))
// On Zen 4 these two instructions take ten times as long as their two halves do.
#if defined(__x86_64__) && !defined(RNGAUGE_COMPRESS_AND_STORE)
#include <immintrin.h>
#define RNGAUGE_COMPRESS_AND_STORE(bits, to, mask, lanes)                \
  _mm512_mask_storeu_epi##bits(to, (1U << __builtin_popcount(mask)) - 1, \
                               _mm512_maskz_compress_epi##bits(mask, lanes))
#undef _mm512_mask_compressstoreu_epi32
#undef _mm512_mask_compressstoreu_epi64
// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming)
#define _mm512_mask_compressstoreu_epi32(...) RNGAUGE_COMPRESS_AND_STORE(32, __VA_ARGS__)
#define _mm512_mask_compressstoreu_epi64(...) RNGAUGE_COMPRESS_AND_STORE(64, __VA_ARGS__)
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/sort_from_headers.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/sort/traits-inl.h>
#include <hwy/contrib/sort/traits128-inl.h>
#include <hwy/contrib/sort/vqsort-inl.h>

HWY_BEFORE_NAMESPACE();
namespace rngauge::kernels::HWY_NAMESPACE {

#if VQSORT_ENABLED && !HWY_HAVE_SCALABLE && HWY_TARGET != HWY_EMU128
namespace hn = hwy::HWY_NAMESPACE;

template <typename Order, typename Lane>
HWY_INLINE void SortLanes(Lane* lanes, size_t n) {
  if (n == 0) return;
  hn::Sort(hn::SortTag<Lane>(), hn::detail::SharedTraits<Order>(), lanes, n,
           static_cast<Lane*>(nullptr));
}

template <typename T>
using Ascending = hn::detail::TraitsLane<hn::detail::OrderAscending<T>>;

void Sort32(u32* keys, size_t n) { SortLanes<Ascending<u32>>(keys, n); }
void Sort64(u64* keys, size_t n) { SortLanes<Ascending<u64>>(keys, n); }
void Sort128(u128* keys, size_t n) {
  static_assert(std::endian::native == std::endian::little);
  SortLanes<hn::detail::Traits128<hn::detail::OrderAscending128>>(reinterpret_cast<u64*>(keys),
                                                                  2 * n);
}
#else
void Sort32(u32* keys, size_t n) { std::sort(keys, keys + n); }
void Sort64(u64* keys, size_t n) { std::sort(keys, keys + n); }
void Sort128(u128* keys, size_t n) { std::sort(keys, keys + n); }
#endif

}  // namespace rngauge::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngauge::kernels {

HWY_EXPORT(Sort32);
void sort(std::span<u32> keys) { HWY_DYNAMIC_DISPATCH(Sort32)(keys.data(), keys.size()); }

HWY_EXPORT(Sort64);
void sort(std::span<u64> keys) { HWY_DYNAMIC_DISPATCH(Sort64)(keys.data(), keys.size()); }

HWY_EXPORT(Sort128);
void sort(std::span<u128> keys) { HWY_DYNAMIC_DISPATCH(Sort128)(keys.data(), keys.size()); }

}  // namespace rngauge::kernels
#endif
