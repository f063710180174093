// Kendall's rank correlation of the first `sample` values with their places. Catches values that
// are sorted or nearly so, and a drift.
// Given the values, every order of them is equally likely, whatever their law. The statistic and
// the p-value are those of SciPy's kendalltau. On up to 200 values the verdict rests on the exact
// law of the pairs that are out of order. Beyond that it rests on Hoeffding's bound, which holds
// because that law's generating function is a product of factors that are each sub-Gaussian.
#include <bit>

#include "empirical/common/equal_groups.hpp"
#include "empirical/common/least_likely.hpp"
#include "empirical/common/sample.hpp"
#include "math/exact_laws.hpp"
#include "math/tails.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr size_t most_exact_trend = 200;
constexpr size_t most_exact_in_scipy = 33;

/// An integer that sorts as the real does.
u64 order_of(double real) {
  const auto bits = std::bit_cast<u64>(real);
  return real < 0 ? ~bits : bits | pow2(63);
}

/// The pairs whose later value is the smaller, with a Fenwick tree of the values so far.
u64 count_inversions(std::span<const u64> values, std::span<const EqualGroup> groups) {
  std::vector<u32> tree(groups.size() + 1);
  u64 inversions = 0;
  for (const u64 value : values) {
    const size_t from_top = groups.size() - group_of(groups, value);
    for (size_t i = from_top - 1; i > 0; i &= i - 1) inversions += tree[i];
    for (size_t i = from_top; i < tree.size(); i += i & (0 - i)) ++tree[i];
  }
  return inversions;
}

class Trend final : public Test {
 public:
  Trend(Params& params, const Domain& /*domain*/)
      : sample_(params.integer("sample", pow2(13), least_exact_values, pow2(20))) {}

  void add(const Block& block) override {
    std::vector<u64> numbers;
    for (const Given& given : block.given) numbers.push_back(order_of(given.number));
    sample_.take(block.given.empty() ? block.values : std::span<const u64>(numbers));
  }

  [[nodiscard]] bool is_full() const override { return sample_.is_full(); }

  RawResult result(bool /*is_last*/) override {
    if (sample_.size() < least_exact_values) return needs_values(least_exact_values);
    const std::vector<EqualGroup> groups = equal_groups(sample_.elements());
    if (groups.size() == 1) return skipped_by_chance("needs two values that differ");
    const auto n = static_cast<double>(sample_.size());
    const auto spread = [](double count) { return count * (count - 1) * (2 * count + 5) / 18; };
    const double all_pairs = n * (n - 1) / 2;
    double pairs = all_pairs;
    double variance = spread(n);
    std::vector<u64> sizes;
    for (const EqualGroup& group : groups) {
      const auto count = static_cast<double>(sizes.emplace_back(group.count));
      pairs -= count * (count - 1) / 2;
      variance -= spread(count);
    }
    const auto falling = static_cast<double>(count_inversions(sample_.elements(), groups));
    const double excess = pairs - 2 * falling;
    const double z = excess / std::sqrt(variance);
    const double against = std::min(falling, pairs - falling);
    RawResult raw{.statistic = excess / std::sqrt(pairs * all_pairs),
                  .log_p = log_normal_two_sided(z),
                  .log_bound = log_hoeffding(z),
                  .flaw = {.kind = FlawKind::trend,
                           .identity = {{"direction", z > 0 ? 1 : -1}},
                           .observed = 1 - falling / pairs,
                           .expected = 0.5},
                  .values_used = sample_.size(),
                  .details = {{"z", z}}};
    const bool is_exact_in_scipy = pairs == all_pairs && (n <= most_exact_in_scipy || against <= 1);
    if (is_exact_in_scipy || (n <= most_exact_trend && std::abs(z) > 2.5)) {
      raw.log_bound = log_union(log_inversions_lower(std::llround(against), sizes), 2);
      if (is_exact_in_scipy) raw.log_p = raw.log_bound;
    }
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 48.0 * sample_.capacity() + 0x1p20,
            .nanoseconds_a_value = 0,
            .nanoseconds_once = 100.0 * sample_.capacity()};
  }

  void keep(Archive& archive) override { archive(sample_); }

 private:
  Sample<u64> sample_;
};

}  // namespace

extern const TestKind trend_test{
    .name = "trend",
    .group = Group::exact,
    .summary = "Kendall's rank correlation of the values with their places",
    .endangers = "any use of a part of the stream",
    .basis = {BoundBasis::Kind::bounded,
              "the exact law of inversions on few values, and Hoeffding's inequality on more"},
    .catches = "lcg(a=1,c=12345,m=2^32)",
    .make = make_test<Trend>,
    .weight = 8,
    .since = 2};

}  // namespace rngauge
