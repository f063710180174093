// Takes a plan through its passes, and keeps the report of them.
#include "runner/run.hpp"

#include <algorithm>

#include "flaws/comparison.hpp"
#include "runner/baseline.hpp"
#include "runner/reading_hint.hpp"
#include "runner/record_units.hpp"
#include "runner/stream_run.hpp"
#include "runner/verdict.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

using Clock = std::chrono::steady_clock;

/// The arrangements of seeds wait for this much of the first stream, which shows most flaws sooner,
/// or for an eighth of the time.
constexpr u64 values_before_streams = pow2(25);

Options with_implied(Options options) {
  options.keep_going = options.keep_going || options.baseline || options.shard;
  return options;
}

/// Whether the flaw would be the same under any numbering of the symbols.
bool speaks_of_symbols(const Flaw& flaw) {
  using enum FlawKind;
  if (flaw.kind == count)
    return !flaw.subject.starts_with("a step") && !flaw.subject.starts_with("a value");
  if (flaw.kind == stretch || flaw.kind == slope || flaw.kind == wave)
    return flaw.figure("is_share") && !flaw.figure("bit");
  return flaw.kind == streak || flaw.kind == short_streaks || flaw.kind == copy ||
         flaw.kind == cycle || flaw.kind == coverage || flaw.kind == stream_agreement;
}

void put_in_setting(Flaw& flaw, const std::string& streams, const SourceInfo& source) {
  flaw.streams = streams;
  if (is_about_records(flaw)) return;
  if (source.kind > RecordKind::tally ||
      (source.kind == RecordKind::symbols && !speaks_of_symbols(flaw)))
    flaw.record = noun_of(source.kind);
  if (source.kind == RecordKind::tally) return;
  const Tier tier = traits_of(flaw.kind).tier;
  const bool is_about_bits = flaw.figure("bit").has_value();
  // The user has no bits of their own in a real number or a roll of a die.
  if (is_about_bits && !flaw.figure("bits_are_derived") &&
      (source.scale || !source.distribution.empty() ||
       source.range.max - source.range.min < pow2(16)))
    flaw.figures.emplace_back("bits_are_derived", 1);
  if (is_about_bits || (tier != Tier::plain && tier != Tier::repetition))
    flaw.ranks_in = source.distribution;
}

std::string finding_of(const TestResult& result) {
  const Flaw& flaw = result.flaw.value();
  const TestKind* kind = find_test(result.test);
  const bool endangers = kind != nullptr && flaw.kind != FlawKind::text && !is_minor(flaw);
  return describe(flaw) + (endangers ? fmt::format(". This endangers {}", kind->endangers) : "");
}

class Run {
 public:
  Run(Source& source, const Seeding* seeding, const Options& options, const Battery& battery,
      const BlockWatcher& watcher)
      : source_(source),
        seeding_(seeding),
        options_(with_implied(options)),
        battery_(fitted_to(battery, source.info())),
        watcher_(watcher),
        workers_(options.threads) {
    const SourceInfo info = source.info();
    if (options.max_time)
      deadline_ = start_ + std::chrono::ceil<Clock::duration>(*options.max_time);
    if (seeding != nullptr && !battery.streams.empty()) {
      bank_.emplace(battery_.streams, *seeding, info, deadline_, options.stop);
    }
    plan_ = make_plan(battery_, options_, info, bank_ ? &*bank_ : nullptr);
    if (watcher) plan_.passes.front().reads_on = true;
    report_ = {.source = info,
               .battery = battery.name,
               .alpha = options.alpha,
               .remarks = plan_.remarks,
               .version = std::string(version()),
               .battery_digest = plan_.digest,
               .values_planned =
                   plan_.values ? std::optional(records_in(*plan_.values, info)) : std::nullopt,
               .is_strict = options.strict,
               .keeps_going = options_.keep_going,
               .replicas = options.replicas,
               .shard = options.shard};
    if (seeding != nullptr && !info.seed) report_.source.seed = std::to_string(seeding->seed);
    for (const PlannedPass& pass : plan_.passes) {
      (pass.arrangement ? arrangements_ : singles_).push_back(&pass);
    }
  }

