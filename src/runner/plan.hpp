// From options to a plan: which tests run on which streams, and how far.
#pragma once

#include "empirical/catalogue.hpp"
#include "rngauge/rngauge.hpp"
#include "runner/battery.hpp"
#include "runner/budget.hpp"
#include "runner/streams.hpp"
#include "stream/domain.hpp"

namespace rngauge {

constexpr u64 unlimited = pow2(62);

/// A battery's test, made ready for one run.
struct PlannedTest {
  BatteryEntry entry;
  Spec spec;  ///< the entry's, with the parameters that the options give
  u64 number = 0;
  std::string refusal{};  ///< why it cannot run at all
  double bytes = 0;
  double nanoseconds = 0;
  double weight = 1;
  /// The test that was made to learn all this. The first run of it takes it, and leaves this empty.
  std::shared_ptr<BuiltTest> fresh{};
  unsigned replicas = 1;  ///< whose counts are pooled
  size_t place = 0;       ///< among the tests of its stream, in all shards
};

struct PlannedPass {
  u64 number = 0;
  unsigned replica = 0;
  std::optional<size_t> arrangement{};  ///< among the battery's; empty for a single stream
  u64 values = 0;                       ///< the most that is read
  u64 values_required = 0;
  /// Whether it reads on when every test has all that it can use, so that all the input is checked
  /// and fingerprinted.
  bool reads_on = false;
  std::vector<PlannedTest> tests{};
  /// Those of other shards. On a short input they run here too, to learn which of them can.
  std::vector<PlannedTest> other_tests{};
  Budget budget{};
  size_t spare_blocks = 0;  ///< how far the reading may run ahead of a slow test
};

struct Plan {
  std::vector<PlannedPass> passes{};  ///< of this shard
  std::optional<u64> values{};        ///< of a single stream, where that is known in advance
  /// Whether memory is too short to keep the arrangements' streams, or to test them beside others.
  bool is_frugal = false;
  size_t most_lanes = 1;  ///< how many single streams fit into memory at once
  u64 tests = 0;          ///< in all shards
  std::string digest{};
  std::vector<std::string> remarks{};
  std::string remark_if_cut{};  ///< for a run that reaches its size with input to spare
};

/// The battery that the options ask for. Throws Error if they are wrong in any way that shows
/// without a source, so that a caller can know before it waits for input.
Battery check_options(const Options& options);

/// `bank` is null for a source that cannot be seeded. Throws Error.
Plan make_plan(const Battery& battery, const Options& options, const SourceInfo& source,
               const StreamBank* bank);

/// What a value takes up in a binary file, and so counts as towards --bytes.
double bytes_per_value(const SourceInfo& source);

}  // namespace rngauge
