// The count in every interval between about `classes` points of the range. Catches values that
// crowd into a part of it, or leave a part out, on too few values for a chi-square.
// Each count is binomial, and its exact tails are multiplied by the number of intervals. Under a
// distribution the points fall between the numbers that it can give.
#include "empirical/common/classes.hpp"
#include "empirical/common/count_result.hpp"
#include "empirical/common/least_likely.hpp"

namespace rngauge {
namespace {

class Intervals final : public Test {
 public:
  Intervals(const Classes& classes, bool has_law)
      : classes_(classes), has_law_(has_law), counts_(classes.size()) {}

  void add(const Block& block) override {
    for (size_t i = 0; i < block.values.size(); ++i) {
      ++counts_[classes_.of(block.values[i], block.uniforms[i])];
    }
    total_ += static_cast<double>(block.values.size());
  }

  RawResult result(bool /*is_last*/) override {
    if (total_ < least_exact_values) return needs_values(least_exact_values);
    const size_t size = classes_.size();
    const auto k = static_cast<double>(size);
    // An interval that reaches the top is the rest of one that starts at the bottom.
    const double from_bottom = k - 1;
    const double singles = k - 2;
    const double others = (k - 2) * (k - 3) / 2;
    const double kinds = size > 3 ? 3 : k - 1;
    LeastLikely all;
    for (size_t first = 0; first + 1 < size; ++first) {
      double count = 0;
      for (size_t last = first; last + 1 < size; ++last) {
        count += static_cast<double>(counts_[last]);
        const double chance = classes_.chance(first, last);
        const double alike = first == 0 ? from_bottom : first == last ? singles : others;
        all.offer_count(count, {total_, chance}, 1 / (kinds * alike), [&] {
          return first == 0 && chance >= 0.5
                     ? count_result(classes_.name(last + 1, size - 1), total_ - count, total_,
                                    1 - chance)
                     : count_result(classes_.name(first, last), count, total_, chance);
        });
      }
    }
    RawResult raw = all.result();
    if (has_law_) {
      size_t last = 0;
      while (last + 2 < size && classes_.chance(0, last) < 0.499) ++last;
      raw.watched = {.kind = "bias",
                     .subject = classes_.name(0, last),
                     .trials = total_,
                     .chance = classes_.chance(0, last),
                     .weight = 1 / (2 * kinds * from_bottom)};
    }
    return raw;
  }

  void keep(Archive& archive) override { archive(counts_, total_); }

  void sum(Sums& sums) override { sums(counts_, total_); }

 private:
  Classes classes_;
  bool has_law_;
  std::vector<u64> counts_;
  double total_ = 0;
};

TestPointer make_intervals_test(Params& params, const Domain& domain) {
  const Classes classes(domain, params.integer("classes", 32, 2, 256));
  if (domain.last() < 3) return inapplicable("needs a range of 4 values or more");
  if (classes.size() < 2) return inapplicable("needs a distribution that can give two numbers");
  return std::make_unique<Intervals>(classes, domain.law() != nullptr);
}

}  // namespace

extern const TestKind intervals_test{
    .name = "intervals",
    .group = Group::exact,
    .summary = "the count in every interval of the range",
    .endangers = "any use, since some outcomes are favoured",
    .basis = {BoundBasis::Kind::exact, "binomial tails, summed over all that was counted"},
    .catches = "modulo(chacha8,n=0.4*2^32)",
    .make = make_intervals_test,
    .weight = 10,
    .since = 2,
    .ignores_auxiliary = true};

}  // namespace rngauge
