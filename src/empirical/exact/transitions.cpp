// What follows what. Catches a sticky coin, a die that counts or never shows a face twice, a
// random walk, and one value that calls up another.
// The steps from each value to the next, taken around the range, are independent and uniform, so
// the counts of each step and of short steps are binomial. The count of one class after another is
// a sum of independent indicators, whose tails the binomial with the same mean bounds. That of a
// class after itself is bounded as a martingale.
#include <array>

#include "empirical/common/classes.hpp"
#include "empirical/common/count_result.hpp"
#include "empirical/common/equal_groups.hpp"
#include "empirical/common/least_likely.hpp"
#include "empirical/common/sample.hpp"
#include "math/bounds.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// Short steps are those within about 1/4, 1/8, ... of the range.
constexpr int step_scales = 7;

class Transitions final : public Test {
 public:
  Transitions(Params& /*params*/, const Domain& domain)
      : domain_(domain),
        classes_(domain, domain.last() < 128 ? 128 : 8),
        pairs_(classes_.size() * classes_.size()) {}

  void add(const Block& block) override {
    const u64 last = domain_.last();
    const int bits = domain_.value_bits();
    std::vector<u64> steps;
    steps.reserve(steps_.is_full() ? 0 : block.values.size());
    for (size_t i = 0; i < block.values.size(); ++i) {
      const u64 value = block.values[i];
      const size_t now = classes_.of(value, block.uniforms[i]);
      if (has_previous_) {
        const u64 step = value - previous_ + (value < previous_ ? last + 1 : 0);
        ++pairs_[previous_class_ * classes_.size() + now];
        ++by_shortness_[bits - std::bit_width(std::min(step, last - step + 1))];
        if (!steps_.is_full()) steps.push_back(step);
      }
      has_previous_ = true;
      previous_ = value;
      previous_class_ = now;
    }
    steps_.take(std::span<const u64>(steps));
  }

