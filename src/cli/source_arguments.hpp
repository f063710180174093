// The arguments that say where values come from, and the sources that they open.
#pragma once

#include "cli/command.hpp"
#include "math/integers.hpp"
#include "rngauge/named_source.hpp"

namespace rngauge::cli {

struct SourceArgument : NamedSource {
  std::string argument;  ///< as it was written

  [[nodiscard]] bool is_command() const { return kind == Kind::command; }
};

/// What a command will ask of its sources.
struct Demand {
  std::optional<u64> values{};
  std::optional<std::chrono::duration<double>> max_time{};
  bool needs_no_range = false;
  const std::atomic<bool>* stop = nullptr;
  bool is_noise = false;
};

struct SourceArguments {
  std::vector<std::string> sources;
  std::vector<std::string> commands;
  Text seed;
  Text format;
  Text range;
  Text column;
  Text distribution;
  Text timeout;
  Text kind;
  Text alphabet;
  Text match;
  Text bits;

  /// `generate` uses --format for its output, and so does without the options for reading.
  void declare(std::vector<Argument>& arguments, bool reads_files = true);

  /// Throws Error for a name that means nothing, or an option that applies to none of the sources.
  [[nodiscard]] std::vector<SourceArgument> resolve(const Demand& demand = {}) const;

  [[nodiscard]] InputOptions input_options(const Demand& demand) const;

  /// These arguments as they would be for one of their sources alone.
  [[nodiscard]] SourceArguments only(const SourceArgument& source) const;

  /// As resolve(), for a command that takes exactly one.
  [[nodiscard]] SourceArgument resolve_one(std::string_view command,
                                           const Demand& demand = {}) const;
};

/// A count or a size from 1 up.
std::optional<u64> parse_size(const Text& text, std::string_view option);

std::optional<std::chrono::duration<double>> parse_time(const Text& text, std::string_view option);

}  // namespace rngauge::cli
