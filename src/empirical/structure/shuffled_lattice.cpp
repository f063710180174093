// The lattice search behind a shuffle of Bays and Durham's kind, in which each value picks the
// place in a table from which the next is taken, and a new one is put there. The values thus give
// away the order in which they entered the table. Catches shuffled LCGs, such as ran1 and knuth_b.
// The order comes from the digits that pick, and the search sees only the other digits, which are
// independent of those. Some values propose a relation, others choose, and the rest confirm it.
#include <cmath>

#include "empirical/common/sample.hpp"
#include "empirical/structure/lattice_relation.hpp"
#include "empirical/test.hpp"
#include "math/bounds.hpp"

namespace rngauge {
namespace {

constexpr size_t sample_size = 8192;
constexpr size_t choosing_sums = 64;
constexpr size_t confirming_sums = 256;
constexpr size_t most_dimensions = 8;
constexpr size_t unshuffled = 2 * most_dimensions + choosing_sums + confirming_sums;

struct ShuffleTable {
  u32 size;
  bool is_by_low_bits;
};

constexpr ShuffleTable shuffle_tables[] = {{16, false},  {32, false},  {64, false}, {97, false},
                                           {128, false}, {256, false}, {16, true},  {32, true},
                                           {64, true},   {128, true},  {256, true}};

class ShuffledLattice final : public Test {
 public:
  explicit ShuffledLattice(const Domain& domain) : domain_(domain) {}

  void add(const Block& block) override { sample_.take(block.values); }
  [[nodiscard]] bool is_full() const override { return sample_.is_full(); }

  RawResult result(bool /*is_last*/) override {
    if (!is_full()) return needs_values(sample_size);
    Strongest strongest;
    for (const ShuffleTable& table : shuffle_tables) strongest.add(examine(table));
    RawResult raw = strongest.result();
    raw.is_minor = raw.flaw.figure("harmless_modulus_bits").has_value();
    raw.values_used = sample_size;
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.nanoseconds_a_value = 0, .nanoseconds_once = 2e6};
  }

  void keep(Archive& archive) override { archive(sample_); }

 private:
  /// The fractions in the order in which they would have entered; empty if some never came out.
  std::vector<u32> undo(const ShuffleTable& table) {
    const std::span<const u64> values = sample_.elements();
    std::vector<size_t> filled_at(table.size, sample_size);
    std::vector<u32> fractions(unshuffled);
    size_t found = 0;
    for (size_t n = 0; n + 1 < values.size() && found < unshuffled; ++n) {
      const u64 place = table.is_by_low_bits ? values[n] % table.size
                                             : u64{domain_.uniform(values[n])} * table.size >> 32;
      if (const size_t entered = std::exchange(filled_at[place], n); entered < unshuffled) {
        fractions[entered] =
            domain_.uniform(values[n + 1]) * (table.is_by_low_bits ? 1 : table.size);
        ++found;
      }
    }
    if (found < unshuffled) fractions.clear();
    return fractions;
  }

  RawResult examine(const ShuffleTable& table) {
    const std::vector<u32> u = undo(table);
    const double steps = std::min(0x1p32, static_cast<double>(domain_.size())) / table.size;
    const auto bits = static_cast<int>(std::min(24.0, std::round(std::log2(steps))));
    if (u.empty()) return {};
    for (const LatticeRelation& relation : propose_relations(u, most_dimensions, 1, bits, steps)) {
      if (relation.steadiness(u, most_dimensions, choosing_sums, 1) < 0.5) continue;
      const size_t from = most_dimensions + choosing_sums;
      const double log_p = relation.log_p(u, from, confirming_sums, 1);
      Flaw flaw{.kind = FlawKind::shuffled_lattice,
                .part = table.is_by_low_bits ? "low" : "leading",
                .identity = {{"table_size", table.size}},
                .observed = relation.steadiness(u, from, confirming_sums, 1),
                .expected = 0};
      relation.add_to(flaw, 0);
      return {
          .statistic = relation.modulus_bits(), .log_p = log_p, .log_bound = log_p, .flaw = flaw};
    }
    return {};
  }

  Domain domain_;
  Sample<u64> sample_{sample_size};
};

TestPointer make_shuffled_lattice(Params& /*params*/, const Domain& domain) {
  if (domain.is_rounded()) return inapplicable("needs exact values, and these are rounded");
  if (domain.last() < low_mask(24)) return inapplicable("needs a range of 2^24 values or more");
  return std::make_unique<ShuffledLattice>(domain);
}

}  // namespace

extern const TestKind shuffled_lattice_test{
    .name = "shuffled-lattice",
    .group = Group::structure,
    .summary = "undoes a Bays–Durham shuffle, and searches for planes that the tuples lie on",
    .endangers = "long runs, in which the flaws of the generator behind the shuffle come through",
    .basis = {BoundBasis::Kind::confirmed,
              "Hoeffding's inequality on values that the search never saw"},
    .catches = "knuth_b",
    .make = make_shuffled_lattice,
    .since = 3};

}  // namespace rngauge
