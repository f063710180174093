#include <CLI/CLI.hpp>
#include <cstdio>

#include "cli/command.hpp"
#include "cli/help.hpp"
#include "cli/repeat.hpp"
#include "cli/terminal.hpp"
#include "platform/interrupt.hpp"
#include "report/page.hpp"
#include "rngauge/report.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::cli {
namespace {

void declare(CLI::App& app, const Argument& argument) {
  if (bool* const* flag = std::get_if<bool*>(&argument.target)) {
    app.add_flag(argument.name, **flag, argument.help);
  } else if (Text* const* text = std::get_if<Text*>(&argument.target)) {
    const auto store = [target = *text](const std::string& value) { *target = value; };
    app.add_option_function<std::string>(argument.name, store, argument.help)
        ->type_name(argument.placeholder);
  } else {
    // A callback, because CLI11 would split a value in square brackets at its commas.
    const auto store = [target = std::get<std::vector<std::string>*>(argument.target)](
                           const CLI::results_t& values) {
      *target = values;
      return true;
    };
    CLI::Option* option = app.add_option(argument.name, store, argument.help)
                              ->type_name(argument.placeholder)
                              ->take_all();
    if (!argument.is_option()) option->expected(1, -1)->allow_extra_args();
  }
}

/// Throws Error for the first word that the parser did not know.
void refuse_extras(const CLI::App& app, const std::vector<Command>& commands) {
  const std::vector<std::string> extras = app.remaining(true);
  const auto extra = std::find_if(extras.begin(), extras.end(),
                                  [](const std::string& word) { return word != "--"; });
  if (extra == extras.end()) return;
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (!app.got_subcommand(command.name)) continue;
    for (const Argument& argument : command.arguments) names.push_back(argument.name);
    const std::string help = fmt::format("'rngauge {} --help' shows what it takes", command.name);
    if (!extra->starts_with('-')) {
      refuse("{} does not take {} as well; {}", command.name, quote(*extra), help);
    }
    refuse("{} has no option {}; {}", command.name, quote(*extra),
           suggestion(extra->substr(0, extra->find('=')), names, help));
  }
  for (const Command& command : commands) names.push_back(command.name);
  refuse("there is no command {}; {}", quote(*extra),
         suggestion(*extra, names, "the commands are " + join(names, ", ")));
}

/// On one line for a program that reads it, and wrapped for a person.
void print_error(std::string_view message) {
  const size_t width =
      has_cursor(Standard::error) ? terminal_width(Standard::error) : std::string::npos;
  for (const std::string& line : wrap(fmt::format("rngauge: {}", message), width))
    std::fprintf(stderr, "%s\n", line.c_str());
}

/// With the whole command for each way of reading the input.
void print_choices(const Ambiguity& ambiguity, const Command& command) {
  print_error(ambiguity.doubt + "; say which is meant:");
  for (const Ambiguity::Choice& choice : ambiguity.choices) {
    const auto& [options, meaning] = choice;
    std::vector<Argument> kept = command.arguments;
    std::erase_if(kept, [&](const Argument& each) {
      return choice.options.find(each.name + " ") != std::string::npos;
    });
    const std::string line = command_line(command.name, kept);
    if (options == "--parallel" && command.name != "test") continue;
    std::fprintf(stderr, "  for %s:\n    %s %s\n", meaning.c_str(), line.c_str(), options.c_str());
  }
}

constexpr const char* out_of_memory =
    "out of memory; give a smaller --memory, or choose a smaller battery or smaller parameters";

int run_command(const Command& command, const CLI::App& app, const std::vector<Command>& commands) {
  const auto to_show = [&](const std::string& message) {
    return command.on_error ? command.on_error(message) : message;
  };
  try {
    refuse_extras(app, commands);

    return command.run();
  } catch (const Ambiguity& ambiguity) {
    const std::string message = to_show(ambiguity.what());
    if (message == ambiguity.what()) {
      print_choices(ambiguity, command);
    } else {
      print_error(message);
    }
  } catch (const std::bad_alloc&) {
    to_show(out_of_memory);
    print_error(out_of_memory);
  } catch (const std::exception& error) {
    print_error(to_show(error.what()));
  }
  return exit_error;
}

int run(int argc, char** argv) {
  CLI::App app("", "rngauge");
  app.set_version_flag("--version", fmt::format("rngauge {}", version()));
  app.require_subcommand(0, 1)->allow_extras();
  std::vector<Command> commands = all_commands();
  const auto is_other = [&](const Command& command) { return argc < 2 || command.name != argv[1]; };
  // Declaring the options of every command would take as long as a short run.
  if (!std::all_of(commands.begin(), commands.end(), is_other)) std::erase_if(commands, is_other);
  for (const Command& command : commands) {
    CLI::App* subcommand = app.add_subcommand(command.name, command.summary);
    for (const Argument& argument : command.arguments) declare(*subcommand, argument);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    std::string help = program_help(commands);
    for (const Command& command : commands) {
      if (app.got_subcommand(command.name)) help = command_help(command);
    }
    std::fputs(help.c_str(), stdout);
    return exit_pass;
  } catch (const CLI::Success& version) {
    return app.exit(version);
  } catch (const CLI::ParseError& error) {
    refuse("{}; --help shows the options", printable(error.what()));
  }
  for (const Command& command : commands) {
    if (app.got_subcommand(command.name)) return run_command(command, app, commands);
  }
  refuse_extras(app, commands);
  std::fputs(program_help(commands).c_str(), stderr);
  return exit_error;
}

}  // namespace
}  // namespace rngauge::cli

int main(int argc, char** argv) {
  rngauge::ignore_write_signals();
  rngauge::fill_closed_streams();
  try {
    return rngauge::cli::run(argc, argv);
  } catch (const std::bad_alloc&) {
    std::fprintf(stderr, "rngauge: %s\n", rngauge::cli::out_of_memory);
  } catch (const std::exception& error) {
    rngauge::cli::print_error(error.what());
  }
  return rngauge::cli::exit_error;
}
