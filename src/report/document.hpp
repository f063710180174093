// Prose with tables and figures, for a terminal, Markdown or a page.
#pragma once

#include <fmt/format.h>

#include "report/figure.hpp"

namespace rngauge {

struct TextStyle;

/// The first row is the head.
using Cells = std::vector<std::vector<std::string>>;

struct Document {
  struct Heading {
    std::string text;
  };
  struct Paragraph {
    std::string text;
  };
  /// Lines in a fixed width. With marks, a page highlights what stands in square brackets.
  struct Listing {
    std::vector<std::string> lines;
    bool has_marks = false;
  };
  /// Only a page shows it. It holds no text from outside.
  struct Widget {
    std::string markup;
  };
  using Block = std::variant<Heading, Paragraph, Listing, Cells, Figure, Widget>;

  std::string title;
  std::vector<Block> blocks{};

  void add(Block block) { blocks.push_back(std::move(block)); }
  void heading(std::string text) { add(Heading{std::move(text)}); }
  void table(Cells rows) { add(std::move(rows)); }

  template <typename... Args>
  void say(fmt::format_string<Args...> text, Args&&... args) {
    add(Paragraph{fmt::format(text, std::forward<Args>(args)...)});
  }
};

std::string to_text(const Document& document, const TextStyle& style);
std::string to_markdown(const Document& document);

}  // namespace rngauge
