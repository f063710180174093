#include "runner/pool.hpp"

#include <algorithm>
#include <map>

#include "runner/findings.hpp"
#include "runner/record_units.hpp"
#include "runner/run.hpp"
#include "runner/running_test.hpp"
#include "stream/fingerprint.hpp"
#include "stream/kept_domain.hpp"
#include "text/base64.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

bool is_read_replica(const Pass& pass) { return pass.streams.empty() && pass.values > 0; }

/// Whether two replicas began alike, beyond what chance could do.
bool has_copies(const Report& report) {
  std::map<std::string, u64> seen;
  return std::any_of(report.passes.begin(), report.passes.end(), [&](const Pass& pass) {
    return is_read_replica(pass) && !pass.fingerprints.empty() && pass.values >= 128 &&
           ++seen[pass.fingerprints.front().hash] > 1;
  });
}

}  // namespace

void Pool::add(Pool other) {
  if (tests_.empty()) std::swap(*this, other);
  if (other.tests_.empty()) return;
  is_mixed_ = is_mixed_ || other.is_mixed_ || domain_ != other.domain_;
  if (is_mixed_) return;
  tests_.resize(std::max(tests_.size(), other.tests_.size()));
  for (size_t i = 0; i < other.tests_.size(); ++i) {
    TestSums& more = other.tests_[i];
    if (more.sums.empty()) continue;
    more.sums = add_sums(tests_[i].sums, more.sums);
    more.values += tests_[i].values;
    tests_[i] = std::move(more);
  }
}

std::string Pool::obstacle(const Report& report) const {
  if (is_mixed_) return "they were read with different ranges or precisions";
  return has_copies(report) ? "two seeds give the same stream" : "";
}

bool Pool::judge(Report& report, std::optional<int> checkpoint) const {
  const auto replicas = std::count_if(report.passes.begin(), report.passes.end(), is_read_replica);
  if (replicas < 2 || tests_.empty()) return false;
  if (const std::string cause = obstacle(report); !cause.empty()) {
    if (!checkpoint)
      report.remarks.push_back("Not covered: the replicas together, since " + cause + ".");
    return false;
  }
  const auto [source, given] = unpack_domain(domain_);
  const Domain domain(source, given);
  std::vector<std::pair<PlannedTest, const TestSums*>> pooled;
  Budget budget{.alpha = report.alpha * pool_share, .tests = 0, .weight = 0};
  for (const TestSums& test : tests_) {
    if (test.sums.empty()) continue;
    const Spec spec = parse_spec(test.spec);
    const TestKind* kind = find_test(spec.name);
    if (kind == nullptr)
      refuse("the counts of the replicas are of an unknown test, {}", quote(spec.name));
    pooled.emplace_back(PlannedTest{.entry = {.spec = parse_spec(test.label)},
                                    .spec = spec,
                                    .number = first_number_ + (&test - tests_.data()),
                                    .weight = kind->weight},
                        &test);
    ++budget.tests;
    budget.weight += kind->weight;
  }

  const Options options{.alpha = report.alpha, .strict = report.is_strict};
  const std::string together = count_of(replicas, "replica") + " together";
  u64 values = 0;
  for (const Pass& pass : report.passes)
    values += is_read_replica(pass) ? values_in(pass.values, source) : 0;
  // The end takes the first checkpoint's part of the budget, which is the largest.
  const Checkpoint moment{
      .values = values,
      .number = checkpoint.value_or(0) + 1,
      .kind = checkpoint ? Checkpoint::Kind::on_the_way : Checkpoint::Kind::end};
  std::vector<TestResult> results;
  bool has_failure = false;
  for (const auto& [planned, test] : pooled) {
    RunningTest running(planned, domain, options);
    running.take_sums(test->sums, test->values);
    running.measure(moment);
    running.judge(moment, budget, std::nullopt);
    has_failure = has_failure || running.failures() > 0;
    for (TestResult result : running.results()) {
      if (result.verdict == TestVerdict::skipped) continue;
      result.streams = pooled_streams;
      count_in_records(result, source);
      word_finding(result, together, source);
      results.push_back(std::move(result));
    }
  }
  if (has_failure || !checkpoint)
    report.results.insert(report.results.end(), results.begin(), results.end());
  return has_failure;
}

std::string Pool::to_text() {
  StringWriter writer;
  writer(*this);
  return digest_of(writer.text()) + to_base64(writer.text());
}

Pool Pool::from_text(std::string_view text) {
  const std::string_view checksum = text.substr(0, digest_of("").size());
  const std::optional<std::string> bytes = from_base64(text.substr(checksum.size()));
  if (!bytes || digest_of(*bytes) != checksum)
    refuse("the counts of its replicas are damaged; run that shard again");
  Pool pool;
  StringReader reader(*bytes);
  reader(pool);
  return pool;
}

}  // namespace rngauge
