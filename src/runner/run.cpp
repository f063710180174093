// Takes a plan through its passes, and keeps the report of them.
#include "runner/run.hpp"

#include <algorithm>

#include "empirical/kept_records.hpp"
#include "flaws/comparison.hpp"
#include "platform/resources.hpp"
#include "runner/baseline.hpp"
#include "runner/findings.hpp"
#include "runner/gaps.hpp"
#include "runner/lanes.hpp"
#include "runner/pool.hpp"
#include "runner/reading_hint.hpp"
#include "runner/record_units.hpp"
#include "runner/run_settings.hpp"
#include "runner/state_file.hpp"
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

/// The first seeds from the run's own on that the generator takes.
std::vector<u64> replica_seeds(const Seeding& seeding, size_t replicas) {
  std::vector<u64> seeds{seeding.seed};
  for (u64 seed = seeding.seed + 1; seeds.size() < replicas; ++seed) {
    try {
      if (seeding.can_refuse) seeding.open(seed);
      seeds.push_back(seed);
    } catch (const SeedError&) {
      if (seed - seeds.back() > 1000) throw;
    }
  }
  return seeds;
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
    if (options_.replicas > 1) seeds_ = replica_seeds(*seeding_, options_.replicas);
    if (plan_.is_frugal) read_arrangements();
    if (!options_.state.empty() && !ending_) open_state();
    while (next_single_ < singles_.size() && !ending_) read_singles();
    read_arrangements();
    if (options_.shard && options_.replicas > 1) report_.pool = pool_.to_text();
    if (!options_.shard && ending_ != Ending::failure) pool_.judge(report_);
    if (ending_ != Ending::interrupt) finish_source();
    if (ending_ != Ending::failure) remark_on_gaps(report_, time_out());
    Report report = with_baseline(snapshot(std::move(report_)));
    report.source.remarks = source_.info().remarks;
    add_hints(report, !watcher_);
    return report;
  }

 private:
  /// How long past --max-time the last results may take.
  [[nodiscard]] Clock::duration grace() const {
    return std::chrono::ceil<Clock::duration>(*options_.max_time * 0.03 +
                                              std::chrono::milliseconds(200));
  }

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

  static Report unfinished(Report report) {
    report.passes.front().ending = Ending::running;
    conclude(report);
    return report;
  }

  /// A flaw in the records before a faulty one stands, unless a baseline may excuse it.
  void finish_source() {
    try {
      source_.finish();
    } catch (const LateError& error) {
      if (options_.baseline || ranked_failures(report_.results).empty()) {
        if (options_.on_checkpoint) options_.on_checkpoint(unfinished(snapshot(report_)));
        throw;
      }
      report_.remarks.push_back(fmt::format("The reading stopped at {}.", error.what()));
    }
  }

  [[nodiscard]] std::optional<Unreached> time_out() const {
    if (!is_timed_out_) return std::nullopt;
    return Unreached{.arrangements = next_arrangement_ < arrangements_.size(),
                     .replicas = next_single_ < singles_.size()};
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

    for (TestResult& result : results) {
      result.streams = record.streams;
      result.seed = record.seed;
      if (!pass.arrangement) count_in_records(result, report.source);
      word_finding(result, streams, report.source);
    }
    if (report.results.empty()) std::swap(report.results, results);
    std::move(results.begin(), results.end(), std::back_inserter(report.results));
    if (pass.number != 0 || pass.arrangement) return;
    if (report.source.kind != RecordKind::tally) report.sample = run.sample();
    report.first_values = run.first_values(report.source);
  }

  /// The report so far, with the single streams that are being read.
  [[nodiscard]] Report snapshot(Report report) const {
    const size_t lanes = lanes_ ? lanes_->all().size() : 0;
    for (size_t i = 0; i < lanes; ++i)
      record(*lanes_->all()[i].run, lanes_->all()[i].pass, "", report);
    const auto add_unread = [&](const std::vector<const PlannedPass*>& passes, size_t first) {
      for (const PlannedPass* pass : std::span(passes).subspan(first)) {
        report.passes.push_back(
            named({.number = pass->number, .ending = ending_.value_or(Ending::running)}, *pass));
      }
    };
    add_unread(singles_, next_single_ + lanes);
    add_unread(arrangements_, next_arrangement_);
    report.seconds = seconds();
    conclude(report);
    return report;
  }

  void show_progress(u64 values) {
    values_done_ = values;
    if (options_.on_progress)
      options_.on_progress({.values = records_in(values, report_.source),
                            .planned_values = planned_values(),
                            .seconds = seconds()});
  }

  void note_ending(const StreamRun& run) {
    const Ending ending = run.record().ending;
    is_timed_out_ = is_timed_out_ || ending == Ending::time;
    if (ending_ == Ending::failure) return;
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

  void open_state() {
    state_.emplace(options_.state, settings_of(report_, plan_, source_, seeding_),
                   options_.on_save_failure);
    // The arrangements take seconds, so those that were saved are dropped, and made again.
    const Report arranged{.results = std::exchange(report_.results, {}),
                          .passes = std::exchange(report_.passes, {})};
    state_->load([&](Archive& archive) { keep(archive); });
    std::erase_if(report_.passes, [](const Pass& pass) { return !pass.streams.empty(); });
    std::erase_if(report_.results,
                  [](const TestResult& result) { return !result.streams.empty(); });
    report_.passes.insert(report_.passes.end(), arranged.passes.begin(), arranged.passes.end());
    report_.results.insert(report_.results.end(), arranged.results.begin(), arranged.results.end());
  }

  void keep(Archive& archive) {
    const u64 size = singles_.empty() ? 0 : singles_.front()->values;
    u64 saved_size = size;
    size_t ended = next_single_;
    size_t lanes = lanes_ ? lanes_->all().size() : 0;
    archive(saved_size, ended, lanes);
    if (ended > 0 && size < saved_size)
      refuse(
          "the replicas in {} are longer than that; give at least their size, or name another "
          "state file",
          printable(options_.state));
    if (ended > 0 && size > saved_size) {
      report_.remarks.emplace_back(
          "--state holds only the results of the shorter replicas, so all were read from their "
          "start.");
      return;
    }
    next_single_ = ended;
    archive(report_.passes, report_.results, report_.sample, report_.first_values, pool_,
            values_finished_, is_timed_out_);
    if (archive.is_loading()) open_lanes(lanes);
    for (Lane& lane : lanes_->all()) archive(*lane.run);
  }

  void save() {
    state_->save([&](Archive& archive) { keep(archive); });
  }

  void open_lanes(size_t count) {
    StreamRun::Deadline deadline = deadline_;
    // Replicas share the time, unless a later run is to finish them.
    const auto turns = static_cast<i64>(divide_up(singles_.size() - next_single_, count));
    if (deadline && turns > 1 && (!state_ || singles_.front()->values == unlimited))
      deadline = Clock::now() + (*deadline - Clock::now()) / turns;
    const auto open = [&](const PlannedPass& pass) {
      return pass.replica > 0 ? seeding_->open(seeds_[pass.replica]) : nullptr;
    };
    lanes_.emplace(std::span(singles_).subspan(next_single_, count), source_, open, options_,
                   workers_, deadline);
    for (Lane& lane : lanes_->all()) {
      lane.run->watcher = watcher_;
      // A result that is given up would be lost to the saved run.
      if (deadline && !state_) lane.run->give_up_at(*deadline + grace());
    }
  }

  /// One for each thread. A saved run takes all that are left if they fit, so that it can be
  /// extended.
  size_t lanes_wanted() {
    const size_t left = singles_.size() - next_single_;
    if (left == 1 || watcher_ || !options_.custom_tests.empty()) return 1;
    const bool takes_all =
        state_ && left <= plan_.most_lanes && singles_.front()->values > block_size;
    return takes_all ? left : std::min({left, plan_.most_lanes, workers_.count()});
  }

  void read_singles() {
    if (!lanes_) open_lanes(lanes_wanted());
    const std::deque<Lane>& lanes = lanes_->all();
    const bool are_last = next_single_ + lanes.size() == singles_.size();
    for (bool are_read = false; !are_read && !ending_;) {
      lanes_->read(state_ ? std::optional(state_->due()) : std::nullopt,
                   [&](u64 values) { show_progress(values_finished_ + values); });
      are_read = lanes_->are_read();
      const bool is_stopped =
          (options_.stop != nullptr && *options_.stop) || (deadline_ && Clock::now() >= *deadline_);
      if (state_ && (Clock::now() >= state_->due() || (are_read && (are_last || is_stopped))))
        save();
      if (!lanes_->have_arrived()) continue;
      lanes_->judge();
      if (const Lane* failed = options_.keep_going ? nullptr : lanes_->first_failure()) {
        if (state_ && !are_read) save();
        return close_lanes(failed);
      }
      const bool is_late = options_.max_time && 8 * seconds() > options_.max_time->count();
      const StreamRun& first = *lanes.front().run;
      if (!first.has_ended() && (first.record().values >= values_before_streams || is_late))
        read_arrangements();
      if (options_.on_checkpoint && !ending_ && !(are_read && (are_last || is_stopped))) announce();
    }
    // One at a time, only the first would have been read when the arrangements failed.
    close_lanes(ending_ == Ending::failure ? &lanes.front() : nullptr);
  }

  /// Records them in order, up to the last or to this one.
  void close_lanes(const Lane* last) {
    if (state_ && ending_ && ending_ != Ending::failure) save();
    const std::optional<Ending> cause = ending_;
    for (Lane& lane : lanes_->all()) {
      StreamRun& run = *lane.run;
      if (cause) run.stop(*cause);
      note_ending(run);
      record(run, lane.pass, "", report_);
      values_finished_ += run.record().values;
      ++next_single_;
      if (lane.replica && ending_ != Ending::interrupt) lane.replica->finish();
      if (lane.pass.number == 0 && run.record().ending == Ending::size &&
          !plan_.remark_if_cut.empty())
        report_.remarks.push_back(plan_.remark_if_cut);
      if (const size_t inputs = run.bookmark().inputs(); inputs > 1) {
        report_.remarks.push_back(
            fmt::format("--state went on with fresh data: the values come from {} separate inputs, "
                        "and each fingerprint is of one of them.",
                        inputs));
      }
      if (options_.replicas > 1) pool_.add(run.give_sums(plan_.tests));
      if (&lane == last || is_failed_by_pool()) break;
    }
    lanes_.reset();
  }

  /// The pool's checkpoints are after 2, 4, 8, ... replicas.
  bool is_failed_by_pool() {
    if (options_.keep_going || ending_ || next_single_ == singles_.size() || next_single_ < 2 ||
        !std::has_single_bit(next_single_))
      return false;
    if (pool_.judge(report_, std::countr_zero(next_single_))) ending_ = Ending::failure;
    return ending_.has_value();
  }

  /// The report of thousands of short replicas would take longer to write than they take to run.
  void announce() {
    const double before = seconds();
    if (options_.replicas > 1 && before < next_announcement_) return;
    options_.on_checkpoint(with_baseline(snapshot(report_)));
    next_announcement_ = seconds() + std::max(1.0, 10 * (seconds() - before));
  }

  [[nodiscard]] Report with_baseline(Report report) const {
    if (options_.baseline) apply_baseline(report, *options_.baseline, options_.same_stream);
    return report;
  }

  void read_arrangements() {
    while (next_arrangement_ < arrangements_.size() && !ending_) {
      const PlannedPass& pass = *arrangements_[next_arrangement_++];
      if (plan_.is_frugal) release_freed_memory();
      const Arranged arranged = bank_->arrange(*pass.arrangement, plan_.is_frugal, workers_);
      StreamRun run(*arranged.source, pass, options_, workers_);
      if (deadline_) run.give_up_at(*deadline_ + grace());
      while (!run.has_ended()) {
        run.advance(deadline_, [&](u64 values) {
          show_progress(singles_.empty() ? values_finished_ + values : values_done_);
        });
      }
      if (singles_.empty()) values_finished_ += run.record().values;
      note_ending(run);
      record(run, pass, arranged.description, report_);
    }
    if (bank_) {
      bank_.reset();
      release_freed_memory();
    }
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
  std::optional<Lanes> lanes_;  // the single streams from next_single_ on that are being read
  Pool pool_;
  std::optional<StateFile> state_;

  Report report_;
  u64 values_finished_ = 0;  // of the streams that have ended
  u64 values_done_ = 0;
  double next_announcement_ = 0;
  std::optional<Ending> ending_;  // of the whole run, where that ends before its plan does
  bool is_timed_out_ = false;
};

}  // namespace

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

}  // namespace rngauge
