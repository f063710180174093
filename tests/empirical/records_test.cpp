// The tests of shuffles, draws and tokens: each catches its mistakes, and keeps its word.
#include <numeric>

#include "calibration/calibration.hpp"
#include "report/json.hpp"
#include "support.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

using testing::ContainsRegex;

struct Mistake {
  std::string generator;
  u64 records;
  std::string test;
  std::string says;
};

std::vector<Mistake> mistakes() {
  return {
      {"deal(chacha8,method=any-place)", 5000, "places",
       "is (first|last|at place [0-9]+) in [0-9.]+% of [0-9,]+ deals, not 1.9"},
      {"deal(chacha8,items=4,method=any-place)", 5000, "places", "deals, not 25.0%"},
      {"deal(chacha8,method=sattolo)", 100, "start-order",
       "no card ever stays in place in 100 deals"},
      {"deal(chacha8,items=1000,method=sattolo)", 50, "start-order", "no item ever stays in place"},
      {"deal(chacha8,method=sort)", 1000, "start-order", "rising sequences, not 26.5"},
      {"deal(chacha8,method=riffle,riffles=7)", 200, "start-order",
       "too much of the old order is left"},
      {"deal(chacha8,method=riffle,start=last)", 10, "last-row", "against the deal before"},
      {"deal(chacha8,seed-bits=16)", 2000, "repeated-rows",
       "suggest 1[567] bits of randomness, not 226"},
      {"lottery(chacha8,method=off-by-one)", 200, "item-counts",
       "80 was never drawn in 200 draws; about 50 times"},
      {"lottery(chacha8,method=modulo)", 1000, "item-counts", "1 to 1[567] were drawn"},
      {"lottery(chacha8,method=next-free)", 200, "row-makeup",
       "pairs of consecutive numbers, not 4.75"},
      {"token(chacha8,method=modulo)", 3000, "item-counts",
       "the characters 0 to 7 come up 2[2-8]% too often.*modulo 62"},
      {"token(chacha8,method=counter)", 50, "last-row", "as with a (clock or a )?counter"},
      {"uuid(chacha8,method=clock)", 50, "last-row", "as with a clock"},
      {"uuid(chacha8,seed-bits=20)", 5000, "repeated-rows",
       "are the same token.*(19|20|21) bits of randomness, not 122"}};
}

class Mistakes : public testing::TestWithParam<size_t> {};

TEST_P(Mistakes, FailInTheirOwnTermsAndTheirSoundTwinsPass) {
  const auto [generator, records, name, says] = mistakes()[GetParam()];
  const Options options{.battery = "records", .values = records, .threads = 1};
  const Report report = test(*make_generator(generator), options);
  EXPECT_THAT(report.reason, ContainsRegex(says));
  EXPECT_EQ(failure_of(report, name).verdict, TestVerdict::fail);
  EXPECT_EQ(to_json(parse_report(to_json(report))), to_json(report));
  EXPECT_TRUE(
      test(*make_generator(generator.substr(0, generator.find(',')) + ")"), options).passed());
}

INSTANTIATE_TEST_SUITE_P(, Mistakes, testing::Range<size_t>(0, mistakes().size()),
                         [](const auto& each) {
                           return case_name(mistakes()[each.param].generator);
                         });

Report judge_lines(size_t count, const std::function<std::string(size_t)>& line,
                   const InputOptions& input = {}, const Options& options = {.threads = 1}) {
  return test(
      *make_records([&, i = size_t{0}]() mutable { return i < count ? line(i++) : ""; }, input),
      options);
}

std::string wide_token(u64 seed) {
  Sound sound(seed);
  return fmt::format("{:016x}{:016x}", sound(), sound());
}

