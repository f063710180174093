// How often a value equals the one so many places before, for each lag up to `lags`. Catches a
// short cycle, also a noisy one, and a value that is handed out twice.
// The count at each lag is binomial, and short lags get the larger weights. Where the values'
// chances differ, that of a match is known once the earlier value is, and only too many can be
// told.
#include "empirical/common/count_result.hpp"
#include "empirical/common/key_sample.hpp"
#include "empirical/common/least_likely.hpp"
#include "kernels/arithmetic.hpp"
#include "math/bounds.hpp"
#include "stream/windows.hpp"

namespace rngauge {
namespace {

class Cycles final : public Test {
 public:
  Cycles(Params& params, const Domain& domain)
      : domain_(domain), matches_(params.integer("lags", 64, 1, 4096)), pairs_(matches_.size()) {}

  void add(const Block& block) override {
    const size_t lags = matches_.size();
    for_each_piece(block.keys, [&](std::span<const u64> piece) {
      recent_.erase(recent_.begin(), recent_.end() - std::min(recent_.size(), lags));
      const size_t history = recent_.size();
      recent_.insert(recent_.end(), piece.begin(), piece.end());
      for (size_t lag = 1; lag <= lags && lag < recent_.size(); ++lag) {
        const std::span<const u64> later = std::span(recent_).subspan(std::max(history, lag));
        matches_[lag - 1] += kernels::count_equal(later, later.data() - lag);
        pairs_[lag - 1] += later.size();
      }
    });
    count_ += block.keys.size();
    if (domain_.has_even_keys()) return;
    for (size_t i = 0; i < block.keys.size(); ++i) chances_ += key_chance(domain_, block, i);
  }

  RawResult result(bool /*is_last*/) override {
    if (count_ < least_exact_values) return needs_values(least_exact_values);
    const size_t lags = std::find(pairs_.begin(), pairs_.end(), 0) - pairs_.begin();
    double weights = 0;
    for (size_t lag = 1; lag <= lags; ++lag) weights += 1.0 / static_cast<double>(lag);
    LeastLikely all;
    for (size_t lag = 1; lag <= lags; ++lag) {
      const auto matches = static_cast<double>(matches_[lag - 1]);
      const auto pairs = static_cast<double>(pairs_[lag - 1]);
      const double chance =
          domain_.has_even_keys() ? domain_.match_chance() : chances_ / static_cast<double>(count_);
      const auto describe = [&] {
        RawResult raw =
            count_result(lag == 1 ? "the same value as the one before"
                                  : fmt::format("the same value as {} places before", lag),
                         matches, pairs, chance, {{"lag", lag}});
        raw.details.emplace_back("lag", lag);
        return raw;
      };
      const double weight = 1 / (weights * static_cast<double>(lag));
      if (domain_.has_even_keys()) {
        all.offer_count(matches, {pairs, chance}, weight, describe);
      } else {
        all.offer(log_foreseen_bound(matches, chances_), weight, describe);
      }
    }
    return all.result();
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p17, .nanoseconds_a_value = 0.06 * matches_.size()};
  }

  void keep(Archive& archive) override { archive(matches_, pairs_, recent_, count_, chances_); }

  void sum(Sums& sums) override { sums(matches_, pairs_, count_, chances_); }

 private:
  Domain domain_;
  std::vector<u64> matches_;
  std::vector<u64> pairs_;
  std::vector<u64> recent_;
  u64 count_ = 0;
  double chances_ = 0;  // of all the keys, which is more than any lag's earlier ones have
};

}  // namespace

extern const TestKind cycles_test{
    .name = "cycles",
    .group = Group::exact,
    .summary = "values that equal the one a few places before",
    .endangers = "any use of values that lie this far apart",
    .basis = {BoundBasis::Kind::bounded,
              "binomial tails, and a martingale's, summed over all that was counted"},
    .catches = "middle-square",
    .make = make_test<Cycles>,
    .weight = 4,
    .since = 2};

}  // namespace rngauge
