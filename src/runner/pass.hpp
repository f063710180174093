// One pass over one stream: blocks go to the tests, which are judged at doubling sizes.
#pragma once

#include <span>

#include "rngauge/rngauge.hpp"
#include "runner/battery.hpp"
#include "runner/workers.hpp"

namespace rngauge {

/// Checkpoints are this many values, twice that, and so on, and the end.
constexpr u64 first_checkpoint = 1024;

struct PassPlan {
  u64 values = 0;  ///< the most that is read
  /// Whether it reads on when every test has all that it can use, so that all the input is checked.
  bool reads_on = false;
  std::optional<std::chrono::steady_clock::time_point> deadline{};
  double alpha_per_test = 0;
  bool is_strict = false;
  bool keeps_going = false;
  std::function<void(u64 values)> on_block{};
};

struct PassResult {
  enum class End { size, input, time, failure, tests_satisfied };

  End end = End::size;
  u64 values = 0;
  std::vector<TestResult> results{};
};

PassResult run_pass(Source& source, std::span<const BatteryEntry> entries, const PassPlan& plan,
                    Workers& workers);

}  // namespace rngauge