  Report report() {
    if (options_.baseline) check_baseline(outline(), *options_.baseline);
    if (options_.replicas > 1) choose_seeds();
    for (; next_single_ < singles_.size() && !ending_;) read_single(*singles_[next_single_++]);
    read_arrangements();
    if (ending_ != Ending::interrupt) finish_source();
    if (ending_ != Ending::failure) remark_on_gaps();
    Report report = with_baseline(snapshot(std::move(report_), nullptr));
    std::vector<std::string>& of_input = report.source.remarks = source_.info().remarks;
    if (std::string hint = reading_hint(report); !hint.empty()) of_input.push_back(std::move(hint));
    report.remarks.insert(report.remarks.begin(), of_input.begin(), of_input.end());
    return report;
  }

 private:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

  /// A flaw in the records before a faulty one stands, unless a baseline may excuse it.
  void finish_source() {
    try {
      source_.finish();
    } catch (const LateError& error) {
      if (options_.baseline || ranked_failures(report_.results).empty()) throw;
      report_.remarks.push_back(fmt::format("The reading stopped at {}.", error.what()));
    }
  }

  /// What the run was meant to cover and did not.
  void remark_on_gaps() {
    const auto remark = [&](const std::string& text) {
      if (std::count(report_.remarks.begin(), report_.remarks.end(), text) == 0)
        report_.remarks.push_back(text);
    };
    for (const TestResult& result : report_.results) {
      const TestKind* kind = find_test(result.test);
      if (kind == nullptr) continue;
      if (kind->takes_memory && kind->group != Group::records &&
          result.verdict == TestVerdict::skipped) {
        remark(fmt::format("Not covered: {} {}.", result.spec, result.finding));
      }
      if (const std::optional<double> compared = result.detail("records_compared")) {
        remark(fmt::format(
            "Not covered: repeats more than {} apart, which need more --memory.",
            count_of(static_cast<u64>(*compared), noun_of(report_.source.shape->kind))));
      }
      const Pass& pass = report_.passes.front();
      if (kind->group == Group::nist && result.verdict != TestVerdict::skipped &&
          pass.ending == Ending::input &&
          pass.values > result.values_used + result.values_used / 100'000 &&
          Domain(report_.source).is_power_of_two()) {
        remark(fmt::format("NIST's tests leave out the last {}, which make no whole sequence.",
                           count_of(pass.values - result.values_used, "value")));
      }
    }
    if (!is_timed_out_) return;
    remark("--max-time ended the run.");
    const auto is_cut = [](const Pass& pass) {
      return !pass.streams.empty() && pass.ending == Ending::time;
    };
    if (next_arrangement_ < arrangements_.size() ||
        std::any_of(report_.passes.begin(), report_.passes.end(), is_cut)) {
      remark("Not covered: the tests of seeding and parallel streams did not finish in that time.");
    }
    if (next_single_ < singles_.size())
      remark("Not covered: some replicas were not reached in that time.");
  }

  /// The settings and the names of the tests, before any has run.
  [[nodiscard]] Report outline() const {
    Report report = report_;
    for (const PlannedPass& pass : plan_.passes) {
      for (const PlannedTest& planned : pass.tests)
        report.results.push_back({.spec = to_string(planned.entry.spec)});
    }
    return report;
  }

  /// The first seeds from the run's own on that the generator takes.
  void choose_seeds() {
    seeds_ = {seeding_->seed};
    for (u64 seed = seeding_->seed + 1; seeds_.size() < options_.replicas; ++seed) {
      try {
        if (seeding_->can_refuse) seeding_->open(seed);
        seeds_.push_back(seed);
      } catch (const SeedError&) {
        if (seed - seeds_.back() > 1000) throw;
      }
    }
  }

