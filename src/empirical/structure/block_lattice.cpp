// The lattice search for generators that hand out their state a block at a time, such as RANLUX and
// MIXMAX. They are LCGs with a huge modulus, but a relation among their values holds at only one
// offset in the block. So the tuples are taken a stride apart that most block sizes divide.
// Some tuples propose a relation, others choose, and Hoeffding's bound comes from the rest.
#include <cmath>

#include "empirical/structure/lattice_relation.hpp"
#include "empirical/test.hpp"

namespace rngauge {
namespace {

constexpr size_t choosing_tuples = 40;
constexpr size_t confirming_tuples = 128;

class BlockLattice final : public Test {
 public:
  BlockLattice(size_t dimensions, u64 stride, double steps)
      : dimensions_(dimensions), stride_(stride), steps_(steps) {}

  void add(const Block& block) override {
    while (!is_full()) {
      const u64 wanted = tuples_.size() / dimensions_ * stride_ + tuples_.size() % dimensions_;
      if (wanted >= seen_ + block.uniforms.size()) break;
      tuples_.push_back(block.uniforms[wanted - seen_]);
    }
    seen_ += block.uniforms.size();
  }

  [[nodiscard]] bool is_full() const override {
    return tuples_.size() == tuple_count() * dimensions_;
  }

  RawResult result(bool /*is_last*/) override {
    const u64 values = (tuple_count() - 1) * stride_ + dimensions_;
    if (!is_full()) return needs_values(static_cast<double>(values));
    const size_t t = dimensions_;
    const auto bits = static_cast<int>(std::lround(std::log2(steps_)));
    RawResult raw{.values_used = values};
    for (const LatticeRelation& relation : propose_relations(tuples_, t, t, bits, steps_)) {
      if (relation.steadiness(tuples_, relation.first + t * t, choosing_tuples, t) < 0.5) continue;
      const size_t from = relation.first + (t + choosing_tuples) * t;
      raw.log_p = raw.log_bound = relation.log_p(tuples_, from, confirming_tuples, t);
      raw.statistic = relation.modulus_bits();
      raw.is_minor = raw.statistic >= harmless_bits;
      raw.flaw = describe(relation, relation.steadiness(tuples_, from, confirming_tuples, t));
      raw.details = {{"dimensions", relation.h.size()}, {"modulus_bits", raw.statistic}};
      break;
    }
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p20,
            .nanoseconds_a_value = 0,
            .nanoseconds_once = 130 * std::pow(static_cast<double>(dimensions_), 3)};
  }

  void keep(Archive& archive) override { archive(seen_, tuples_); }

 private:
  [[nodiscard]] size_t tuple_count() const {
    return dimensions_ + 1 + choosing_tuples + confirming_tuples;
  }

  [[nodiscard]] Flaw describe(const LatticeRelation& relation, double steadiness) const {
    Flaw flaw{.kind = FlawKind::block_lattice,
              .observed = steadiness,
              .expected = 0,
              .figures = {{"stride", stride_}}};
    relation.add_to(flaw, relation.first);
    return flaw;
  }

  size_t dimensions_;
  u64 stride_;
  double steps_;
  u64 seen_ = 0;
  std::vector<u32> tuples_;
};

TestPointer make_block_lattice(Params& params, const Domain& domain) {
  const u64 dimensions = params.integer("dimensions", 64, 2, 64);
  // The blocks of RANLUX are of 24, 23 or 11 values, those of MIXMAX of 16, and 18 is 24 repacked.
  const u64 stride = params.integer("stride", u64{16} * 9 * 11 * 23, dimensions, pow2(32));
  const double steps = domain.is_rounded() ? std::ldexp(1, domain.digit_bits())
                                           : std::min(0x1p32, static_cast<double>(domain.size()));
  if (steps < 0x1p16) return inapplicable("needs a range of 65,536 values or more");
  return std::make_unique<BlockLattice>(dimensions, stride, steps);
}

}  // namespace

extern const TestKind block_lattice_test{
    .name = "block-lattice",
    .group = Group::structure,
    .summary = "searches for planes that tuples lie on at one offset in a block",
    .endangers = "integration and sampling in many dimensions",
    .basis = {BoundBasis::Kind::confirmed,
              "Hoeffding's inequality on tuples that the search never saw"},
    .catches = "lcg69069",
    .make = make_block_lattice,
    .since = 3};

}  // namespace rngauge
