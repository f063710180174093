#pragma once

#include <array>
#include <string_view>

#include "sources/input/byte_stream.hpp"

namespace rngauge {

/// The longest cell, and the most text between two cells.
constexpr size_t longest_cell = 4096;
constexpr size_t longest_blank = pow2(20);

struct Cell {
  std::string_view text;       ///< never empty; valid until the next cell is read
  u64 line = 0;                ///< from 1
  size_t column = 0;           ///< from 0
  bool is_cut = false;         ///< it is longer than `longest_cell`, and the next one is more of it
  bool is_unfinished = false;  ///< the input ends right after it
};

/// Cuts text into cells. It passes over quotes, brackets, comments, empty cells and empty lines.
/// A line can be of any length, and ends with LF, CRLF or CR.
class CellReader {
 public:
  /// A space as the delimiter stands for any run of white space.
  CellReader(ByteStream& stream, char delimiter);

  /// False at the end. Throws Error past `longest_blank`.
  bool next(Cell& cell) {
    // Most cells are a short run of plain characters, followed by a line feed or the delimiter.
    const std::string_view text = stream_.peek(1);
    const char* end = text.data();
    while (kind_of(*end) == Kind::plain) ++end;
    const size_t length = end - text.data();
    if (length == 0 || length > longest_cell || (*end != '\n' && *end != delimiter_))
      return next_in_general(cell);
    cell = {text.substr(0, length), line_, column_};
    stream_.consume(length + 1);
    column_ = *end == '\n' ? 0 : column_ + 1;
    line_ += *end == '\n' ? 1 : 0;
    return true;
  }

  /// The line that it has reached.
  [[nodiscard]] u64 line() const { return line_; }

 private:
  enum class Kind : u8 { plain, blank, delimiter, line_end, quote, comment, zero };

  [[nodiscard]] Kind kind_of(char c) const { return kinds_[static_cast<u8>(c)]; }
  [[nodiscard]] size_t blank_length(std::string_view text) const;
  [[nodiscard]] size_t label_length(std::string_view text) const;
  [[nodiscard]] bool starts_comment(std::string_view text) const;
  bool skip_to_cell();
  bool next_in_general(Cell& cell);

  ByteStream& stream_;
  char delimiter_;
  std::array<Kind, 256> kinds_{};
  u64 line_ = 1;
  size_t column_ = 0;
};

}  // namespace rngauge
