#include "runner/reading.hpp"

#include <algorithm>

namespace rngauge {
namespace {

/// Below this, starting threads costs more than they save.
constexpr u64 least_values_for_threads = pow2(13);

std::vector<Trial> make_trials(const PlannedPass& pass, const Domain& domain, const Plan& plan,
                               const Options& options) {
  std::vector<Trial> trials;
  trials.reserve(pass.jobs.size());
  for (const Job& job : pass.jobs) trials.emplace_back(job, domain, plan.alpha_per_test, options);
  return trials;
}

}  // namespace

Reading::Reading(Source& source, const PlannedPass& pass, const Plan& plan, const Options& options,
                 Workers& workers)
    : reader_(source),
      pass_(pass),
      options_(options),
      workers_(workers),
      trials_(make_trials(pass, reader_.domain(), plan, options)),
      conveyor_(trials_, plan.spare_blocks),
      record_{.number = pass.number, .values_required = pass.values_required} {}

void Reading::advance(Deadline deadline, const std::function<void(u64)>& on_block) {
  using enum Checkpoint::Kind;
  feed_up_to(std::min(first_checkpoint << checkpoints_++, pass_.values), deadline, on_block);
  const u64 position = record_.values = reader_.position();
  record_.fingerprints.push_back({position, reader_.fingerprint()});
  if (position == pass_.values) record_.ending = Ending::size;
  if (!has_ended() && !pass_.reads_on &&
      std::none_of(trials_.begin(), trials_.end(),
                   [&](const Trial& trial) { return trial.wants_more(position); })) {
    record_.ending = Ending::tests_satisfied;
  }
  judge(!has_ended() ? on_the_way : record_.ending == Ending::interrupt ? stopping : end);
  if (!options_.keep_going && has_failure()) stop(Ending::failure);
}

void Reading::stop(Ending ending) {
  if (has_ended()) return;
  record_.ending = ending;
  judge(Checkpoint::Kind::stopping);
}

bool Reading::has_failure() const {
  return std::any_of(trials_.begin(), trials_.end(),
                     [](const Trial& trial) { return trial.failures() > 0; });
}

std::vector<TestResult> Reading::results() const {
  std::vector<TestResult> results;
  for (const Trial& trial : trials_) {
    results.insert(results.end(), trial.results().begin(), trial.results().end());
  }
  return results;
}

std::vector<u64> Reading::sample() const {
  std::vector<u64> values;
  for (const BlockBuffer& buffer : early_) {
    values.insert(values.end(), buffer.block.values.begin(), buffer.block.values.end());
  }
  return values;
}

void Reading::feed_up_to(u64 target, Deadline deadline, const std::function<void(u64)>& on_block) {
  const auto read = [&](BlockBuffer& buffer) {
    const u64 count = std::min(block_size, target - reader_.position());
    reader_.read(count, buffer);
    if (buffer.block.values.size() < count) record_.ending = Ending::input;
    if (deadline && std::chrono::steady_clock::now() >= *deadline) record_.ending = Ending::time;
    if (options_.stop != nullptr && *options_.stop) record_.ending = Ending::interrupt;
    on_block(reader_.position());
    return !has_ended() && reader_.position() < target;
  };
  const auto catch_up_each = [&](const std::function<bool(const Trial&)>& condition) {
    each_trial(condition, [&](Trial& trial) { catch_up(trial); });
  };
  if (target <= block_size) {
    read(early_.emplace_back());
    return catch_up_each([&](const Trial& trial) { return !trial.can_wait(target); });
  }
  if (reader_.position() == block_size) catch_up_each(&Trial::is_open);
  conveyor_.run(workers_, read);
}

void Reading::judge(Checkpoint::Kind kind) {
  const Checkpoint checkpoint{record_.values, std::max(checkpoints_, 1), kind};
  each_trial([&](const Trial& trial) { return trial.is_due(checkpoint); },
             [&](Trial& trial) {
               if (!trial.is_out_of_reach(record_.values)) catch_up(trial);
               trial.judge(checkpoint);
             });
}

void Reading::catch_up(Trial& trial) const {
  for (const BlockBuffer& buffer : early_) trial.add(buffer.block);
}

void Reading::each_trial(const std::function<bool(const Trial&)>& condition,
                         const std::function<void(Trial&)>& action) {
  std::vector<Trial*> chosen;
  // Batteries list the cheap tests first, and threads end together if they start with the others.
  for (auto trial = trials_.rbegin(); trial != trials_.rend(); ++trial) {
    if (condition(*trial)) chosen.push_back(&*trial);
  }
  Workers one_thread(1);
  (reader_.position() < least_values_for_threads ? one_thread : workers_)
      .run(chosen.size(), [&](size_t i) { action(*chosen[i]); });
}

}  // namespace rngauge
