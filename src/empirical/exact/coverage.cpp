// The number of different values among the first `sample`. Catches draws from only a part of the
// range, values that come again too often, and draws without replacement.
// Its law is that of the occupancy problem, summed exactly where that is cheap. Otherwise it is a
// sum of independent indicators, and Chernoff's bound holds. Where the values' chances differ, each
// new one repeats an earlier one with a chance that is known by then, and only too few can be told.
#include "empirical/common/equal_groups.hpp"
#include "empirical/common/key_sample.hpp"
#include "empirical/common/least_likely.hpp"
#include "math/exact_laws.hpp"
#include "math/occupancy.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class Coverage final : public Test {
 public:
  Coverage(const Domain& domain, size_t sample) : domain_(domain), sample_(domain, sample) {}

  void add(const Block& block) override { sample_.add(block); }
  [[nodiscard]] bool is_full() const override { return sample_.is_full(); }

  RawResult result(bool /*is_last*/) override {
    if (sample_.size() < least_exact_values) return needs_values(least_exact_values);
    std::vector<EqualGroup> groups = equal_groups(sample_.keys());
    const auto n = static_cast<double>(sample_.size());
    const auto distinct = static_cast<double>(groups.size());
    const auto [log_p, expected_repeats] =
        domain_.has_even_keys() ? even(distinct) : uneven(groups);
    const double expected = n - expected_repeats;
    return {.statistic = distinct,
            .log_p = log_p,
            .log_bound = log_p,
            .flaw = {.kind = FlawKind::coverage,
                     .observed = distinct,
                     .expected = domain_.has_even_keys() ? std::optional(expected) : std::nullopt,
                     .figures = {{"trials", n}, {"expected_repeats", expected_repeats}}},
            .values_used = sample_.size(),
            .details = {{"expected", expected}}};
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p22, .nanoseconds_a_value = 0, .nanoseconds_once = 2e6};
  }

  void keep(Archive& archive) override { archive(sample_); }

 private:
  struct Odds {
    double log_p;
    double expected_repeats;
  };

  [[nodiscard]] Odds even(double distinct) const {
    const auto n = static_cast<double>(sample_.size());
    const auto cells = static_cast<double>(domain_.size());
    const double missing = cells * std::exp(n * std::log1p(-1 / cells));
    const double repeats = n <= cells ? expected_collisions(n, cells) : n - cells + missing;
    if (distinct == cells && missing < 0.5) return {0, repeats};
    if (distinct * (n - distinct) <= 0x1p20) {
      return {distinct_tails(std::llround(distinct), sample_.size(), cells).doubled(), repeats};
    }
    const double divergence =
        n <= cells
            ? Binomial{n - 1, repeats / (n - 1)}.divergence(n - distinct)
            : Binomial{cells, std::max(missing, 1e-300) / cells}.divergence(cells - distinct);
    return {log_union(-divergence, 2), repeats};
  }

  [[nodiscard]] Odds uneven(std::vector<EqualGroup>& groups) {
    const std::span<const u64> keys = sample_.keys();
    double seen = 0;
    double expected = 0;
    for (size_t i = 0; i < keys.size(); ++i) {
      expected += std::min(seen, 1.0);
      const bool is_new = groups.size() == keys.size() ||
                          std::exchange(groups[group_of(groups, keys[i])].count, 0) > 0;
      if (is_new) seen += sample_.chance(i);
    }
    return {log_foreseen_bound(static_cast<double>(keys.size() - groups.size()), expected),
            expected};
  }

  Domain domain_;
  KeySample sample_;
};

TestPointer make_coverage_test(Params& params, const Domain& domain) {
  const u64 sample = params.integer("sample", pow2(16), least_exact_values, pow2(16));
  if (domain.last() < 2) return inapplicable("needs a range of 3 values or more");
  return std::make_unique<Coverage>(domain, sample);
}

}  // namespace

extern const TestKind coverage_test{
    .name = "coverage",
    .group = Group::exact,
    .summary = "the number of different values",
    .endangers = "draws, identifiers and any study that counts coincidences",
    .basis = {BoundBasis::Kind::bounded,
              "the exact law of occupancy on few values, and Chernoff's bound on more"},
    .catches = "middle-square",
    .make = make_coverage_test,
    .weight = 5,
    .since = 2};

}  // namespace rngauge
