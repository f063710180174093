// The kernels behind the searches, against plain loops, on every instruction set.
#include <bit>

#include "kernels/carryless.hpp"
#include "kernels/columns.hpp"
#include "kernels/gf2.hpp"
#include "kernels/lll.hpp"
#include "math/lattice_reduction.hpp"
#include "math/prime_field.hpp"
#include "targets.hpp"

namespace rngauge {
namespace {

TEST(CarrylessProduct, AgreesWithShiftsAndXors) {
  Sound sound(1);
  for (const auto& [long_size, short_size] :
       {std::pair(1, 1), {7, 3}, {32, 32}, {33, 33}, {150, 67}}) {
    const auto a = series(long_size, [&](size_t) { return sound(); });
    const auto b = series(short_size, [&](size_t) { return sound(); });
    std::vector<u64> expected(a.size() + b.size(), 5);
    for (size_t bit = 0; bit < 64 * a.size(); ++bit) {
      for (size_t j = 0; (a[bit / 64] >> bit % 64 & 1) != 0 && j < b.size(); ++j) {
        const u128 shifted = u128{b[j]} << bit % 64;
        expected[bit / 64 + j] ^= static_cast<u64>(shifted);
        expected[bit / 64 + j + 1] ^= static_cast<u64>(shifted >> 64);
      }
    }
    on_every_target([&] {
      std::vector<u64> sum(expected.size(), 5);
      kernels::add_product(b, a, sum.data());
      EXPECT_EQ(sum, expected);
    });
  }
}

// x^p + x^q + 1 is primitive for these, so any start but zero has the full degree.
TEST(LinearComplexity, ByHalvingFindsTheDegreeOfATrinomial) {
  for (const auto& [p, q] : {std::pair<size_t, size_t>(607, 273), {19937, 9842}}) {
    Sound sound(p);
    constexpr size_t length = pow2(16) + size_t{5} * 64;
    std::vector<u64> packed(length / 64);
    const auto bit = [&](size_t i) { return packed[i / 64] >> i % 64 & 1; };
    for (size_t i = 0; i < length; ++i)
      packed[i / 64] |= (i < p ? sound() & 1 : bit(i - p) ^ bit(i - q)) << i % 64;
    EXPECT_EQ(linear_complexity(packed, length), p);
    packed.back() ^= pow2(63);
    EXPECT_EQ(linear_complexity(packed, length), length - p);
  }
}

TEST(WalshOfCounts, AgreesWithItsDefinition) {
  Sound sound(2);
  for (const size_t size : {16, 32, 512, 8192, 65536}) {
    const auto counts = series(size, [&](size_t) { return static_cast<int>(sound() % 100); });
    on_every_target([&] {
      std::vector<int> sums = counts;
      kernels::walsh_transform(std::span(sums));
      for (const size_t mask : {size_t{0}, size - 1, size / 2, size / 3, size_t{5}}) {
        int expected = 0;
        for (size_t i = 0; i < size; ++i)
          expected += std::popcount(i & mask) % 2 == 0 ? counts[i] : -counts[i];
        EXPECT_EQ(sums[mask], expected);
      }
      sums[size - 3] = -sums.front() - 1;
      EXPECT_EQ(kernels::find_extreme(sums), size - 3);
    });
  }
}

TEST(Columns, AreComparedUnitByUnitAndSieved) {
  Sound sound(3);
  const auto words = series(129, [&](size_t) { return sound(); });
  on_every_target([&] {
    auto a = series(64, [&](size_t i) { return static_cast<u32>(words[i]); });
    auto b = series(64, [&](size_t i) { return static_cast<u32>(words[i] >> 32); });
    kernels::compare_columns(a, b.data(), 0x80808080);
    std::array<u64, 2> marks{};
    kernels::mark_zero_pairs(words.data(), 128, 1, 6, marks.data());
    for (size_t i = 0; i < 64; ++i) {
      EXPECT_EQ(a[i], static_cast<u32>(words[i] ^ words[i] >> 32));
      for (const int shift : {0, 8, 16, 24})
        EXPECT_EQ(b[i] >> shift & 255, ((words[i] >> shift) - (words[i] >> (32 + shift))) & 255);
      EXPECT_EQ(marks[1] >> i & 1, (words[64 + i] & 1) + (words[65 + i] & 6) == 0 ? 1U : 0U);
    }
  });
}

// Brute force over the h with h0 + a h1 + a^2 h2 = 0 (mod m).
TEST(Lattices, BothReductionsFindWhatBruteForceDoes) {
  Sound sound(4);
  for (int round = 0; round < 30; ++round) {
    const auto m = static_cast<i64>(sound.within(1000, 30000));
    const auto a = static_cast<i64>(sound.within(2, m - 1));
    i64 least = m * m;
    for (i64 h1 = -40; h1 <= 40; ++h1) {
      for (i64 h2 = h1 > 0 ? 0 : 1; h2 <= 40; ++h2) {
        const i64 residue = std::abs(a * h1 + a * a * h2) % m;
        const i64 h0 = std::min(residue, m - residue);
        least = std::min(least, h0 * h0 + h1 * h1 + h2 * h2);
      }
    }
    const IntegerRows rows{{m, 0, 0}, {-a, 1, 0}, {-(a * a % m), 0, 1}};
    BigInt squares = 0;
    for (const BigInt& h : shortest_vector({{m, 0, 0}, {-a, 1, 0}, {rows[2][0], 0, 1}}))
      squares += h * h;
    EXPECT_EQ(squares, least);
    const IntegerRows reduced = kernels::reduce_triangular(rows, 3);
    const std::vector<i64>& h = reduced.front();
    EXPECT_EQ((h[0] + a * h[1] + a * a * h[2]) % m, 0);
    EXPECT_LE(h[0] * h[0] + h[1] * h[1] + h[2] * h[2], 2 * least);
    on_every_target([&] { EXPECT_EQ(kernels::reduce_triangular(rows, 3), reduced); });
  }
}

TEST(PrimeField, FindsRecurrencesUpToTheLargestPrime) {
  Sound sound(5);
  for (const u64 prime : {u64{5}, u64{1000003}, ~u64{0} - 58}) {
    EXPECT_TRUE(is_prime(prime));
    EXPECT_FALSE(is_prime(prime - 1));
    const auto weights = series(9, [&](size_t) { return sound.within(1, prime - 1); });
    // After an impulse, no shorter recurrence fits.
    std::vector<u64> terms(9);
    terms.back() = 1;
    while (terms.size() < 60) {
      u128 sum = 0;
      for (size_t i = 0; i < 9; ++i) sum += u128{weights[i]} * terms[terms.size() - 1 - i] % prime;
      terms.push_back(static_cast<u64>(sum % prime));
    }
    const FoundRecurrence found = shortest_recurrence(terms, prime, 100);
    EXPECT_EQ(found.degree, 9U);
    EXPECT_GE(found.foretold, 42U);
  }
}

}  // namespace
}  // namespace rngauge
