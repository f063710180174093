// Each recogniser alone, and the values that come out of each wrapping.
#include "input/recognisers.hpp"
#include "support.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;

const std::vector<u64>& some_bytes() {
  static const std::vector<u64> bytes = values_of(*sound_source({0, 255}, 3), 480);
  return bytes;
}

/// `each` is formatted with the value and its number. `start` is formatted with the row's offset.
std::string laid_out(const std::string& each, size_t width = 1, const std::string& start = "",
                     const std::string& end = "") {
  std::string text;
  for (size_t i = 0; i < some_bytes().size(); ++i) {
    if (i % width == 0) text += fmt::format(fmt::runtime(start), i);
    text += fmt::format(fmt::runtime(each), some_bytes()[i], i, i / 60, i % 60, i * 389 % 1000);
    if (i % width == width - 1) text += end;
  }
  return text;
}

std::vector<u64> read_from(const std::string& text, const InputOptions& options = {}) {
  return values_of(*input_of(text, options));
}

/// What one recogniser leaves of a text.
std::string after(void (*recogniser)(Opening&), const std::string& text,
                  const InputOptions& options = {.format = "text"}) {
  Opening input(supply_memory("input", text), options);
  recogniser(input);
  return input.sample().text;
}

std::string wav_of(int channels, int bits, const std::string& samples, size_t promised) {
  const auto number = [](size_t x, size_t width) {
    return std::string(reinterpret_cast<const char*>(&x), width);
  };
  return "RIFF\0\0\0\0WAVEfmt "s + number(16, 4) + number(1, 2) + number(channels, 2) +
         std::string(10, '\0') + number(bits, 2) + "LIST\1\0\0\0x\0data"s + number(promised, 4) +
         samples;
}

TEST(Recognisers, EachTakesOffItsOwnWrapping) {
  EXPECT_EQ(after(recognise_nested, R"({"id": 7, "r": {"data": [4, 1, 9]}})"), "4\n1\n9\n");
  EXPECT_EQ(after(recognise_nested, "[[1, 2],\n [2, 1]]"), "1\t2\n2\t1\n");
  EXPECT_EQ(after(recognise_matlab, "x =\n  Columns 1 through 2\n 4 1\n"), "\n\n 4 1\n");
  EXPECT_EQ(after(recognise_timestamps, "07:08:09,012 a 5\n"), "________.___ a 5\n");
  EXPECT_EQ(after(recognise_log, "up x=4\nup x=1\ndown\nup x=9\n"), "4\n1\n\n9\n");
  EXPECT_EQ(after(recognise_match, "a1 a2\nb3\n", {.match = "a(.)"}), "1 2\n\n");
  EXPECT_EQ(after(recognise_constant, "2.71…", {.format = "digits"}), "271");
  EXPECT_EQ(after(recognise_encoding,
                  "\xef\xbb\xbf"
                  "4\n"),
            "4\n");
  EXPECT_EQ(after(recognise_banner, "Welcome to a terminal program\n" + std::string(99, '\1'), {}),
            std::string(99, '\1'));
}

TEST(Recognisers, NoneTouchesPlainNumbers) {
  for (const std::string& text :
       {laid_out("{0}\n"), laid_out("{0:4}", 16, "", "\n"), laid_out(" {0:02}", 10, "{:05}", "\n"),
        laid_out("0.{0:03}\n"), laid_out("{1},{0}\n"), "[1] 4 1 9\n"s}) {
    for (const auto recogniser :
         {recognise_container, recognise_npy, recognise_wav, recognise_banner, recognise_binary,
          recognise_encoding, recognise_match, recognise_dump, recognise_constant, recognise_matlab,
          recognise_nested, recognise_timestamps, recognise_log, recognise_records}) {
      Opening input(supply_memory("input", text), {.format = "text"});
      recogniser(input);
      ASSERT_FALSE(input.source) << text.substr(0, 40);
      EXPECT_EQ(input.sample().text, text);
    }
  }
}