  [[nodiscard]] Pass named(Pass record, const PlannedPass& pass) const {
    if (pass.arrangement) {
      record.streams = to_string(battery_.streams[*pass.arrangement].arrangement);
    } else if (options_.replicas > 1) {
      record.seed = std::to_string(seeds_[pass.replica]);
    }
    return record;
  }

  /// `streams` describes the arrangement, if it is one.
  void record(const StreamRun& run, const PlannedPass& pass, const std::string& streams,
              Report& report) const {
    Pass& record = report.passes.emplace_back(named(run.record(), pass));
    if (!pass.arrangement) count_in_records(record, report.source);
    std::vector<TestResult> results = run.results();
    if (report.results.empty()) report.results.reserve(results.size());
    for (TestResult& result : results) {
      result.streams = record.streams;
      result.seed = record.seed;
      if (!pass.arrangement) count_in_records(result, report.source);
      word_finding(result, streams, report.source);
      report.results.push_back(std::move(result));
    }
    if (pass.number != 0 || pass.arrangement) return;
    if (report.source.kind != RecordKind::tally) report.sample = run.sample();
    report.first_values = run.first_values(report.source);
  }

  /// The report so far, with the single stream that is being read, if there is one.
  [[nodiscard]] Report snapshot(Report report, const StreamRun* run) const {
    if (run != nullptr) record(*run, *singles_[next_single_ - 1], "", report);
    const auto add_unread = [&](const std::vector<const PlannedPass*>& passes, size_t first) {
      for (const PlannedPass* pass : std::span(passes).subspan(first)) {
        report.passes.push_back(
            named({.number = pass->number, .ending = ending_.value_or(Ending::running)}, *pass));
      }
    };
    add_unread(singles_, next_single_);
    add_unread(arrangements_, next_arrangement_);
    report.seconds = seconds();
    conclude(report);
    return report;
  }

  void advance(StreamRun& run, StreamRun::Deadline deadline, bool counts) {
    run.advance(deadline, [&](u64 values) {
      if (counts) values_done_ = values_finished_ + values;
      if (options_.on_progress)
        options_.on_progress({.values = records_in(values_done_, report_.source),
                              .planned_values = planned_values(),
                              .seconds = seconds()});
    });
    const Ending ending = run.record().ending;
    if (counts && run.has_ended()) values_finished_ += run.record().values;
    is_timed_out_ = is_timed_out_ || ending == Ending::time;
    if (ending == Ending::time && Clock::now() >= *deadline_) ending_ = ending;
    if (ending == Ending::interrupt) ending_ = ending;
    if (run.has_failure() && !options_.keep_going) ending_ = Ending::failure;
  }

  [[nodiscard]] std::optional<u64> planned_values() const {
    if (!singles_.empty()) {
      return plan_.values ? std::optional(*report_.values_planned * singles_.size()) : std::nullopt;
    }
    u64 total = 0;
    for (const PlannedPass* pass : arrangements_) total += pass->values;
    return total;
  }

  void read_single(const PlannedPass& pass) {
    const std::unique_ptr<Source> replica =
        pass.replica > 0 ? seeding_->open(seeds_[pass.replica]) : nullptr;
    Source& source = replica ? *replica : source_;
    StreamRun::Deadline deadline = deadline_;
    if (const i64 later = singles_.size() - next_single_; deadline && later > 0) {
      deadline = Clock::now() + (*deadline - Clock::now()) / (later + 1);
    }
    if (deadline) source.set_deadline(*deadline);
    StreamRun run(source, pass, plan_, options_, workers_);
    run.watcher = watcher_;
    while (!run.has_ended()) {
      advance(run, deadline, true);
      const bool is_late = options_.max_time && 8 * seconds() > options_.max_time->count();
      if (!run.has_ended() && (run.record().values >= values_before_streams || is_late)) {
        read_arrangements();
      }
      if (ending_) run.stop(*ending_);
      const bool is_over = ending_ || (run.has_ended() && next_single_ == singles_.size());
      if (options_.on_checkpoint && !is_over) announce(run);
    }
    record(run, pass, "", report_);
    if (replica && ending_ != Ending::interrupt) replica->finish();
    if (pass.number == 0 && run.record().ending == Ending::size && !plan_.remark_if_cut.empty()) {
      report_.remarks.push_back(plan_.remark_if_cut);
    }
  }

