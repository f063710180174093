// The count of each single value. Catches a biased coin, a loaded face, a favourite number and a
// number that never comes up.
// Each count is binomial, and its exact tails are multiplied by the number of values. Where that is
// above 65,536 or the chances differ, only the first 65,536 values are counted, only too many can
// be told, and each value's tail is divided by its chance, since those add up to 1.
#include "empirical/common/count_result.hpp"
#include "empirical/common/equal_groups.hpp"
#include "empirical/common/histogram.hpp"
#include "empirical/common/key_sample.hpp"
#include "empirical/common/least_likely.hpp"
#include "math/bounds.hpp"

namespace rngauge {
namespace {

constexpr u64 most_counted_values = pow2(16);

class NarrowValueCounts final : public Test {
 public:
  explicit NarrowValueCounts(const Domain& domain)
      : domain_(domain), histogram_(domain.last() + 1) {}

  void add(const Block& block) override {
    u32* counters = histogram_.counters_for(block.values.size());
    for (const u64 value : block.values) ++counters[value];
  }

  RawResult result(bool /*is_last*/) override {
    if (histogram_.total() < least_exact_values) return needs_values(least_exact_values);
    const std::vector<u64> counts = histogram_.counts();
    const Binomial law{static_cast<double>(histogram_.total()), domain_.match_chance()};
    const auto most = std::max_element(counts.rbegin(), counts.rend()).base() - 1;
    const auto least = std::min_element(counts.begin(), counts.end());
    const auto describe = [&](auto count) {
      return [&, count] {
        const u64 value = count - counts.begin();
        RawResult raw = count_result(domain_.value_text(value), *count, law.trials, law.chance,
                                     {{"value", domain_.number(value)}});
        raw.details.emplace_back("value", domain_.number(value));
        return raw;
      };
    };
    // Too few of one side of a coin is too many of the other.
    const bool is_coin = domain_.last() == 1;
    LeastLikely all;
    const double weight = law.chance * (is_coin ? 1 : 0.7);
    all.offer(law.log_upper(*most), weight, describe(most));
    if (!is_coin) all.offer(law.log_lower(*least), law.chance * 0.3, describe(least));
    RawResult raw = all.result();
    raw.log_p = log_union(law.log_two_sided(raw.statistic), is_coin ? 1 : 1 / law.chance);
    raw.watched = {.kind = "bias",
                   .subject = "any one value",
                   .trials = law.trials,
                   .chance = law.chance,
                   .weight = weight};
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 20.0 * histogram_.size() + 0x1p12, .nanoseconds_a_value = 0.5};
  }

  void keep(Archive& archive) override { archive(histogram_); }

  void sum(Sums& sums) override { sums(histogram_); }

 private:
  Domain domain_;
  Histogram histogram_;
};

class WideValueCounts final : public Test {
 public:
  explicit WideValueCounts(const Domain& domain)
      : domain_(domain), sample_(domain, most_counted_values) {}

  void add(const Block& block) override { sample_.add(block); }
  [[nodiscard]] bool is_full() const override { return sample_.is_full(); }

  RawResult result(bool /*is_last*/) override {
    if (sample_.size() < least_exact_values) return needs_values(least_exact_values);
    const std::span<const u64> keys = sample_.keys();
    std::vector<EqualGroup> groups = equal_groups(keys);
    std::erase_if(groups, [](const EqualGroup& group) { return group.count < 2; });
    LeastLikely all;
    for (size_t i = 0; i < keys.size() && !groups.empty(); ++i) {
      const size_t at = group_of(groups, keys[i]);
      if (at == groups.size() || groups[at].key != keys[i]) continue;
      const auto count = static_cast<double>(std::exchange(groups[at].count, 0));
      const Binomial law{static_cast<double>(keys.size()), sample_.chance(i)};
      if (count < law.mean() + 1) continue;
      all.offer(law.log_upper(count), law.chance, [&] {
        return count_result(domain_.key_text(keys[i]), count, law.trials, law.chance,
                            {{"value", domain_.key_number(keys[i])}});
      });
    }
    RawResult raw = all.result();
    raw.values_used = keys.size();
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 40.0 * most_counted_values, .nanoseconds_a_value = 0, .nanoseconds_once = 1e6};
  }

  void keep(Archive& archive) override { archive(sample_); }

 private:
  Domain domain_;
  KeySample sample_;
};

TestPointer make_value_counts_test(Params& /*params*/, const Domain& domain) {
  if (domain.has_even_keys() && domain.last() < most_counted_values) {
    return std::make_unique<NarrowValueCounts>(domain);
  }
  return std::make_unique<WideValueCounts>(domain);
}

}  // namespace

extern const TestKind value_counts_test{
    .name = "value-counts",
    .group = Group::exact,
    .summary = "the count of each single value",
    .endangers = "any use, since some outcomes are favoured",
    .basis = {BoundBasis::Kind::exact, "binomial tails, summed over all that was counted"},
    .catches = "modulo(draw(chacha8,lo=0,hi=255),n=100)",
    .make = make_value_counts_test,
    .weight = 30,
    .since = 2};

}  // namespace rngauge
