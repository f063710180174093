// What `test` and `compare` share: the options of a run, and the running of it.
#pragma once

#include "cli/output_arguments.hpp"
#include "cli/source_arguments.hpp"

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
  Text state;
  bool strict = false;
  bool keep_going = false;
  bool same_stream = false;
  bool parallel = false;

  /// Why the last save of --state failed; empty if it did not.
  std::shared_ptr<std::string> save_failure = std::make_shared<std::string>();
  std::shared_ptr<const Battery> checked_battery;  ///< from options()

  std::vector<Argument> declare();

  /// Throws Error for a mistake in them.
  [[nodiscard]] Options options();

  /// Finds the sources, and checks that the reports can be written. Throws Error.
  std::vector<SourceArgument> prepare(const Options& options);

  /// The command that repeats one source's run.
  [[nodiscard]] std::string command_for(const SourceArgument& named, const Report& report) const;

  /// The command that repeats them all.
  [[nodiscard]] std::string whole_command() const;

  /// The files that a report must not overwrite.
  [[nodiscard]] std::vector<std::string> inputs() const;

  /// The report on a source of which nothing has been read.
  [[nodiscard]] Report outline(const std::string& name) const;

  /// For Command::on_error.
  std::string save_error(const std::string& message);

  /// Takes the arguments of OutputArguments::save, at checkpoints, and returns what that does.
  using Keep = std::function<std::string(const Report&, bool)>;

  /// Runs the battery on a source, and shows its progress.
  Report run_on(const SourceArgument& named, Options options, const Keep& keep) const;
};

}  // namespace rngauge::cli
