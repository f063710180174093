#include "runner/verdict.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "flaws/comparison.hpp"
#include "runner/record_units.hpp"
#include "stream/fingerprint.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// Arrangements of seeds count only in a battery that has nothing else.
u64 values_tested(const std::vector<Pass>& passes) {
  u64 single = 0;
  u64 arranged = 0;
  for (const Pass& pass : passes) (pass.streams.empty() ? single : arranged) += pass.values;
  return single > 0 ? single : arranged;
}

std::string whole_fingerprint(const std::vector<Pass>& passes) {
  std::vector<std::string> hashes;
  for (const Pass& pass : passes) {
    if (!pass.fingerprints.empty()) hashes.push_back(pass.fingerprints.back().hash);
  }
  return hashes.size() == 1 ? hashes.front() : digest_of(join(hashes, ""));
}

const Pass* pass_that_ended(const Report& report, Ending ending) {
  const auto found = std::find_if(report.passes.begin(), report.passes.end(),
                                  [&](const Pass& pass) { return pass.ending == ending; });
  return found == report.passes.end() ? nullptr : &*found;
}

/// Why a run without a failure cannot pass; empty if it can.
std::string obstacle(const Report& report, size_t tests_run) {
  const std::string tested = count_of(report.values_tested, report.source);
  if (!report.error.empty()) return "the run could not go on: " + report.error;
  if (!report.missing_shards.empty()) {
    std::vector<std::string> numbers;
    for (const unsigned number : report.missing_shards) numbers.push_back(std::to_string(number));
    const bool is_one = numbers.size() == 1;
    return fmt::format("{} {} {} missing or unfinished; no flaw was found so far",
                       is_one ? "shard" : "shards", join(numbers, ", "), is_one ? "is" : "are");
  }
  const std::string_view so_far =
      tests_run > 0 ? "no flaw was found in those" : "no test had given a result";
  if (pass_that_ended(report, Ending::interrupt) != nullptr)
    return fmt::format("the run was interrupted after {}; {}", tested, so_far);
  if (pass_that_ended(report, Ending::running) != nullptr)
    return fmt::format("the run had not finished after {}; {}", tested, so_far);
  if (report.shard && report.results.empty()) return "";
  if (report.values_tested == 0 || report.results.empty()) {
    return pass_that_ended(report, Ending::time) != nullptr ? "no value arrived in time"
                                                            : "the input holds no values";
  }
  if (tests_run == 0 && !report.shard) {
    return fmt::format("no test could run on {}; {} {}", tested, report.results.front().spec,
                       report.results.front().finding);
  }
  for (const Pass& pass : report.passes) {
    if (pass.ending != Ending::input || pass.values >= pass.values_required) continue;
    return fmt::format(
        "the input ended after {}, of the {} that the run calls for; no flaw was found in those",
        count_of(pass.values, report.source), with_commas(pass.values_required));
  }
  return "";
}

std::string failure_reason(const Report& report, const TestResult& failure) {
  std::string reason = failure.finding;
  if (!failure.seed.empty()) reason = fmt::format("with seed {}, {}", failure.seed, reason);
  if (!report.has_baseline) return reason;
  return fmt::format("{} the baseline: {}",
                     failure.change == Change::sooner  ? "much sooner than in"
                     : failure.change == Change::worse ? "worse than in"
                                                       : "new since",
                     reason);
}

FlawStanding standing_of(const TestResult& result) {
  if (result.flaw) return standing_of(*result.flaw);
  // A report of version 0.1.0 holds no flaws, and there these tests stand for their usual ones.
  using enum FlawKind;
  static const std::map<std::string, FlawKind> usual{{"period", cycle},
                                                     {"lattice", lattice},
                                                     {"lag", lag_relation},
                                                     {"linear-complexity", recurrence},
                                                     {"echo", echo},
                                                     {"residue-lags", residue_share},
                                                     {"stream-overlap", stream_overlap},
                                                     {"stream-correlation", stream_correlation}};
  const auto found = usual.find(result.test);
  const KindTraits& traits = traits_of(found == usual.end() ? text : found->second);
  return {.tier = traits.tier, .preference = traits.preference};
}

