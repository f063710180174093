// A subcommand, described without the argument parser, which only main.cpp includes.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace rngauge::cli {

enum ExitStatus { exit_pass = 0, exit_fail = 1, exit_error = 2, exit_incomplete = 3 };

constexpr const char* exit_statuses =
    "0 pass, 1 fail, 2 wrong usage or unreadable input, 3 incomplete.";

using Text = std::optional<std::string>;

struct Argument {
  std::string name;  ///< "--seed", or "SOURCE" for a positional one
  std::variant<bool*, Text*, std::vector<std::string>*> target;
  std::string placeholder;
  std::string help;
  std::vector<std::string> choices{};  ///< for a shell to offer

  [[nodiscard]] bool is_option() const { return name.starts_with("--"); }
};

struct Command {
  std::string name;
  std::string summary;
  std::string examples;
  std::vector<Argument> arguments;
  std::function<int()> run;  ///< owns what the arguments point to
  /// Is told why it ended in an error, and returns what may be shown of that.
  std::function<std::string(const std::string&)> on_error{};
};

Command test_command();
Command compare_command();
Command entropy_command();
Command generate_command();
Command period_command();
Command analyze_command();
Command explain_command();
Command list_command();
Command calibrate_command();
Command merge_command();
Command completion_command();
Command manpage_command();

inline std::vector<Command> all_commands() {
  return {test_command(),      compare_command(), entropy_command(),    generate_command(),
          period_command(),    analyze_command(), explain_command(),    list_command(),
          calibrate_command(), merge_command(),   completion_command(), manpage_command()};
}

}  // namespace rngauge::cli
