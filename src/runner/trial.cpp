#include "runner/trial.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "text/words.hpp"

namespace rngauge {

Trial::Trial(const Job& job, const Domain& domain, double alpha, const Options& options)
    : job_(job),
      built_(build_test(job.spec, domain, options.custom_tests)),
      is_strict_(options.strict) {
  const TestResult blank{
      .test = built_.name,
      .spec = to_string(job.entry.spec),
      .parameters = built_.parameters,
      .finding = job.refusal.empty() ? "the run stopped before its turn" : job.refusal,
      .number = job.number};
  for (const Row& row : built_.test->rows()) {
    TestResult& result = results_.emplace_back(blank);
    result.row = row.label;
    result.parameters.insert(result.parameters.end(), row.parameters.begin(), row.parameters.end());
  }
  log_alpha_ = std::log(alpha / static_cast<double>(results_.size()));
  if (!job.refusal.empty()) built_.test.reset();
}

void Trial::add(const Block& block) {
  if (block.values.empty() || block.position < next_position_ || !sees(block.position) ||
      !is_open()) {
    return;
  }
  next_position_ = block.position + block.values.size();
  built_.test->add(block);
  values_seen_ += block.values.size();
  has_news_ = true;
}

size_t Trial::failures() const {
  return std::count_if(results_.begin(), results_.end(),
                       [](const TestResult& each) { return each.verdict == TestVerdict::fail; });
}

bool Trial::is_due(const Checkpoint& checkpoint) const {
  using enum Checkpoint::Kind;
  // One that waits only for the end has no other turn, and so takes any end.
  const bool is_its_end =
      checkpoint.kind == end || (checkpoint.kind == stopping && job_.entry.after >= unlimited);
  if (built_.test == nullptr || (can_wait(checkpoint.values) && !is_its_end)) return false;
  // A test may hold back a result until it hears that no more values will come.
  return has_news_ || is_its_end ||
         (checkpoint.kind == stopping && results_.front().verdict == TestVerdict::skipped);
}

void Trial::judge(const Checkpoint& checkpoint) {
  const bool is_last =
      checkpoint.kind != Checkpoint::Kind::on_the_way || !can_take_more(checkpoint.values);
  Outcome outcome = built_.test->result(is_last);
  has_news_ = false;
  for (size_t i = 0; i < results_.size(); ++i) {
    if (results_[i].verdict == TestVerdict::fail) continue;
    judge_row(outcome.rows.empty() ? outcome : outcome.rows[i], checkpoint, results_[i]);
  }
  if (is_last || failures() == results_.size()) built_.test.reset();
}

void Trial::judge_row(Outcome& outcome, const Checkpoint& checkpoint, TestResult& result) const {
  using std::numbers::ln10;
  if (!outcome.is_measured) {
    if (result.verdict == TestVerdict::skipped) result.finding = outcome.finding;
    return;
  }
  if (std::isnan(outcome.log_bound))
    refuse("{} gave no number; this is a bug in rngauge", result.spec);
  // Checkpoint j spends 1 / (j (j + 1)) of the budget. That adds up to 1 however long the run is.
  const double j = checkpoint.number;
  const double log_limit = log_alpha_ - std::log(j * (j + 1));
  const bool is_decisive = outcome.log_bound <= log_limit;
  result.verdict = !is_decisive                      ? TestVerdict::pass
                   : outcome.is_minor && !is_strict_ ? TestVerdict::note
                                                     : TestVerdict::fail;
  result.values_used = std::min(outcome.values_used.value_or(values_seen_), values_seen_);
  result.statistic = outcome.statistic;
  result.log10_p = outcome.log_p / ln10;
  result.log10_bound = outcome.log_bound / ln10;
  result.details = std::move(outcome.details);
  result.finding = is_decisive ? std::move(outcome.finding) : "";
  result.history.push_back({checkpoint.values, result.log10_bound, log_limit / ln10});
  if (result.verdict != TestVerdict::fail) return;
  result.failed_at = checkpoint.values;
  if (!outcome.is_minor && built_.kind != nullptr) {
    result.finding += fmt::format(". This endangers {}", built_.kind->endangers);
  }
}

}  // namespace rngauge
