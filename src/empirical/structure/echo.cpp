// Looks for a lag r at which two values that were close are close again. Catches generators in
// which one earlier value nearly fixes each new one, such as multiply-with-carry with a long lag.
// Two values are close when they share so many leading bits that only about a hundred pairs do. The
// value r after the later one is fresh, so it falls near the value r after the earlier one with a
// known chance, whatever came before. The bound on that count is multiplied by the number of lags.
#include <bit>

#include "empirical/common/fractions.hpp"
#include "empirical/test.hpp"
#include "kernels/sort.hpp"
#include "math/bounds.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr size_t least_sample = 2048;
constexpr size_t most_pairs = 256;
constexpr u32 nearness = 1U << 27;  // 1/32 of the range, on either side

class Echo final : public Test {
 public:
  explicit Echo(Fractions fractions) : fractions_(std::move(fractions)) {}

  void add(const Block& block) override { fractions_.add(block); }
  [[nodiscard]] bool is_full() const override { return fractions_.is_full(); }

  RawResult result(bool /*is_last*/) override {
    const std::span<const u32> u = fractions_.values();
    if (u.size() < least_sample) return needs_values(fractions_.values_for(least_sample));
    const size_t lags = u.size() / 2;
    const std::vector<std::pair<u32, u32>> pairs = close_pairs(u.first(u.size() - lags));
    std::vector<u32> hits(lags);
    for (const auto& [later, earlier] : pairs) {
      const u32* a = &u[earlier + 1];
      const u32* b = &u[later + 1];
      for (size_t i = 0; i < lags; ++i) hits[i] += a[i] - b[i] + nearness <= 2 * nearness ? 1 : 0;
    }
    const auto most = std::max_element(hits.begin(), hits.end());
    const u64 lag = most - hits.begin() + 1;
    const double chance = (2.0 * nearness + 2) * 0x1p-32 + 1 / fractions_.steps();
    const double log_p = log_union(log_excess_bound(*most, pairs.size(), chance), lags);
    return {.statistic = static_cast<double>(*most),
            .log_p = log_p,
            .log_bound = log_p,
            .flaw = {.kind = FlawKind::echo,
                     .subject = fractions_.name(),
                     .identity = {{"lag", lag}},
                     .observed = *most,
                     .expected = chance * pairs.size(),
                     .figures = {{"trials", pairs.size()}}},
            .values_used = std::llround(fractions_.values_for(u.size())),
            .details = {{"lag", lag}}};
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 32.0 * fractions_.capacity(),
            .nanoseconds_a_value = 0,
            .nanoseconds_once = 50.0 * fractions_.capacity()};
  }

  [[nodiscard]] std::vector<Look> looks(const LookRoom& room) const override {
    std::vector<Look> looks;
    for (size_t count = fractions_.affordable(room, 60); count >= least_sample; count /= 4) {
      looks.push_back({std::make_unique<Echo>(fractions_), fractions_.values_with(count)});
    }
    return looks;
  }

  void keep(Archive& archive) override { archive(fractions_); }

 private:
  /// The first values that share their leading bits with an earlier one, as (later, earlier).
  static std::vector<std::pair<u32, u32>> close_pairs(std::span<const u32> u) {
    const int shift = std::max<int>(0, 32 - (2 * (std::bit_width(u.size()) - 1) - 8));
    AlignedVector<u64> keys(u.size());
    for (size_t i = 0; i < u.size(); ++i) keys[i] = u64{u[i] >> shift} << 32 | i;
    kernels::sort(keys);
    std::vector<std::pair<u32, u32>> pairs;
    for (size_t i = 1; i < keys.size(); ++i) {
      if (keys[i] >> 32 == keys[i - 1] >> 32) pairs.emplace_back(keys[i], keys[i - 1]);
    }
    std::sort(pairs.begin(), pairs.end());
    pairs.resize(std::min(pairs.size(), most_pairs));
    return pairs;
  }

  Fractions fractions_;
};

TestPointer make_echo_test(Params& params, const Domain& domain) {
  Fractions fractions(params, domain, params.integer("sample", pow2(17), least_sample, pow2(24)));
  if (fractions.steps() < 100) return inapplicable("needs a range of 100 values or more");
  return std::make_unique<Echo>(std::move(fractions));
}

}  // namespace

extern const TestKind echo_test{
    .name = "echo",
    .group = Group::structure,
    .summary = "searches for one earlier value that nearly fixes each new one",
    .endangers = "work that combines values this far apart, such as sweeps over a grid",
    .basis = {BoundBasis::Kind::confirmed,
              "Chernoff's bound on fresh values, summed over the lags"},
    .catches = "minstd",
    .make = make_echo_test,
    .is_search = true};

}  // namespace rngauge
