// The kernels over cells against plain loops, on every instruction set.
#include "kernels/cells.hpp"

#include "kernels/bit_counts.hpp"
#include "targets.hpp"

namespace rngauge::kernels {
namespace {

TEST(Cells, BitsAndSumsAreCounted) {
  Sound sound(1);
  const std::vector<u64> values = series(640, [&](size_t) { return sound(); });
  const std::vector<u32> uniforms(values.begin(), values.end());
  const std::vector<float> expected(64, 0.5);
  on_every_target([&] {
    for (const auto& [cell, offset, bits] :
         {std::array<size_t, 3>{16, 0, 64}, {3, 5, 48}, {64, 0, 16}}) {
      std::vector<float> rows(800);
      std::vector<u32> sums(10);
      std::vector<u32> spreads(10);
      count_cell_bits(values.data(), cell, offset, expected.data(), bits, {rows.data(), 10, 80});
      sum_cells(uniforms.data(), cell, 10, 1 << 25, sums.data(), spreads.data());
      for (size_t i = 0; i < 10 * cell; ++i) {
        for (size_t bit = 0; bit < bits; ++bit)
          rows[i / cell * 80 + bit] -= static_cast<float>((values[i] + offset) >> bit & 1);
        sums[i / cell] -= uniforms[i] >> 6;
        spreads[i / cell] -= std::abs(static_cast<int>(uniforms[i] >> 6) - (1 << 25));
      }
      EXPECT_EQ(rows, series(800, [limit = bits](size_t i) { return i % 80 < limit ? -0.5F : 0; }));
      EXPECT_THAT(sums, testing::Each(0));
      EXPECT_THAT(spreads, testing::Each(0));
    }
  });
}

TEST(Cells, EveryWindowIsLookedAt) {
  constexpr size_t width = 32;
  constexpr size_t count = 10;
  Sound sound(2);
  std::vector<float> all = series((history_rows + count) * width, [&](size_t) {
    return static_cast<float>(sound.within(0, 20)) - 10;
  });
  const std::vector<float> most(width, 50);
  std::vector<float> extremes(6 * width);
  std::vector<float> energy(width);
  std::vector<float> pairs(count / 2 * width);
  for (size_t i = history_rows * width; i < all.size(); ++i) {
    const size_t column = i % width;
    energy[column] += std::min(all[i] * all[i], most[column]);
    pairs[(i / width - history_rows) / 2 * width + column] += all[i];
    for (size_t size = 0; size < window_rows.size(); ++size) {
      float sum = 0;
      for (size_t back = 0; back < window_rows[size]; ++back) sum += all[i - back * width];
      float* own = &extremes[2 * size * width + column];
      own[0] = std::max(own[0], sum);
      own[width] = std::min(own[width], sum);
    }
  }
  on_every_target([&] {
    std::vector<float> own_extremes(extremes.size());
    std::vector<float> own_energy(energy.size());
    std::vector<float> own_pairs(pairs.size());
    for (const bool is_news : {true, false}) {
      EXPECT_EQ(scan_rows({&all[history_rows * width], count, width}, own_extremes.data(),
                          most.data(), own_energy.data(), own_pairs.data()),
                is_news);
    }
    EXPECT_EQ(std::tie(own_extremes, own_energy, own_pairs), std::tie(extremes, energy, pairs));
  });
}

TEST(PairPlanes, HoldEachBitOfEachWord) {
  Sound sound(3);
  const std::vector<u64> words = series(64 * pair_plane_words, [&](size_t) { return sound(); });
  on_every_target([&] {
    std::vector<u64> planes(words.size());
    make_pair_planes(words.data(), planes.data());
    for (size_t i = 0; i < words.size(); ++i) {
      u64 word = 0;
      for (int bit = 0; bit < 64; ++bit)
        word |= (planes[bit * pair_plane_words + i % pair_plane_words] >> i / pair_plane_words & 1)
                << bit;
      ASSERT_EQ(word, words[i]);
    }
  });
}

}  // namespace
}  // namespace rngauge::kernels
