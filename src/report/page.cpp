#include "report/page.hpp"

#include <algorithm>

#include "text/words.hpp"

namespace rngauge {

size_t display_width(std::string_view text) {
  return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xc0) != 0x80; });
}

bool is_column_of_numbers(const std::vector<std::vector<std::string>>& rows, size_t column) {
  return std::all_of(rows.begin() + 1, rows.end(), [&](const std::vector<std::string>& row) {
    return row[column].find_first_not_of("0123456789.,e+-%~") == std::string::npos;
  });
}

std::string Page::cell(std::string_view text, size_t width) const {
  const std::string word = lower_case(text.substr(0, text.find(' ')));
  const int colour = word == "fail"                                              ? 31
                     : word == "pass"                                            ? 32
                     : word == "note" || word == "known" || word == "incomplete" ? 33
                                                                                 : 0;
  const std::string padding(width - std::min(width, display_width(text)), ' ');
  if (!style_.has_colour || colour == 0) return std::string(text) + padding;
  return fmt::format("\x1b[{}m{}\x1b[0m{}", colour, text, padding);
}

void Page::table(const std::vector<std::vector<std::string>>& rows, size_t indent) {
  std::vector<size_t> widths(rows.front().size());
  for (const std::vector<std::string>& row : rows) {
    for (size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], display_width(row[i]));
  }
  for (const std::vector<std::string>& row : rows) {
    std::string text(indent, ' ');
    for (size_t i = 0; i < row.size(); ++i) {
      const bool is_right = is_column_of_numbers(rows, i);
      text.append(is_right ? widths[i] - display_width(row[i]) : 0, ' ');
      text += cell(row[i], is_right ? 0 : widths[i]) + "  ";
    }
    line(text);
  }
}

void Page::line(std::string_view text) {
  text_ += text.substr(0, text.find_last_not_of(' ') + 1);
  text_ += '\n';
}

void Page::paragraph(std::string_view lead, size_t indent, std::string_view text) {
  std::string current = cell(lead, indent);
  size_t used = std::max(indent, display_width(lead));
  for (bool is_first = true; !text.empty(); is_first = false) {
    const std::string_view word = text.substr(0, text.find(' '));
    text.remove_prefix(std::min(text.size(), word.size() + 1));
    if (!is_first && used + display_width(word) > style_.width) {
      line(std::exchange(current, std::string(indent, ' ')));
      used = indent;
    }
    current.append(word).append(" ");
    used += display_width(word) + 1;
  }
  line(current);
}

}  // namespace rngauge
