// Text, a line at a time. A line ends with LF, CRLF or CR.
#pragma once

#include "platform/filter.hpp"

namespace rngauge {

/// For input that is read by lines. Plain numbers can stand on a line of any length.
constexpr size_t longest_line = pow2(24);

class LineReader {
 public:
  explicit LineReader(ByteStream& stream) : stream_(stream) {}

  /// False at the end. The line lasts until the next call. Throws Error past `longest_line`.
  bool next(std::string_view& line);

  /// Of the last line, from 1.
  [[nodiscard]] u64 number() const { return number_; }

  /// Whether the input ended right after the last line, without a line end.
  [[nodiscard]] bool is_unfinished() const { return is_unfinished_; }

 private:
  ByteStream& stream_;
  u64 number_ = 0;
  bool is_unfinished_ = false;
  char line_end_ = 0;  // as the first line has it
};

/// The start of a text.
struct TextSample {
  std::string text;
  bool is_whole = false;

  /// Up to `most` of its lines, without a last one that is torn, unless that is the only one.
  [[nodiscard]] std::vector<std::string_view> lines(size_t most = ~size_t{0}) const;

  /// Those that are not blank.
  [[nodiscard]] std::vector<std::string_view> filled_lines(size_t most) const;
};

/// Looks ahead `bytes`, or on a pipe only so many lines.
TextSample sample_text(ByteStream& stream, size_t bytes, u64 lines_needed);

/// Rewrites each line as one line, so that messages give the line numbers of the file.
class LineFilter : public Filter {
 public:
  explicit LineFilter(ByteStream inner) : Filter(std::move(inner)), lines_(inner_) {}

 protected:
  /// Appends what becomes of the line, without a line end.
  virtual void rewrite(std::string_view line, std::string& out) = 0;

  [[nodiscard]] u64 line_number() const { return lines_.number(); }

 private:
  bool step(std::string& out) final;

  LineReader lines_;
};

/// The runs of characters between white space.
void split_words(std::string_view line, std::vector<std::string_view>& words);

}  // namespace rngauge
