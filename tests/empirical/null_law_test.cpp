// On sound streams, each test's p-values are uniform or conservative, and so is its bound.
#include "empirical/catalogue.hpp"
#include "math/bounds.hpp"
#include "support.hpp"

namespace rngauge {
namespace {

constexpr int rounds = 200;

struct Setting {
  std::string spec;
  int log2_values = 12;
  /// Whether the p-value is close to uniform on wide words, and not just conservative.
  bool is_sharp = false;
};

std::vector<Setting> settings() {
  return {{"moments", 10, true},
          {"frequency", 10, true},
          {"uniformity(dimensions=3)", 13, true},
          {"autocorrelation", 10, true},
          {"autocorrelation-scan(lags=16)", 10, true},
          {"ks", 8, true},
          {"anderson-darling", 10, true},
          {"runs", 12, true},
          {"runs-median", 12, true},
          {"run-lengths", 12, true},
          {"period", 10},
          {"tails", 12, true},
          {"gap", 12, true},
          {"poker", 13, true},
          {"coupon", 16, true},
          {"permutation(length=4)", 12, true},
          {"maximum", 13, true},
          {"bit-frequency", 12, true},
          {"word-frequency(width=4,bits=4)", 12, true},
          {"bit-pairs(bits=8)", 16, true},
          {"bit-patterns(window=8,bits=2)", 15, true},
          {"birthday(dimensions=2,bits=12)", 16, true},
          {"collision(dimensions=1,bits=17)", 14, true},
          {"duplicates", 12},
          {"far-repeats(filter=0,memory=2^16)", 14},
          {"differences", 16},
          {"repeats", 12},
          {"word-gap(split=8)", 15, true},
          {"hamming-weight(levels=1)", 12, true},
          {"hamming-dependence(levels=1,window=8)", 16, true},
          {"residues(window=4)", 16, true},
          {"matrix-rank(size=32)", 16, true},
          {"random-walk(length=64,bits=8)", 14},
          {"lattice(to=6)", 10},
          {"lag", 10},
          {"echo(sample=2^11)", 15},
          {"linear-complexity(bits=4)", 10},
          {"residue-lags(lags=8,sample=1024)", 16},
          {"stream-correlation(streams=4)", 12, true},
          {"stream-overlap(streams=4)", 11}};
}

/// Fails if more than `level` of the values are at most `level`, beyond what chance explains.
void expect_conservative(const std::vector<double>& ps, std::string_view what) {
  for (const double level : {0.001, 0.01, 0.1, 0.3}) {
    const auto count = static_cast<double>(
        std::count_if(ps.begin(), ps.end(), [&](double p) { return p <= level; }));
    EXPECT_GT(log_excess_bound(count, ps.size(), level), std::log(1e-5))
        << count << " of " << ps.size() << " " << what << " are below " << level;
  }
}

class NullLaw : public testing::TestWithParam<std::tuple<size_t, size_t>> {};

constexpr std::array<Range, 4> ranges{words64, words32, Range{1, 1000003}, Range{1, 6}};

TEST_P(NullLaw, HoldsOnSoundStreams) {
  const Setting setting = settings()[std::get<0>(GetParam())];
  const Range range = ranges[std::get<1>(GetParam())];
  const SourcePointer source = make_generator(
      fmt::format("draw(chacha8,lo={},hi={})", range.min, range.max), std::get<0>(GetParam()));
  std::vector<double> ps;
  std::vector<double> bounds;
  BlockReader reader(*source);
  BlockBuffer buffer;
  for (int round = 0; round < rounds; ++round) {
    const TestPointer test = build_test(parse_spec(setting.spec), reader.domain()).test;
    reader.read(pow2(setting.log2_values), buffer);
    test->add(buffer.block);
    const Outcome outcome = test->result(true);
    if (!outcome.is_measured) {
      if (setting.spec.starts_with("far-repeats") && range.max > pow2(20))
        return;  // too few so far
      ASSERT_EQ(range.max, 6) << outcome.finding;
      ASSERT_THAT(outcome.finding, HasSubstr("needs a range"));
      return;
    }
    ps.push_back(std::exp(outcome.log_p));
    bounds.push_back(std::exp(outcome.log_bound));
  }
  expect_conservative(ps, "p-values");
  expect_conservative(bounds, "bounds");
  if (!setting.is_sharp || range.min != 0) return;
  const auto small =
      static_cast<double>(std::count_if(ps.begin(), ps.end(), [](double p) { return p <= 0.5; }));
  EXPECT_GT(small, 0.3 * rounds) << "the p-values are too large to have power";
}

INSTANTIATE_TEST_SUITE_P(, NullLaw,
                         testing::Combine(testing::Range<size_t>(0, settings().size()),
                                          testing::Range<size_t>(0, ranges.size())),
                         [](const auto& each) {
                           return fmt::format(
                               "{}_{}",
                               case_name(parse_spec(settings()[std::get<0>(each.param)].spec).name),
                               ranges[std::get<1>(each.param)].max);
                         });

TEST(NullLawSettings, CoverTheCatalogue) {
  std::vector<std::string> names;
  for (const Setting& setting : settings()) names.push_back(parse_spec(setting.spec).name);
  for (const TestKind* kind : test_catalogue()) {
    if (kind->group >= Group::nist) continue;  // calibration_test.cpp has these.
    EXPECT_THAT(names, testing::Contains(kind->name));
  }
}

}  // namespace
}  // namespace rngauge
