#include "empirical/common/histogram.hpp"
#include "stream/bit_view.hpp"
#include "stream/recent_values.hpp"
#include "support.hpp"

namespace rngauge {
namespace {

using testing::ElementsAre;

std::vector<u64> counting(Range range) {
  std::vector<u64> values(range.max - range.min + 1);
  std::iota(values.begin(), values.end(), range.min);
  return values;
}

TEST(Views, DigitsOfAnyRangeAreExactlyUniform) {
  for (const Range range :
       {Range{1, 6}, Range{0, 2}, Range{0, 99}, Range{1, 9973}, Range{5, 300000}, Range{0, 255}}) {
    const Domain domain(range);
    // Each value once for each place in a word, so that no digits are left over.
    std::vector<u64> values;
    for (const u64 value : counting(range)) {
      values.insert(values.end(), domain.digits_per_word(), value);
    }
    const SourcePointer source = source_of(range, values);
    BlockBuffer buffer;
    BlockReader(*source).read(values.size(), buffer);
    for (const auto words : {buffer.block.low_words, buffer.block.high_words}) {
      std::vector<u64> counts(pow2(domain.digit_bits()));
      for (const u64 word : words) ++counts[word % counts.size()];
      EXPECT_THAT(counts, testing::Each(counts[0])) << range.max;
      EXPECT_GE(counts[0] * counts.size() * 3, (range.max - range.min + 1) * 2) << range.max;
    }
  }
}

TEST(Views, UniformsFallInTheTextbookBins) {
  for (const u64 size : {6, 100, 1000, 9973}) {
    const Domain domain(Range{0, size - 1});
    for (const u64 bins : {2, 3, 10}) {
      for (u64 k = 0; k < size; ++k) {
        ASSERT_EQ(domain.uniform(k) * bins >> 32, k * bins / size) << size;
      }
    }
  }
  EXPECT_NEAR(Domain(Range{1, 6}).chance_below(pow2(30)), 2 / 6.0L, 1e-18);
  EXPECT_EQ(Domain(Range{0, ~u64{0} - 58}).uniform(~u64{0} - 58), 0xffffffff);
}

TEST(Views, AValueOutsideTheRangeIsRefusedWithItsPosition) {
  EXPECT_THAT(error_of([] {
                run_test(*source_of({1, 6}, {1, 6, 0, 2}), "runs", 4);
              }),
              HasSubstr("value number 3 is 0, outside the declared range 1..6"));
  for (const u64 stray : {0, 9}) {
    std::vector<u64> values(100, 8);
    values[70] = stray;
    EXPECT_THAT(error_of([&] {
                  run_test(*source_of({1, 8}, values), "runs", 100);
                }),
                HasSubstr(fmt::format("value number 71 is {}, outside", stray)));
  }
}

std::vector<u64> fields_of(const std::string& parameters, int dimensions = 1) {
  const SourcePointer source = source_of(words32, {0x12345678, 0x9abcdef1, 0x0000ffff, 0x80000002});
  BlockReader reader(*source);
  const Spec spec = parse_spec(fmt::format("t(dimensions={},{})", dimensions, parameters));
  Params params(spec);
  Tuples tuples(params, reader.domain(), 1, 64);
  std::vector<u64> fields;
  BlockBuffer buffer;
  for (const size_t count : {1, 3}) {
    reader.read(count, buffer);
    tuples.read(buffer.block, [&](std::span<const u64> piece) {
      fields.insert(fields.end(), piece.begin(), piece.end());
    });
  }
  return fields;
}

TEST(Fields, TakeTheBitsTheyName) {
  EXPECT_THAT(fields_of("bits=8"), ElementsAre(0x12, 0x9a, 0x00, 0x80));
  EXPECT_THAT(fields_of("bits=8,skip=4"), ElementsAre(0x23, 0xab, 0x00, 0x00));
  EXPECT_THAT(fields_of("bits=8,view=low"), ElementsAre(0x78, 0xf1, 0xff, 0x02));
  EXPECT_THAT(fields_of("bits=8,view=reversed"), ElementsAre(0x1e, 0x8f, 0xff, 0x40));
  EXPECT_THAT(fields_of("split=16,stride=3"), ElementsAre(0x5678, 0x1234, 0x0002, 0x8000));
  EXPECT_THAT(fields_of("bits=4,view=low,neighbours=xor,lag=2"), ElementsAre(7, 3));
  EXPECT_THAT(fields_of("bits=4,view=low,neighbours=minus"), ElementsAre(9, 14, 3));
  EXPECT_THAT(fields_of("bits=4", 2), ElementsAre(0x19, 0x08));
}

TEST(Fields, OneBitIsPackedInOrderWhereverTheStreamIsCut) {
  Sound sound(12);
  for (const auto& [range, parameters, bit] : {std::tuple(words32, "view=high", 31),
                                               {words32, "view=reversed,skip=3", 3},
                                               {words64, "view=low,skip=40", 40},
                                               {words64, "skip=1", 62}}) {
    const std::vector<u64> values = values_of(*sound_source(range, 4), 6400);
    std::vector<u64> expected(100);
    for (size_t i = 0; i < values.size(); ++i) expected[i / 64] |= (values[i] >> bit & 1) << i % 64;
    const SourcePointer source = source_of(range, values);
    BlockReader reader(*source);
    const Spec spec = parse_spec(fmt::format("t({})", parameters));
    Params params(spec);
    BitView view(params, reader.domain(), 1);
    std::vector<u64> packed;
    for (BlockBuffer buffer; reader.position() < values.size();) {
      reader.read(sound.within(0, 2500), buffer);
      for (const u64 word : view.read_packed(buffer.block)) packed.push_back(word);
    }
    EXPECT_EQ(packed, expected) << parameters;
  }
}

TEST(Windows, DoNotDependOnWhereTheStreamIsCut) {
  Sound sound(11);
  const std::vector<u64> stream = counting({0, 499});
  for (int round = 0; round < 200; ++round) {
    const size_t size = sound.within(1, 60);
    Groups<u64> groups(size);
    LaggedPairs<u64> pairs(size);
    Overlaps<u64> overlaps(size);
    std::array<u64, 3> next{0, size, size};
    const auto cut = [&](std::span<const u64> piece) {
      groups.add(piece, [&](auto whole) {
        ASSERT_EQ(whole.size() % size, 0);
        for (const u64 x : whole) ASSERT_EQ(x, next[0]++);
      });
      pairs.add(piece, [&](auto earlier, auto later) {
        for (size_t i = 0; i < later.size(); ++i) {
          ASSERT_TRUE(later[i] == next[1]++ && earlier[i] + size == later[i]);
        }
      });
      overlaps.add(piece, [&](auto window) {
        for (size_t i = size; i < window.size(); ++i) {
          ASSERT_TRUE(window[i] == next[2]++ && window[i - size] + size == window[i]);
        }
      });
    };
    for (std::span<const u64> rest = stream; !rest.empty();) {
      const size_t count = std::min(rest.size(), sound.within(0, 90));
      cut(rest.first(count));
      rest = rest.subspan(count);
    }
    ASSERT_THAT(next, ElementsAre(500 - 500 % size, 500, 500));
  }
}

TEST(RecentValues, AreTheLastOnesReadWhateverTheirWidth) {
  for (const Range range : {Range{1, 6}, Range{0, low_mask(32)}, Range{0, low_mask(33)}}) {
    Sound sound(12);
    std::vector<u64> values(2 * RecentValues::capacity + 777);
    for (u64& value : values) value = sound.within(range.min, range.max);
    const SourcePointer source = source_of(range, values);
    RecentValues recent(source->info());
    BlockReader reader(*source);
    for (BlockBuffer buffer; reader.position() < values.size();) {
      reader.read(sound.within(1, 60'000), buffer);
      recent.add(buffer.block);
      const size_t count = std::min<size_t>(reader.position(), RecentValues::capacity);
      const Block& latest = recent.latest(pow2(20));
      ASSERT_EQ(latest.position, reader.position() - count);
      ASSERT_EQ(latest.values.size(), count);
      for (size_t i = 0; i < count; ++i)
        ASSERT_EQ(latest.values[i] + range.min, values[latest.position + i]);
    }
  }
}

TEST(Histogram, CountsPastThirtyTwoBits) {
  Histogram histogram(2);
  for (int i = 0; i < 1000; ++i) histogram.counters_for(3'000'000'000)[1] += 3'000'000'000U;
  EXPECT_THAT(histogram.counts(), ElementsAre(0, 3'000'000'000'000));
}

}  // namespace
}  // namespace rngauge
