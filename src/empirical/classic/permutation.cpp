// The order of the values within disjoint tuples. Catches order relations among neighbours.
// Tuples with a tie are left out, and the rest are equally likely in every order, for any range.
// Source: TestU01's user guide, sknuth_Permutation, after Knuth.
#include <numeric>

#include "empirical/common/runs_common.hpp"
#include "empirical/test.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class Permutation final : public Test {
 public:
  Permutation(const Domain& domain, int length) : length_(length), tuples_(length) {
    size_t orders = 1;
    for (int i = 2; i <= length; ++i) orders *= i;
    counts_.resize(orders);
    values_needed_ = least_expected_count * length / chance_of_rise(domain, length);
  }

  void add(const Block& block) override {
    tuples_.add(block.values, [&, length = length_](std::span<const u64> values) {
      for (size_t at = 0; at < values.size(); at += length) {
        // The order's number in the factorial system: digit i counts the smaller values before it.
        const u64* tuple = &values[at];
        size_t order = 0;
        bool has_tie = false;
        for (size_t i = 1; i < length; ++i) {
          order *= i + 1;
          for (size_t j = 0; j < i; ++j) {
            order += tuple[j] < tuple[i] ? 1 : 0;
            has_tie |= tuple[j] == tuple[i];
          }
        }
        counts_[order] += has_tie ? 0 : 1;
      }
    });
  }

  RawResult result(bool /*is_last*/) override {
    const u64 total = std::accumulate(counts_.begin(), counts_.end(), u64{0});
    if (total < least_expected_count * counts_.size()) {
      return skipped(fmt::format("needs {} tuples without a tie, which takes about {} values",
                                 amount(least_expected_count * counts_.size()),
                                 amount(values_needed_)));
    }
    return fit_result(fit_cells(counts_), fmt::format("the orders of {} values in a row", length_),
                      [&](const Fit::Cell& cell) { return name_order(cell.first); });
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 48.0 * counts_.size() + 0x1p16, .nanoseconds_a_value = 1.2};
  }

  void keep(Archive& archive) override { archive(tuples_, counts_); }

  void sum(Sums& sums) override { sums(counts_); }

 private:
  [[nodiscard]] std::string name_order(size_t order) const {
    std::vector<std::string> free;
    for (size_t rank = 1; rank <= length_; ++rank) free.push_back(std::to_string(rank));
    std::vector<std::string> ranks(length_);
    for (size_t i = length_; i-- > 0; order /= i + 1) {
      ranks[i] = free[order % (i + 1)];
      free.erase(free.begin() + order % (i + 1));
    }
    return "the ranks " + join(ranks, " ");
  }

  size_t length_;
  Groups<u64> tuples_;
  std::vector<u64> counts_;
  double values_needed_;
};

TestPointer make_permutation_test(Params& params, const Domain& domain) {
  const int length = params.small_integer("length", 5, 2, 9);
  if (domain.size() < length) {
    return inapplicable(fmt::format("needs a range of {} values or more", length));
  }
  return std::make_unique<Permutation>(domain, length);
}

}  // namespace

extern const TestKind permutation_test{.name = "permutation",
                                       .group = Group::classic,
                                       .summary = "the order of the values in a tuple",
                                       .endangers = "shuffles and rank statistics",
                                       .basis = cell_counts_basis,
                                       .catches = "additive",
                                       .make = make_permutation_test};

}  // namespace rngauge
