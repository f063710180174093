// Section 3.1: from the estimates to one assessed min-entropy.
#include <algorithm>
#include <chrono>
#include <cmath>

#include "entropy/estimators.hpp"
#include "entropy/health.hpp"
#include "entropy/iid.hpp"
#include "entropy/samples.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::entropy {
namespace {

struct Estimator {
  std::string_view name;
  Estimate (*run)(const Sequence&);  ///< null for the two that tuples() gives
  bool needs_bits = false;
};

constexpr std::array<Estimator, 10> estimators{{{"most-common-value", most_common_value},
                                                {"collision", collision, true},
                                                {"markov", markov, true},
                                                {"compression", compression, true},
                                                {"t-tuple", nullptr},
                                                {"longest-repeated-substring", nullptr},
                                                {"multi-mcw", multi_mcw},
                                                {"lag", lag},
                                                {"multi-mmc", multi_mmc},
                                                {"lz78y", lz78y}}};
constexpr size_t first_of_tuples = 4;
constexpr size_t first_predictor = 6;

/// All that apply, or for independent samples only the first. One symbol alone has no entropy.
std::vector<EntropyEstimate> estimate_all(const Sequence& sequence, bool is_iid, Workers& workers) {
  const size_t count = is_iid || sequence.alphabet() == 1 ? 1 : estimators.size();
  const auto applies = [&](size_t i) { return sequence.is_binary() || !estimators[i].needs_bits; };
  std::vector<Estimate> found(count);
  workers.run(count, [&](size_t i) {
    if (i == first_of_tuples) std::copy_n(tuples(sequence).begin(), 2, &found[i]);
    if (estimators[i].run != nullptr && applies(i)) found[i] = estimators[i].run(sequence);
  });
  std::vector<EntropyEstimate> estimates;
  for (size_t i = 0; i < count; ++i) {
    if (found[i].min_entropy) found[i].min_entropy = std::abs(*found[i].min_entropy);  // of -0
    if (applies(i))
      estimates.push_back({std::string(estimators[i].name), sequence.noun == "bit",
                           found[i].min_entropy, found[i].finding});
  }
  return estimates;
}

double for_a_sample(const EntropyEstimate& estimate, int bits) {
  return estimate.min_entropy.value_or(INFINITY) * (estimate.is_on_bits ? bits : 1);
}

/// The lowest of those that meet the condition, and among equals the first.
template <typename Condition>
const EntropyEstimate& lowest(const std::vector<EntropyEstimate>& estimates, int bits,
                              Condition&& condition) {
  const auto rank = [&](const EntropyEstimate& each) {
    return condition(each) ? for_a_sample(each, bits) : INFINITY;
  };
  return *std::min_element(estimates.begin(), estimates.end(),
                           [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
}

std::string binding_text(const EntropyEstimate& estimate) {
  return fmt::format("the {} estimate on the {} is the lowest: {}", estimate.estimator,
                     estimate.is_on_bits ? "bits" : "samples", estimate.finding);
}

void assess_non_iid(EntropyReport& report, const Samples& samples, const Sequence& sequence,
                    Workers& workers) {
  report.estimates = estimate_all(sequence, false, workers);
  if (!sequence.is_binary()) {
    const std::vector<EntropyEstimate> on_bits =
        estimate_all(Sequence::bits_of(samples.values, samples.bits), false, workers);
    report.estimates.insert(report.estimates.end(), on_bits.begin(), on_bits.end());
  }
  const EntropyEstimate& binding =
      lowest(report.estimates, samples.bits, [](const auto&) { return true; });
  report.min_entropy = report.non_iid_min_entropy = for_a_sample(binding, samples.bits);
  report.reason = binding_text(binding);

  // The lowest is often a cautious one on the bits, where a plainer one on the samples has the
  // cause.
  const EntropyEstimate& common = report.estimates.front();
  const EntropyEstimate& guessed =
      lowest(report.estimates, samples.bits, [](const EntropyEstimate& each) {
        return !each.is_on_bits &&
               std::any_of(estimators.begin() + first_predictor, estimators.end(),
                           [&](const Estimator& known) { return known.name == each.estimator; });
      });
  const double bias = for_a_sample(common, 1);
  const double even =
      static_cast<double>(sequence.size()) / static_cast<double>(sequence.alphabet());
  const bool is_uneven =
      static_cast<double>(*std::max_element(sequence.counts.begin(), sequence.counts.end())) >
      1.05 * even + 5 * std::sqrt(even);
  const EntropyEstimate* cause = for_a_sample(guessed, 1) < 0.9 * bias ? &guessed
                                 : is_uneven                           ? &common
                                                                       : nullptr;
  if (cause != nullptr && cause != &binding) report.reason += "; and " + cause->finding;
}

void assess_iid(EntropyReport& report, const Sequence& sequence, Workers& workers,
                const std::function<void()>& on_progress) {
  const EntropyEstimate& binding =
      lowest(report.estimates, report.bits_per_sample,
             [](const EntropyEstimate& each) { return each.estimator == estimators[0].name; });
  IidTrack& track =
      report.iid.emplace(IidTrack{.min_entropy = for_a_sample(binding, report.bits_per_sample)});
  if (sequence.alphabet() == 1) return;
  const auto has_failure = [&] {
    return std::any_of(track.tests.begin(), track.tests.end(),
                       [](const IidTest& test) { return test.verdict == TestVerdict::fail; });
  };
  track.tests = counting_tests(sequence);
  const std::vector<IidTest> shuffled =
      permutation_tests(sequence, has_failure(), workers, on_progress);
  track.tests.insert(track.tests.end(), shuffled.begin(), shuffled.end());
  track.passed = !has_failure();
  if (!track.passed) return;
  report.min_entropy = track.min_entropy;
  report.reason = "the samples pass the tests of independence, and " + binding_text(binding);
}

void assess_restarts(EntropyReport& report, const Samples& rows, Workers& workers) {
  std::vector<u8> columns(rows.values.size());
  for (size_t i = 0; i < columns.size(); ++i)
    columns[i] = rows.values[i % restart_side * restart_side + i / restart_side];
  const auto least_of = [&](std::span<const u8> samples) {
    const std::vector<EntropyEstimate> estimates =
        estimate_all(Sequence::of(samples, rows.names), report.iid && report.iid->passed, workers);
    return lowest(estimates, 1, [](const auto&) { return true; });
  };
  const EntropyEstimate by_rows = least_of(rows.values);
  const EntropyEstimate by_columns = least_of(columns);
  RestartTests& tests = report.restart.emplace(RestartTests{
      .most_common = std::max(most_common_in_lines(rows.values), most_common_in_lines(columns)),
      .cutoff = restart_cutoff(report.min_entropy),
      .row_entropy = for_a_sample(by_rows, 1),
      .column_entropy = for_a_sample(by_columns, 1)});
  const double least = std::min(tests.row_entropy, tests.column_entropy);
  const std::string why = least == tests.row_entropy
                              ? "within each restart, " + by_rows.finding
                              : "from one restart to the next, " + by_columns.finding;
  tests.passed = tests.most_common <= tests.cutoff && least >= report.min_entropy / 2;
  if (tests.most_common > tests.cutoff) {
    report.reason = fmt::format(
        "the restarts fail the sanity check: one value comes {} times in a row or a column of "
        "1,000, where {:.4g} bits a sample allow {}",
        with_commas(tests.most_common), report.min_entropy, with_commas(tests.cutoff));
  } else if (!tests.passed) {
    report.reason = fmt::format("the restarts show less than half of the {:.4g} bits a sample: {}",
                                report.min_entropy, why);
  } else if (least < report.min_entropy) {
    report.reason = "the restarts give the lowest estimate: " + why;
  }
  report.min_entropy = tests.passed ? std::min(report.min_entropy, least) : 0;
}

Samples read_restarts(Source& source) {
  constexpr size_t size = restart_side * restart_side;
  Samples rows = read_samples(source, std::nullopt);
  if (rows.values.size() != size) {
    refuse("{}: the restart tests need 1,000 samples from each of 1,000 restarts, and it holds {}",
           printable(rows.source.name), count_of(rows.values.size(), "sample"));
  }
  return rows;
}

}  // namespace
}  // namespace rngauge::entropy

namespace rngauge {

EntropyReport assess_entropy(Source& source, const EntropyOptions& options) {
  using namespace entropy;
  const auto start = std::chrono::steady_clock::now();
  if (options.claim && !(*options.claim > 0 && *options.claim <= 8))
    refuse("--claim is in bits a sample, above 0 and at most 8, not {}", *options.claim);
  const Samples samples = read_samples(source, options.values);
  const std::optional<Samples> restarts =
      options.restart != nullptr ? std::optional(read_restarts(*options.restart)) : std::nullopt;
  EntropyReport report{.source = samples.source,
                       .bits_per_sample = samples.bits,
                       .samples = samples.values.size(),
                       .claim = options.claim,
                       .histogram = std::vector<u64>(samples.names.size()),
                       .remarks = samples.source.remarks};
  for (const u8 value : samples.values) ++report.histogram[value];
  for (size_t i = 0; i < std::min<size_t>(6, samples.values.size()); ++i)
    report.first_values.push_back(samples.names[samples.values[i]]);
  if (report.samples < usual_samples)
    report.remarks.push_back(
        fmt::format("The standard asks for 1,000,000 samples. With only {}, the estimate is less "
                    "sure, and usually too low.",
                    with_commas(report.samples)));
  if (options.values > report.samples)
    report.remarks.push_back(fmt::format("The input ended before the {} that were asked for.",
                                         count_of(*options.values, "sample")));

  Workers workers(options.threads);
  const Sequence sequence = Sequence::of(samples.values, samples.names);
  assess_non_iid(report, samples, sequence, workers);
  if (options.on_progress) options.on_progress();
  if (options.iid) assess_iid(report, sequence, workers, options.on_progress);
  if (restarts) assess_restarts(report, *restarts, workers);
  if (const double entropy = options.claim.value_or(report.min_entropy); entropy > 0)
    report.health = health_tests(samples.values, samples.bits == 1, entropy);
  const bool fails =
      report.min_entropy < options.claim.value_or(0) || (report.restart && !report.restart->passed);
  report.verdict = fails ? Verdict::fail : Verdict::pass;
  report.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return report;
}

}  // namespace rngauge
