// What `test` and `compare` share: the options of a run, and the running of it.
#pragma once

#include "cli/output_arguments.hpp"
#include "cli/source_arguments.hpp"
#include "runner/battery.hpp"

namespace rngauge::cli {

struct RunArguments {
  /// Only `test` gives a verdict, and so takes baselines, replicas and shards.
  explicit RunArguments(bool is_for_test) : is_test(is_for_test) {}

  bool is_test;
  SourceArguments source;
  OutputArguments output;
  Text battery;
  std::vector<std::string> tests;
  Text values;
  Text bytes;
  Text max_time;
  Text sequences;
  Text sequence_bits;
  Text alpha;
  Text threads;
  Text memory;
  Text baseline;
  Text replicas;
  Text shard;
  bool strict = false;
  bool keep_going = false;
  bool same_stream = false;
  bool parallel = false;

  std::shared_ptr<const Battery> checked_battery;  ///< from options()

  std::vector<Argument> declare();

  /// Throws Error for a mistake in them.
  [[nodiscard]] Options options();

  /// Finds the sources, and checks that the reports can be written. Throws Error.
  std::vector<NamedSource> prepare(const Options& options);

  /// The command that repeats one source's run.
  [[nodiscard]] std::string command_for(const NamedSource& named, const Report& report) const;

  /// The command that repeats them all.
  [[nodiscard]] std::string whole_command() const;

  /// Runs the battery on a source, and shows its progress. `keep` gets the report at checkpoints,
  /// and says what went wrong if it could not save it.
  Report run_on(const NamedSource& named, Options options,
                const std::function<std::string(const Report&)>& keep) const;
};

}  // namespace rngauge::cli
