#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/command.hpp"

namespace rngauge::cli {

/// The command with the arguments that are set, less --report and --threads, which change no
/// result.
std::string command_line(std::string_view name, const std::vector<Argument>& arguments);

}  // namespace rngauge::cli
