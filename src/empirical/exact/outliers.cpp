// The few most extreme numbers on each side, under --distribution. Catches a wild value, which its
// rank would hide among the ordinary ones at the end of the range.
// The number of draws as far out as the k-th most extreme is binomial, with the distribution's own
// tail as its chance. The most extreme one has half of the p-value, the next a sixth, and so on.
#include <array>

#include "empirical/common/least_likely.hpp"
#include "input/stored_law.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr size_t kept_extremes = 16;

class Outliers final : public Test {
 public:
  explicit Outliers(const Domain& domain) : law_(domain.given().law) {}

  void add(const Block& block) override {
    for (size_t side = 0; side < sides_.size(); ++side) {
      std::vector<Extreme>& kept = sides_[side];
      const double sign = side == 1 ? 1 : -1;
      for (size_t i = 0; i < block.given.size(); ++i) {
        const double reach = sign * block.given[i].number;
        if (kept.size() == kept_extremes && reach <= kept.back().reach) continue;
        const auto place = std::find_if(kept.begin(), kept.end(),
                                        [&](const Extreme& each) { return each.reach < reach; });
        kept.insert(place,
                    {.reach = reach, .given = block.given[i], .position = block.position + i});
        kept.resize(std::min(kept.size(), kept_extremes));
      }
    }
    count_ += static_cast<double>(block.given.size());
  }

  RawResult result(bool /*is_last*/) override {
    if (count_ < least_exact_values) return needs_values(least_exact_values);
    LeastLikely all;
    for (size_t side = 0; side < sides_.size(); ++side) {
      for (size_t i = 0; i < sides_[side].size(); ++i) {
        const double log_tail = law_->log_tail(sides_[side][i].given.number, side == 1);
        const Binomial draws{count_, std::exp(log_tail)};
        const auto k = static_cast<double>(i + 1);
        all.offer(draws.log_upper(k), 1 / (2 * k * (k + 1)),
                  [&] { return describe(side, i, draws); });
      }
    }
    return all.result();
  }

  [[nodiscard]] Needs needs() const override { return {.bytes = 0x1p12, .nanoseconds_a_value = 1}; }

  void keep(Archive& archive) override { archive(sides_, count_); }

 private:
  struct Extreme {
    double reach = 0;
    Given given{};
    u64 position = 0;
  };

  [[nodiscard]] RawResult describe(size_t side, size_t index, const Binomial& draws) const {
    const Extreme& furthest = sides_[side].front();
    RawResult raw{
        .statistic = furthest.given.number,
        .flaw = {.kind = FlawKind::outlier,
                 .identity = {{"side", side == 1 ? 1 : -1}},
                 .observed = furthest.given.number,
                 .expected = law_->number_at(0.5),
                 .figures = {{"chance", draws.chance},
                             {"count", index + 1},
                             {"limit", sides_[side][index].given.number}},
                 .place = Place{.first = furthest.position + 1,
                                .last = furthest.position + 1,
                                .line = furthest.given.line}},
        .details = {{"first_value", furthest.position + 1}, {"last_value", furthest.position + 1}}};
    if (furthest.given.line > 0) raw.details.emplace_back("line", furthest.given.line);
    return raw;
  }

  std::shared_ptr<const StoredLaw> law_;
  std::array<std::vector<Extreme>, 2> sides_;  // the lowest and the highest, the furthest out first
  double count_ = 0;
};

TestPointer make_outliers_test(Params& /*params*/, const Domain& domain) {
  if (domain.law() == nullptr) return inapplicable("needs --distribution");
  return std::make_unique<Outliers>(domain);
}

}  // namespace

extern const TestKind outliers_test{
    .name = "outliers",
    .group = Group::exact,
    .summary = "numbers that the distribution all but rules out",
    .endangers = "means, variances and estimates of risk",
    .basis = {BoundBasis::Kind::exact, "binomial tails, summed over all that was counted"},
    .catches = "box-muller(lcg(a=5,c=1,m=2^48))",
    .make = make_outliers_test,
    .weight = 10,
    .since = 2};

}  // namespace rngauge
