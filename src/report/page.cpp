#include "report/page.hpp"

#include <algorithm>

#include "text/words.hpp"

namespace rngauge {

namespace {

/// The bytes of as many leading characters as fit.
size_t fitting(std::string_view text, size_t width) {
  size_t end = 0;
  for (size_t used = 0; end < text.size(); ++end) {
    if ((text[end] & 0xc0) != 0x80 && used++ == width) break;
  }
  return end;
}

}  // namespace

size_t display_width(std::string_view text) {
  size_t width = 0;
  bool is_in_colour = false;
  for (const char c : text) {
    width += !is_in_colour && c != '\x1b' && (c & 0xc0) != 0x80 ? 1 : 0;
    is_in_colour = c == '\x1b' || (is_in_colour && c != 'm');
  }
  return width;
}

std::vector<std::string> wrap(std::string_view text, size_t width) {
  std::vector<std::string> lines;
  for (width = std::max<size_t>(width, 8); fitting(text, width) < text.size();) {
    const size_t most = fitting(text, width);
    size_t end = text.rfind(' ', most);
    if (end == std::string_view::npos || end == 0) {
      const size_t joint = text.find_last_of(",/", most - 1);
      end = joint == std::string_view::npos || 2 * joint < most ? most : joint + 1;
    }
    lines.emplace_back(text.substr(0, end));
    text.remove_prefix(std::min(text.find_first_not_of(' ', end), text.size()));
  }
  if (!text.empty() || lines.empty()) lines.emplace_back(text);
  return lines;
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
  const std::string safe = printable(text);
  const std::string padding(width - std::min(width, display_width(safe)), ' ');
  if (!style_.has_colour || colour == 0) return safe + padding;
  return fmt::format("\x1b[{}m{}\x1b[0m{}", colour, safe, padding);
}

void Page::table(const std::vector<std::vector<std::string>>& rows, size_t indent) {
  std::vector<size_t> widths(rows.front().size());
  for (const std::vector<std::string>& row : rows) {
    for (size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], display_width(row[i]));
  }
  std::vector<bool> is_right;
  size_t total = indent;
  size_t widest = 0;
  for (size_t i = 0; i < widths.size(); ++i) {
    is_right.push_back(is_column_of_numbers(rows, i));
    total += widths[i] + (i > 0 ? 2 : 0);
    if (is_right[widest] || (!is_right[i] && widths[i] > widths[widest])) widest = i;
  }
  constexpr size_t narrowest = 12;
  if (total > style_.width && widths[widest] > narrowest)
    widths[widest] -= std::min(total - style_.width, widths[widest] - narrowest);
  for (const std::vector<std::string>& row : rows) {
    const std::vector<std::string> parts = wrap(row[widest], widths[widest]);
    for (size_t part = 0; part < parts.size(); ++part) {
      std::string text(indent, ' ');
      for (size_t i = 0; i < row.size(); ++i) {
        const std::string own = i == widest ? parts[part] : part == 0 ? row[i] : "";
        text.append(is_right[i] ? widths[i] - std::min(widths[i], display_width(own)) : 0, ' ');
        text += cell(own, is_right[i] ? 0 : widths[i]) + "  ";
      }
      line(text);
    }
  }
}

void Page::command(std::string_view lead, std::string_view text) {
  std::string current(lead);
  // A backslash joins lines anywhere but in single quotes, and the next may be indented only
  // between words.
  for (size_t room = 0; (room = style_.width - std::min(style_.width - 8, display_width(current))) <
                        display_width(text);) {
    size_t between_words = 0;
    size_t within_word = 0;
    bool is_quoted = false;

    for (size_t i = 0; i < fitting(text, room - 1); ++i) {
      if (!is_quoted && text[i] == ' ') between_words = i + 1;
      if (!is_quoted && i > 0 && text[i - 1] != '$' && (text[i] & 0xc0) != 0x80) within_word = i;
      if (text[i] == '\\' && !is_quoted) {
        ++i;
      } else if (text[i] == '\'') {
        is_quoted = !is_quoted;
      }
    }
    const size_t end = between_words > 0 ? between_words : within_word;
    if (end == 0) break;
    line(current.append(text.substr(0, end)) + "\\");
    current.assign(between_words > 0 ? std::min(lead.find_first_not_of(' '), lead.size()) + 2 : 0,
                   ' ');
    text.remove_prefix(end);
  }
  line(current.append(text));
}

void Page::line(std::string_view text) {
  text_ += text.substr(0, text.find_last_not_of(' ') + 1);
  text_ += '\n';
}

void Page::paragraph(std::string_view lead, size_t indent, std::string_view text) {
  // A lead that is made of cells has its colours already.
  std::string start = lead.starts_with('\x1b') ? std::string(lead) : cell(lead, indent);
  const size_t margin = std::max(indent, display_width(lead));
  for (const std::string& part :
       wrap(printable(text), style_.width - std::min(style_.width, margin))) {
    line(std::exchange(start, std::string(indent, ' ')) + part);
  }
}

}  // namespace rngauge
