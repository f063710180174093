// A subcommand, described without the argument parser, which only main.cpp includes.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace rngauge::cli {

enum ExitStatus { exit_pass = 0, exit_fail = 1, exit_error = 2, exit_incomplete = 3 };

using Text = std::optional<std::string>;

struct Argument {
  std::string name;  ///< "--seed", or "SOURCE" for a positional one
  std::variant<bool*, Text*, std::vector<std::string>*> target;
  std::string placeholder;
  std::string help;
};

struct Command {
  std::string name;
  std::string summary;
  std::string examples;
  std::vector<Argument> arguments;
  std::function<int()> run;  ///< owns what the arguments point to
};

Command test_command();
Command compare_command();
Command generate_command();
Command period_command();
Command list_command();

}  // namespace rngauge::cli
