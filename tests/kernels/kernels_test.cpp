// Each kernel against a plain loop, on every instruction set, at sizes around the vector widths.
#include <bit>
#include <map>

#include "empirical/common/repeated_keys.hpp"
#include "kernels/arithmetic.hpp"
#include "kernels/bit_counts.hpp"
#include "kernels/bitwise.hpp"
#include "kernels/chacha.hpp"
#include "kernels/columns.hpp"
#include "kernels/sort.hpp"
#include "targets.hpp"

namespace rngauge::kernels {
namespace {

using Words = std::vector<u64>;

/// `a` and `b` have n elements and one spare. A third of `b` equals `a`, and some words are all
/// ones.
void on_samples(const std::function<void(std::span<const u64> a, std::span<const u64> b)>& check) {
  on_every_target([&] {
    Sound sound(4);
    for (const size_t n : {0, 1, 7, 63, 64, 65, 200, 4500}) {
      Words a(n + 1);
      Words b(n + 1);
      for (size_t i = 0; i <= n; ++i) {
        a[i] = n == 4500 && i < 4200 ? ~u64{0} : sound();
        b[i] = sound() % 3 == 0 ? a[i] : sound();
      }
      SCOPED_TRACE(n);
      check({a.data(), n}, {b.data(), n});
    }
  });
}

template <typename T = u64, typename Element>
std::vector<T> each(size_t n, Element&& element) {
  std::vector<T> result(n);
  for (size_t i = 0; i < n; ++i) result[i] = static_cast<T>(element(i));
  return result;
}

template <typename Mark>
Words marks(size_t n, Mark&& mark) {
  Words packed(divide_up(n, 64));
  for (size_t i = 0; i < n; ++i) packed[i / 64] |= static_cast<u64>(mark(i)) << (i % 64);
  return packed;
}

template <typename T = u64, typename Kernel>
std::vector<T> output(size_t n, Kernel&& kernel) {
  std::vector<T> result(n, 77);
  kernel(result.data());
  return result;
}

TEST(Kernels, Sums) {
  on_samples([](auto a, auto b) {
    const auto x = each<u32>(a.size(), [&](size_t i) { return a[i]; });
    const auto y = each<u32>(a.size(), [&](size_t i) { return b[i]; });
    u128 products = 0;
    u64 common = 0;
    size_t equal = 0;
    std::array<u64, 64> ones{};
    for (size_t i = 0; i < a.size(); ++i) {
      products += u64{x[i]} * y[i];
      common += std::popcount(a[i] & b[i]);
      equal += a[i] == b[i] ? 1 : 0;
      for (int bit = 0; bit < 64; ++bit) ones[bit] += a[i] >> bit & 1;
    }
    EXPECT_TRUE(dot(x, y.data()) == products);
    EXPECT_EQ(sum(x), std::accumulate(x.begin(), x.end(), u64{0}));
    EXPECT_EQ(checksum(a), std::accumulate(a.begin(), a.end(), u64{0}));
    EXPECT_EQ(count_common_bits(a, b.data()), common);
    EXPECT_EQ(count_equal(a, b.data()), equal);
    std::array<u64, 64> counted{};
    count_bit_positions(a, counted);
    EXPECT_EQ(counted, ones);
  });
}

TEST(Kernels, Maps) {
  on_samples([](auto a, auto b) {
    const size_t n = a.size();
    EXPECT_EQ(output<u32>(n, [&](u32* out) { top_halves(a, 5, out); }),
              each<u32>(n, [&](size_t i) { return a[i] >> 27; }));
    const auto sparse =
        each(n, [&](size_t i) { return pow2(a[i] % 64) & (i + 1 == n ? ~u64{0} : 0xff00ff); });
    EXPECT_EQ(top_halves(sparse, 0, std::vector<u32>(n).data()),
              std::accumulate(sparse.begin(), sparse.end(), u64{0}, std::bit_or()));
    EXPECT_EQ(output(n, [&](u64* out) { shift_and_mask(a, 9, 0xfff, out); }),
              each(n, [&](size_t i) { return a[i] / 512 % 4096; }));
    EXPECT_EQ(output(n, [&](u64* out) { xor_words(a, b.data(), out); }),
              each(n, [&](size_t i) { return a[i] ^ b[i]; }));
    EXPECT_EQ(output(n, [&](u64* out) { subtract_words(a, b.data(), 255, out); }),
              each(n, [&](size_t i) { return (a[i] - b[i]) % 256; }));
    EXPECT_EQ(output(n, [&](u64* out) { reverse_bits(a, out); }), each(n, [&](size_t i) {
                return marks(64, [&](size_t j) { return a[i] >> (63 - j) & 1; })[0];
              }));
    for (const u32 m : {3, 5, 15, 17}) {
      EXPECT_EQ(output<u8>(n, [&](u8* out) { residues(b, m, out); }),
                each<u8>(n, [&](size_t i) { return b[i] % m; }));
    }
    for (const size_t parts : {2, 3, 4, 8}) {
      EXPECT_EQ(output(n * parts, [&](u64* out) { split_words(b, 7, parts, out); }),
                each(n * parts, [&](size_t i) { return b[i / parts] >> (i % parts * 7) & 127; }));
    }
    const auto x = each<u32>(n, [&](size_t i) { return b[i]; });
    EXPECT_EQ(output<u32>(n, [&](u32* out) { scale_to_bins(x, 10, out); }),
              each<u32>(n, [&](size_t i) { return x[i] * 0x1p-32 * 10; }));
    const auto w = output<u32>(n, [&](u32* out) { weights(b, out); });
    EXPECT_EQ(w, each<u32>(n, [&](size_t i) { return 2 * std::popcount(b[i]) + b[i] % 2; }));
    EXPECT_EQ(output<u32>(n / 2, [&](u32* out) { join_weight_pairs(w, 65, out); }),
              each<u32>(n / 2, [&](size_t i) {
                return 65 * std::popcount(b[2 * i]) + std::popcount(b[2 * i + 1]);
              }));
    EXPECT_EQ(output<u32>(n / 2, [&](u32* out) { add_weight_pairs(w, out); }),
              each<u32>(n / 2, [&](size_t i) {
                return 2 * (std::popcount(b[2 * i]) + std::popcount(b[2 * i + 1])) +
                       b[2 * i + 1] % 2;
              }));
  });
}

TEST(Kernels, NarrowWords) {
  on_samples([](auto a, auto b) {
    const size_t n = a.size();
    const auto x = each<u32>(n + 1, [&](size_t i) { return a.data()[i]; });
    const auto y = each<u32>(n, [&](size_t i) { return b[i]; });
    size_t equal = 0;
    for (size_t i = 0; i < n; ++i) equal += x[i] == y[i] ? 1 : 0;
    EXPECT_EQ(count_equal(y, x.data()), equal);
    EXPECT_EQ(output<u32>(n, [&](u32* out) { weights(y, out); }),
              each<u32>(n, [&](size_t i) { return 2 * std::popcount(y[i]) + y[i] % 2; }));
    EXPECT_EQ(output(divide_up(n, 64), [&](u64* out) { mark_below(y, 0x80000005U, out); }),
              marks(n, [&](size_t i) { return y[i] < 0x80000005U; }));
    EXPECT_EQ(output(n / 64, [&](u64* out) { mark_zero_pairs(x.data(), n / 64 * 64, 1, 6, out); }),
              marks(n / 64 * 64, [&](size_t i) { return x[i] % 2 == 0 && x[i + 1] % 8 < 2; }));
    Words kept(n);
    kept.resize(keep_masked_zero(y, 3, kept.data()));
    Words expected;
    std::copy_if(y.begin(), y.end(), std::back_inserter(expected),
                 [](u32 each) { return each % 4 == 0; });
    EXPECT_EQ(kept, expected);
  });
}

TEST(Kernels, Marks) {
  on_samples([](auto a, auto b) {
    const size_t n = a.size();
    const size_t words = divide_up(n, 64);
    EXPECT_EQ(output(words, [&](u64* out) { mark_less(a, b.data(), out); }),
              marks(n, [&](size_t i) { return a[i] < b[i]; }));
    EXPECT_EQ(output(words, [&](u64* out) { mark_below(b, pow2(63) + 5, out); }),
              marks(n, [&](size_t i) { return b[i] < pow2(63) + 5; }));
    EXPECT_EQ(output(words, [&](u64* out) { bit_plane(b, 63, out); }),
              marks(n, [&](size_t i) { return b[i] >> 63; }));
    const auto halves = each<u32>(n, [&](size_t i) { return b[i] >> 32; });
    EXPECT_EQ(output(words, [&](u64* out) { bit_plane(halves, 31, out); }),
              marks(n, [&](size_t i) { return b[i] >> 63; }));
    const auto x = each<u32>(n / 64 * 64, [&](size_t i) { return b[i] % 8; });
    EXPECT_EQ(output(n / 64, [&](u64* out) { mark_above(x, 3, out); }),
              marks(x.size(), [&](size_t i) { return x[i] > 3; }));
  });
}

TEST(Kernels, InPlace) {
  on_samples([](auto a, auto b) {
    const size_t n = a.size();
    Words target(a.begin(), a.end());
    xor_into(target, b.data());
    EXPECT_EQ(target, each(n, [&](size_t i) { return a[i] ^ b[i]; }));
    for (const int shift : {0, 1, 63}) {
      target.assign(n, 0);
      xor_shifted_into(target, b.data(), shift);
      EXPECT_EQ(target, marks(64 * n, [&](size_t i) {
                  return b.data()[(i + shift) / 64] >> ((i + shift) % 64) & 1;
                }));
    }
    target.assign(b.begin(), b.end());
    EXPECT_TRUE(rebase(target, 1000, ~u64{0}));
    Words expected = each(n, [&](size_t i) { return b[i] - 1000; });
    EXPECT_EQ(target, expected);
    std::sort(expected.begin(), expected.end());
    for (const int shift : {0, 3}) {
      Words narrow = each(n, [&](size_t i) { return target[i] >> shift; });
      const u64 largest = n == 0 ? 0 : expected.back() >> shift;
      for (const u64 last : {largest, largest - 1, low_mask(61), low_mask(60)})
        EXPECT_EQ(rebase(narrow, 0, last), largest <= last) << last;
    }
    sort(target);
    EXPECT_EQ(target, expected);
  });
}

TEST(Kernels, RepeatedKeysAllComeToTheFrontAndNoneIsLost) {
  Sound sound(9);
  for (const size_t n : {0, 1, 255, 256, 5000, 70'000}) {
    for (const u64 range : {u64{1}, u64{n / 2 + 1}, u64{30 * n + 1}, ~u64{0}}) {
      Words keys = each(n, [&](size_t) { return (sound() % range) << (n % 2 * 20); });
      std::map<u64, size_t> before;
      for (const u64 key : keys) ++before[key];
      const std::span<u64> front = sort_repeated(keys);
      EXPECT_TRUE(std::is_sorted(front.begin(), front.end()));
      std::map<u64, size_t> after;
      for (const u64 key : keys) ++after[key];
      EXPECT_EQ(after, before);
      EXPECT_TRUE(std::all_of(keys.begin() + front.size(), keys.end(),
                              [&](u64 key) { return before[key] == 1; }));
      if (range == ~u64{0}) {
        EXPECT_LT(front.size(), 256);
      }
    }
  }
}

TEST(Kernels, Searches) {
  on_samples([](auto /*a*/, auto b) {
    Words kept(b.size());
    kept.resize(keep_masked_zero(b, 3, kept.data()));
    Words expected;
    std::copy_if(b.begin(), b.end(), std::back_inserter(expected),
                 [](u64 x) { return x % 4 == 0; });
    EXPECT_EQ(kept, expected);

    const Words bits = each(b.size(), [&](size_t i) { return b[i] % 2; });
    for (const Words& pattern :
         {Words{1, 0, 0, 1}, Words{0, 1, 1, 0, 1, 0, 0, 0}, Words{2, 2, 2, 2}}) {
      EXPECT_EQ(
          find_pattern(bits, pattern),
          std::search(bits.begin(), bits.end(), pattern.begin(), pattern.end()) - bits.begin());
    }
  });
}

TEST(Kernels, WalshTransformAndPlaneDifferences) {
  on_every_target([] {
    Sound sound(5);
    for (const size_t n : {1, 4, 8, 256}) {
      const auto values = each<i64>(n, [&](size_t) { return sound() % 1000; });
      std::vector<i64> transformed = values;
      walsh_transform(transformed);
      EXPECT_EQ(transformed, each<i64>(n, [&](size_t mask) {
                  i64 total = 0;
                  for (size_t i = 0; i < n; ++i) {
                    total += std::popcount(i & mask) % 2 == 0 ? values[i] : -values[i];
                  }
                  return total;
                }));
    }
    constexpr size_t planes = 7;
    const Words a = each(planes * pair_plane_words, [&](size_t) { return sound(); });
    const Words b = each(a.size(), [&](size_t i) { return ~a[i]; });
    Words counts(planes * planes, 1);
    std::vector<u64> apart = counts;
    std::vector<u64> alone = counts;
    count_plane_differences(a.data(), std::vector(a).data(), planes, apart.data());
    count_plane_differences(a.data(), a.data(), planes, alone.data());
    EXPECT_EQ(alone, each(alone.size(), [&](size_t pair) {
                return pair % planes > pair / planes ? apart[pair] : 1;
              }));
    count_plane_differences(a.data(), b.data(), planes, counts.data());
    EXPECT_EQ(counts, each(counts.size(), [&](size_t pair) {
                u64 total = 1;
                for (size_t k = 0; k < pair_plane_words; ++k) {
                  total += std::popcount(a[pair / planes * pair_plane_words + k] ^
                                         b[pair % planes * pair_plane_words + k]);
                }
                return total;
              }));
  });
}

// The key streams for a zero key: RFC 8439, A.1, and draft-strombergson-chacha-test-vectors.
TEST(Kernels, ChaChaMatchesPublishedVectors) {
  on_every_target([] {
    ChaChaBatch batch;
    chacha_blocks({}, 0, 20, batch);
    EXPECT_EQ(batch[0], 0xade0b876);
    EXPECT_EQ(batch[16], 0xbee7079f);
    chacha_blocks({}, 0, 8, batch);
    EXPECT_EQ(batch[0], 0x2fef003e);
    const u32 last_block = batch[240];
    chacha_blocks({}, 15, 8, batch);
    EXPECT_EQ(batch[0], last_block);
  });
}

}  // namespace
}  // namespace rngauge::kernels
