#include "runner/stream_run.hpp"

#include <algorithm>
#include <map>
#include "empirical/kept_records.hpp"
#include "runner/record_units.hpp"
#include "runner/verdict.hpp"
#include "stream/kept_domain.hpp"

namespace rngauge {
namespace {

/// Below this, starting threads costs more than they save.
constexpr u64 least_values_for_threads = pow2(13);

std::vector<RunningTest> start_tests(const PlannedPass& pass, const Domain& domain,
                                     const Options& options) {
  std::vector<RunningTest> tests;
  tests.reserve(pass.tests.size());
  for (const PlannedTest& planned : pass.tests) tests.emplace_back(planned, domain, options);
  return tests;
}

}  // namespace

StreamRun::StreamRun(Source& source, const PlannedPass& pass, const Options& options,
                     Workers& workers)
    : source_(source),
      reader_(source),
      pass_(pass),
      options_(options),
      workers_(workers),
      tests_(start_tests(pass, reader_.domain(), options)),
      scheduler_(tests_, pass.spare_blocks),
      recent_(source.info()),
      may_end_anywhere_(source.info().extent != Extent::endless),
      may_be_short_(pass.values <= longest_short_input ||
                    (may_end_anywhere_ && source.info().length.value_or(0) <= longest_short_input)),
      record_{.number = pass.number, .values_required = pass.values_required},
      needs_seek_(!options.state.empty()) {}

void StreamRun::advance(Deadline deadline, const OnBlock& on_block) {
  read(deadline, std::nullopt, on_block);
  settle();
}

/// A run that does not get back to its bookmark ends with the values that it has had.
bool StreamRun::seek(Deadline deadline, const OnBlock& on_block) {
  const auto goes_on = [&](u64 values) {
    on_block(values);
    return !cause_to_stop(deadline);
  };
  if (bookmark_.seek(reader_, source_.info(), goes_on)) return true;
  record_.values = bookmark_.position();
  if (!has_ended()) record_.ending = cause_to_stop(deadline).value_or(Ending::input);
  return false;
}

void StreamRun::read(Deadline deadline, Deadline pause, const OnBlock& on_block) {
  if (std::exchange(needs_seek_, false) && !seek(deadline, on_block)) return;
  if (has_arrived()) return;
  if (checkpoints_ == 0 && may_be_short_) {
    Ending ending = Ending::input;
    const u64 length =
        reader_.read_ahead(std::min(longest_short_input + 1, pass_.values), [&](u64 values) {
          on_block(std::min(values, longest_short_input));
          ending = cause_to_stop(deadline).value_or(Ending::input);
          return ending == Ending::input;
        });
    if (length <= longest_short_input) return read_short(length, ending);
  }
  const u64 target = std::min(first_checkpoint << checkpoints_, pass_.values);
  if (reader_.position() < target) feed_up_to(target, deadline, pause, on_block);
  const u64 position = record_.values = reader_.position();
  if (position == pass_.values) record_.ending = Ending::size;
  is_at_checkpoint_ = position == target;
  if (is_at_checkpoint_ && !has_ended() && are_tests_satisfied(position))
    record_.ending = Ending::tests_satisfied;
}

bool StreamRun::are_tests_satisfied(u64 position) {
  return !pass_.reads_on && std::none_of(tests_.begin(), tests_.end(), [&](RunningTest& running) {
    // Only a test that has had the values knows whether it wants more.
    if (position <= block_size && !running.can_wait(position)) catch_up(running);
    return running.wants_more(position);
  });
}

void StreamRun::settle() {
  if (is_settled_ || !has_arrived()) return;
  is_at_checkpoint_ = false;
  ++checkpoints_;
  feed_held_block();
  if (reader_.position() == record_.values)
    record_.fingerprints.push_back({record_.values, reader_.fingerprint()});
  if (has_ended()) {
    judge(record_.ending == Ending::interrupt ? Checkpoint::Kind::stopping : Checkpoint::Kind::end);
  } else {
    judge_on_the_way();
  }
  is_settled_ = has_ended();
}

void StreamRun::keep(Archive& archive) {
  bool is_kept = bookmark_.position() > block_size;
  archive(is_kept);
  if (!is_kept) return;
  if (!early_.empty()) {
    kept_sample_ = sample();
    kept_first_values_ = first_values(source_.info());
  }
  archive(bookmark_, checkpoints_, record_.fingerprints, is_settled_, recent_, kept_sample_,
          kept_first_values_);
  archive.each(tests_);
  if (!archive.is_loading()) return;
  record_.values = bookmark_.position();
  if (is_settled_) record_.ending = Ending::failure;
  if (record_.values > pass_.values) {
    refuse("the run in {} has read {} already; give at least that size, or name another state file",
           printable(options_.state), count_of(record_.values, "value"));
  }
}

Pool StreamRun::give_sums(u64 first_number) {
  std::vector<TestSums> sums(pass_.tests.back().place + 1);
  for (size_t i = 0; i < tests_.size(); ++i) sums[pass_.tests[i].place] = tests_[i].give_sums();
  return {pack_domain(source_.info(), reader_.domain().given()), std::move(sums), first_number};
}

/// The tests that can name a rule go first. Once one has, the counts would only repeat it.
void StreamRun::judge_on_the_way() {
  using enum Checkpoint::Kind;
  if (options_.keep_going) return judge(on_the_way);
  const Choice leads = &RunningTest::can_explain;
  judge(on_the_way, leads);
  if (has_failure()) {
    record_.ending = Ending::failure;
    judge(stopping, leads);
    if (has_explained_failure()) return;
  }
  judge(on_the_way, std::not_fn(leads));
  if (!has_failure()) return;
  const bool have_leaders_stopped = has_ended();
  record_.ending = Ending::failure;
  judge(stopping, have_leaders_stopped ? Choice(std::not_fn(leads)) : Choice());
}

bool StreamRun::has_explained_failure() const {
  return std::any_of(tests_.begin(), tests_.end(), [](const RunningTest& running) {
    return rngauge::has_explained_failure(running.results());
  });
}

void StreamRun::give_up_at(Moment moment) {
  for (RunningTest& running : tests_) running.give_up_at(moment);
}

std::optional<Ending> StreamRun::cause_to_stop(Deadline deadline) const {
  if (options_.stop != nullptr && *options_.stop) return Ending::interrupt;
  if (deadline && std::chrono::steady_clock::now() >= *deadline) return Ending::time;
  return std::nullopt;
}

void StreamRun::read_short(u64 length, Ending ending) {
  is_short_ = is_settled_ = true;
  for (const PlannedTest& planned : pass_.other_tests)
    other_tests_.emplace_back(planned, reader_.domain(), options_);
  for (u64 target = first_checkpoint; !has_ended(); target *= 2) {
    reader_.read(std::min(target, length) - reader_.position(), early_.emplace_back());
    recent_.add(early_.back().block);
    if (watcher) watcher(early_.back().block, reader_.domain());
    const u64 position = record_.values = reader_.position();
    record_.fingerprints.push_back({position, reader_.fingerprint()});
    if (position == length) record_.ending = position == pass_.values ? Ending::size : ending;
    // A relation may hold in one part only, so the searches look on the way as in a long input.
    each_test(
        [&](const RunningTest& running) {
          return running.is_search() && !running.can_wait(position);
        },
        [&](RunningTest& running) {
          catch_up(running);
          if (!has_ended()) running.note_finds(position);
        });
    if (!has_ended())
      look_again({.values = position, .number = 1, .kind = Checkpoint::Kind::on_the_way}, {});
  }
  judge(record_.ending == Ending::interrupt ? Checkpoint::Kind::stopping : Checkpoint::Kind::end);
}

void StreamRun::stop(Ending ending) {
  if (is_settled_) return;
  if (has_ended()) return settle();
  is_settled_ = true;
  record_.ending = ending;
  judge(Checkpoint::Kind::stopping);
}

bool StreamRun::has_failure() const {
  return std::any_of(tests_.begin(), tests_.end(),
                     [](const RunningTest& running) { return running.failures() > 0; });
}

std::vector<TestResult> StreamRun::results() const {
  std::vector<TestResult> results;
  results.reserve(tests_.size());
  for (const RunningTest& running : tests_) {
    results.insert(results.end(), running.results().begin(), running.results().end());
  }
  return results;
}

std::vector<std::string> StreamRun::first_values(const SourceInfo& source) const {
  if (!kept_first_values_.empty()) return kept_first_values_;
  return first_values_of(source, reader_.domain(), early_.empty() ? Block{} : early_.front().block);
}

std::vector<u64> StreamRun::sample() const {
  if (early_.empty()) return kept_sample_;
  std::vector<u64> values;
  for (const BlockBuffer& buffer : early_) {
    values.insert(values.end(), buffer.block.values.begin(), buffer.block.values.end());
  }
  return values;
}

void StreamRun::note_recent(const Block& block, u64 target) {
  const bool is_near = block.position + block.values.size() + RecentValues::capacity > target;
  if ((may_end_anywhere_ || is_near) &&
      std::any_of(tests_.begin(), tests_.end(),
                  [](const RunningTest& running) { return running.is_search(); }))
    recent_.add(block);
}

void StreamRun::feed_held_block() {
  if (held_.block.values.empty()) return;
  note_recent(held_.block, std::min(first_checkpoint << (checkpoints_ - 1), pass_.values));
  each_test(&RunningTest::is_open, [&](RunningTest& running) { running.add(held_.block); });
  held_.block = {};
}

void StreamRun::feed_up_to(u64 target, Deadline deadline, Deadline pause, const OnBlock& on_block) {
  const auto read = [&](BlockBuffer& buffer) {
    const u64 count = std::min(block_size, target - reader_.position());
    reader_.read(count, buffer);
    const size_t size = buffer.block.values.size();
    if (watcher) watcher(buffer.block, reader_.domain());
    if (size < count) record_.ending = Ending::input;
    record_.ending = cause_to_stop(deadline).value_or(record_.ending);
    if (!options_.state.empty() && target > block_size && size < block_size) {
      std::swap(buffer, held_);
      if (held_.block.records != nullptr) held_.block.records = &held_.records;
    } else {
      note_recent(buffer.block, target);
      if (!options_.state.empty()) bookmark_.move_to(reader_);
    }
    on_block(std::max(reader_.position(), may_be_short_ ? longest_short_input : 0));
    return !has_ended() && reader_.position() < target &&
           (!pause || std::chrono::steady_clock::now() < *pause);
  };
  // The early blocks are kept, and a test takes them when it is judged.
  if (target <= block_size) {
    read(early_.emplace_back());
    return;
  }
  if (reader_.position() == block_size)
    each_test(&RunningTest::is_open, [&](RunningTest& running) { catch_up(running); });
  scheduler_.run(workers_, read);
}

void StreamRun::look_again(const Checkpoint& checkpoint, const Choice& choice) {
  std::map<const RunningTest*, std::vector<Look>> looks;
  u64 longest = 0;
  const auto plan = [&](const RunningTest& running) {
    if (choice && !choice(running)) return;
    std::vector<Look> own = running.looks_at(checkpoint, recent_.size());
    for (const Look& look : own) longest = std::max(longest, look.values);
    if (!own.empty()) looks[&running] = std::move(own);
  };
  std::for_each(tests_.begin(), tests_.end(), plan);
  std::for_each(other_tests_.begin(), other_tests_.end(), plan);
  if (looks.empty()) return;
  const Block& recent = recent_.latest(longest);
  each_test([&](const RunningTest& running) { return looks.contains(&running); },
            [&](RunningTest& running) {
              for (const Look& look : looks.at(&running)) running.take(look, recent);
            });
}

void StreamRun::judge(Checkpoint::Kind kind, const Choice& choice) {
  const Checkpoint checkpoint{.values = record_.values,
                              .number = std::max(checkpoints_, 1),
                              .kind = kind,
                              .wants_plain_words = kind == Checkpoint::Kind::stopping &&
                                                   record_.ending == Ending::failure &&
                                                   !has_explained_failure()};
  const auto is_chosen = [&](const RunningTest& running) { return !choice || choice(running); };
  if (!is_short_ && record_.values <= block_size) {
    each_test(
        [&](const RunningTest& running) {
          return is_chosen(running) && !running.can_wait(record_.values);
        },
        [&](RunningTest& running) { catch_up(running); });
  }
  each_test(
      [&](const RunningTest& running) { return is_chosen(running) && running.is_due(checkpoint); },
      [&](RunningTest& running) {
        if (!running.is_out_of_reach(record_.values)) catch_up(running);
        running.measure(checkpoint);
      });
  look_again(checkpoint, choice);
  std::optional<double> weight_that_ran;
  if (is_short_) {
    weight_that_ran = 0;
    for (const RunningTest& running : tests_) *weight_that_ran += running.claim(record_.values);
    for (const RunningTest& running : other_tests_)
      *weight_that_ran += running.claim(record_.values);
  }
  for (RunningTest& running : tests_) running.judge(checkpoint, pass_.budget, weight_that_ran);
}

void StreamRun::catch_up(RunningTest& running) const {
  for (const BlockBuffer& buffer : early_) running.add(buffer.block);
}

void StreamRun::each_test(const std::function<bool(const RunningTest&)>& condition,
                          const std::function<void(RunningTest&)>& action) {
  std::vector<RunningTest*> chosen;
  // Batteries list the cheap tests first, and threads end together if they start with the others.
  for (auto running = tests_.rbegin(); running != tests_.rend(); ++running) {
    if (condition(*running)) chosen.push_back(&*running);
  }
  for (RunningTest& running : other_tests_) {
    if (condition(running)) chosen.push_back(&running);
  }
  // Where time is short, the cheap ones must have their turn.
  if (record_.ending == Ending::time) {
    std::stable_sort(chosen.begin(), chosen.end(), [](const RunningTest* a, const RunningTest* b) {
      return a->bytes() < b->bytes();
    });
  }
  Workers one_thread(1);
  (reader_.position() < least_values_for_threads ? one_thread : workers_)
      .run(chosen.size(), [&](size_t i) { action(*chosen[i]); });
}

}  // namespace rngauge
