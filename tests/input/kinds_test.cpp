// Records that are no numbers: how they are told, read and turned into values.
#include <numeric>

#include "input/kinds/coder.hpp"
#include "input/kinds/token_pattern.hpp"
#include "support.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;

std::string repeated(size_t count, const std::function<std::string()>& line) {
  std::string text;
  for (size_t i = 0; i < count; ++i) text += line() + "\n";
  return text;
}

/// Each x of the form becomes a character of the alphabet.
std::string token_like(std::string form, std::string_view alphabet, Sound& sound) {
  for (char& c : form) c = c == 'x' ? alphabet[sound.within(0, alphabet.size() - 1)] : c;
  return form;
}

std::string some_of(int count, int size, bool is_sorted, Sound& sound) {
  std::vector<int> items(size);
  std::iota(items.begin(), items.end(), 1);
  std::shuffle(items.begin(), items.end(), sound);
  if (is_sorted) std::sort(items.begin(), items.begin() + count);
  return join(series(count, [&](size_t i) { return std::to_string(items[i]); }), " ");
}

std::vector<u64> coded(RecordShape shape, const std::vector<std::vector<u32>>& rows,
                       SourceInfo& info) {
  RecordCoder coder(std::move(shape), info);
  RecordQueue queue;
  std::vector<u64> values(rows.size() * info.shape->values);
  coder.fill(values, queue, [&, at = size_t{0}](std::span<u32> items, u64& /*line*/) mutable {
    std::copy_n(rows[at++].begin(), items.size(), items.begin());
    return true;
  });
  return values;
}

TEST(Coder, GivesEachNumberToEquallyManyOrders) {
  std::vector<std::vector<u32>> orders;
  std::vector<u32> order{0, 1, 2, 3, 4, 5, 6};
  do orders.push_back(order);
  while (std::next_permutation(order.begin(), order.end()));
  // The width, whether the order counts, and the number of different records.
  for (const auto& [width, is_ordered, forms] : {std::tuple(7, true, 5040),
                                                 {3, true, 210},
                                                 {5, true, 2520},
                                                 {3, false, 35},
                                                 {6, false, 7}}) {
    SourceInfo info;
    std::map<u64, int> counts;
    for (const u64 value : coded({.kind = RecordKind::draw,
                           .size = 7,
                           .width = static_cast<size_t>(width),
                           .is_ordered = is_ordered},
                                 orders, info))
      ++counts[value];
    EXPECT_EQ(info.range.max + 1, forms);
    EXPECT_EQ(counts.rbegin()->first + 1, forms);
    for (const auto& [value, count] : counts) EXPECT_EQ(count, 5040 / forms);
  }
}

TEST(Coder, KeepsTheBitsOfBase64InTheirOrder) {
  // RFC 4648 writes "foobar" as Zm9vYmFy.
  EXPECT_THAT(values_of(*input_of("Zm9vYmFyZm9vYmFy\n", {.kind = "token", .alphabet = "base64"})),
              ElementsAre(0x666f6f62, 0x6172666f, 0x6f626172));
}

TEST(Kinds, AreToldFromTheContentAndPass) {
  using enum RecordKind;
  Sound sound(1);
  size_t row = 0;
  const std::vector<std::tuple<RecordKind, std::string, std::string>> files{
      {symbols, "", repeated(300, [&] { return token_like("x", "HT", sound); })},
      {symbols, "", token_like(std::string(900, 'x'), "ACGT", sound)},
      {symbols, "",
       "n,throw\n" + repeated(300,
                              [&] {
                                return fmt::format(
                                    "{},{}", ++row,
                                    std::array{"rock", "paper", "scissors"}[sound.within(0, 2)]);
                              })},
      {symbols, "",
       repeated(
           2000,
           [&] { return sound.chance(1.0 / 38) ? "00" : std::to_string(sound.within(0, 36)); })},
      {shuffle, "",
       repeated(100,
                [&] { return fmt::format("Deal {}: {}", ++row, some_of(52, 52, false, sound)); })},
      {draw, "1..49",
       "date,numbers,bonus\n" +
           repeated(200, [&] { return "09/26/2020," + some_of(6, 49, true, sound) + ",3"; })},
      {token, "",
       "id,token\n" + repeated(200,
                               [&] {
                                 return fmt::format("{},{}", ++row,
                                                    token_like("sk_xxxxxxxxxxxxxxxx",
                                                               token_alphabet("base62"), sound));
                               })},
      {token, "",
       repeated(2000,
                [&] { return token_like("xxxxxxxxxxxxxxxx", token_alphabet("ascii"), sound); })},
      {token, "", repeated(200, [&] { return fmt::format("{:x}{:016x}", sound(), sound()); })},
      {values, "", repeated(200, [&] { return fmt::format("{:016x}{:016x}", sound(), sound()); })}};
  for (const auto& [kind, range, text] : files) {
    const Report report = judge(text, {.range = range});
    EXPECT_EQ(report.source.kind, kind) << text.substr(0, 80);
    EXPECT_TRUE(report.passed()) << to_text(report);
  }
}

