// Highway compiles this file once for each instruction set; see arithmetic.cpp.
#include "kernels/bit_counts.hpp"

#include <algorithm>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/bit_counts.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "kernels/marks-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rngauge::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<u64, 8>;

/// The ones in each lane of the `count` vectors that vector_at(0), vector_at(1), ... give.
template <size_t count, typename VectorAt>
HWY_INLINE auto OnesInLanes(VectorAt&& vector_at) {
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_AVX3_DL
  auto ones = hn::PopulationCount(vector_at(0));
  for (size_t k = 1; k < count; ++k) ones = hn::Add(ones, hn::PopulationCount(vector_at(k)));
  return ones;
#else
  // Without an instruction for it, bytes are counted, and one step adds eight of them.
  static_assert(8 * count < 256);
  const hn::Repartition<u8, Tag> d8;
  auto ones = hn::Zero(d8);
  for (size_t k = 0; k < count; ++k)
    ones = hn::Add(ones, hn::PopulationCount(hn::BitCast(d8, vector_at(k))));
  return hn::SumsOf8(ones);
#endif
}

void Weights32(const u32* HWY_RESTRICT words, size_t n, u32* HWY_RESTRICT out) {
  const WordTag<u32> d;
  size_t i = 0;
  for (; i + hn::Lanes(d) <= n; i += hn::Lanes(d)) {
    const auto lanes = hn::LoadU(d, words + i);
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_AVX3_DL
    const auto twice = hn::ShiftLeft<1>(hn::PopulationCount(lanes));
#else
    // The product gathers the counts of the four bytes in the top one.
    const hn::Repartition<u8, WordTag<u32>> d8;
    const auto in_bytes = hn::BitCast(d, hn::PopulationCount(hn::BitCast(d8, lanes)));
    const auto twice = hn::ShiftRight<24>(hn::Mul(in_bytes, hn::Set(d, 0x02020202)));
#endif
    hn::StoreU(hn::Add(twice, hn::And(lanes, hn::Set(d, 1))), d, out + i);
  }
  for (; i < n; ++i) out[i] = static_cast<u32>(2 * hwy::PopCount(words[i]) + (words[i] & 1));
}

void Weights64(const u64* HWY_RESTRICT words, size_t n, u32* HWY_RESTRICT out) {
  size_t i = 0;
#if HWY_TARGET != HWY_SCALAR
  const Tag d;
  const hn::Repartition<u32, Tag> d32;
  const auto weights_at = [&](size_t at) HWY_ATTR {
    const auto lanes = hn::LoadU(d, words + at);
    const auto ones = OnesInLanes<1>([&](size_t) HWY_ATTR { return lanes; });
    return hn::BitCast(d32, hn::Add(hn::Add(ones, ones), hn::And(lanes, hn::Set(d, 1))));
  };
  for (; i + hn::Lanes(d32) <= n; i += hn::Lanes(d32))
    hn::StoreU(hn::ConcatEven(d32, weights_at(i + hn::Lanes(d)), weights_at(i)), d32, out + i);
#endif
  for (; i < n; ++i) out[i] = static_cast<u32>(2 * hwy::PopCount(words[i]) + (words[i] & 1));
}

/// Calls join(tag, earlier, later) on vectors of the first and of the second values of the pairs.
template <typename Join>
HWY_INLINE void JoinPairs(const u32* values, size_t pairs, u32* out, Join&& join) {
  size_t i = 0;
#if HWY_TARGET != HWY_SCALAR
  const hn::CappedTag<u32, 16> d;
  for (; i + hn::Lanes(d) <= pairs; i += hn::Lanes(d)) {
    const auto low = hn::LoadU(d, values + 2 * i);
    const auto high = hn::LoadU(d, values + 2 * i + hn::Lanes(d));
    hn::StoreU(join(d, hn::ConcatEven(d, high, low), hn::ConcatOdd(d, high, low)), d, out + i);
  }
#endif
  const hn::CappedTag<u32, 1> one;
  for (; i < pairs; ++i)
    out[i] = hn::GetLane(join(one, hn::Set(one, values[2 * i]), hn::Set(one, values[2 * i + 1])));
}

void AddWeightPairs(const u32* values, size_t pairs, u32* out) {
  JoinPairs(values, pairs, out, [](auto d, auto earlier, auto later) HWY_ATTR {
    return hn::Add(hn::And(earlier, hn::Set(d, ~1U)), later);
  });
}

void JoinWeightPairs(const u32* values, size_t pairs, u32 side, u32* out) {
  JoinPairs(values, pairs, out, [side](auto d, auto earlier, auto later) HWY_ATTR {
    return hn::Add(hn::Mul(hn::ShiftRight<1>(earlier), hn::Set(d, side)), hn::ShiftRight<1>(later));
  });
}

