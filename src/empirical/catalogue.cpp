#include "empirical/catalogue.hpp"

#include <array>

#include "empirical/custom.hpp"
#include "text/refusal.hpp"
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
  X(value_counts) \
  X(coverage) \
  X(intervals) \
  X(residue_counts) \
  X(transitions) \
  X(streaks) \
  X(trend) \
  X(cycles) \
  X(outliers) \
  X(drift) \
  X(copies) \
  X(bit_frequency) \
  X(word_frequency) \
  X(bit_pairs) \
  X(bit_patterns) \
  X(birthday) \
  X(collision) \
  X(duplicates) \
  X(far_repeats) \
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
  X(differences) \
  X(twins) \
  X(block_lattice) \
  X(shuffled_lattice) \
  X(prime_recurrence) \
  X(far_lags) \
  X(stream_correlation) \
  X(stream_overlap) \
  X(stream_agreement) \
  X(stream_lags) \
  X(nist_frequency) \
  X(nist_block_frequency) \
  X(nist_cumulative_sums) \
  X(nist_runs) \
  X(nist_longest_run) \
  X(nist_rank) \
  X(nist_fft) \
  X(nist_non_overlapping_template) \
  X(nist_overlapping_template) \
  X(nist_universal) \
  X(nist_approximate_entropy) \
  X(nist_random_excursions) \
  X(nist_random_excursions_variant) \
  X(nist_serial) \
  X(nist_linear_complexity) \
  X(integral) \
  X(inventory) \
  X(queue) \
  X(ising) \
  X(stopping_rule) \
  X(bootstrap) \
  X(common_numbers) \
  X(antithetic) \
  X(control_variate) \
  X(item_counts) \
  X(places) \
  X(start_order) \
  X(last_row) \
  X(row_makeup) \
  X(item_pairs) \
  X(repeated_rows)
// clang-format on

#define RNGAUGE_DECLARE(name) extern const TestKind name##_test;
RNGAUGE_TESTS(RNGAUGE_DECLARE)

std::span<const TestKind* const> test_catalogue() {
#define RNGAUGE_ADDRESS(name) &name##_test,
  static constexpr std::array kinds{RNGAUGE_TESTS(RNGAUGE_ADDRESS)};
  return kinds;
}

const TestKind* find_test(std::string_view name) {
  for (const TestKind* kind : test_catalogue()) {
    if (same_name(kind->name, name)) return kind;
  }
  return nullptr;
}

BuiltTest build_test(const Spec& spec, const Domain& domain,
                     std::span<const TestDefinition> custom) {
  const auto own = std::find_if(custom.begin(), custom.end(), [&](const TestDefinition& each) {
    return same_name(each.name, spec.name);
  });
  const TestKind* kind = own == custom.end() ? find_test(spec.name) : nullptr;
  if (kind == nullptr && own == custom.end()) {
    std::vector<std::string> names;
    for (const TestKind* each : test_catalogue()) names.emplace_back(each->name);
    for (const TestDefinition& each : custom) names.push_back(each.name);
    refuse("there is no test {}; {}", quote(spec.name),
           suggestion(spec.name, names, "'rngauge list tests' shows them all"));
  }
  const std::string name = kind != nullptr ? std::string(kind->name) : own->name;
  if (!spec.parts.empty()) {
    refuse("{}: {} has no name or no value; write parameters as key=value", name,
           quote(spec.parts.front().name));
  }
  Params params(spec);
  TestPointer test = kind != nullptr ? kind->make(params, domain) : adapt(*own, params, domain);
  params.refuse_unknown();
  const bool is_tally = domain.shape() != nullptr && domain.shape()->kind == RecordKind::tally;
  if (is_tally && (kind == nullptr || kind->group != Group::records))
    test = inapplicable("needs the values in their order, which a tally does not have");
  return {.name = name, .kind = kind, .test = std::move(test), .parameters = params.resolved()};
}  // NOLINT(clang-analyzer-cplusplus.NewDeleteLeaks): the result owns the test

}  // namespace rngauge
