#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/command.hpp"

namespace rngauge::cli {

/// A word as a shell would need it. Control characters and invalid UTF-8 are written in $'...'.
std::string shell_word(std::string_view word);

/// The command with the arguments that are set, less --report and --threads, which change no
/// result.
std::string command_line(std::string_view name, const std::vector<Argument>& arguments);

}  // namespace rngauge::cli
