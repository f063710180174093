#include "spec/spec.hpp"

#include "spec/number.hpp"
#include "support.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

TEST(Number, ReadsEveryNotationExactly) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"2^31-1", "2147483647"},
      {"1e6", "1000000"},
      {"0xff", "255"},
      {"4GiB", "4294967296"},
      {"64M", "67108864"},
      {"2kB", "2000"},
      {"010", "10"},
      {"-0.25", "-1/4"},
      {"1e-6", "1/1000000"},
      {"0.4*2^32", "8589934592/5"},
      {"1/3", "1/3"},
      {"2^-3", "1/8"},
      {" 2^64 - 59 ", "18446744073709551557"},
      {"2^128", "340282366920938463463374607431768211456"},
      {"1.5KiB", "1536"}};
  for (const auto& [text, value] : cases) {
    EXPECT_EQ(parse_number(text, "n").get_str(), value) << text;
  }
}

TEST(Number, RefusesTheRest) {
  for (const char* text : {"", "abc", "1e", "2^", "1..2", "1/0", "0^-1", "1 2", "0x", "--1",
                           "2^99999999999", "1e999"}) {
    EXPECT_THAT(error_of([&] { parse_number(text, "--values"); }),
                testing::StartsWith("--values: "))
        << text;
  }
  EXPECT_EQ(error_of([] { parse_integer("2.5", "bins", 2, pow2(20)); }),
            "bins must be a whole number from 2 to 2^20, not '2.5'");
}

TEST(Number, ReadsTimes) {
  EXPECT_EQ(parse_duration("500ms", "t"), 0.5);
  EXPECT_EQ(parse_duration("90", "t"), 90);
  EXPECT_EQ(parse_duration("1.5h", "t"), 5400);
  EXPECT_THAT(error_of([] { parse_duration("soon", "t"); }), HasSubstr("not a time"));
}

TEST(Spec, NestsAndPrintsBack) {
  const Spec spec =
      parse_spec(" sum( reuse(minstd, lo = 0, hi=1/2), inversion(as183,table(p=[1, 2])) ) ");
  ASSERT_EQ(spec.parts.size(), 2);
  EXPECT_EQ(spec.parts[0].parameters[1].second, "1/2");
  EXPECT_EQ(to_string(spec), "sum(reuse(minstd,lo=0,hi=1/2),inversion(as183,table(p=[1, 2])))");
}

TEST(Spec, SaysWhereAMistakeIs) {
  EXPECT_THAT(error_of([] { parse_spec("lcg(a=1"); }),
              HasSubstr("expected ',' or ')' at character 8"));
  EXPECT_THAT(error_of([] { parse_spec("lcg(a=)"); }),
              HasSubstr("expected a value at character 7"));
  EXPECT_THAT(error_of([] { parse_spec("lcg(a=1,a=2)"); }), HasSubstr("given twice"));
  std::string deep;
  for (int i = 0; i < 5000; ++i) deep += "reuse(";
  EXPECT_THAT(error_of([&] { parse_spec(deep); }), HasSubstr("limit of 16 levels"));
}

TEST(Words, KeepOutsideTextHarmless) {
  EXPECT_EQ(printable("größe\x1b[2J\n\xff\xc2\x9b"), "größe\\x1b[2J\\x0a\\xff\\xc2\\x9b");
  EXPECT_EQ(with_commas(1234567), "1,234,567");
  EXPECT_EQ(p_value_text(-868.3), "1e-868");
  EXPECT_EQ(short_count(pow2(25)), "32M");
  EXPECT_EQ(suggestion("minsdt", {"randu", "minstd"}, "none"), "did you mean 'minstd'?");
  EXPECT_EQ(suggestion("zebra", {"randu", "minstd"}, "none"), "none");
}

}  // namespace
}  // namespace rngauge
