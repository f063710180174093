#include "empirical/catalogue.hpp"

#include <array>

#include "text/words.hpp"

namespace rngauge {

// Each is defined in the file of its name.
// clang-format off
#define RNGAUGE_TESTS(X) \
  X(moments) \
  X(frequency) \
  X(uniformity) \
  X(autocorrelation) \
  X(autocorrelation_scan) \
  X(ks) \
  X(anderson_darling) \
  X(runs) \
  X(runs_median) \
  X(run_lengths) \
  X(period) \
  X(tails) \
  X(gap) \
  X(poker) \
  X(coupon) \
  X(permutation) \
  X(maximum) \
  X(bit_frequency) \
  X(word_frequency) \
  X(bit_pairs) \
  X(bit_patterns) \
  X(birthday) \
  X(collision) \
  X(duplicates) \
  X(repeats) \
  X(word_gap) \
  X(hamming_weight) \
  X(hamming_dependence) \
  X(residues) \
  X(matrix_rank) \
  X(random_walk) \
  X(lattice) \
  X(lag) \
  X(echo) \
  X(linear_complexity) \
  X(residue_lags) \
  X(stream_correlation) \
  X(stream_overlap)
// clang-format on

#define RNGAUGE_DECLARE(name) extern const TestKind name##_test;
RNGAUGE_TESTS(RNGAUGE_DECLARE)

std::span<const TestKind* const> test_catalogue() {
#define RNGAUGE_ADDRESS(name) &name##_test,
  static constexpr std::array kinds{RNGAUGE_TESTS(RNGAUGE_ADDRESS)};
  return kinds;
}

const TestKind& find_test(std::string_view name) {
  std::vector<std::string> names;
  for (const TestKind* kind : test_catalogue()) {
    if (same_name(kind->name, name)) return *kind;
    names.emplace_back(kind->name);
  }
  refuse("there is no test {}; {}", quote(name),
         suggestion(name, names, "'rngauge list tests' shows them all"));
}

BuiltTest build_test(const Spec& spec, const Domain& domain) {
  const TestKind& kind = find_test(spec.name);
  if (!spec.parts.empty()) {
    refuse("{}: {} has no name or no value; write parameters as key=value", kind.name,
           quote(spec.parts.front().name));
  }
  Params params(spec);
  TestPointer test = kind.make(params, domain);
  params.refuse_unknown();
  return {&kind, std::move(test), params.resolved()};
}

}  // namespace rngauge
