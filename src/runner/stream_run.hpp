// One pass over one stream: blocks go to the tests, which are judged at doubling sizes.
#pragma once

#include <deque>

#include "runner/block_scheduler.hpp"
#include "runner/bookmark.hpp"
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

  using OnBlock = std::function<void(u64 values)>;

  /// All that it is given must outlive it.
  StreamRun(Source& source, const PlannedPass& pass, const Options& options, Workers& workers);

  /// Goes on to the next checkpoint, and judges the tests there.
  void advance(Deadline deadline, const OnBlock& on_block);

  /// The first half of that. It also stops at the pause, after one block or more.
  void read(Deadline deadline, Deadline pause, const OnBlock& on_block);
  /// Whether it is at a checkpoint or at its end.
  [[nodiscard]] bool has_arrived() const { return is_at_checkpoint_ || has_ended(); }
  /// The second half.
  void settle();
  /// Whether it has ended, and has had its last results.
  [[nodiscard]] bool is_settled() const { return is_settled_; }

  /// Between read() and settle(), or after a failure. It keeps the run as it was after the last
  /// whole block, and nothing of one that has not got past its first. Throws Error.
  void keep(Archive& archive);
  [[nodiscard]] const Bookmark& bookmark() const { return bookmark_; }

  /// Hands over the tests' counters.
  Pool give_sums(u64 first_number);

  /// From then on, the tests take no more values and work out no more results.
  void give_up_at(Moment moment);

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

  bool seek(Deadline deadline, const OnBlock& on_block);
  void feed_up_to(u64 target, Deadline deadline, Deadline pause, const OnBlock& on_block);
  void feed_held_block();
  void note_recent(const Block& block, u64 target);
  [[nodiscard]] bool are_tests_satisfied(u64 position);
  [[nodiscard]] std::optional<Ending> cause_to_stop(Deadline deadline) const;
  void read_short(u64 length, Ending ending);
  void look_again(const Checkpoint& checkpoint, const Choice& choice);
  void judge(Checkpoint::Kind kind, const Choice& choice = {});
  void judge_on_the_way();
  [[nodiscard]] bool has_explained_failure() const;
  void catch_up(RunningTest& running) const;
  void each_test(const std::function<bool(const RunningTest&)>& condition,
                 const std::function<void(RunningTest&)>& action);

  Source& source_;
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
  bool is_at_checkpoint_ = false;
  bool is_settled_ = false;

  // For a run that is saved:
  bool needs_seek_;
  Bookmark bookmark_;
  BlockBuffer held_;  // a last block that is not whole, which a longer run would cut otherwise
  std::vector<u64> kept_sample_;
  std::vector<std::string> kept_first_values_;
};

}  // namespace rngauge