/// Whether `later` tells a person nothing that `first`, which ranks above it, has not.
bool echoes(const TestResult& later, const TestResult& first) {
  if (later.streams != first.streams) return false;
  const FlawStanding a = standing_of(first);
  const FlawStanding b = standing_of(later);
  if (a.tier != Tier::plain) {
    return a.tier == Tier::repetition || (a.tier == Tier::relation && b.tier <= Tier::hint) ||
           (later.flaw && first.flaw && later.flaw->kind == first.flaw->kind);
  }
  // A bias shows in every stretch and every pair as well, and a stretch shows in the whole.
  return b.tier != Tier::plain || (a.aspect == Aspect::place && b.aspect == Aspect::frequency) ||
         b.aspect == a.aspect || b.aspect == Aspect::place ||
         later.log10_bound > first.log10_bound / 2;
}

double log10_least_alpha(const TestResult& result, double alpha) {
  if (result.log10_least_alpha || result.verdict == TestVerdict::note)
    return result.log10_least_alpha.value_or(0);
  double least = 0;
  for (const Evidence& evidence : result.history)
    least = std::min(least, evidence.log10_bound - evidence.log10_limit + std::log10(alpha));
  return least;
}

/// What the run rules out, and how near it came to failing.
void assess(Report& report) {
  double least = 0;
  report.sensitivity.clear();
  for (const TestResult& result : report.results) {
    if (!is_known(result)) least = std::min(least, log10_least_alpha(result, report.alpha));
    if (!result.sensitivity || !report.passed()) continue;
    const auto same = std::find_if(
        report.sensitivity.begin(), report.sensitivity.end(),
        [&](const Sensitivity& each) { return each.kind == result.sensitivity->kind; });
    if (same == report.sensitivity.end()) {
      report.sensitivity.push_back(*result.sensitivity);
    } else if (result.sensitivity->size < same->size) {
      *same = *result.sensitivity;
    }
  }
  report.run_p_value = std::pow(10.0, least);
  report.values_to_settle.reset();
  if (const TestResult* result = most_leaning(report); result != nullptr && result->leaning)
    report.values_to_settle = result->leaning->values_to_settle;
}

void give_verdict(Report& report) {
  std::set<u64> run;
  size_t known = 0;
  size_t newly_seen = 0;
  u64 most_used = 0;
  for (const TestResult& result : report.results) {
    if (result.verdict != TestVerdict::skipped) run.insert(result.number);
    most_used = std::max(most_used, result.values_used);
    known += result.verdict == TestVerdict::fail ? 1 : 0;
    newly_seen += result.change == Change::newly_seen ? 1 : 0;
  }

  const std::vector<const TestResult*> failures = ranked_failures(report.results);
  if (!failures.empty() || !report.stream_change.empty()) {
    report.verdict = Verdict::fail;
    report.reason = failures.empty() ? report.stream_change : failure_reason(report, *failures[0]);
    return;
  }
  report.reason = obstacle(report, run.size());
  report.verdict = report.reason.empty() ? Verdict::pass : Verdict::incomplete;
  if (!report.passed()) return;
  report.reason = fmt::format(
      "{} found no {}flaw in {}{}", count_of(run.size(), "test"), known > 0 ? "new " : "",
      pass_that_ended(report, Ending::input) != nullptr && most_used == report.values_tested
          ? "all "
          : "",
      count_of(report.values_tested, report.source));
  if (report.replicas > 1 && !report.shard) {
    report.reason +=
        " from " + count_of(std::count_if(report.passes.begin(), report.passes.end(),
                                          [](const Pass& pass) {
                                            return !pass.seed.empty() && pass.values > 0;
                                          }),
                            "seed");
  }
  if (!report.parallel_streams.empty())
    report.reason += fmt::format(" of {} streams, alone, in pairs or interleaved",
                                 with_commas(report.parallel_streams.size()));
  if (known > newly_seen)
    report.reason += fmt::format("; the baseline knows {}{}", newly_seen == 0 ? "the " : "",
                                 count_of(known - newly_seen, "failure"));
  if (newly_seen > 0)
    report.reason += fmt::format("; this release sees {} more in the same stream",
                                 count_of(newly_seen, "failure"));
  if (report.shard) {
    report.reason = fmt::format("in shard {} of {}, {}", report.shard->number, report.shard->count,
                                run.empty() ? "there is no test that could run" : report.reason);
  }
}

}  // namespace

