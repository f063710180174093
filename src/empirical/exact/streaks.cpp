// The longest streak of one value, and of values in order, among the first `sample`. Catches a
// stuck or a sorted stretch, and a person's coin flips, whose streaks are too short.
// The chance of a long streak at one place is known, and is multiplied by the places where one can
// start. The chance that none is longer than the one seen comes from an exact recurrence.
#include "empirical/common/key_sample.hpp"
#include "empirical/common/least_likely.hpp"
#include "math/exact_laws.hpp"
#include "math/tails.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

struct Streak {
  size_t first = 0;
  size_t length = 0;
  double score = -1;
};

/// The streak whose steps all hold, and whose score(first, length) is the highest.
template <typename Holds, typename Score>
Streak best_streak(std::span<const u64> values, Holds&& holds, Score&& score) {
  Streak best;
  for (size_t first = 0, end = 1; first < values.size(); first = end++) {
    while (end < values.size() && holds(values[end - 1], values[end])) ++end;
    if (const double own = score(first, end - first); own > best.score)
      best = {.first = first, .length = end - first, .score = own};
  }
  return best;
}

class Streaks final : public Test {
 public:
  Streaks(Params& params, const Domain& domain)
      : domain_(domain),
        values_(params.integer("sample", pow2(16), least_exact_values, pow2(16))),
        keys_(domain, values_.capacity()) {}

  void add(const Block& block) override {
    values_.take(block.values);
    keys_.add(block);
  }

  [[nodiscard]] bool is_full() const override { return values_.is_full(); }

  RawResult result(bool /*is_last*/) override {
    if (values_.size() < least_exact_values) return needs_values(least_exact_values);
    LeastLikely all;
    offer_equal(all);
    offer_ordered(all, std::less_equal<>(), 1);
    offer_ordered(all, std::greater_equal<>(), -1);
    RawResult raw = all.result();
    raw.values_used = values_.size();
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p21, .nanoseconds_a_value = 0, .nanoseconds_once = 1e6};
  }

  void keep(Archive& archive) override { archive(values_, keys_); }

 private:
  static RawResult placed(const Streak& streak, Flaw flaw) {
    flaw.observed = streak.length;
    flaw.place = Place{.first = streak.first + 1, .last = streak.first + streak.length};
    return {.statistic = static_cast<double>(streak.length),
            .flaw = std::move(flaw),
            .details = {{"first_value", streak.first + 1},
                        {"last_value", streak.first + streak.length}}};
  }

  void offer_equal(LeastLikely& all) {
    const std::span<const u64> keys = keys_.keys();
    const Streak streak = best_streak(keys, std::equal_to<>(), [&](size_t first, size_t length) {
      return length == 1 ? 0 : -static_cast<double>(length - 1) * std::log(keys_.chance(first));
    });
    const double chance = domain_.match_chance();
    const auto later = static_cast<double>(keys.size() - streak.length);
    const double places =
        domain_.has_even_keys() ? 1 + later * (1 - chance) : static_cast<double>(keys.size());
    const double log_p = log_union(-streak.score, places);
    all.offer(log_p, 0.4, [&] {
      return placed(streak,
                    {.kind = FlawKind::streak, .subject = domain_.key_text(keys[streak.first])});
    });
    if (!domain_.has_even_keys() || places * std::pow(chance, streak.length) < 1) return;
    all.offer(log_longest_run_lower(streak.length - 1, keys.size() - 1, chance), 0.2, [&] {
      const double usual = 1 + std::log(later * (1 - chance)) / -std::log(chance);
      return RawResult{.statistic = static_cast<double>(streak.length),
                       .flaw = {.kind = FlawKind::short_streaks,
                                .observed = streak.length,
                                .expected = std::max(usual, streak.length + 1.0)}};
    });
  }

  template <typename InOrder>
  void offer_ordered(LeastLikely& all, InOrder in_order, double direction) {
    const Streak streak = best_streak(values_.elements(), in_order, [](size_t, size_t length) {
      return static_cast<double>(length);
    });
    // k values out of N are in order, ties allowed, with a chance of C(N + k - 1, k) / N^k.
    const double tie = domain_.law() != nullptr ? 0x1p-16 : domain_.match_chance();
    double log_chance = -log_gamma(static_cast<double>(streak.length) + 1);
    for (size_t i = 1; i < streak.length; ++i)
      log_chance += std::log1p(static_cast<double>(i) * tie);
    all.offer(
        log_union(log_chance, static_cast<double>(values_.size() - streak.length + 1)), 0.2, [&] {
          return placed(streak, {.kind = FlawKind::sorted, .identity = {{"direction", direction}}});
        });
  }

  Domain domain_;
  Sample<u64> values_;
  KeySample keys_;
};

}  // namespace

extern const TestKind streaks_test{
    .name = "streaks",
    .group = Group::exact,
    .summary = "the longest streak of one value, and of values in order",
    .endangers = "games, shuffles and time series",
    .basis = {BoundBasis::Kind::exact,
              "the chance of a streak, times the places where it can start"},
    .catches = "lcg(a=1,c=12345,m=2^32)",
    .make = make_test<Streaks>,
    .weight = 6,
    .since = 2};

}  // namespace rngauge