TEST(Kinds, ADoubtIsARefusalThatNamesEachWayOut) {
  Sound sound(2);
  EXPECT_THAT(error_in("face,count\n1,98\n2,107\n3,95\n"),
              AllOf(HasSubstr("--kind tally"), HasSubstr("--kind values")));
  EXPECT_THAT(error_in(repeated(200, [&] { return some_of(6, 49, false, sound); })),
              HasSubstr("--kind draw --range 1..49"));
  EXPECT_THAT(error_in(repeated(50, [&] { return fmt::format("00000000{:016x}", sound()); })),
              HasSubstr("--kind token"));
  const std::string flips = repeated(300, [&] { return token_like("x", "HT", sound); });
  EXPECT_THAT(error_in(flips + "done\n"), HasSubstr("'done' came only once"));
  EXPECT_THAT(error_in("one\ntwo\nthree\nfour\n", {.kind = "symbols"}), HasSubstr("--alphabet"));
  std::vector<std::string> tokens = series(
      200, [&](size_t) { return token_like("xxxxxxxxxxxx", token_alphabet("base36"), sound); });
  std::sort(tokens.begin(), tokens.end());
  EXPECT_THAT(error_in(join(tokens, "\n")), HasSubstr("the tokens are sorted"));
}

TEST(Kinds, ARecordThatDoesNotFitIsRefusedUnlessAFlawCameFirst) {
  Sound sound(3);
  const std::string deals = repeated(100, [&] { return some_of(5, 5, false, sound); });
  const auto error_of_run = [](const std::string& text) { return error_of([&] { judge(text); }); };
  EXPECT_THAT(error_of_run(deals + "1 2 3 4 4\n" + deals), HasSubstr("input:101: '4' comes twice"));
  EXPECT_THAT(error_of_run(deals + "1 2 3 4\n" + deals),
              HasSubstr("input:101: this row has 4 items"));
  const Report stuck = judge(repeated(100, [] { return "2 1 5 3 4"; }) + "1 2 3 4 4\n");
  EXPECT_EQ(stuck.verdict, Verdict::fail);
  EXPECT_THAT(stuck.remarks, Contains(HasSubstr("stopped at input:101")));
}

TEST(Kinds, LimitsAreRefusedAtOnce) {
  Sound sound(4);
  EXPECT_THAT(error_in(repeated(2, [] { return std::string(4097, 'a'); }), {.kind = "token"}),
              HasSubstr("limit of 4,096"));
  EXPECT_THAT(error_in(repeated(2, [&] { return some_of(16385, 16385, false, sound); }),
                       {.kind = "shuffle"}),
              HasSubstr("limit of 16,384"));
  EXPECT_THAT(error_in("1 2\n", {.range = "1..2^25", .kind = "draw"}),
              HasSubstr("limit of 16,777,216"));
  EXPECT_THAT(error_in("1,5\n", {.range = "1..70000", .kind = "tally"}),
              HasSubstr("limit of 65,536"));
}

