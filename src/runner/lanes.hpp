// Single streams that are read at the same time, a thread or more to each.
//
// They go from checkpoint to checkpoint together and are judged apart, so each has the results
// that it would have had alone.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>

#include <atomic>
#include "runner/stream_run.hpp"

namespace rngauge {

struct Lane {
  Lane(const PlannedPass& planned, std::unique_ptr<Source> opened)
      : pass(planned), replica(std::move(opened)) {}

  const PlannedPass& pass;
  std::unique_ptr<Source> replica;  ///< null for the run's own source
  std::unique_ptr<Workers> workers;
  std::unique_ptr<StreamRun> run;
  std::atomic<u64> values = 0;  ///< read so far
};

class Lanes {
 public:
  /// Gives null for the run's own source.
  using Open = std::function<std::unique_ptr<Source>(const PlannedPass&)>;

  /// All that it is given must outlive it.
  Lanes(std::span<const PlannedPass* const> passes, Source& source, const Open& open,
        const Options& options, Workers& workers, StreamRun::Deadline deadline);

  /// Reads each to its next checkpoint, or until the pause. `on_progress` is told the values of all
  /// together, on the calling thread.
  void read(StreamRun::Deadline pause, const std::function<void(u64)>& on_progress);

  /// Whether all are at a checkpoint or their end, and whether all are at their end.
  [[nodiscard]] bool have_arrived() const;
  [[nodiscard]] bool are_read() const;

  /// Judges those at a checkpoint. Those at their end wait for the others, so that all can be
  /// saved.
  void judge();

  /// The first that has failed, once those before it have had their last results.
  [[nodiscard]] const Lane* first_failure() const;

  [[nodiscard]] std::deque<Lane>& all() { return lanes_; }
  [[nodiscard]] const std::deque<Lane>& all() const { return lanes_; }

 private:
  void each_lane(const std::function<void(Lane&)>& action);

  Workers& workers_;
  StreamRun::Deadline deadline_;
  std::deque<Lane> lanes_;
};

}  // namespace rngauge
