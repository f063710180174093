#include "runner/running_test.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "math/bounds.hpp"
#include "math/power.hpp"
#include "math/precondition.hpp"
#include "runner/verdict.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// What a search may spend on a later look: at a checkpoint, at the end, and on top of either for
/// each value so far. The counts take about 30 ns a value.
constexpr double look_nanoseconds = 2e5;
constexpr double last_look_nanoseconds = 8e6;
constexpr double look_nanoseconds_a_value = 0.02;

/// The laws of the totals take each stream to have at least so many values.
constexpr u64 least_pooled_values = 32;

bool can_be_pooled(const TestKind* kind, const Domain& domain) {
  return kind != nullptr &&
         (!domain.leans_on_auxiliary() || (kind->ignores_auxiliary && domain.law() != nullptr));
}

BuiltTest start(const PlannedTest& planned, const Domain& domain, const Options& options) {
  // A plan knows nothing of the numbers that a source gives beside its values.
  if (planned.fresh && planned.fresh->test && !domain.given().is_present)
    return std::move(*planned.fresh);
  return build_test(planned.spec, domain, options.custom_tests);
}

}  // namespace

RunningTest::RunningTest(const PlannedTest& planned, const Domain& domain, const Options& options)
    : planned_(planned),
      options_(options),
      built_(start(planned, domain, options)),
      is_pooled_(planned.replicas > 1 && can_be_pooled(built_.kind, domain)) {
  for (const Row& row : built_.test->rows()) {
    TestResult& result = results_.emplace_back(TestResult{
        .test = built_.name,
        .spec = to_string(planned.entry.spec),
        .parameters = built_.parameters,
        .finding = planned.refusal.empty() ? "the run stopped before its turn" : planned.refusal,
        .row = row.label,
        .number = planned.number});
    result.parameters.insert(result.parameters.end(), row.parameters.begin(), row.parameters.end());
  }
  if (!planned.refusal.empty()) built_.test.reset();
  if (is_open() && built_.kind != nullptr && built_.kind->is_search) {
    search_ = build_test(planned.spec, domain).test;
  }
}

void RunningTest::give_up_at(Moment moment) {
  for (Test* test : {built_.test.get(), search_.get()}) {
    if (test != nullptr) test->give_up_at(moment);
  }
}

void RunningTest::add(const Block& block) {
  if (block.values.empty() || block.position < next_position_ || !sees(block.position) ||
      !is_open() || built_.test->is_out_of_time()) {
    return;
  }
  next_position_ = block.position + block.values.size();
  built_.test->add(block);
  values_seen_ += block.values.size();
  has_news_ = true;
  if (built_.test->is_full()) full_by_ = next_position_;
}

void RunningTest::keep(Archive& archive) {
  expects(!raw_ && finds_.empty());
  bool has_test = built_.test != nullptr;
  bool has_search = search_ != nullptr;
  archive(has_test, has_search, next_position_, values_seen_, full_by_, has_news_, results_, sums_);
  if (!has_search) search_.reset();
  if (!has_test) built_.test.reset();
  if (has_test) archive(*built_.test);
}

TestSums RunningTest::give_sums() {
  if (sums_.empty()) return {};
  return {.label = to_string(planned_.entry.spec),
          .spec = to_string(planned_.spec),
          .sums = std::exchange(sums_, {}),
          .values = values_seen_};
}

void RunningTest::take_sums(std::string_view sums, u64 values) {
  Sums totals(sums);
  built_.test->sum(totals);
  values_seen_ = values;
}

size_t RunningTest::failures() const {
  return std::count_if(results_.begin(), results_.end(),
                       [](const TestResult& each) { return each.verdict == TestVerdict::fail; });
}

bool RunningTest::is_due(const Checkpoint& checkpoint) const {
  using enum Checkpoint::Kind;
  // One that waits only for the end has no other turn, and so takes any end.
  const bool speaks_plainly = built_.kind != nullptr && (built_.kind->group == Group::exact ||
                                                         built_.kind->group == Group::local);
  const bool is_its_end = checkpoint.kind == end ||
                          (checkpoint.wants_plain_words && speaks_plainly) ||
                          (checkpoint.kind == stopping && planned_.entry.after >= unlimited);
  if (built_.test == nullptr || (can_wait(checkpoint.values) && !is_its_end)) return false;
  // A test may hold back a result until it hears that no more values will come.
  return has_news_ || is_its_end ||
         (checkpoint.kind == stopping && results_.front().verdict == TestVerdict::skipped);
}

