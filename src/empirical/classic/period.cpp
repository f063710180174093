// Looks for a cycle, or any stretch that comes twice. Catches short periods, loops and data that
// was rewound. Each of two remembered stretches is compared at n places at most, and c values
// match at one place with chance N^-c, which bounds the p-value.
// Source: cp-algorithms, the article on integer factorization, for Brent's method.
#include <cmath>

#include "empirical/common/cycle_finder.hpp"
#include "empirical/test.hpp"
#include "math/bounds.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class Period final : public Test {
 public:
  Period(Params& /*params*/, const Domain& domain)
      : uses_keys_(domain.match_chance() <= 0.9),
        match_chance_(uses_keys_ ? domain.match_chance() : 0x1p-32),
        finder_(match_chance_) {}

  void add(const Block& block) override {
    finder_.add(uses_keys_ ? block.keys : block.values);
    count_ += block.values.size();
  }

  RawResult result(bool /*is_last*/) override {
    if (count_ < 2 * finder_.window()) return needs_values(2 * finder_.window());
    const std::optional<Repeat> repeat = finder_.longest_repeat();
    if (!repeat) return {};
    const double log_p =
        log_union(static_cast<double>(repeat->compared) * std::log(match_chance_), 2.0 * count_);
    RawResult raw{
        .statistic = static_cast<double>(repeat->length), .log_p = log_p, .log_bound = log_p};
    const std::optional<Repeat> cycle = finder_.cycle();
    if (!cycle || cycle->held < cycle->length) {
      const u64 again = repeat->start + repeat->length;
      raw.flaw = {.kind = FlawKind::copy,
                  .observed = repeat->compared,
                  .figures = {{"distance", repeat->length}, {"may_be_longer", 1}},
                  .place = Place{.first = again + 1, .last = again + repeat->compared}};
    } else {
      raw.flaw = {.kind = FlawKind::cycle,
                  .identity = {{"length", cycle->length}},
                  .figures = {{"tail", cycle->start}}};
    }
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p20, .nanoseconds_a_value = 0.5};
  }

  void keep(Archive& archive) override { archive(finder_, count_); }

 private:
  bool uses_keys_;  // not where one number is so common that its streaks look like cycles
  double match_chance_;
  CycleFinder finder_;
  u64 count_ = 0;
};

}  // namespace

extern const TestKind period_test{
    .name = "period",
    .group = Group::classic,
    .summary = "cycles, and stretches that come twice",
    .endangers = "every use, since more values add nothing new",
    .basis = {BoundBasis::Kind::exact,
              "the chance that so many values match, times the places searched"},
    .catches = "middle-square",
    .make = make_test<Period>};

}  // namespace rngauge