  RawResult result(bool /*is_last*/) override {
    double n = 0;
    for (const u64 count : pairs_) n += static_cast<double>(count);
    if (n + 1 < least_exact_values) return needs_values(least_exact_values);
    LeastLikely all;
    const bool is_coin = domain_.last() == 1;
    const double pairs_weight = domain_.is_blurred() ? 0.8 : domain_.has_even_keys() ? 0.25 : 0.5;
    std::optional<WatchedCount> watched;
    if (domain_.has_even_keys()) {
      const auto same = static_cast<double>(by_shortness_[domain_.value_bits()]);
      const Binomial law{n, domain_.match_chance()};
      const auto describe = [&] {
        return count_result("the same value as the one before", same, n, law.chance, {{"lag", 1}});
      };
      // A source that sticks is more common than one that shuns its last value.
      const double weight = is_coin ? 1 : 0.4;
      all.offer(law.log_upper(same), 0.8 * weight, describe);
      all.offer(law.log_lower(same), 0.2 * weight, describe);
      watched = {.kind = "repeat",
                 .subject = "the same value as the one before",
                 .trials = n,
                 .chance = law.chance,
                 .weight = 0.8 * weight};
      if (is_coin) {
        RawResult raw = all.result();
        raw.watched = watched;
        raw.log_p = law.log_two_sided(same);
        return raw;
      }
      if (steps_.size() > 0) offer_steps(all, 0.15);
    }
    offer_short_steps(all, n, domain_.has_even_keys() ? 0.2 : 1 - pairs_weight);
    offer_pairs(all, n, pairs_weight);
    RawResult raw = all.result();
    raw.watched = watched;
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p22, .nanoseconds_a_value = 2.5, .nanoseconds_once = 1e6};
  }

  void keep(Archive& archive) override {
    archive(pairs_, by_shortness_, steps_, has_previous_, previous_, previous_class_);
  }

  void sum(Sums& sums) override { sums(pairs_, by_shortness_, streams_); }

 private:
  void offer_steps(LeastLikely& all, double weight) {
    const std::vector<EqualGroup> groups = equal_groups(steps_.elements());
    const auto [least, most] =
        std::minmax_element(groups.begin(), groups.end(),
                            [](const auto& a, const auto& b) { return a.count < b.count; });
    EqualGroup rarest = *least;
    if (groups.size() <= domain_.last()) {
      for (rarest = {0, 0}; rarest.key < groups.size() && groups[rarest.key].key == rarest.key;)
        ++rarest.key;
    }
    const Binomial law{static_cast<double>(steps_.size()), domain_.match_chance()};
    for (const EqualGroup& group : {*most, rarest}) {
      const auto count = static_cast<double>(group.count);
      all.offer_count(count, law, weight * law.chance, [&] {
        const bool is_down = group.key > domain_.last() / 2 + 1;
        return count_result(
            fmt::format("a step of {}{} around the range", is_down ? "−" : "+",
                        step_text(is_down ? domain_.last() - group.key + 1 : group.key)),
            count, law.trials, law.chance, {{"lag", 1}});
      });
    }
  }

  void offer_short_steps(LeastLikely& all, double n, double weight) const {
    const int bits = domain_.value_bits();
    double count = n;
    for (int scale = 0; scale <= step_scales && scale + 1 < bits; ++scale) {
      count -= static_cast<double>(by_shortness_[scale]);
      const u64 longest = low_mask(bits - scale - 1);
      const auto chance = static_cast<double>((2.0L * longest + 1) / domain_.size());
      if (chance > 0.75) continue;
      all.offer_count(count, {n, chance}, weight / (step_scales + 1), [&] {
        const std::string reach = domain_.law() != nullptr
                                      ? fmt::format("{:.3g}% in rank", 50 * chance)
                                      : step_text(longest);
        return count_result(fmt::format("a value within {} of the one before", reach), count, n,
                            chance, {{"lag", 1}});
      });
    }
  }

  void offer_pairs(LeastLikely& all, double n, double weight) const {
    const size_t size = classes_.size();
    const double each = weight / static_cast<double>(size * size);
    const double slots = std::floor((n + streams_) / 2);
    for (size_t first = 0; first < size; ++first) {
      double visits = 0;
      for (size_t next = 0; next < size; ++next)
        visits += static_cast<double>(pairs_[first * size + next]);
      for (size_t next = 0; next < size; ++next) {
        const auto count = static_cast<double>(pairs_[first * size + next]);
        const double chance = classes_.chance(next);
        const auto describe = [&] {
          RawResult raw =
              count_result(classes_.name(next), count, std::max(visits, 1.0), chance, {{"lag", 1}});
          raw.flaw.part = classes_.name(first);
          return raw;
        };
        if (first == next) {
          const double variance = visits * chance * (1 - chance);
          const double excess = count - visits * chance;
          all.offer(
              log_martingale_bound(std::abs(excess), variance, excess > 0 ? 1 - chance : chance),
              each / 2, describe);
        } else if (const double mean = n * classes_.chance(first) * chance;
                   std::abs(count - mean) >= 1 && (count - mean) * (count - visits * chance) > 0) {
          // A class that is merely too common or too rare is for other tests to name.
          all.offer_count(count, {slots, mean / slots}, each, describe);
        }
      }
    }
  }

  [[nodiscard]] std::string step_text(u64 step) const {
    if (domain_.has_integers()) return with_commas(step);
    return fmt::format("{:.4g}", static_cast<double>(step / domain_.scale().denominator));
  }

  Domain domain_;
  Classes classes_;
  std::vector<u64> pairs_;
  std::array<u64, 65> by_shortness_{};  // steps either way, by how many leading bits are zero
  Sample<u64> steps_{pow2(16)};
  double streams_ = 1;
  bool has_previous_ = false;
  u64 previous_ = 0;
  size_t previous_class_ = 0;
};

}  // namespace

extern const TestKind transitions_test{
    .name = "transitions",
    .group = Group::exact,
    .summary = "what follows what: repeats, steps and pairs of values",
    .endangers = "games, time series and any use of two values in a row",
    .basis = {BoundBasis::Kind::bounded,
              "binomial tails, and a martingale's, summed over all that was counted"},
    .catches = "lcg(a=5,c=1,m=2^32)",
    .make = make_test<Transitions>,
    .weight = 20,
    .since = 2};

}  // namespace rngauge
