// Karatsuba's method, down to a size that the processor's carry-less multiplier does directly.
#include "kernels/carryless.hpp"

#include <algorithm>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/carryless.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngauge::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Only AVX3_DL multiplies whole vectors. Elsewhere a product costs more, so halving pays for
// longer.
#if HWY_TARGET == HWY_AVX3_DL
constexpr size_t most_direct_words = 32;
constexpr size_t most_lanes = 8;
#else
constexpr size_t most_direct_words = 16;
constexpr size_t most_lanes = 2;
#endif

HWY_INLINE void XorWordsInto(u64* HWY_RESTRICT target, const u64* HWY_RESTRICT source, size_t n) {
  for (size_t i = 0; i < n; ++i) target[i] ^= source[i];
}

/// Sets `out` to the product of two polynomials of n words.
void MultiplyDirectly(const u64* a, const u64* b, size_t n, u64* out) {
#if HWY_TARGET == HWY_SCALAR
  std::fill_n(out, 2 * n, 0);
  for (size_t i = 0; i < n; ++i) {
    for (int bit = 0; bit < 64; ++bit) {
      for (size_t j = 0; (a[i] >> bit & 1) != 0 && j < n; ++j) {
        out[i + j] ^= b[j] << bit;
        out[i + j + 1] ^= b[j] >> 1 >> (63 - bit);
      }
    }
  }
#else
  const hn::CappedTag<u64, most_lanes> d;
  const size_t lanes = hn::Lanes(d);
  u64 padded[most_direct_words + 16] = {};
  std::copy_n(b, n, padded + 8);
  u64 even[2 * most_direct_words + 8];
  u64 odd[2 * most_direct_words + 9];
  odd[0] = 0;
  for (size_t k = 0; k < 2 * n; k += lanes) {
    auto low = hn::Zero(d);
    auto high = hn::Zero(d);
    for (size_t i = k < n ? 0 : k + 1 - n; i < std::min(n, k + lanes); ++i) {
      const auto words = hn::LoadU(d, padded + 8 + k - i);
      low = hn::Xor(low, hn::CLMulLower(hn::Set(d, a[i]), words));
      high = hn::Xor(high, hn::CLMulUpper(hn::Set(d, a[i]), words));
    }
    hn::StoreU(low, d, even + k);
    hn::StoreU(high, d, odd + k + 1);
  }
  for (size_t k = 0; k < 2 * n; ++k) out[k] = even[k] ^ odd[k];
#endif
}

/// The same for any n. `scratch` has room for 4 n words and 4 more for each halving.
void MultiplyWords(const u64* a, const u64* b, size_t n, u64* out, u64* scratch) {
  if (n <= most_direct_words) return MultiplyDirectly(a, b, n, out);
  const size_t low = (n + 1) / 2;
  const size_t high = n - low;
  MultiplyWords(a, b, low, out, scratch);
  MultiplyWords(a + low, b + low, high, out + 2 * low, scratch);
  u64* middle = scratch + 2 * low;
  std::copy_n(b, low, std::copy_n(a, low, scratch));
  XorWordsInto(scratch, a + low, high);
  XorWordsInto(scratch + low, b + low, high);
  MultiplyWords(scratch, scratch + low, low, middle, scratch + 4 * low);
  XorWordsInto(middle, out, 2 * low);
  XorWordsInto(middle, out + 2 * low, 2 * high);
  XorWordsInto(out + low, middle, n);
}

}  // namespace rngauge::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngauge::kernels {

HWY_EXPORT(MultiplyWords);
void add_product(std::span<const u64> a, std::span<const u64> b, u64* out) {
  std::vector<u64> room;
  while (!a.empty() && !b.empty()) {
    if (a.size() < b.size()) std::swap(a, b);
    const size_t n = b.size();
    room.resize(6 * n + 128);
    HWY_DYNAMIC_DISPATCH(MultiplyWords)(a.data(), b.data(), n, room.data(), &room[2 * n]);
    for (size_t i = 0; i < 2 * n; ++i) out[i] ^= room[i];
    a = a.subspan(n);
    out += n;
  }
}

}  // namespace rngauge::kernels
#endif