template <size_t half>
HWY_INLINE void SwapQuarters(u64* rows, u64 mask) {
  constexpr size_t span = half * pair_plane_words;
  for (u64* group = rows; group < rows + 64 * pair_plane_words; group += 2 * span) {
    for (size_t i = 0; i < span; ++i) {
      const u64 change = (group[i] >> half ^ group[i + span]) & mask;
      group[i] ^= change << half;
      group[i + span] ^= change;
    }
  }
}

void MakePairPlanes(const u64* words, u64* planes) {
  // Each column of 64 words is a square of bits, and all are transposed side by side.
  std::copy_n(words, 64 * pair_plane_words, planes);
  SwapQuarters<32>(planes, 0x00000000ffffffff);
  SwapQuarters<16>(planes, 0x0000ffff0000ffff);
  SwapQuarters<8>(planes, 0x00ff00ff00ff00ff);
  SwapQuarters<4>(planes, 0x0f0f0f0f0f0f0f0f);
  SwapQuarters<2>(planes, 0x3333333333333333);
  SwapQuarters<1>(planes, 0x5555555555555555);
}

void AddBitPositions(const u64* words, size_t n, int weight_bits, u64* counts) {
  // Bit j of every nibble is summed in place for 15 rounds, and then in bytes for 17 times that.
  const Tag d;
  const size_t lanes = hn::Lanes(d);
  size_t i = 0;
  while (i + 15 * lanes <= n) {
    alignas(64) u64 bytes[8][8] = {};
    for (int round = 0; round < 17 && i + 15 * lanes <= n; ++round, i += 15 * lanes) {
      for (int j = 0; j < 4; ++j) {
        auto nibbles = hn::Zero(d);
        for (size_t k = 0; k < 15; ++k) {
          const auto shifted = hn::ShiftRightSame(hn::LoadU(d, words + i + k * lanes), j);
          nibbles = hn::Add(nibbles, hn::And(shifted, hn::Set(d, 0x1111111111111111)));
        }
        for (int half = 0; half < 8; half += 4) {
          const auto part =
              hn::And(hn::ShiftRightSame(nibbles, half), hn::Set(d, 0x0f0f0f0f0f0f0f0f));
          hn::Store(hn::Add(hn::Load(d, bytes[j + half]), part), d, bytes[j + half]);
        }
      }
    }
    for (int bit = 0; bit < 64; ++bit) {
      const auto part = hn::ShiftRightSame(hn::Load(d, bytes[bit % 8]), bit / 8 * 8);
      counts[bit] += hn::GetLane(hn::SumOfLanes(d, hn::And(part, hn::Set(d, 0xff)))) << weight_bits;
    }
  }
  for (; i < n; ++i) {
    for (int bit = 0; bit < 64; ++bit) counts[bit] += (words[i] >> bit & 1) << weight_bits;
  }
}

/// Adds three bits in each position: `sum` keeps the low bit, and the carry is returned.
template <typename V>
HWY_INLINE V AddThree(V& sum, V a, V b) {
  const V odd = hn::Xor(a, b);
  const V carry = hn::Or(hn::And(a, b), hn::And(odd, sum));
  sum = hn::Xor(sum, odd);
  return carry;
}

void CountBitPositions(const u64* words, size_t n, u64* counts) {
  // Harley and Seal's adders turn eight vectors into one whose bits count for eight.
  const Tag d;
  const size_t lanes = hn::Lanes(d);
  constexpr size_t most_eights = 17 * 15 * 8;
  alignas(64) u64 eights[most_eights + 15 * 8];
  auto ones = hn::Zero(d);
  auto twos = ones;
  auto fours = ones;
  const auto flush = [&](size_t count, int weight_bits) {
    const size_t padded = divide_up(count, 15 * lanes) * 15 * lanes;
    std::fill(eights + count, eights + padded, 0);
    AddBitPositions(eights, padded, weight_bits, counts);
  };
  size_t i = 0;
  size_t count = 0;
  for (; i + 8 * lanes <= n; i += 8 * lanes) {
    const u64* at = words + i;
    const auto twos_a = AddThree(ones, hn::LoadU(d, at), hn::LoadU(d, at + lanes));
    const auto twos_b = AddThree(ones, hn::LoadU(d, at + 2 * lanes), hn::LoadU(d, at + 3 * lanes));
    const auto fours_a = AddThree(twos, twos_a, twos_b);
    const auto twos_c = AddThree(ones, hn::LoadU(d, at + 4 * lanes), hn::LoadU(d, at + 5 * lanes));
    const auto twos_d = AddThree(ones, hn::LoadU(d, at + 6 * lanes), hn::LoadU(d, at + 7 * lanes));
    const auto fours_b = AddThree(twos, twos_c, twos_d);
    hn::Store(AddThree(fours, fours_a, fours_b), d, eights + count);
    if ((count += lanes) == most_eights) flush(std::exchange(count, 0), 3);
  }
  flush(count, 3);
  count = 0;
  for (int copy = 0; copy < 7; ++copy, count += lanes)
    hn::Store(copy < 4 ? fours : copy < 6 ? twos : ones, d, eights + count);
  std::copy(words + i, words + n, eights + count);
  flush(count + n - i, 0);
}

