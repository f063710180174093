// Text as people save it gives the same values as a clean file, or a message with the way out.
#include "stream/domain.hpp"
#include "support.hpp"

namespace rngauge {
namespace {

using testing::AllOf;
using testing::ElementsAre;

std::vector<u64> sample(u64 least, u64 most, size_t count = 300) {
  return values_of(*sound_source({least, most}, 12), count);
}

/// `row` is formatted with the value and then the row's number.
std::string rows(const std::vector<u64>& values, const std::string& row) {
  std::string text;
  for (size_t i = 0; i < values.size(); ++i) {
    text += fmt::format(fmt::runtime(row), values[i], i + 1);
  }
  return text;
}

std::string utf16(const std::string& text, bool is_big_endian) {
  std::string wide;
  for (const char c : text) wide += is_big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

TEST(Text, IntegersReadAlikeInEveryDress) {
  const std::vector<u64> values = sample(0, 9999);
  const std::string clean = rows(values, "{0}\n");
  const std::vector<std::pair<std::string, std::string>> files{
      {"clean", clean},
      {"no last line feed", clean.substr(0, clean.size() - 1)},
      {"Excel", "\xef\xbb\xbfvalue,,\r\n" + rows(values, "{0},,\r\n") + ",,\r\n"},
      {"old Mac", rows(values, "{0}\r")},
      {"UTF-16", "\xff\xfe" + utf16("x\r\n" + clean, false)},
      {"UTF-16 without a mark", utf16(clean, true)},
      {"title and comments",
       "Run 7 of 2024\nGr\xf6\xdf"
       "e\n\n# seed 5\n" +
           rows(values, "  {0} # draw {1}\n\n") + "// end\n"},
      {"R's write.csv", "\"\",\"x\"\n" + rows(values, "\"{1}\",{0}\n")},
      {"R's write.table", "\"x\"\n" + rows(values, "\"{1}\" {0}\n")},
      {"R's print", rows(values, "[{1}] {0}\n")},
      {"pandas", ",0\n" + rows(values, "{1},{0}\n")},
      {"ExtendSim", "Random Number block\nTime\tValue\n" + rows(values, "{1}.5\t{0}\n")},
      {"serial console", "boot v1.2\r\n" + rows(values, "12:00:01.{1:03} -> Value: {0}\r\n")},
      {"leading zeros", rows(values, "{0:06}\n")},
      {"quoted", rows(values, "\"{0}\"\n")},
      {"as reals", rows(values, "+{0}.0\n")},
      {"exponents", rows(values, "{0}00e-02\n")},
      {"one line", rows(values, "{0} ")},
      {"a Python list", "[" + rows(values, "{0}, ") + "]"},
      {"row numbers last", "value,run\n" + rows(values, "{0},{1}\n")},
      {"Markdown", "```csv\n" + clean + "```\n"},
      {"a labelled row", "rolls: " + rows(values, "{0} ")},
      {"name and value", rows(values, "rnd={0}\n")},
      {"base 2", rows(values, "{0:b}\n")},
      {"declared separator", "sep=;\nn;value\n" + rows(values, "{1};{0}\n")}};
  for (const auto& [name, text] : files) {
    SCOPED_TRACE(name);
    const SourcePointer source = input_of(text);
    EXPECT_EQ(source->info().range.max, 9999);
    EXPECT_EQ(values_of(*source), values);
  }
}

TEST(Text, FractionsReadAlikeInEveryDress) {
  const std::vector<u64> values = sample(0, 9999);
  for (const char* row :
       {"0.{0:04}\n", "0,{0:04}\n", "{1};0,{0:04}\n", "{1}\t0,{0:04}\n", "{1},\"0,{0:04}\"\n",
        ".{0:04} ", "{0}E-4\n", "0.{0:04}0000\n", "{0}D-04\n"}) {
    const SourcePointer source = input_of(rows(values, row));
    EXPECT_EQ(source->info().range.max, 9999) << row;
    EXPECT_EQ(values_of(*source), values) << row;
  }
}

TEST(Text, ThousandsSeparatorsAreNoDelimiters) {
  const std::vector<u64> values = sample(0, 0xffffffff);
  for (const char* row : {"{0},{1:03},{2:03},{3:03}\n", "\"{0},{1:03},{2:03},{3:03}\"\n",
                          "{0}.{1:03}.{2:03}.{3:03}\n"}) {
    std::string text;
    std::vector<u64> large;
    for (const u64 x : values) {
      if (x >= 1'000'000'000) {
        text += fmt::format(fmt::runtime(row), large.emplace_back(x) / 1'000'000'000,
                            x / 1'000'000 % 1000, x / 1000 % 1000, x % 1000);
      }
    }
    EXPECT_EQ(values_of(*input_of(text)), large) << row;
  }
}

TEST(Text, OneThousandsSeparatorIsToldByWhatFollows) {
  for (const char* text :
       {"1;1,250.0\n2;999.0\n3;2,001.0\n", "1;1.250,0\n2;999,0\n3;2.001,0\n",
        "1;1 250\n2;999\n3;2\u00a0001\n", "value\n１２５０\n999.00000\n2001.00000\n"}) {
    EXPECT_THAT(values_of(*input_of(text, {.range = "0..9999"})), ElementsAre(1250, 999, 2001))
        << text;
  }
}

TEST(Text, ACommaWithinOneColumnIsNoDelimiter) {
  const std::vector<u64> values = sample(0, 99999);
  std::string thousands;
  std::string decimals;
  std::string points;
  for (const u64 x : values) {
    thousands += x < 1000 ? fmt::format("{}\n", x) : fmt::format("{},{:03}\n", x / 1000, x % 1000);
    decimals += fmt::format("{},{:02}\n", x / 100, x % 100);
    points += fmt::format("{}.{:02}\n", x / 100, x % 100);
  }
  const InputOptions reals{.distribution = "uniform(a=0,b=1000)"};
  for (const std::string header : {"", "IQ\n"}) {
    EXPECT_EQ(values_of(*input_of(header + thousands)), values);
    EXPECT_EQ(values_of(*input_of(header + decimals, reals)), values_of(*input_of(points, reals)));
  }
}

TEST(Text, LabelsAndDefaultHeadersAreNoValues) {
  EXPECT_THAT(values_of(*input_of("[1] 3 1 6\n")), ElementsAre(3, 1, 6));
  EXPECT_THAT(values_of(*input_of("     [,1] [,2]\n[1,]    3    1\n[2,]    6    2\n")),
              ElementsAre(3, 1, 6, 2));
  EXPECT_THAT(values_of(*input_of("0\n0.25\n0.51\n0.13\n0.99\n")), ElementsAre(25, 51, 13, 99));
  EXPECT_THAT(
      values_of(*input_of("0,1\n5012,7\n93,9411\n8,77\n", {.range = "0..9999", .column = "all"})),
      ElementsAre(5012, 7, 93, 9411, 8, 77));
  EXPECT_THAT(values_of(*input_of("0\n5\n7\n3\n9\n")), ElementsAre(0, 5, 7, 3, 9));
}

TEST(Text, ABareTableIsReadRowByRow) {
  EXPECT_THAT(values_of(*input_of("Random Number Table\n\n52\t06\t50\t88\n37\t\t08\t09\n82\t57\n")),
              ElementsAre(52, 6, 50, 88, 37, 8, 9, 82, 57));
}

TEST(Text, ColumnsArePickedByNameOrNumber) {
  const std::string table = "id,\"first, die\",Second\n1,3,6\n2,,2\n3,5,1\n4,2,4\n";
  EXPECT_THAT(values_of(*input_of(table, {.range = "1..6", .column = "first, die"})),
              ElementsAre(3, 5, 2));
  EXPECT_THAT(values_of(*input_of(table, {.range = "1..6", .column = "second"})),
              ElementsAre(6, 2, 1, 4));
  EXPECT_THAT(values_of(*input_of(table, {.range = "1..6", .column = "3"})),
              ElementsAre(6, 2, 1, 4));
  EXPECT_THAT(values_of(*input_of(table, {.range = "1..6", .column = "all"})),
              ElementsAre(3, 6, 2, 5, 1, 2, 4));
  EXPECT_THAT(error_in(table), AllOf(HasSubstr("--column"), HasSubstr("column 'Second'")));
  EXPECT_THAT(error_in(table, {.column = "Secnod"}), HasSubstr("did you mean 'Second'"));
}

TEST(Text, OtherNotations) {
  const std::vector<u64> words = sample(0, 0xffffffff);
  for (const char* row : {"{0:08x}\n", "{0:#x}, ", "{0:08X} "}) {
    EXPECT_EQ(values_of(*input_of(rows(words, row))), words) << row;
  }
  const std::vector<u64> bytes = sample(0, 255, 9000);
  EXPECT_EQ(values_of(*input_of(rows(bytes, "{0:02x}"))), bytes);
  EXPECT_THAT(values_of(*input_of("   10101\n   1011\n")), ElementsAre(1, 0, 1, 0, 1, 1, 0, 1, 1));
  EXPECT_THAT(values_of(*input_of("31415 9\n", {.format = "digits"})),
              ElementsAre(3, 1, 4, 1, 5, 9));

  const SourcePointer dieharder = input_of(
      "#====\n# generator mt19937  seed = 1\n#====\ntype: d\ncount: 2\nnumbit: 32\n1791095845\n    "
      "491263\n");
  EXPECT_EQ(dieharder->info().range.max, 0xffffffff);
  EXPECT_THAT(
      input_of("type: d\nnumbit: 32\n" + rows(sample(0, 0xffffff), "{0}\n"))->info().assumptions,
      ElementsAre(HasSubstr("--range 0..2^24-1")));
  EXPECT_THAT(values_of(*dieharder), ElementsAre(1791095845, 491263));
}

TEST(Text, AFileLongerThanTheSampleLosesNothing) {
  const std::vector<u64> values = sample(0, ~u64{0}, 50000);
  for (const char* row : {"{0}\n", "{0},", "{1};\"{0}\"\r\n"}) {
    EXPECT_EQ(values_of(*input_of(rows(values, row))), values) << row;
  }
}

TEST(Text, MistakesAreRefusedWithTheirLine) {
  const std::string start = "value\n" + rows(sample(1, 6, 50), "{0}\n");
  EXPECT_THAT(error_in(start + "oops\n3\n"), HasSubstr("input:52: 'oops' is not a number"));
  EXPECT_THAT(error_in(start + "NaN\n"), HasSubstr("input:52: 'NaN' is not a finite number"));
  EXPECT_THAT(error_in(start + "#DIV/0!\n"),
              HasSubstr("input:52: '#DIV/0!' is not a finite number"));
  EXPECT_THAT(error_in(start + "2.5\n"), HasSubstr("input:52: '2.5' is not a whole number"));
  EXPECT_THAT(error_in(start + "7\n", {.range = "1..6"}),
              HasSubstr("input:52: 7 is outside --range 1..6; widen the range"));
  EXPECT_THAT(error_in("run,value\n1,about 3\n2,4\n3,1\n4,6\n"),
              HasSubstr("input:2: 'about 3' is not a number"));
  EXPECT_THAT(error_in("day,u\nMon,0.25\nTue,0.5\nWed,0.1\nTotal,0.85\n"),
              HasSubstr("input:5: 'Total' marks a summary"));
  EXPECT_THAT(error_in(rows(sample(0, 999999), "0.{0:06}\n") + "0.57"),
              HasSubstr("input:301: the last value, '0.57', is torn"));
  EXPECT_THAT(error_in(rows(sample(0, 99999), "1.{0:05}E+18\n")),
              HasSubstr("lost their last digits"));
  EXPECT_THAT(error_in(rows(sample(0, 9999), "7 {0}\n")),
              AllOf(HasSubstr("not one stream"), HasSubstr("--column 2")));
  EXPECT_THAT(error_in("inf\n0.25\n0.5\n"), HasSubstr("input:1: 'inf' is not a finite number"));
  EXPECT_THAT(error_in("0.25\n0.5\n0.75\n1.2e"), HasSubstr("input:4: '1.2e' is not a number"));
  EXPECT_THAT(error_in("0.25\n-1.5\n0.75\n"),
              AllOf(HasSubstr("input:2: -1.5"), HasSubstr("--distribution")));
  EXPECT_THAT(error_in(rows(sample(0, 0xffffffff), "{0:08x}\n") + "1f3"),
              HasSubstr("input:301: '1f3' is torn"));
  EXPECT_THAT(error_in("It was the best\nof times, it was\nthe worst\n"),
              HasSubstr("no row of numbers"));
}

TEST(Text, LimitsAreRefusedAtOnce) {
  EXPECT_THAT(error_in(std::string(pow2(22), '7')), HasSubstr("limit"));
  EXPECT_THAT(error_in(std::string(pow2(22), 'x'), {.kind = "values"}), HasSubstr("limit"));
  EXPECT_THAT(error_in("1\n2\n#" + std::string(pow2(22), ' ')), HasSubstr("limit"));
  EXPECT_THAT(error_in(rows(sample(0, 9, 100000), "title\n"), {.kind = "values"}),
              HasSubstr("limit"));
}

TEST(Ranges, OnlyConventionalOnesAreAssumed) {
  for (const Range range : {Range{1, 6}, Range{0, 1}, Range{0, 9}, Range{1, 100}, Range{0, 255},
                            Range{0, 32767}, Range{0, 999999}, words32, words64}) {
    const Range assumed = input_of(rows(sample(range.min, range.max, 3000), "{0}\n"))->info().range;
    EXPECT_EQ(std::pair(assumed.min, assumed.max), std::pair(range.min, range.max));
  }
  for (const Range range :
       {Range{0, 36}, Range{1, 49}, Range{100000, 999999}, Range{0, 3'000'000'000}}) {
    EXPECT_THAT(error_in(rows(sample(range.min, range.max, 3000), "{0}\n")), HasSubstr("--range"))
        << range.max;
  }
  const SourcePointer is_signed = input_of("-128\n127\n0\n-1\n");
  EXPECT_EQ(range_text(is_signed->info()), "range -128..127");
  EXPECT_THAT(values_of(*is_signed), ElementsAre(0, 255, 128, 127));
}

TEST(Ranges, AnAssumptionHidesNoFlaw) {
  for (const std::string& text :
       {rows(sample(pow2(31), 0xffffffff, 2000), "{0}\n"), rows(sample(0, 1, 2000), "37\n"),
        rows(sample(0, 1, 2000), "0.5\n")}) {
    EXPECT_EQ(test(*input_of(text)).verdict, Verdict::fail) << text.substr(0, 30);
  }
}

}  // namespace
}  // namespace rngauge
