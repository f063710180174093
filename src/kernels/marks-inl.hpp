// For the files that Highway compiles once for each instruction set, after its own header.
#if defined(RNGAUGE_KERNELS_MARKS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RNGAUGE_KERNELS_MARKS_INL
#undef RNGAUGE_KERNELS_MARKS_INL
#else
#define RNGAUGE_KERNELS_MARKS_INL
#endif

#include <hwy/highway.h>

#include "math/integers.hpp"

HWY_BEFORE_NAMESPACE();
namespace rngauge::kernels::HWY_NAMESPACE {

/// Vectors of at most a cache line.
template <typename Word>
using WordTag = hwy::HWY_NAMESPACE::CappedTag<Word, 64 / sizeof(Word)>;

/// Packs 64 marks into a word. mask_at(j) gives those of the vector that starts at place j.
template <typename D, typename MaskAt>
HWY_INLINE u64 PackMarks(D d, MaskAt&& mask_at) {
  u64 word = 0;
#if HWY_TARGET == HWY_AVX2
  // Narrowing four masks to bytes takes fewer steps than moving each to a register of its own.
  if constexpr (sizeof(hwy::HWY_NAMESPACE::TFromD<D>) == 4) {
    // NOLINTBEGIN(portability-simd-intrinsics): Highway 1.0.3 cannot narrow two vectors into one
    const auto pair_at = [&](size_t j) HWY_ATTR {
      return _mm256_packs_epi32(mask_at(j).raw, mask_at(j + 8).raw);
    };
    for (size_t j = 0; j < 64; j += 32) {
      const __m256i bytes =
          _mm256_permutevar8x32_epi32(_mm256_packs_epi16(pair_at(j), pair_at(j + 16)),
                                      _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
      word |= u64{static_cast<u32>(_mm256_movemask_epi8(bytes))} << j;
    }
    // NOLINTEND(portability-simd-intrinsics)
    return word;
  }
#endif

#pragma GCC unroll 16
  for (size_t j = 0; j < 64; j += Lanes(d)) {
    u8 bits[8] = {};
    StoreMaskBits(d, mask_at(j), bits);
    word |= (u64{bits[0]} | u64{bits[1]} << 8) << j;
  }
  return word;
}

}  // namespace rngauge::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
