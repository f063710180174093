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