std::optional<double> TestResult::detail(std::string_view name) const {
  for (const auto& [key, value] : details) {
    if (key == name) return value;
  }
  return std::nullopt;
}

std::string test_label(const TestResult& result) {
  std::string label = result.streams.empty() ? result.spec : result.streams + " " + result.spec;
  if (!result.row.empty()) label += " " + result.row;
  if (!result.seed.empty()) label += ", seed " + result.seed;
  if (!result.stream.empty()) label += ", " + result.stream;
  return printable(label);
}

std::vector<const TestResult*> ranked_failures(const std::vector<TestResult>& results) {
  std::vector<const TestResult*> failures;
  for (const TestResult& result : results) {
    if (result.verdict == TestVerdict::fail && !is_known(result)) failures.push_back(&result);
  }
  // A flaw in one part shows in the whole as well, but less strongly. So the evidence says which
  // aspect of the data is at fault, and a preference for a face or a mean counts only within it.
  std::map<std::pair<Aspect, std::optional<u64>>, double> strongest;
  for (const TestResult* result : failures) {
    const FlawStanding standing = standing_of(*result);
    if (standing.tier != Tier::plain) continue;
    const double factor = standing.aspect == Aspect::frequency ? std::min(standing.preference, 1.0)
                                                               : standing.preference;
    double& bound = strongest[{standing.aspect, result->failed_at}];
    bound = std::min(bound, factor * result->log10_bound);
  }
  // A rule explains a count, so it comes first; among its own kind the battery's order stands.
  const auto rank = [&](const TestResult* result) {
    const auto [tier, aspect, preference] = standing_of(*result);
    const bool is_by_evidence = tier == Tier::plain || tier == Tier::statistic;
    return std::tuple(-static_cast<int>(tier), is_by_evidence ? 0 : -preference, result->failed_at,
                      tier == Tier::plain ? strongest.at({aspect, result->failed_at}) : 0,
                      is_by_evidence ? preference * result->log10_bound : 0);
  };
  std::stable_sort(failures.begin(), failures.end(),
                   [&](const auto* a, const auto* b) { return rank(a) < rank(b); });
  return failures;
}

bool has_explained_failure(const std::vector<TestResult>& results) {
  const std::vector<const TestResult*> failures = ranked_failures(results);
  return !failures.empty() && standing_of(*failures.front()).tier >= Tier::relation;
}

std::vector<Finding> findings_of(const std::vector<TestResult>& results) {
  std::vector<Finding> findings;
  std::set<std::string> tests;
  for (const TestResult* failure : ranked_failures(results)) {
    if (!tests.insert(failure->test).second) continue;
    const auto first = std::find_if(findings.begin(), findings.end(), [&](const Finding& each) {
      return echoes(*failure, *each.result);
    });
    if (first == findings.end()) {
      findings.push_back({.result = failure});
    } else {
      first->echoes.push_back(failure);
    }
  }
  return findings;
}

bool is_known(const TestResult& result) {
  return result.change == Change::known || result.change == Change::later ||
         result.change == Change::newly_seen;
}

const TestResult* most_leaning(const Report& report) {
  const TestResult* most = nullptr;
  for (const TestResult& result : report.results) {
    if (result.leaning && report.passed() &&
        (most == nullptr || result.log10_least_alpha < most->log10_least_alpha))
      most = &result;
  }
  return most;
}

void conclude(Report& report) {
  const auto by_number = [](const auto& a, const auto& b) { return a.number < b.number; };
  if (!std::is_sorted(report.results.begin(), report.results.end(), by_number))
    std::stable_sort(report.results.begin(), report.results.end(), by_number);
  std::stable_sort(report.passes.begin(), report.passes.end(), by_number);
  report.values_tested = values_tested(report.passes);
  report.fingerprint = report.is_redacted ? "" : whole_fingerprint(report.passes);
  give_verdict(report);
  assess(report);
}

void record_error(Report& report, std::string error) {
  report.error = std::move(error);
  conclude(report);
}

}  // namespace rngauge
