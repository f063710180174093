// The count of each remainder modulo 2 to 13 and 16. Catches only even numbers, round numbers, and
// values that were scaled up from a smaller range.
// Each count is binomial, with the exact chance for the range. Small moduli get the larger weights.
#include <array>

#include "empirical/common/count_result.hpp"
#include "empirical/common/least_likely.hpp"

namespace rngauge {
namespace {

/// Each modulus divides one of the two that are counted.
constexpr std::array<u64, 2> counted_moduli{u64{16} * 9 * 5, u64{7} * 11 * 13};
constexpr std::array<u64, 13> moduli{2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 16};

class ResidueCounts final : public Test {
 public:
  explicit ResidueCounts(const Domain& domain) : domain_(domain) {}

  void add(const Block& block) override {
    for (const u64 value : block.values) {
      ++counts_[0][value % counted_moduli[0]];
      ++counts_[1][value % counted_moduli[1]];
    }
    total_ += static_cast<double>(block.values.size());
  }

  RawResult result(bool /*is_last*/) override {
    if (total_ < least_exact_values) return needs_values(least_exact_values);
    double weights = 0;
    for (const u64 modulus : moduli) weights += modulus < domain_.last() ? 1.0 / modulus : 0;
    LeastLikely all;
    for (const u64 modulus : moduli) {
      if (modulus >= domain_.last()) break;
      const size_t table = counted_moduli[0] % modulus == 0 ? 0 : 1;
      for (u64 remainder = 0; remainder < modulus; ++remainder) {
        double count = 0;
        for (u64 i = remainder; i < counted_moduli[table]; i += modulus) count += counts_[table][i];
        const u64 members = (domain_.last() - remainder) / modulus + 1;
        const auto chance = static_cast<double>(members / domain_.size());
        all.offer_count(count, {total_, chance}, 1 / (weights * modulus * modulus), [&] {
          return count_result(name(remainder, modulus), count, total_, chance);
        });
      }
    }
    return all.result();
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p15, .nanoseconds_a_value = 1.5};
  }

  void keep(Archive& archive) override { archive(counts_, total_); }

  void sum(Sums& sums) override { sums(counts_, total_); }

 private:
  [[nodiscard]] std::string name(u64 remainder, u64 modulus) const {
    const auto own = static_cast<int>((domain_.integer(remainder) % modulus + modulus) % modulus);
    const std::string_view unit = domain_.has_integers() ? "number" : "number of steps";
    if (modulus == 2) return fmt::format("an {} {}", own == 0 ? "even" : "odd", unit);
    if (own == 0) return fmt::format("a {} that divides by {}", unit, modulus);
    return fmt::format("a {} that leaves {} when divided by {}", unit, own, modulus);
  }

  Domain domain_;
  std::array<std::array<u64, counted_moduli[1]>, 2> counts_{};
  double total_ = 0;
};

TestPointer make_residue_counts_test(Params& /*params*/, const Domain& domain) {
  if (domain.is_rounded()) return inapplicable("needs values that rounding has left exact");
  if (domain.last() < 3) return inapplicable("needs a range of 4 values or more");
  return std::make_unique<ResidueCounts>(domain);
}

}  // namespace

extern const TestKind residue_counts_test{
    .name = "residue-counts",
    .group = Group::exact,
    .summary = "the count of each remainder, for small moduli",
    .endangers = "dice, coins and other small choices made by remainder",
    .basis = {BoundBasis::Kind::exact, "binomial tails, summed over all that was counted"},
    .catches = "randu",
    .make = make_residue_counts_test,
    .weight = 5,
    .since = 2};

}  // namespace rngauge