std::vector<Look> RunningTest::looks_at(const Checkpoint& checkpoint, u64 at_hand) const {
  using enum Checkpoint::Kind;
  const u64 position = checkpoint.values;
  const bool is_past_sample = full_by_ && (position > *full_by_ || checkpoint.kind == end);
  if (!looks_again(position) || checkpoint.kind == stopping ||
      (checkpoint.kind == on_the_way && (!is_past_sample || can_wait(position)))) {
    return {};
  }
  // A look at nearly all of the stream would only repeat the search itself.
  return search_->looks(
      {.nanoseconds = (checkpoint.kind == end ? last_look_nanoseconds : look_nanoseconds) +
                      look_nanoseconds_a_value * static_cast<double>(position),
       .values = std::min(at_hand, position - position / 4),
       .is_past_sample = is_past_sample});
}

void RunningTest::take(const Look& look, const Block& recent) {
  if (search_->is_out_of_time()) return;
  const Block stretch = recent.last(look.values);
  look.test->add(stretch);
  add_find(look.test->result(true), stretch.position, stretch.position + look.values);
}

void RunningTest::note_finds(u64 position) {
  if (built_.test == nullptr || !std::exchange(has_news_, false)) return;
  add_find(built_.test->result(false), 0, std::min(position, values_seen_));
}

void RunningTest::add_find(RawResult raw, u64 first, u64 end) {
  if (!raw.is_measured) return;
  raw.values_used = end - first;
  raw.flaw.place =
      Place{.first = first + raw.flaw.place.value_or(Place{.first = 1}).first, .last = end};
  raw.details.emplace_back("first_value", first + 1);
  raw.details.emplace_back("last_value", end);
  finds_.push_back(std::move(raw));
}

void RunningTest::measure(const Checkpoint& checkpoint) {
  const bool is_last =
      checkpoint.kind != Checkpoint::Kind::on_the_way || !can_take_more(checkpoint.values);
  try {
    if (built_.test->is_out_of_time()) throw OutOfTime();
    raw_ = built_.test->result(is_last);
  } catch (const OutOfTime&) {
    // Its earlier result stands.
    for (TestResult& result : results_) {
      if (result.verdict == TestVerdict::skipped)
        result.finding = "the time ran out before its result";
      if (result.verdict != TestVerdict::fail) result.details.emplace_back("is_out_of_time", 1);
    }
    built_.test.reset();
    return;
  }
  raw_->values_used = std::min(raw_->values_used.value_or(values_seen_), values_seen_);
  has_news_ = false;
  if (!is_last) return;
  if (is_pooled_ && values_seen_ >= least_pooled_values) {
    Sums sums;
    built_.test->sum(sums);
    sums_ = std::move(sums).taken();
  }
  built_.test.reset();
}

double RunningTest::claim(u64 values) const {
  // One that was only unlucky keeps its part, or the others' parts would depend on the values.
  const bool could_run =
      raw_ && (raw_->is_measured ||
               (raw_->values_needed > 0 && raw_->values_needed <= static_cast<double>(values)));
  return could_run || !finds_.empty() ? planned_.weight : 0;
}

/// The search's own result has half of the limit, and the finds share the rest.
RawResult RunningTest::with_finds(std::optional<RawResult> own, double log_limit) {
  std::vector<RawResult> finds = std::exchange(finds_, {});
  const bool has_own = own && own->is_measured;
  for (RawResult& find : finds) {
    find.log_bound =
        log_union(find.log_bound, static_cast<double>(finds.size() * (has_own ? 2 : 1)));
  }
  if (has_own) {
    own->log_bound = log_union(own->log_bound, 2);
    finds.insert(finds.begin(), *own);
  }
  // The whole sample speaks before a part of it, and a flaw before a note.
  for (const bool is_minor : {false, true}) {
    for (const RawResult& find : finds) {
      if (find.log_bound <= log_limit && find.is_minor == is_minor) return find;
    }
  }
  RawResult shown = finds.front();
  for (const RawResult& find : finds) shown.log_bound = std::min(shown.log_bound, find.log_bound);
  return shown;
}

