// Fits a plan into --memory, by the tests' own estimates. Whether a test runs, and with how much,
// depends on neither the size nor the threads nor the shard.
#pragma once

#include <functional>

#include "runner/plan.hpp"

namespace rngauge {

class MemoryPlan {
 public:
  /// Plans a test that takes any amount of memory anew, with so many bytes more.
  using Replan = std::function<PlannedTest(const BatteryEntry&, u64 more)>;

  /// All that it is given must outlive it. `bank` is null without arrangements.
  MemoryPlan(const Options& options, const SourceInfo& source, const StreamBank* bank, Plan& plan);

  void fit_single(PlannedPass& pass, const Replan& replan);
  /// Throws Error if its streams alone do not fit.
  void fit_arrangement(PlannedPass& pass, const StreamBank& bank);
  /// Makes room for the results, once the plan has only its own passes. Throws Error.
  void finish();

 private:
  /// Refuses the tests that do not fit, and gives what the others take.
  double fit_tests(PlannedPass& pass, double room);
  void share_out(PlannedPass& pass, const Replan& replan);

  const Options& options_;
  Plan& plan_;
  double record_bytes_;  // for each value
  double block_bytes_;
  double arranged_bytes_ = 0;  // set aside for the arrangements, beside the single streams
  double room_;                // for the single streams
  double lane_bytes_ = 0;      // what one of those takes
  size_t refused_ = 0;
};

}  // namespace rngauge
