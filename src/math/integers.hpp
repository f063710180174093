#pragma once

#include <cstddef>
#include <cstdint>

namespace rngauge {

using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
using i64 = std::int64_t;
using u128 = __uint128_t;
using i128 = __int128_t;
using std::size_t;

/// 2^exponent, for exponents of 0 to 63.
constexpr u64 pow2(int exponent) { return u64{1} << (exponent & 63); }

/// The lowest `bits` bits set, for 0 to 64 bits.
constexpr u64 low_mask(int bits) { return bits >= 64 ? ~u64{0} : pow2(bits) - 1; }

constexpr u64 multiply_high(u64 a, u64 b) { return static_cast<u64>((u128{a} * b) >> 64); }

constexpr u64 divide_up(u64 a, u64 b) { return a / b + (a % b != 0 ? 1 : 0); }

}  // namespace rngauge
