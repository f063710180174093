#include "input/cells.hpp"

#include "input/numeral.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

// No-break and narrow spaces, a zero-width space, and a byte-order mark left by joining files.
constexpr std::array<std::string_view, 5> wide_blanks{"\xc2\xa0", "\xa0", "\xe2\x80\xaf",
                                                      "\xe2\x80\x8b", "\xef\xbb\xbf"};

}  // namespace

CellReader::CellReader(ByteStream& stream, char delimiter)
    : stream_(stream), delimiter_(delimiter) {
  const auto mark = [&](std::string_view characters, Kind kind) {
    for (const char c : characters) kinds_[static_cast<u8>(c)] = kind;
  };
  mark(" \t\v\f[]\x1a", Kind::blank);  // 0x1a ends a DOS file
  mark("\r\n", Kind::line_end);
  mark("\"", Kind::quote);
  mark("#%/`", Kind::comment);
  if (delimiter != ' ') mark({&delimiter, 1}, Kind::delimiter);
}

size_t CellReader::blank_length(std::string_view text) const {
  if (kind_of(text.front()) == Kind::blank) return 1;
  if (static_cast<u8>(text.front()) < 0x80) return 0;
  for (const std::string_view blank : wide_blanks) {
    if (text.starts_with(blank)) return blank.size();
  }
  return 0;
}

/// R prints "[1] " before a line of a vector, and "[1,]" and "[,1]" around a matrix.
size_t CellReader::label_length(std::string_view text) const {
  if (text.front() != '[') return 0;
  const size_t end = text.substr(0, 16).find_first_not_of("0123456789,", 1);
  if (end < 2 || end == std::string_view::npos || text[end] != ']') return 0;
  const bool is_label = text[1] == ',' || (column_ == 0 && text.substr(end).starts_with("] ") &&
                                           text.find(',') >= end - 1);
  return is_label ? end + 1 : 0;
}

bool CellReader::starts_comment(std::string_view text) const {
  if (kind_of(text.front()) != Kind::comment) return false;
  if (text.front() == '%') return column_ == 0;
  if (text.front() == '`') return text.starts_with("```");  // pasted from Markdown
  if (text.front() == '/') return text.starts_with("//");
  // Neither a spreadsheet's error, nor "#" as the name of a column of row numbers.
  const std::string_view word =
      text.substr(0, std::min<size_t>(text.find_first_of(",;\t \r\n"), 16));
  return !is_failed_number(word) && (delimiter_ == ' ' || text.size() < 2 || text[1] != delimiter_);
}

bool CellReader::skip_to_cell() {
  const u64 start = stream_.offset();
  const u64 first_line = line_;
  for (bool is_comment = false;;) {
    const std::string_view text = stream_.peek_lines(2 * longest_cell);
    if (text.empty()) return false;
    if (stream_.offset() - start > longest_blank) {
      refuse(
          "{}: no value follows within the limit of {} bytes; remove the long comment or blank "
          "stretch",
          stream_.supply().place(first_line), with_commas(longest_blank));
    }
    size_t length = 1;
    if (kind_of(text.front()) == Kind::line_end) {
      length = text.starts_with("\r\n") ? 2 : text.starts_with("\r\r\n") ? 3 : 1;
      ++line_;
      column_ = 0;
      is_comment = false;
    } else if (is_comment || starts_comment(text)) {
      is_comment = true;
    } else if (kind_of(text.front()) == Kind::delimiter) {
      ++column_;
    } else if (const size_t label = label_length(text); label > 0) {
      length = label;
    } else if (length = blank_length(text); length == 0) {
      // An empty pair of quotes is an empty cell; a third quote would make it an escaped one.
      if (!text.starts_with("\"\"") || text.starts_with("\"\"\"")) return true;
      length = 2;
    }
    stream_.consume(length);
  }
}

bool CellReader::next(Cell& cell) {
  do {
    if (!skip_to_cell()) return false;
    const std::string_view text = stream_.peek_lines(2 * longest_cell).substr(0, longest_cell + 1);
    size_t start =
        text.starts_with("=\"") ? 1 : 0;  // ="007" keeps a spreadsheet from dropping zeros
    size_t end = start + 1;
    size_t length = 0;
    if (kind_of(text[start]) == Kind::quote) {
      for (end = text.find('"', end); end < text.size() - 1 && text[end + 1] == '"';) {
        end = text.find('"', end + 2);
      }
      if (end != std::string_view::npos) length = end + 1;
    }
    if (length != 0) {
      cell = {.text = trim(text.substr(start + 1, end - start - 1)),
              .line = line_,
              .column = column_,
              .is_cut = false};
      for (const char c : text.substr(0, length)) line_ += c == '\n' ? 1 : 0;
    } else {
      // Up to a delimiter, or a blank where blanks delimit, without the blanks at its end.
      for (end = 0; length < text.size() && kind_of(text[length]) != Kind::line_end &&
                    kind_of(text[length]) != Kind::delimiter;) {
        const size_t blank = blank_length(text.substr(length));
        if ((blank > 0 && delimiter_ == ' ') || (end < length && text[length] == '#')) break;
        length += std::max<size_t>(blank, 1);
        if (blank == 0) end = length;
      }
      cell = {.text = text.substr(0, std::min(end, longest_cell)),
              .line = line_,
              .column = column_,
              .is_cut = end > longest_cell};
      length = cell.text.size();
      cell.is_unfinished = length == text.size();
      if (cell.is_unfinished && stream_.was_cut_short()) return false;
    }
    if (delimiter_ == ' ' && !cell.is_cut) ++column_;
    // With its usual ending, so that the next cell can take the fast way.
    const std::string_view ending = text.substr(length, 2);
    if (ending.starts_with('\n') || ending == "\r\n") {
      length += ending[0] == '\n' ? 1 : 2;
      ++line_;
      column_ = 0;
    } else if (ending.starts_with(delimiter_)) {
      ++length;
      column_ += delimiter_ == ' ' ? 0 : 1;
    }
    stream_.consume(length);
  } while (cell.text.empty());
  return true;
}

}  // namespace rngauge
