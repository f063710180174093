// One pass over one stream: blocks go to the tests, which are judged at doubling sizes.
#pragma once

#include <deque>

#include "runner/block_scheduler.hpp"
#include "stream/recent_values.hpp"

namespace rngauge {

/// Checkpoints are this many values, twice that, and so on, and the end.
constexpr u64 first_checkpoint = 1024;

/// An input that ends within this many values is judged once, at its end.
constexpr u64 longest_short_input = block_size;

using BlockWatcher = std::function<void(const Block&, const Domain&)>;

class StreamRun {
 public:
  using Deadline = std::optional<std::chrono::steady_clock::time_point>;

  /// All that it is given must outlive it.
  StreamRun(Source& source, const PlannedPass& pass, const Plan& plan, const Options& options,
            Workers& workers);

  /// Goes on to the next checkpoint, and judges the tests there.
  void advance(Deadline deadline, const std::function<void(u64 values)>& on_block);

  /// Ends it at the checkpoint that it has reached, if it has not ended.
  void stop(Ending ending);

  [[nodiscard]] bool has_ended() const { return record_.ending != Ending::running; }
  [[nodiscard]] bool has_failure() const;
  [[nodiscard]] const Pass& record() const { return record_; }
  [[nodiscard]] std::vector<TestResult> results() const;

  [[nodiscard]] std::vector<std::string> first_values(const SourceInfo& source) const;

  /// Is shown each block as it is read.
  BlockWatcher watcher;

  /// Up to a block of the leading values.
  [[nodiscard]] std::vector<u64> sample() const;

 private:
  /// Among the tests; all of them if it is empty.
  using Choice = std::function<bool(const RunningTest&)>;

  void feed_up_to(u64 target, Deadline deadline, const std::function<void(u64)>& on_block);
  [[nodiscard]] std::optional<Ending> cause_to_stop(Deadline deadline) const;
  void read_short(u64 length, Ending ending);
  void look_again(const Checkpoint& checkpoint, const Choice& choice);
  void judge(Checkpoint::Kind kind, const Choice& choice = {});
  void judge_on_the_way();
  [[nodiscard]] bool has_explained_failure() const;
  void catch_up(RunningTest& running) const;
  void each_test(const std::function<bool(const RunningTest&)>& condition,
                 const std::function<void(RunningTest&)>& action);

  BlockReader reader_;
  const PlannedPass& pass_;
  const Options& options_;
  Workers& workers_;
  std::deque<RunningTest> other_tests_;  // of other shards, on a short input
  std::vector<RunningTest> tests_;
  BlockScheduler scheduler_;
  std::deque<BlockBuffer> early_;  // the first block_size values, kept for the tests that wait
  RecentValues recent_;
  bool may_end_anywhere_;
  bool may_be_short_;  // which only reading ahead can tell
  bool is_short_ = false;
  int checkpoints_ = 0;
  Pass record_;
};

}  // namespace rngauge
