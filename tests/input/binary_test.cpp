// Binary input, the resolution of reals, and what `generate` writes.
#include "report/value_writer.hpp"
#include "stream/block.hpp"
#include "support.hpp"

namespace rngauge {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::ElementsAre;

template <typename T>
std::string bytes_of(size_t count, const std::function<T()>& next) {
  std::string bytes;
  for (size_t i = 0; i < count; ++i) {
    const T value = next();
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  }
  return bytes;
}

std::string written(const std::string& generator, const std::string& format, u64 count) {
  std::string bytes;
  write_values(*make_generator(generator), nullptr, parse_format(format), count,
               [&](std::string_view more) {
                 bytes += more;
                 return true;
               });
  return bytes;
}

std::string npy(const std::string& type, const std::string& shape, const std::string& data) {
  const std::string header =
      "{'descr': '" + type + "', 'fortran_order': False, 'shape': " + shape + ", }\n";
  return "\x93NUMPY\x01\x00"s + static_cast<char>(header.size()) + '\0' + header + data;
}

TEST(Binary, WordsOfEitherOrder) {
  const std::string bytes = "\x01\x02\x03\x04\x05\x06\x07\x88";
  const auto read = [&](const char* format) {
    return values_of(*input_of(bytes, {.format = format}));
  };
  EXPECT_THAT(read("u8"), ElementsAre(1, 2, 3, 4, 5, 6, 7, 0x88));
  EXPECT_THAT(read("u16"), ElementsAre(0x0201, 0x0403, 0x0605, 0x8807));
  EXPECT_THAT(read("u16be"), ElementsAre(0x0102, 0x0304, 0x0506, 0x0788));
  EXPECT_THAT(read("u32be"), ElementsAre(0x01020304, 0x05060788));
  EXPECT_THAT(read("u64"), ElementsAre(0x8807060504030201));
  EXPECT_THAT(values_of(*input_of("\xa1", {.format = "packed"})),
              ElementsAre(1, 0, 1, 0, 0, 0, 0, 1));
}

TEST(Binary, NumPyArrays) {
  EXPECT_THAT(values_of(*input_of(npy(">u2", "(2, 2)", "\x01\x02\x03\x04\x05\x06\x07\x08"))),
              ElementsAre(0x102, 0x304, 0x506, 0x708));
  const SourcePointer dice = input_of(
      npy("<i8", "(600,)",
          bytes_of<i64>(600, [sound = Sound(13)]() mutable { return sound.within(1, 6); })));
  EXPECT_EQ(dice->info().range.max, 6);
  const std::vector<u64> rolls = values_of(*dice);
  const auto as = [&](auto zero) {
    return bytes_of<decltype(zero)>(600, [&, i = 0]() mutable { return rolls[i++]; });
  };
  for (const std::string& file : {npy("|u1", "(600,)", as(u8{})), npy("<f8", "(600,)", as(0.0))}) {
    EXPECT_EQ(input_of(file)->info().range.max, 6);
    EXPECT_EQ(values_of(*input_of(file)), rolls);
  }
  const auto bytes_up_to = [](u64 most) {
    return npy("|u1", "(3000,)", bytes_of<u8>(3000, [most, sound = Sound(13)]() mutable {
                 return sound.within(0, most);
               }));
  };
  EXPECT_EQ(input_of(bytes_up_to(99))->info().range.max, 99);
  EXPECT_THAT(error_in(bytes_up_to(200)), HasSubstr("--range"));
  for (const std::string& file : {as(u8{}), as(u32{})}) {
    EXPECT_EQ(values_of(*input_of(file, {.range = "1..6"})), rolls);
  }
  EXPECT_THAT(error_in(npy("<u2", "(3,)", "\x01\x02\x03\x04")),
              HasSubstr("the header promises 3 values"));
  EXPECT_THAT(error_in(npy("<c16", "(1,)", "")), HasSubstr("cannot be tested"));
  EXPECT_THAT(error_in("\x93NUMPY\x02\x00\xff\xff\xff\x7f{}"s), HasSubstr("past the limit"));
}

TEST(Binary, MistakesAreRefusedWithTheirOffset) {
  EXPECT_THAT(error_in("\x01\x02\x03\x04\x05\x06", {.format = "u32"}),
              HasSubstr("offset 4 (value 2): the last value is torn"));
  EXPECT_THAT(error_in("\x01\x02\x07", {.format = "u8", .range = "1..6"}),
              HasSubstr("offset 2 (value 3): 7 is outside --range 1..6"));
  EXPECT_THAT(error_in("\x01\x02", {.format = "u8", .range = "0..999"}), HasSubstr("does not fit"));
  const std::string start = written("real(sfc64)", "f64", 100);
  EXPECT_THAT(error_in(start + bytes_of<double>(1, [] { return std::nan(""); })),
              HasSubstr("offset 800 (value 101): NaN"));
  EXPECT_THAT(error_in(start + bytes_of<double>(1, [] { return HUGE_VAL; })),
              HasSubstr("offset 800 (value 101): infinity"));
}

TEST(Binary, ContainersAndTextAreNamed) {
  const std::string noise = written("sfc64", "u64", 100);
  EXPECT_THAT(error_in("\x1f\x8b\x08" + noise), HasSubstr("compressed with gzip"));
  EXPECT_THAT(error_in("PK\x03\x04[Content_Types].xml" + noise), HasSubstr("workbook"));
  EXPECT_THAT(error_in(noise, {.format = "text"}), HasSubstr("binary data"));
  EXPECT_THAT(
      error_in(written("sfc64", "text", 100), {.format = "u32", .is_format_certain = false}),
      HasSubstr("this is text"));
}

TEST(Binary, AStuckTopBitFailsWithTheHintAndPassesOnceDeclared) {
  const std::string bytes = written("draw(sfc64,lo=0,hi=2^31-1)", "u32", 100000);
  const Report undeclared = test(*input_of(bytes));
  EXPECT_EQ(undeclared.verdict, Verdict::fail);
  EXPECT_THAT(to_text(undeclared), AllOf(HasSubstr("bit 31 is stuck at 0"), HasSubstr("--range")));
  EXPECT_TRUE(test(*input_of(bytes, {.range = "0..2^31-1"})).passed());
}

TEST(Writer, EveryFormatReadsBackWithoutBeingNamed) {
  const std::vector<std::pair<std::string, std::string>> cases{{"chacha8", "u32"},
                                                               {"chacha8", "text"},
                                                               {"sfc64", "text"},
                                                               {"sfc64", "hex"},
                                                               {"chacha8", "dieharder"},
                                                               {"sfc64", "npy"},
                                                               {"draw(sfc64)", "npy"},
                                                               {"real(sfc64)", "f64"},
                                                               {"real(sfc64)", "f64be"},
                                                               {"real(sfc64)", "text"},
                                                               {"real(sfc64)", "npy"},
                                                               {"real(sfc64,bits=24)", "f32"},
                                                               {"real(sfc64,bits=32)", "f64"},
                                                               {"minstd", "f64"},
                                                               {"as183", "text"},
                                                               {"mrg32k3a", "f64"},
                                                               {"logistic", "bits"}};
  for (const auto& [generator, format] : cases) {
    EXPECT_EQ(values_of(*input_of(written(generator, format, 2000))),
              values_of(*make_generator(generator), 2000))
        << generator << " " << format;
  }
}

TEST(Writer, WholeWordsKeepEveryBitInAnyWordSize) {
  EXPECT_EQ(written("sfc64", "u8", 800), written("sfc64", "u64", 100));
  EXPECT_EQ(written("chacha8", "u64", 100), written("chacha8", "u32", 200));
  EXPECT_EQ(written("chacha8", "packed", 3200), written("chacha8", "u32be", 100));
  EXPECT_EQ(written("minstd", "u64", 1), "\xa7\x41\0\0\0\0\0\0"s);
}

struct Rounding {
  std::string name;
  std::function<std::string(Sound&)> next;
  std::string assumed;
};

template <typename T>
std::string raw(T value) {
  return bytes_of<T>(1, [=] { return value; });
}

std::vector<Rounding> roundings() {
  const auto u24 = [](Sound& s) { return static_cast<float>(s() >> 40) * 0x1p-24F; };
  const auto u32_ = [](Sound& s) { return static_cast<double>(s() >> 32) * 0x1p-32; };
  return {
      {"decimals stored as floats",
       [](Sound& s) { return raw(static_cast<float>(std::round(s.real() * 1e4) / 1e4)); },
       "4 decimals"},
      {"a prime modulus to eleven decimals",
       [](Sound& s) { return fmt::format("{:.11f}\n", s.within(1, 2147483562) / 2147483563.0); },
       "steps of 1/2147483563"},
      {"floats to seven digits", [=](Sound& s) { return fmt::format("{:.7g}\n", u24(s)); },
       "7 decimals"},
      {"four decimals", [](Sound& s) { return fmt::format("{:.4f}\n", s.real()); }, "4 decimals"},
      {"six digits", [](Sound& s) { return fmt::format("{:g}\n", s.real()); }, "6 decimals"},
      {"floats to seven decimals", [=](Sound& s) { return fmt::format("{:.7f}\n", u24(s)); },
       "7 decimals"},
      {"floats printed shortest", [=](Sound& s) { return fmt::format("{}\n", u24(s)); },
       "24 random bits"},
      {"floats as doubles", [=](Sound& s) { return raw<double>(u24(s)); }, "24 random bits"},
      {"words rounded to floats", [=](Sound& s) { return raw(static_cast<float>(u32_(s))); },
       "24 random bits, the last"},
      {"words to nine decimals", [=](Sound& s) { return fmt::format("{:.9f}\n", u32_(s)); },
       "9 decimals"},
      {"words to fifteen digits", [=](Sound& s) { return fmt::format("{:.15g}\n", u32_(s)); },
       "32 random bits"},
      {"words over their maximum",
       [](Sound& s) { return raw(static_cast<double>(s() >> 32) / 4294967295.0); }, "1/4294967295"},
      {"middles of steps", [=](Sound& s) { return raw(u32_(s) + 0x1p-33); }, "32 random bits"},
      {"long words rounded to doubles",
       [](Sound& s) { return raw(static_cast<double>(s()) * 0x1p-64); },
       "53 random bits, the last"},
      {"doubles to fifteen digits", [](Sound& s) { return fmt::format("{:.15g}\n", s.real()); },
       "15 decimals"},
      {"doubles in NumPy's savetxt", [](Sound& s) { return fmt::format("{:.18e}\n", s.real()); },
       "53 random bits"},
      {"rounded and stored as doubles",
       [](Sound& s) { return raw(std::round(s.real() * 1000) / 1000); }, "3 decimals"}};
}

class RoundedReals : public testing::TestWithParam<size_t> {};

TEST_P(RoundedReals, AreRecognisedAndPass) {
  const Rounding rounding = roundings()[GetParam()];
  Sound sound(14);
  std::string bytes;
  for (int i = 0; i < 600000; ++i) bytes += rounding.next(sound);
  const Report report = test(*input_of(bytes), {.threads = 1});
  EXPECT_THAT(report.source.assumptions, testing::Contains(HasSubstr(rounding.assumed)));
  EXPECT_TRUE(report.passed()) << to_text(report);
}

INSTANTIATE_TEST_SUITE_P(Slow, RoundedReals, testing::Range<size_t>(0, roundings().size()),
                         [](const auto& each) { return case_name(roundings()[each.param].name); });

TEST(Reals, ARangeFinerThanThePrintedDigitsDoesNoHarm) {
  Sound sound(32);
  std::string text;
  for (int i = 0; i < 20000; ++i) text += fmt::format("{:.6f}\n", sound.real());
  EXPECT_TRUE(test(*input_of(text, {.range = "0..2^32-1"})).passed());
}

TEST(Reals, PrintedToSignificantDigitsFillEveryStepEvenly) {
  std::string text;
  for (u64 i = 0; i < 400000; ++i) {
    text += fmt::format("{:.2g}\n", (i * 247213 % 400000 + 0.5) / 400000);
  }
  const std::vector<u64> values = values_of(*input_of(text));
  for (const u64 step : {0, 1, 9, 10, 11}) {
    EXPECT_NEAR(std::count(values.begin(), values.end(), step), 4000, 70) << step;
  }
}

TEST(Reals, WithFewBitsFailUntilTheyAreDeclared) {
  const std::string bytes = bytes_of<double>(
      50000, [sound = Sound(15)]() mutable { return static_cast<double>(sound() >> 49) / 32767; });
  const Report undeclared = test(*input_of(bytes));
  EXPECT_EQ(undeclared.verdict, Verdict::fail);
  EXPECT_THAT(undeclared.source.assumptions, testing::Contains(HasSubstr("--range 0..32767")));
  EXPECT_TRUE(test(*input_of(bytes, {.range = "0..32767"})).passed());
}

TEST(Binary, WideWordsSurviveAPipeThatTearsThem) {
  const std::vector<u64> words = values_of(*sound_source(words64, 8), 300'000);
  const std::string bytes =
      std::string(reinterpret_cast<const char*>(words.data()), 8 * words.size()) + "abc";
  for (const size_t most : {5, 3001, 700'001}) {
    const auto read = [&, sound = Sound(most), at = size_t{0}](std::span<char> room) mutable {
      const size_t count =
          bytes.copy(room.data(), std::min<size_t>(room.size(), sound.within(1, most)), at);
      at += count;
      return count;
    };
    const SourcePointer source = open_bytes(read, Extent::unknown, {.format = "u64"});
    BlockReader reader(*source);
    std::vector<u64> seen;
    for (BlockBuffer buffer; seen.empty() || !buffer.block.values.empty();) {
      reader.read(65'536, buffer);
      seen.insert(seen.end(), buffer.block.values.begin(), buffer.block.values.end());
      ASSERT_FALSE(seen.empty());
    }
    EXPECT_TRUE(seen == words) << most;
    EXPECT_THAT(source->info().remarks,
                testing::ElementsAre(HasSubstr("its last 3 bytes were not tested")));
  }
}

}  // namespace
}  // namespace rngauge