TEST(Tokens, WhatIsNotFreeIsNamedAndLeftOut) {
  Sound sound(5);
  const auto like = [&](const std::string& form, const char* alphabet) {
    return token_like(form, token_alphabet(alphabet), sound);
  };
  const auto uuid = [&] {
    return like("xxxxxxxx-xxxx-4xxx-", "hex") + like("x", "89ab") + like("xxx-xxxxxxxxxxxx", "hex");
  };
  const std::vector<std::tuple<std::function<std::string()>, double, std::string>> forms{
      {uuid, 122, "UUIDs of version 4"},
      {[&] { return like("key_xxxxxxxxxxxxxxxxxxxxx", "base64") + like("x==", "AQgw"); }, 128,
       "the prefix 'key_' and the ending '=='"},
      {[&] { return like("AKIAxxxxxxxxxxxxxxxx", "base32"); }, 80, "the prefix 'AKIA'"},
      {[&] { return like("x", "0-7") + like(std::string(25, 'x'), "crockford"); }, 128,
       "a number of 128 bits"},
      {[&] { return like("xxx-", "upper") + like("xxxx", "digits"); }, std::log2(17576e4),
       "only 0-9 in characters 5 to 8"},
      {[&] { return like("xxxxxxxxxx", "2-9A-HJ-NP-Z"); }, 50, "the 32 characters seen"}};
  for (const auto& [next, bits, assumption] : forms) {
    const SourceInfo info = input_of(repeated(500, next))->info();
    EXPECT_NEAR(info.shape->bits(), bits, 1e-9) << assumption;
    EXPECT_THAT(info.assumptions, Contains(HasSubstr(assumption)));
  }
}

TEST(Tallies, ReadAlikeInEveryLayout) {
  for (const char* text :
       {"face,count\n1,98\n2,107\n4,1095\n", "4: 1095\n1: 98\n2: 107\n", "1:98\n2:107\n4:1095\n",
        "     98 1\n    107 2\n   1095 4\n", R"({"1": 98, "2": 107, "4": 1095})",
        "98\n107\n0\n1095\n", "1 2 3 4\n98 107 0 1095\n",
        "face;n\n1;98\n2;107\n4;1,095\nTotal;1300\n"}) {
    EXPECT_THAT(values_of(*input_of(text, {.kind = "tally"})), ElementsAre(98, 107, 0, 1095))
        << text;
  }
  EXPECT_THAT(error_in("1,5\n2,6\nsum,12\n", {.kind = "tally"}), HasSubstr("add up to 11"));
  // Lines of a log, which have got into a tally, make rows of different lengths.
  EXPECT_THAT(error_in("face,count\n1,30\n2xxx-06 07:0801,011 INFO x=6\n20 07:0801,011 INxtal,99\n",
                       {.kind = "tally"}),
              HasSubstr("3 counts under 2 values"));
}

TEST(Tallies, AreJudgedByTheBinomialLaw) {
  // Twice the chance of 60 or more heads in 100 is 0.05688793 (SciPy's binomtest).
  const Report coin = judge("heads,60\ntails,40\n", {.kind = "tally"});
  ASSERT_EQ(coin.results.size(), 1);
  EXPECT_NEAR(p_of(coin.results[0]), 0.05688793, 1e-7);
  EXPECT_EQ(coin.values_tested, 100);
  EXPECT_THAT(judge("1,99\n2,101\n3,96\n4,108\n5,90\n", {.range = "1..6", .kind = "tally"}).reason,
              HasSubstr("6 never came up in 494 values"));
  const std::string peas = "round,5474\nwrinkled,1850\n";
  EXPECT_TRUE(
      judge(peas, {.distribution = "table(p=[3,1],values=[round,wrinkled])", .kind = "tally"})
          .passed());
  EXPECT_EQ(judge(peas, {.distribution = "table(p=[2,1],values=[round,wrinkled])", .kind = "tally"})
                .verdict,
            Verdict::fail);
  EXPECT_THAT(test(*input_of(peas, {.kind = "tally"}), {.tests = {"runs"}}).reason,
              HasSubstr("needs the values in their order"));
}

TEST(Symbols, AreNamedInFindings) {
  Sound sound(6);
  const std::string flips = repeated(900, [&] { return sound.chance(0.7) ? "H" : "T"; });
  EXPECT_THAT(judge(flips).reason, testing::StartsWith("H came up"));
  EXPECT_TRUE(judge(flips, {.distribution = "table(p=[3,7],values=[T,H])"}).passed());
  EXPECT_THAT(
      judge(repeated(900, [&] { return token_like("x", "ABC", sound); }), {.alphabet = "ABCD"})
          .reason,
      HasSubstr("D never came up"));
  EXPECT_EQ(judge(repeated(100, [] { return "H"; })).verdict, Verdict::fail);
}

}  // namespace
}  // namespace rngauge
