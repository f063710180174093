// How often each cycle of the walk visits each of eight states. Catches a walk that is too tame or
// too wild near 0. Cycles are independent, so the classes are multinomial, but for the walk's
// ending at a fixed length; the verdict grants half of the exponent for that.
// Source: randomExcursions.c of NIST's program for SP 800-22, test 2.14.
#include "empirical/nist/excursions.hpp"

namespace rngauge {
namespace {

using namespace nist;

constexpr int reach = 4;
constexpr size_t visit_classes = 6;

class Excursions final : public ExcursionTest<reach> {
 public:
  using ExcursionTest::ExcursionTest;

 private:
  [[nodiscard]] std::string subject(const Row& row) const override {
    return fmt::format("the number of visits to {} in a cycle of the walk", row.label);
  }

  std::vector<Measure> measure(const Bits& bits) override {
    std::vector counts(Visits().size(), std::vector<u64>(visit_classes));
    const auto count = [&](const Visits& visits) {
      for (size_t i = 0; i < visits.size(); ++i)
        ++counts[i][std::min<u64>(visits[i], visit_classes - 1)];
    };
    if (walk(bits, count) == 0) return {};
    std::vector<Measure> measures;
    for (int x = -reach; x <= reach; ++x) {
      if (x == 0) continue;
      const double escape = 0.5 / std::abs(x);  // from 0 to x, or from x to 0
      std::array<double, visit_classes> chances{1 - escape};
      for (size_t visits = 1; visits < visit_classes; ++visits) {
        chances[visits] =
            escape * std::pow(1 - escape, visits - 1) * (visits + 1 < visit_classes ? escape : 1);
      }
      Measure& measure = measures.emplace_back(class_measure(counts[x + reach], chances, chances));
      measure.log_bound = with_margin(measure.log_bound);
      // Taking only the walks with many cycles favours short ones, which pooling would show.
      measure.counts.clear();
      measure.chances.clear();
    }
    return measures;
  }
};

}  // namespace

extern const TestKind nist_random_excursions_test{
    .name = "nist-random-excursions",
    .group = Group::nist,
    .summary = "the visits of each cycle of the walk to the states near 0",
    .endangers = "random walks and running totals",
    .basis = limit_law_basis,
    .catches = "lcg(a=5,c=1,m=256)",
    .make = make_test<Excursions>};

}  // namespace rngauge
