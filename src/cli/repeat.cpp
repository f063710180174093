#include "cli/repeat.hpp"

#include "text/words.hpp"

namespace rngauge::cli {

std::string command_line(std::string_view name, const std::vector<Argument>& arguments) {
  std::string line = fmt::format("rngauge {}", name);
  for (const Argument& argument : arguments) {
    if (argument.name == "--report" || argument.name == "--threads" || argument.name == "--state")
      continue;
    const auto add = [&](const std::string& value) {
      const bool looks_like_option = value.size() > 1 && value[0] == '-';
      if (argument.is_option()) {
        line += " " + argument.name + (looks_like_option ? "=" : " ") + shell_word(value);
      } else {
        line += " " + shell_word(looks_like_option ? "./" + value : value);
      }
    };
    if (bool* const* flag = std::get_if<bool*>(&argument.target)) {
      if (**flag) line += " " + argument.name;
    } else if (Text* const* text = std::get_if<Text*>(&argument.target)) {
      if (**text) add(***text);
    } else {
      for (const std::string& value : *std::get<std::vector<std::string>*>(argument.target))
        add(value);
    }
  }
  return line;
}

}  // namespace rngauge::cli
