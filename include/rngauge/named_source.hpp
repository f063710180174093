// Sources by the names that the command line takes.
#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "rngauge/rngauge.hpp"

namespace rngauge {

/// A source that can be opened when its turn comes.
struct NamedSource {
  enum class Kind { generator, plugin, file, standard_input, command };

  Kind kind = Kind::generator;
  std::string name{};  ///< as a report gives it
  StreamOpener open{};
  bool is_repeatable = false;  ///< whether opening it again gives the same stream
  std::optional<Seeding> seeding{};

  /// Whether InputOptions says how it is read. Only `distribution` applies to the others.
  [[nodiscard]] bool reads_input() const { return kind != Kind::generator && kind != Kind::plugin; }
  [[nodiscard]] bool takes_seed() const { return kind == Kind::generator || seeding.has_value(); }
};

struct SourceOptions {
  InputOptions input{};
  std::optional<std::string> seed{};  ///< as --seed
  /// How long an input may be waited for, from when it is opened.
  std::optional<std::chrono::duration<double>> max_time{};
  /// How long a command may write nothing.
  std::chrono::duration<double> patience = std::chrono::seconds(30);
};

/// A built-in generator, a file, a plugin, or standard input as "-" or "stdin8" to "stdin64".
/// Options that do not apply to its kind are left unused. Throws Error for a name that means
/// nothing.
NamedSource find_source(const std::string& name, const SourceOptions& options = {});

/// The output of a shell command, in which "{seed}" becomes the seed. Throws Error.
NamedSource command_source(const std::string& command, const SourceOptions& options = {});

}  // namespace rngauge
