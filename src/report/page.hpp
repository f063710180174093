#pragma once

#include <string>
#include <string_view>

#include "report/text.hpp"

namespace rngauge {

/// The columns that UTF-8 text takes up, counting one for each character.
size_t display_width(std::string_view text);

/// Text for a terminal, wrapped and coloured.
class Page {
 public:
  explicit Page(const TextStyle& style) : style_(style) {}

  /// `text` wrapped, with `lead` before its first line and every line indented by `indent`.
  void paragraph(std::string_view lead, size_t indent, std::string_view text);

  /// Padded to a width, and coloured if it is a verdict.
  [[nodiscard]] std::string cell(std::string_view text, size_t width) const;

  void line(std::string_view text = "");

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  TextStyle style_;
  std::string text_;
};

}  // namespace rngauge
