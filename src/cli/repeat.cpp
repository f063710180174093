#include "cli/repeat.hpp"

#include "text/words.hpp"

namespace rngauge::cli {

std::string shell_word(std::string_view word) {
  constexpr std::string_view plain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:,";
  if (!word.empty() && word.find_first_not_of(plain) == std::string_view::npos) {
    return std::string(word);
  }
  const bool is_printable = printable(word) == word;
  std::string quoted;
  for (const char c : word) {
    if (c == '\'' || (c == '\\' && !is_printable)) quoted += is_printable ? "'\\'" : "\\";
    quoted += c;
  }
  return is_printable ? "'" + quoted + "'" : "$'" + printable(quoted) + "'";
}

std::string command_line(std::string_view name, const std::vector<Argument>& arguments) {
  std::string line = fmt::format("rngauge {}", name);
  for (const Argument& argument : arguments) {
    if (argument.name == "--report" || argument.name == "--threads") continue;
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
