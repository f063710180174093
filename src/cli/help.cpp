#include "cli/help.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "cli/terminal.hpp"
#include "report/page.hpp"

namespace rngauge::cli {
namespace {

void add_entry(Page& page, const std::string& name, size_t margin, const std::string& help) {
  const std::string lead = "  " + name;
  if (lead.size() + 2 > margin) page.line(lead);
  page.paragraph(lead.size() + 2 > margin ? "" : lead, margin, help);
}

}  // namespace

std::string program_help(const std::vector<Command>& commands) {
  constexpr size_t margin = 14;
  Page page(output_style());
  page.paragraph("", 0, "Tests random number generators, and says what is wrong with them.");
  page.line("Usage: rngauge COMMAND [OPTIONS]\n\nCommands:");
  for (const Command& command : commands) add_entry(page, command.name, margin, command.summary);
  page.line("\nOptions:");
  add_entry(page, "-h, --help", margin, "Show this, or after a command its options");
  add_entry(page, "--version", margin, "Show the version");
  page.line("\nStart with: rngauge compare");
  page.paragraph("", 0, fmt::format("Exit status: {}", exit_statuses));
  return page.text();
}

std::string command_help(const Command& command) {
  constexpr size_t margin = 24;
  Page page(output_style());
  page.paragraph("", 0, command.summary);
  std::string usage = fmt::format("Usage: rngauge {} [OPTIONS]", command.name);
  for (const Argument& argument : command.arguments) {
    if (!argument.is_option()) usage += " " + argument.name;
  }
  page.line(usage + "\n");
  for (const Argument& argument : command.arguments) {
    add_entry(page,
              argument.is_option() ? argument.name + " " + argument.placeholder : argument.name,
              margin, argument.help);
  }
  page.line("\nExamples:");
  std::istringstream examples(command.examples);
  for (std::string example; std::getline(examples, example);) {
    page.command("  ", example.substr(std::min(example.find_first_not_of(' '), example.size())));
  }
  return page.text();
}

}  // namespace rngauge::cli
