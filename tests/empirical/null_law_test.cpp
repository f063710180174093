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
          {"value-counts", 9},
          {"coverage", 7},
          {"intervals", 7},
          {"residue-counts", 7},
          {"transitions", 8},
          {"streaks", 8},
          {"trend", 7, true},
          {"cycles", 8},
          {"outliers", 8},
          {"drift", 10},
          {"copies", 9},
          {"bit-frequency", 12, true},
          {"word-frequency(width=4,bits=4)", 12, true},
          {"bit-pairs(bits=8)", 16, true},
          {"bit-patterns(window=8,bits=2)", 15, true},
          {"birthday(dimensions=2,bits=12)", 16, true},
          {"collision(dimensions=1,bits=17)", 14, true},
          {"duplicates", 12},
          {"far-repeats(filter=0,memory=2^17)", 14, true},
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
          {"twins", 16},
          {"far-lags(from=1024,sample=1024)", 16},
          {"block-lattice(dimensions=4,stride=4)", 10},
          {"shuffled-lattice", 13},
          {"prime-recurrence(sample=64)", 6},
          {"stream-correlation(streams=4)", 12, true},
          {"stream-agreement(streams=4)", 10},
          {"stream-lags(streams=4)", 10},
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

struct Stream {
  std::string spec;
  bool is_wide = false;  ///< whether its values are whole words
};

std::vector<Stream> streams() {
  return {{"draw(chacha8,lo=0,hi=2^64-1)", true},
          {"chacha8", true},
          {"draw(chacha8,lo=1,hi=1000003)"},
          {"draw(chacha8,lo=1,hi=6)"},
          {"inversion(chacha8,poisson(mean=0.3))"}};
}

/// The generator for a test and a stream. far-repeats needs a range that repeats within the run.
std::string generator_for(const Setting& setting, size_t stream) {
  const std::array<const char*, 3> narrower{"2^21-1", "2^19-1", "1000002"};
  return setting.spec.starts_with("far-repeats") && stream < narrower.size()
             ? fmt::format("draw(chacha8,lo=0,hi={})", narrower[stream])
             : streams()[stream].spec;
}

/// Each test on each stream that it applies to. The tests on bits see only ranks of the last one.
std::vector<std::tuple<size_t, size_t>> pairings() {
  std::vector<std::tuple<size_t, size_t>> pairs;
  const std::vector<Setting> all = settings();
  std::map<std::string, Domain> domains;
  for (size_t test = 0; test < all.size(); ++test) {
    const Spec spec = parse_spec(all[test].spec);
    for (size_t stream = 0; stream < streams().size(); ++stream) {
      const std::string generator = generator_for(all[test], stream);
      if (!domains.contains(generator))
        domains.emplace(generator, BlockReader(*make_generator(generator)).domain());
      const Domain& domain = domains.at(generator);
      const BuiltTest built = build_test(spec, domain);
      if (built.test->is_full() || (domain.law() != nullptr && built.kind->group >= Group::bits))
        continue;
      pairs.emplace_back(test, stream);
    }
  }
  return pairs;
}

class NullLaw : public testing::TestWithParam<std::tuple<size_t, size_t>> {};

TEST_P(NullLaw, HoldsOnSoundStreams) {
  const auto [test_number, stream] = GetParam();
  const Setting setting = settings()[test_number];
  const SourcePointer source = make_generator(generator_for(setting, stream), test_number);
  std::vector<double> ps;
  std::vector<double> bounds;
  BlockReader reader(*source);
  BlockBuffer buffer;
  for (int round = 0; round < rounds; ++round) {
    const TestPointer test = build_test(parse_spec(setting.spec), reader.domain()).test;
    reader.read(pow2(setting.log2_values), buffer);
    buffer.block.position = 0;
    test->add(buffer.block);
    const RawResult raw = test->result(true);
    ASSERT_TRUE(raw.is_measured) << raw.skip_reason;
    ps.push_back(std::exp(raw.log_p));
    bounds.push_back(std::exp(raw.log_bound));
  }
  expect_conservative(ps, "p-values");
  expect_conservative(bounds, "bounds");
  if (!setting.is_sharp || !streams()[stream].is_wide) return;
  const auto small =
      static_cast<double>(std::count_if(ps.begin(), ps.end(), [](double p) { return p <= 0.5; }));
  EXPECT_GT(small, 0.3 * rounds) << "the p-values are too large to have power";
}

INSTANTIATE_TEST_SUITE_P(Slow, NullLaw, testing::ValuesIn(pairings()), [](const auto& each) {
  return fmt::format("{}_{}", case_name(parse_spec(settings()[std::get<0>(each.param)].spec).name),
                     std::get<1>(each.param));
});

TEST(NullLawSettings, CoverTheCatalogue) {
  std::vector<std::string> names;
  for (const auto& [test, stream] : pairings())
    names.push_back(parse_spec(settings()[test].spec).name);
  for (const TestKind* kind : test_catalogue()) {
    if (kind->group >= Group::nist)
      continue;  // calibration_test.cpp and records_test.cpp have these.
    EXPECT_THAT(names, testing::Contains(kind->name));
  }
}

}  // namespace
}  // namespace rngauge