TEST(Wrappings, GiveTheSameValues) {
  const std::string list = laid_out("{0}, ") + "]";
  for (const std::string& text :
       {R"({"used": 8, "result": {"at": "2024-05-06T07:08:09Z", "data": [)" + list + "}}",
        laid_out(R"({{"n": {1}, "level": "info", "at": "07:{2:02}:{3:02}", "x": {0}}})"
                 "\n"),
        laid_out("{0},", 8, R"({{"n": 8, "data": [)", "]}\n"),
        "[" + laid_out("'{0}', ") + "]",
        "[" + laid_out("np.int64({0}), ") + "]",
        "x = array([" + list + ", dtype=uint8)",
        "c(" + laid_out("{0},") + ")",
        "#include <stdint.h>\n/* 2 */ const uint8_t t[480] = {" +
            laid_out("{0:#04x}u, ", 8, "", "// 1\n") + "};\nint n = 480;",
        "byte[] key = new byte[] {" + laid_out("(byte) {0:#x},") + "};",
        ">> x\nx =\n" + laid_out("{0:6}", 12, "\n  Columns {0} through {0}\n\n", "\n"),
        laid_out("{0:02x}", 16, "{:08x}: ", "  ................\n"),
        laid_out(" {0:08b}", 6, "{:08x}:", "  ......\n"),
        "$ hexdump -C f\n" + laid_out(" {0:02x}", 16, "{:08x} ", "  |1 2 3 4 5 6 7 8 |\n") +
            "000001e0\n",
        laid_out(" {0:03o}", 16, "{:07o}", "\n") + "0000740\n",
        laid_out(" {0:02x}", 16, "{:07}", "\n"),
        laid_out("{0:4}", 16, "{:06x}", "\n"),
        laid_out("2024-05-06 07:{2:02}:{3:02},{4:03} INFO rng: value={0}\n"),
        laid_out("2024-05-06 07:{2:02}:{3:02},{4:03},INFO,{0}\n"),
        laid_out("2024-05-06 07:{2:02}:{3:02},{0:03}\n"),
        laid_out("Mon May  6 07:{2:02}:{3:02} UTC 2024: {0}\n"),
        laid_out("[06/May/2024:07:{2:02}:{3:02} +0000] {0}\n"),
        laid_out("[{1:5}.{4:03}] rng: got {0}\n"),
        laid_out("I ({1}) rng: Random: {0}\n"),
        laid_out("1700000000,{0}\n"),
        wav_of(1, 8, laid_out("{0:c}"), 480) + "id3 \2\0\0\0ab"s}) {
    EXPECT_EQ(read_from(text), some_bytes()) << text.substr(0, 80);
  }
}

TEST(Wrappings, DumpsHaveStarsAndLittleEndianWords) {
  std::vector<u64> bytes;
  for (int i = 0; i < 24; ++i) bytes.insert(bytes.end(), {0xcd, 0xab});
  bytes.push_back(0x1f);
  EXPECT_EQ(
      read_from("0000000 abcd abcd abcd abcd abcd abcd abcd abcd\n*\n0000030 001f\n0000031\n"),
      bytes);
  const std::string dump = laid_out(" {0:02x}", 16, "{:07o}", "\n");
  EXPECT_THAT(error_in(dump + dump), HasSubstr("input:31: the offset '0000000' does not follow"));
}

TEST(Wrappings, AConstantIsItsDigits) {
  const std::string digits =
      "1415926535 8979323846 2643383279 5028841971 6939937510\n5820974944 5923078164";
  EXPECT_EQ(read_from("3." + digits + "...\n"), read_from("3" + digits, {.format = "digits"}));
}

TEST(Wrappings, SoundHasChannelsAndBits) {
  const std::string stereo = wav_of(2, 16, "\x01\x00\xff\xff\x36\x12\x02\x80"s, 8);
  EXPECT_THAT(error_in(stereo), AllOf(HasSubstr("--column 1"), HasSubstr("--parallel")));
  EXPECT_THAT(read_from(stereo, {.column = "2"}), ElementsAre(32767, 2));
  EXPECT_THAT(read_from(stereo, {.column = "all", .bits = "0..3"}), ElementsAre(1, 15, 6, 2));
  EXPECT_THAT(read_from(wav_of(1, 24, "\x01\x02\x83"s, 3), {.bits = "8..23"}), ElementsAre(0x8302));
  EXPECT_THAT(error_in(stereo, {.column = "1", .bits = "0..16"}), HasSubstr("bits 0 to 15"));
}

