// Whole values that come again, too often or too seldom. Catches a generator that is a permutation
// of a counter, one that misses part of its range, and a rare repeated word.
// Only values whose low `filter` bits are zero are kept, so that a sample spans 2^filter times as
// much of the stream. The law is in collision_counter.hpp.
// Source: O'Neill, "A birthday test: quickly failing some popular PRNGs" (2018).
#include <cmath>

#include "empirical/common/collision_counter.hpp"
#include "empirical/common/sift.hpp"

namespace rngauge {
namespace {

class Duplicates final : public Test {
 public:
  Duplicates(const Domain& domain, int filter, u64 points)
      : subject_(domain.exact_values_name()),
        filter_(filter),
        counter_(domain.exact_values().last() >> filter, points) {}

  void add(const Block& block) override {
    sift(block, filter_, [&](std::span<const u64> keys) { counter_.add(keys); });
  }

  RawResult result(bool is_last) override {
    return counter_.result(subject_, is_last)
        .value_or(needs_values(std::ldexp(CollisionCounter::least_points, filter_)));
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = counter_.bytes(), .nanoseconds_a_value = 0.2 + std::ldexp(6, -filter_)};
  }

  void keep(Archive& archive) override { archive(counter_); }

  void sum(Sums& sums) override { sums(counter_); }

 private:
  std::string subject_;
  int filter_;
  CollisionCounter counter_;
};

TestPointer make_duplicates_test(Params& params, const Domain& domain) {
  const int filter = params.small_integer("filter", 0, 0, 40);
  const u64 points = params.integer("points", pow2(20), CollisionCounter::least_points, pow2(28));
  if (domain.exact_values().value_bits() - filter < 11) {
    return inapplicable(fmt::format("needs a range of more than 2^{} values", filter + 10));
  }
  return std::make_unique<Duplicates>(domain, filter, points);
}

}  // namespace

extern const TestKind duplicates_test{
    .name = "duplicates",
    .group = Group::bits,
    .summary = "whole values that come again, too often or too seldom",
    .endangers = "identifiers, and any study that counts coincidences",
    .basis = {BoundBasis::Kind::bounded,
              "Chernoff's bound on a sum of independent indicators with an exact mean"},
    .catches = "splitmix32",
    .make = make_duplicates_test};

}  // namespace rngauge