u64 CountCommonBits(const u64* a, const u64* b, size_t n) {
  const Tag d;
  auto ones = hn::Zero(d);
  size_t i = 0;
  for (; i + hn::Lanes(d) <= n; i += hn::Lanes(d)) {
    ones = hn::Add(ones, OnesInLanes<1>([&](size_t) HWY_ATTR {
                     return hn::And(hn::LoadU(d, a + i), hn::LoadU(d, b + i));
                   }));
  }
  u64 total = hn::GetLane(hn::SumOfLanes(d, ones));
  for (; i < n; ++i) total += hwy::PopCount(a[i] & b[i]);
  return total;
}

void CountPlaneDifferences(const u64* a, const u64* b, size_t planes, u64* HWY_RESTRICT counts) {
  const Tag d;
  constexpr size_t lanes = hn::MaxLanes(d);
  for (size_t i = 0; i < planes; ++i) {
    // Four counts share a lane, 16 bits each, and so share the slow sum across lanes.
    for (size_t j = a == b ? i + 1 : 0; j < planes; j += 4) {
      const size_t group = std::min<size_t>(4, planes - j);
      auto ones = hn::Zero(d);
      for (size_t member = group; member-- > 0;) {
        const auto difference_at = [&](size_t k) HWY_ATTR {
          return hn::Xor(hn::LoadU(d, a + i * pair_plane_words + k * lanes),
                         hn::LoadU(d, b + (j + member) * pair_plane_words + k * lanes));
        };
        ones =
            hn::Add(hn::ShiftLeft<16>(ones), OnesInLanes<pair_plane_words / lanes>(difference_at));
      }
      const u64 totals = hn::GetLane(hn::SumOfLanes(d, ones));
      for (size_t member = 0; member < group; ++member) {
        counts[i * planes + j + member] += totals >> (16 * member) & 0xffff;
      }
    }
  }
}

}  // namespace rngauge::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngauge::kernels {

HWY_EXPORT(Weights32);
void weights(std::span<const u32> words, u32* out) {
  HWY_DYNAMIC_DISPATCH(Weights32)(words.data(), words.size(), out);
}

HWY_EXPORT(Weights64);
void weights(std::span<const u64> words, u32* out) {
  HWY_DYNAMIC_DISPATCH(Weights64)(words.data(), words.size(), out);
}

HWY_EXPORT(AddWeightPairs);
void add_weight_pairs(std::span<const u32> values, u32* out) {
  HWY_DYNAMIC_DISPATCH(AddWeightPairs)(values.data(), values.size() / 2, out);
}

HWY_EXPORT(JoinWeightPairs);
void join_weight_pairs(std::span<const u32> values, u32 side, u32* out) {
  HWY_DYNAMIC_DISPATCH(JoinWeightPairs)(values.data(), values.size() / 2, side, out);
}

HWY_EXPORT(MakePairPlanes);
void make_pair_planes(const u64* words, u64* planes) {
  HWY_DYNAMIC_DISPATCH(MakePairPlanes)(words, planes);
}

HWY_EXPORT(CountBitPositions);
void count_bit_positions(std::span<const u64> words, std::array<u64, 64>& counts) {
  HWY_DYNAMIC_DISPATCH(CountBitPositions)(words.data(), words.size(), counts.data());
}

HWY_EXPORT(CountCommonBits);
u64 count_common_bits(std::span<const u64> a, const u64* b) {
  return HWY_DYNAMIC_DISPATCH(CountCommonBits)(a.data(), b, a.size());
}

HWY_EXPORT(CountPlaneDifferences);
void count_plane_differences(const u64* a, const u64* b, size_t planes, u64* counts) {
  HWY_DYNAMIC_DISPATCH(CountPlaneDifferences)(a, b, planes, counts);
}

}  // namespace rngauge::kernels
#endif
