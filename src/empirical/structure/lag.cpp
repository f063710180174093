// The lag search: looks for x[n] = ±x[n - r] ± x[n - s], or the same with XOR, for all r and s up
// to nearly `sample`. Catches lagged Fibonacci, subtract-with-borrow and shift register generators.
// For each r the value that x[n - s] would need is looked up among all earlier ones, with room for
// carries; the pair must then hold for the next few n. Wide values are differenced twice first,
// which removes an added Weyl sequence. The p-value comes from later values that the search never
// saw: each of them completes the relation with a known small chance, whatever came before.
#include <bit>

#include "empirical/common/fractions.hpp"
#include "empirical/structure/congruence.hpp"
#include "empirical/test.hpp"
#include "math/bounds.hpp"

namespace rngauge {
namespace {

constexpr size_t confirming = 256;
constexpr size_t least_lag_sample = 512;

/// In a narrower range a carry of one step would be too much to forgive.
constexpr double least_steps_with_carries = 64;

/// Values that crowd into one chain do not get to take lags^2.
size_t most_work(size_t lags) { return 64 * lags + pow2(24); }

/// y[n] is predicted as near · y[n - r] + far · y[n - s], or by XOR where `near` is 0.
struct Rule {
  int near;
  int far;

  [[nodiscard]] u32 miss(u32 now, u32 at_r, u32 at_s) const {
    return near == 0 ? now ^ at_r ^ at_s : now - near * at_r - far * at_s;
  }

  [[nodiscard]] u32 wanted(u32 now, u32 at_r) const {
    return near == 0 ? now ^ at_r : far * (now - near * at_r);
  }
};

struct Relation {
  Rule rule;
  size_t r;
  size_t s;
};

/// A sequence, and how far a prediction of it may be off.
struct Series {
  std::span<const u32> y;
  u32 tolerance;
  double steps;
  double most_checks = 0;  ///< about how many pairs of lags are tried in a narrow range
  const Test* owner = nullptr;

  [[nodiscard]] double hit_chance() const { return (2.0 * tolerance + 2) * 0x1p-32 + 1 / steps; }

  [[nodiscard]] bool holds(const Relation& relation, size_t n) const {
    return relation.rule.miss(y[n], y[n - relation.r], y[n - relation.s]) + tolerance <=
           2 * tolerance;
  }

  [[nodiscard]] size_t confirmations(const Relation& relation) const {
    size_t hits = 0;
    for (size_t n = y.size() - confirming; n < y.size(); ++n) hits += holds(relation, n) ? 1 : 0;
    return hits;
  }

  /// Where the stretch begins in which it holds about as often as at the end; 0 for all of them.
  [[nodiscard]] size_t start_of(const Relation& relation) const {
    const size_t usual = confirmations(relation);
    for (Series earlier = *this; earlier.y.size() >= std::max(relation.r, relation.s) + confirming;
         earlier.y = earlier.y.first(earlier.y.size() - confirming)) {
      if (2 * earlier.confirmations(relation) < usual) return earlier.y.size();
    }
    return 0;
  }

  [[nodiscard]] bool holds_from(const Relation& relation, size_t n, size_t checks) const {
    size_t passed = 0;
    while (passed < checks && holds(relation, n + passed)) ++passed;
    return passed == checks && relation.s != relation.r;
  }

  /// The same search in a range so narrow that it takes several values in a row to look one up.
  [[nodiscard]] std::optional<Relation> search_digits(std::initializer_list<Rule> rules, size_t n,
                                                      size_t checks) const {
    const size_t lags = std::min(n, static_cast<size_t>(most_checks / 32));
    const int bits = static_cast<int>(std::bit_width(lags)) + 2;
    const size_t digits = std::min(checks, static_cast<size_t>(std::ceil(bits / std::log2(steps))));
    const auto key_of = [&, size = static_cast<u64>(steps)](auto&& fraction_at) {
      u64 key = 0;
      for (size_t i = n; i < n + digits; ++i)
        key = key * size + (u64{fraction_at(i) + tolerance} * size >> 32);
      return key * 0x9e3779b97f4a7c15 >> (64 - bits);
    };
    AlignedVector<u32> heads(pow2(bits));
    AlignedVector<u32> next(lags + 1);
    for (auto s = static_cast<u32>(lags); s > 0; --s) {
      next[s] = std::exchange(heads[key_of([&](size_t i) { return y[i - s]; })], s);
    }
    size_t work = most_work(lags);
    for (size_t r = 1; r <= lags; ++r) {
      for (const Rule& rule : rules) {
        for (u32 s = heads[key_of([&](size_t i) { return rule.wanted(y[i], y[i - r]); })]; s != 0;
             s = next[s]) {
          if (--work == 0) return std::nullopt;
          if (holds_from({.rule = rule, .r = r, .s = s}, n, checks))
            return Relation{.rule = rule, .r = r, .s = s};
        }
      }
    }
    return std::nullopt;
  }