void RunningTest::judge(const Checkpoint& checkpoint, const Budget& budget,
                        std::optional<double> weight_that_ran) {
  using std::numbers::ln10;
  std::optional<RawResult> raw = std::exchange(raw_, std::nullopt);
  if (!raw && finds_.empty()) return;
  if (checkpoint.kind != Checkpoint::Kind::on_the_way) search_.reset();
  const bool is_last = built_.test == nullptr && search_ == nullptr;
  const double alpha =
      weight_that_ran ? budget.at_once(planned_.weight, std::max(*weight_that_ran, planned_.weight))
                      : budget.at_checkpoint(checkpoint.number) +
                            (is_last ? budget.at_last(planned_.weight) : 0);
  const double log_limit = std::log(alpha / static_cast<double>(results_.size()));
  if (!finds_.empty()) {
    TestResult& result = results_.front();
    const bool has_result = !raw && result.verdict != TestVerdict::skipped;
    raw = with_finds(std::move(raw), log_limit);
    // A look that finds nothing new leaves the result of the search's own sample standing.
    const bool is_known = raw->is_minor && result.verdict == TestVerdict::note;
    if (has_result && (raw->log_bound > log_limit || is_known)) {
      weigh(*raw, checkpoint.values, log_limit, result);
      result.history.push_back({.values = checkpoint.values,
                                .log10_bound = raw->log_bound / ln10,
                                .log10_limit = log_limit / ln10});
      return;
    }
  }
  for (size_t i = 0; i < results_.size(); ++i) {
    if (results_[i].verdict == TestVerdict::fail) continue;
    judge_row(raw->rows.empty() ? *raw : raw->rows[i], checkpoint.values, log_limit, results_[i]);
  }
  if (failures() < results_.size()) return;
  built_.test.reset();
  search_.reset();
}

void RunningTest::judge_row(RawResult& raw, u64 position, double log_limit,
                            TestResult& result) const {
  using std::numbers::ln10;
  if (!raw.is_measured) {
    if (result.verdict == TestVerdict::skipped) result.finding = raw.skip_reason;
    return;
  }
  if (std::isnan(raw.log_bound)) refuse("{} gave no number; this is a bug in rngauge", result.spec);
  const bool is_decisive = raw.log_bound <= log_limit;
  // The textbook p-value may be of another tail, or another side of the data, than the flaw.
  const bool is_nists = built_.kind != nullptr && built_.kind->group == Group::nist;
  if (is_decisive && !is_nists && raw.log_p > std::log(options_.alpha)) {
    raw.details.emplace_back("textbook_p_value", std::exp(raw.log_p));
    raw.log_p = raw.log_bound;
  }
  result.verdict = !is_decisive                       ? TestVerdict::pass
                   : raw.is_minor && !options_.strict ? TestVerdict::note
                                                      : TestVerdict::fail;
  result.values_used = std::min(raw.values_used.value_or(values_seen_), position);
  result.statistic = raw.statistic;
  result.log10_p = raw.log_p / ln10;
  result.log10_bound = raw.log_bound / ln10;
  result.details = std::move(raw.details);
  result.finding.clear();
  result.flaw = is_decisive ? std::optional(raw.flaw) : std::nullopt;
  weigh(raw, position, log_limit, result);
  result.history.push_back(
      {.values = position, .log10_bound = result.log10_bound, .log10_limit = log_limit / ln10});
  if (result.verdict == TestVerdict::fail) result.failed_at = position;
  if (!raw.watched || is_decisive || built_.test != nullptr) return;
  const WatchedCount& watched = *raw.watched;
  if (const auto size = least_excess_found({.trials = watched.trials, .chance = watched.chance},
                                           log_limit + std::log(watched.weight))) {
    result.sensitivity = {.kind = std::string(watched.kind),
                          .size = *size,
                          .chance = watched.chance,
                          .subject = watched.subject};
  }
}

/// Keeps how near the test has come to failing. Its limit is in proportion to alpha.
void RunningTest::weigh(const RawResult& raw, u64 position, double log_limit,
                        TestResult& result) const {
  const bool could_fail = !raw.is_minor || options_.strict;
  const double log_alpha =
      could_fail ? std::min(0.0, raw.log_bound - log_limit + std::log(options_.alpha)) : 0;
  const double log10_alpha = log_alpha / std::numbers::ln10;
  if (result.log10_least_alpha && *result.log10_least_alpha <= log10_alpha) return;
  result.log10_least_alpha = log10_alpha;
  result.leaning.reset();
  if (log_alpha >= std::log(leaning_alpha) || raw.log_bound <= log_limit) return;
  // The logarithm of a p-value grows in proportion to the values; the factor covers what chance and
  // the test's search gave at first.
  const double values = 1.25 * static_cast<double>(position) * log_limit / raw.log_bound;
  const double unit = std::pow(10, std::floor(std::log10(values)) - 1);
  result.leaning = {
      .flaw = raw.flaw,
      .values = position,
      .values_to_settle = static_cast<u64>(std::min(std::ceil(values / unit) * unit, 0x1p63))};
}

}  // namespace rngauge