TEST(Wrappings, ColumnsComeInTheOrderThatIsAsked) {
  EXPECT_THAT(read_from("b,t,a\n1,20.5,2\n3,20.7,4\n", {.range = "1..6", .column = "a,b"}),
              ElementsAre(2, 1, 4, 3));
  EXPECT_THAT(read_from(R"([{"b": 1, "t": 9, "a": 2}, {"b": 3, "t": 9, "a": 4}])",
                        {.range = "1..6", .column = "a,b"}),
              ElementsAre(2, 1, 4, 3));
  EXPECT_THAT(read_from("-1\n37\n-16\n", {.bits = "4..5"}), ElementsAre(3, 2, 3));
}

TEST(Wrappings, AStuckValueBesideATimestampFails) {
  const Report report = judge(laid_out("2024-05-06 07:{2:02}:{3:02},{4:03},INFO,value=7\n"));
  EXPECT_EQ(report.verdict, Verdict::fail);
  EXPECT_THAT(report.first_values, Contains("7"));
  EXPECT_THAT(report.source.columns, ElementsAre("value"));
}

TEST(Wrappings, WhatIsLeftOutOrMissingIsSaid) {
  const auto remarks = [](const std::string& text, const InputOptions& options = {}) {
    return judge(text, options).remarks;
  };
  EXPECT_THAT(remarks("link 2 is down\n" + laid_out("v{0}\n"), {.match = "v(\\d+)"}),
              Contains("1 of the 481 lines that were read did not match; that is line 1."));
  EXPECT_THAT(remarks(wav_of(1, 8, laid_out("{0:c}"), 9000)),
              Contains(HasSubstr("promises 9,000 frames")));
  EXPECT_THAT(remarks("int t[512] = {" + laid_out("{0},") + "};"),
              Contains(HasSubstr("declared with 512 values, and lists 480")));
  for (const int count : {100, 1000}) {
    EXPECT_THAT(remarks(fmt::format("type: d\ncount: {}\nnumbit: 8\n", count) + laid_out("{0}\n")),
                Contains(HasSubstr("holds 480")));
  }
  EXPECT_THAT(error_in(wav_of(1, 8, laid_out("{0:c}"), 100)), HasSubstr("more data follows"));
  EXPECT_THAT(error_in(R"({"data": [1, 2, 3)"), HasSubstr("cut short"));
}

TEST(Wrappings, ADoubtIsARefusalThatNamesEachWayOut) {
  EXPECT_THAT(error_in(R"({"a": [1, 5, 2], "b": [4, 4, 1]})"),
              AllOf(HasSubstr("--column a"), HasSubstr("--column b")));
  EXPECT_THAT(error_in(laid_out("took={4} x={0}\n")),
              AllOf(HasSubstr("--column took"), HasSubstr("--column x")));
  EXPECT_THAT(error_in(R"({"a": [1, 5, 2]})", {.column = "b"}), HasSubstr("there is no key 'b'"));
  EXPECT_THAT(error_in("1\n2\n", {.match = "("}), HasSubstr("no regular expression"));
  EXPECT_THAT(error_in("1\n2\n", {.match = "x"}), HasSubstr("no line matches"));
  EXPECT_THAT(error_in(std::string(65, '[') + "1"), HasSubstr("limit of 64 levels"));
}

TEST(Wrappings, AFailureThatAWidthWouldExplainNamesTheOption) {
  const auto hint_for = [](Range range, size_t width) {
    std::string bytes;
    for (const u64 value : values_of(*sound_source(range, 5), 4000))
      bytes.append(reinterpret_cast<const char*>(&value), width);
    return join(judge(bytes).remarks, " ");
  };
  EXPECT_THAT(hint_for({0, 15}, 1), HasSubstr("--format u8 --bits 0..3."));
  EXPECT_THAT(hint_for({1, 6}, 1), HasSubstr("--format u8 --range 1..6."));
  EXPECT_THAT(hint_for({0, 1023}, 2), HasSubstr("--format u16 --bits 0..9."));
  EXPECT_THAT(hint_for({0, low_mask(31)}, 4), HasSubstr("with --bits 0..30."));
  EXPECT_EQ(hint_for(words32, 4), "");
}

}  // namespace
}  // namespace rngauge