  /// The relation with the least r that holds just before the values that confirm.
  [[nodiscard]] std::optional<Relation> search(std::initializer_list<Rule> rules) const {
    // Enough checks that no wrong pair passes, and few enough lags that look-ups stay cheap.
    const auto checks =
        static_cast<size_t>(std::ceil((2 * std::log2(y.size()) + 12) / -std::log2(hit_chance())));
    const size_t n = y.size() - confirming - checks;
    if (steps < least_steps_with_carries) return search_digits(rules, n, checks);
    const size_t lags = std::min(
        n, static_cast<size_t>(std::max(4 / hit_chance(), std::sqrt(most_checks / hit_chance()))));

    const int shift = std::max<int>(32 - std::bit_width(lags), std::bit_width(2 * tolerance));
    AlignedVector<u32> heads(
        pow2(32 - shift));  // chains of lags, by the leading bits of their values
    AlignedVector<u32> next(lags + 1);
    for (auto s = static_cast<u32>(lags); s > 0; --s) {
      next[s] = std::exchange(heads[y[n - s] >> shift], s);
    }

    // Most look-ups end at this finer map of the values that occur, which stays in the cache.
    const int fine_shift = std::max<int>(shift - 4, std::bit_width(2 * tolerance));
    std::vector<bool> occurs(pow2(32 - fine_shift));
    for (const u32 value : y.subspan(n - lags, lags)) {
      occurs[(value - tolerance) >> fine_shift] = occurs[(value + tolerance) >> fine_shift] = true;
    }

    size_t work = most_work(lags);
    for (size_t r = 1; r <= lags; ++r) {
      if (r % 4096 == 0 && owner->is_out_of_time()) throw OutOfTime();
      for (const Rule& rule : rules) {
        const u32 wanted = rule.wanted(y[n], y[n - r]);
        if (!occurs[wanted >> fine_shift]) continue;
        const u32 last_chain = (wanted + tolerance) >> shift;
        for (u32 chain = (wanted - tolerance) >> shift;; chain = last_chain) {
          for (u32 s = heads[chain]; s != 0; s = next[s]) {
            if (--work == 0) return std::nullopt;
            if (holds_from({.rule = rule, .r = r, .s = s}, n, checks))
              return Relation{.rule = rule, .r = r, .s = s};
          }
          if (chain == last_chain) break;
        }
      }
    }
    return std::nullopt;
  }
};

class Lag final : public Test {
 public:
  explicit Lag(Fractions fractions) : fractions_(std::move(fractions)) {}

  void add(const Block& block) override { fractions_.add(block); }
  [[nodiscard]] bool is_full() const override { return fractions_.is_full(); }