  /// The report of thousands of short replicas would take longer to write than they take to run.
  void announce(const StreamRun& run) {
    const double before = seconds();
    if (options_.replicas > 1 && before < next_announcement_) return;
    options_.on_checkpoint(with_baseline(snapshot(report_, &run)));
    next_announcement_ = seconds() + std::max(1.0, 10 * (seconds() - before));
  }

  [[nodiscard]] Report with_baseline(Report report) const {
    if (options_.baseline) apply_baseline(report, *options_.baseline, options_.same_stream);
    return report;
  }

  void read_arrangements() {
    while (next_arrangement_ < arrangements_.size() && !ending_) {
      const PlannedPass& pass = *arrangements_[next_arrangement_++];
      const Arranged arranged = bank_->arrange(*pass.arrangement, workers_);
      StreamRun run(*arranged.source, pass, plan_, options_, workers_);
      while (!run.has_ended()) advance(run, deadline_, singles_.empty());
      record(run, pass, arranged.description, report_);
    }
    bank_.reset();
  }

  const Clock::time_point start_ = Clock::now();
  Source& source_;
  const Seeding* seeding_;
  const Options options_;
  const Battery battery_;
  const BlockWatcher& watcher_;
  Workers workers_;
  StreamRun::Deadline deadline_;
  std::optional<StreamBank> bank_;
  Plan plan_;
  std::vector<const PlannedPass*> singles_;
  std::vector<const PlannedPass*> arrangements_;
  size_t next_single_ = 0;
  size_t next_arrangement_ = 0;
  std::vector<u64> seeds_;
  Report report_;
  u64 values_finished_ = 0;  // of the streams that have ended
  u64 values_done_ = 0;
  double next_announcement_ = 0;
  std::optional<Ending> ending_;  // of the whole run, where that ends before its plan does
  bool is_timed_out_ = false;
};

}  // namespace

void word_finding(TestResult& result, const std::string& streams, const SourceInfo& source) {
  if (result.flaw) {
    put_in_setting(*result.flaw, streams, source);
    result.finding = finding_of(result);
  }
  if (result.leaning) put_in_setting(result.leaning->flaw, streams, source);
}

Report run_battery(Source& source, const Seeding* seeding, const Options& options,
                   const Battery& battery, const BlockWatcher& watcher) {
  const bool needs_streams = !battery.streams.empty() && !battery.has_optional_streams;
  if (seeding == nullptr && (needs_streams || options.replicas > 1)) {
    refuse(
        "{} needs a generator that it can seed: a built-in one, a plugin, --exec with "
        "{{seed}} in the command, or rngauge::test_streams; {} is a single stream",
        needs_streams ? "the battery " + printable(battery.name) : "--replicas",
        printable(source.info().name));
  }
  return Run(source, seeding, options, battery, watcher).report();
}

Report run_battery(Source& source, const Seeding* seeding, const Options& options) {
  return run_battery(source, seeding, options, check_options(options));
}

Report test(Source& source, const Options& options) {
  return run_battery(source, nullptr, options);
}

Report test_streams(const SourceFactory& open, std::uint64_t seed, const Options& options) {
  Options streams = options;
  if (options.battery.empty() && options.tests.empty()) streams.battery = "streams";
  const Seeding seeding{.open = open, .seed = seed};
  return run_battery(*open(seed), &seeding, streams);
}

}  // namespace rngauge
