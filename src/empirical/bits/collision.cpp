// Collisions of disjoint tuples in far more cells than there are points. Catches a small state, and
// tuples that crowd together or keep apart. The law is in collision_counter.hpp.
// Source: TestU01's user guide, sknuth_Collision, after Knuth.
#include "empirical/common/collision_counter.hpp"
#include "stream/bit_view.hpp"

namespace rngauge {
namespace {

class Collision final : public Test {
 public:
  Collision(Tuples tuples, u64 points)
      : tuples_(std::move(tuples)), counter_(low_mask(tuples_.key_bits()), points) {}

  void add(const Block& block) override {
    tuples_.read(block, [&](std::span<const u64> keys) { counter_.add(keys); });
  }

  RawResult result(bool is_last) override {
    return counter_.result(tuples_.name(), is_last)
        .value_or(needs_values(tuples_.values_for(CollisionCounter::least_points)));
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = counter_.bytes(), .nanoseconds_a_value = 0.5 + 6 / tuples_.values_for(1)};
  }

  void keep(Archive& archive) override { archive(tuples_, counter_); }

  void sum(Sums& sums) override { sums(counter_); }

 private:
  Tuples tuples_;
  CollisionCounter counter_;
};

TestPointer make_collision_test(Params& params, const Domain& domain) {
  Tuples tuples(params, domain, 2, 32);
  const u64 points = params.integer("points", pow2(20), CollisionCounter::least_points, pow2(28));
  if (tuples.key_bits() < 10) return inapplicable("needs points of 10 bits or more");
  return std::make_unique<Collision>(std::move(tuples), points);
}

}  // namespace

extern const TestKind collision_test{
    .name = "collision",
    .group = Group::bits,
    .summary = "collisions of tuples, too many or too few",
    .endangers = "hash tables, and sampling in several dimensions",
    .basis = {BoundBasis::Kind::bounded,
              "Chernoff's bound on a sum of independent indicators with an exact mean"},
    .catches = "minstd",
    .make = make_collision_test};

}  // namespace rngauge