  RawResult result(bool is_last) override {
    const std::span<const u32> x = fractions_.values();
    if (x.size() < least_lag_sample) return needs_values(fractions_.values_for(least_lag_sample));
    // Any relation holds where a stream has stuck, and other tests have the better words for that.
    const std::span<const u32> last = x.last(confirming);
    if (std::equal(last.begin() + 1, last.end(), last.begin())) return {};
    const double steps = fractions_.steps();
    const double step = 0x1p32 / steps;
    const bool is_wide = steps >= 0x1p20;
    // A carry out of bits that were cut off is one step; a modulus just below 2^32 is a few more.
    const double checks = is_last ? 0x1p20 : 0x1p17;
    const Series plain{
        .y = x,
        .tolerance = static_cast<u32>(256 + (steps >= least_steps_with_carries ? step : 0)),
        .steps = steps,
        .most_checks = checks,
        .owner = this};
    AlignedVector<u32> differences(is_wide ? x.size() - 2 : 0);
    for (size_t i = 0; i < differences.size(); ++i) differences[i] = x[i + 2] - 2 * x[i + 1] + x[i];
    const Series sums = is_wide ? Series{.y = differences,
                                         .tolerance = 2 * plain.tolerance,
                                         .steps = steps,
                                         .most_checks = checks,
                                         .owner = this}
                                : plain;

    RawResult raw;
    if (const auto relation = sums.search({{1, 1}, {1, -1}, {-1, -1}})) {
      raw = confirm(sums, *relation);
      if (2 * plain.confirmations(*relation) < sums.confirmations(*relation)) {
        raw.flaw.identity.emplace_back("has_weyl_sequence", 1);
      } else {
        const auto [near, far] = relation->rule;
        raw.details.emplace_back("short_weight", relation->r < relation->s ? near : far);
        raw.details.emplace_back("long_weight", relation->r < relation->s ? far : near);
      }
    }
    if (const Series exact{
            .y = x, .tolerance = 0, .steps = steps, .most_checks = checks, .owner = this};
        raw.log_p > -40 && fractions_.is_binary()) {
      if (const auto relation = exact.search({{0, 0}})) raw = confirm(exact, *relation);
    }
    if (!raw.flaw.terms.empty()) {
      raw.flaw.subject = fractions_.name();
      add_congruence(raw.flaw, fractions_, x.last(confirming + raw.flaw.terms.back().offset),
                     std::nullopt);
    }
    raw.log_p = raw.log_bound = log_union(raw.log_p, 2);
    raw.values_used = std::llround(fractions_.values_for(x.size()));
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 56.0 * fractions_.capacity(),
            .nanoseconds_a_value = 0,
            .nanoseconds_once = std::pow(fractions_.capacity(), 1.43)};
  }

  [[nodiscard]] std::vector<Look> looks(const LookRoom& room) const override {
    std::vector<Look> looks;
    // The search is made at the end of its sample, so one that is still filling needs no other.
    size_t count = room.is_past_sample ? fractions_.affordable(room, 70) : 0;
    // In a narrow range each look-up finds many lags that must be checked.
    const auto checks = [&] { return std::min(0x1p20, 3.0 * count * count / fractions_.steps()); };
    while (fractions_.steps() >= least_steps_with_carries && 8 * checks() > room.nanoseconds)
      count /= 2;
    if (count >= least_lag_sample) {
      looks.push_back({std::make_unique<Lag>(fractions_), fractions_.values_with(count)});
    }
    return looks;
  }

  void keep(Archive& archive) override { archive(fractions_); }

 private:
  [[nodiscard]] RawResult confirm(const Series& series, const Relation& relation) {
    const auto hits = static_cast<double>(series.confirmations(relation));
    const auto [rule, r, s] = relation;
    const auto longest = static_cast<i64>(std::max(r, s));
    const bool is_xor = rule.near == 0;
    std::vector<Term> terms{
        {.coefficient = is_xor ? -1 : -rule.far, .offset = longest - static_cast<i64>(s)},
        {.coefficient = is_xor ? -1 : -rule.near, .offset = longest - static_cast<i64>(r)},
        {.coefficient = 1, .offset = longest}};
    if (r > s) std::swap(terms[0], terms[1]);
    const size_t start = series.start_of(relation);
    return {
        .statistic = hits,
        .log_p = log_excess_bound(hits, confirming, series.hit_chance()),
        .flaw = {.kind = FlawKind::lag_relation,
                 .identity = is_xor ? Figures{{"is_xor", 1}} : Figures{},
                 .terms = terms,
                 .observed = hits / confirming,
                 .expected = series.hit_chance(),
                 .place = start > 0 ? std::optional(fractions_.place_from(start)) : std::nullopt},
        .details = {{"short_lag", std::min(r, s)}, {"long_lag", std::max(r, s)}}};
  }

  Fractions fractions_;
};

TestPointer make_lag_test(Params& params, const Domain& domain) {
  const u64 sample = params.integer("sample", pow2(17), least_lag_sample, pow2(24));
  return std::make_unique<Lag>(Fractions(params, domain, sample));
}

}  // namespace

extern const TestKind lag_test{
    .name = "lag",
    .group = Group::structure,
    .summary = "searches for two earlier values that fix each new one",
    .endangers = "cluster algorithms, random walks and other work that combines many values",
    .basis = {BoundBasis::Kind::confirmed, "Chernoff's bound on values that the search never saw"},
    .catches = "lfib55",
    .make = make_lag_test,
    .is_search = true};

}  // namespace rngauge