TEST(Records, OneRepeatedTokenFailsWithItsLines) {
  const auto line = [](size_t i) { return wide_token(i == 1234 ? 77 : i); };
  for (const std::string kind : {"", "token"})
    EXPECT_THAT(judge_lines(2000, line, {.kind = kind}).reason,
                HasSubstr("lines 78 and 1,235 are the same token"))
        << kind;
  // Mean^k / k! for one repeat, where 88 bits of a hash are compared, with nine tenths of the
  // weight.
  const Report report = judge_lines(2000, line, {.kind = "token"}, {.tests = {"repeated-rows"}});
  EXPECT_NEAR(report.results[0].log10_p, std::log10(2000.0 * 1999 / 2 * 0x1p-88 / 0.9), 1e-6);
}

TEST(Records, RepeatsBeyondTheMemoryAreSaidToBeUncovered) {
  const Report report =
      judge_lines(500, wide_token, {.kind = "token"}, {.tests = {"repeated-rows(memory=4096)"}});
  EXPECT_THAT(report.remarks, testing::Contains(HasSubstr("repeats more than 128 tokens apart")));
}

TEST(Records, APartThatCopiesAnotherFails) {
  const Report report = judge_lines(100, [](size_t i) { return wide_token(i) + wide_token(i)[2]; },
                                    {.kind = "token"});
  EXPECT_THAT(report.reason, HasSubstr("characters 3 and 33 are the same in all 100 tokens"));
}

TEST(Records, CardsMayStartInAnyUsualOrder) {
  Sound sound(1);
  const auto sattolo = [&](size_t) {
    std::vector<std::string> deck = series(52, [](size_t i) {
      return std::string{"23456789TJQKA"[i / 4], "cdhs"[i % 4]};
    });
    for (size_t i = 51; i > 0; --i) std::swap(deck[i], deck[sound.within(0, i - 1)]);
    return join(deck, " ");
  };
  EXPECT_THAT(judge_lines(60, sattolo).reason, HasSubstr("no card ever stays in place"));
}

TEST(Records, OneDeckThatWasNotShuffledFails) {
  Sound sound(2);
  const auto deal = [&](size_t row) {
    std::vector<std::string> deck = series(30, [](size_t i) { return std::to_string(i); });
    if (row != 700) std::shuffle(deck.begin(), deck.end(), sound);
    return join(deck, " ");
  };
  // 30! is 2.65e32.
  EXPECT_THAT(judge_lines(1000, deal).reason, ContainsRegex("line 701 has .* a chance of 3.8e-33"));
}

TEST(Records, ResultsDoNotDependOnThreadsAndABaselineKnowsThem) {
  Options options{.battery = "classic", .values = 30'000, .keep_going = true, .threads = 1};
  const auto run = [&] { return test(*make_generator("token(chacha8,method=modulo)"), options); };
  const Report first = run();
  EXPECT_EQ(first.values_tested, 30'000);
  options.threads = 2;
  EXPECT_EQ(results_of(run()), results_of(first));
  options.baseline = parse_report(to_json(first));
  EXPECT_THAT(run().reason, HasSubstr("no new flaw in 30,000 tokens"));
}

class SlowRecordLaws : public testing::TestWithParam<std::string> {};

TEST_P(SlowRecordLaws, HoldOnSoundRecords) {
  const SourceFactory open = [&](u64 seed) { return make_generator(GetParam(), seed); };
  const Calibration calibration = calibrate(
      {open},
      {.run = {.battery = "records", .values = 120, .alpha = 0.05, .threads = 1}, .runs = 300});
  EXPECT_EQ(calibration.verdict, Verdict::pass) << calibration.reason;
  EXPECT_LE(calibration.sources[0].false_alarms, 15);
}

INSTANTIATE_TEST_SUITE_P(, SlowRecordLaws,
                         testing::Values("deal(chacha8,items=2)", "deal(chacha8,items=3)",
                                         "deal(chacha8,items=25)", "lottery(chacha8,n=5,k=4)",
                                         "lottery(chacha8,n=49,k=6,order=drawn)",
                                         "lottery(chacha8,n=200,k=40)",
                                         "token(chacha8,alphabet=binary,length=9)",
                                         "token(chacha8,alphabet=abc,length=50)", "uuid(chacha8)"),
                         [](const auto& each) { return case_name(each.param); });

}  // namespace
}  // namespace rngauge
