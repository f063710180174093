#include "report/markdown.hpp"
#include "text/words.hpp"

namespace rngauge::markdown {

std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    if (c == '<' || c == '>' || c == '&' || c == '@') {
      result += c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '&' ? "&amp;" : "&#64;";
      continue;
    }
    if (std::string_view("\\`*_[]|#~$!").find(c) != std::string_view::npos) result += '\\';
    result += c;
  }
  return result;
}

std::string table(const std::vector<std::vector<std::string>>& rows) {
  std::string text;
  for (const std::vector<std::string>& cells : rows) {
    text += "|";
    for (const std::string& cell : cells) {
      text +=
          cell.starts_with("FAIL") ? " **" + escaped(cell) + "** |" : " " + escaped(cell) + " |";
    }
    text += "\n";
    if (&cells == rows.data())
      text += "| " + join(std::vector<std::string>(cells.size(), "---"), " | ") + " |\n";
  }
  return text;
}

std::string code_block(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) text += printable(line) + "\n";
  std::string fence = "```";
  while (text.find(fence) != std::string::npos) fence += '`';
  return text.empty() ? "" : fmt::format("\n{0}text\n{1}{0}\n", fence, text);
}

}  // namespace rngauge::markdown
