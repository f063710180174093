#include "report/document.hpp"

#include "report/markdown.hpp"
#include "report/page.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

struct TextWriter {
  Page& page;
  size_t width;

  void operator()(const Document::Heading& heading) const {
    page.line(heading.text);
    page.line(std::string(display_width(heading.text), '-'));
  }
  void operator()(const Document::Paragraph& paragraph) const {
    page.paragraph("", 0, printable(paragraph.text));
    page.line();
  }
  void operator()(const Document::Listing& listing) const {
    for (const std::string& line : listing.lines) page.line("  " + printable(line));
    page.line();
  }
  void operator()(const Cells& rows) const {
    page.table(rows, 2);
    page.line();
  }
  void operator()(const Figure& figure) const {
    const std::vector<std::string> lines = to_lines(figure, width);
    if (lines.empty()) return;
    for (const std::string& line : lines) page.line(line);
    page.paragraph("", 2, printable(figure.title + ". " + figure.caption));
    page.line();
  }
  void operator()(const Document::Widget& /*widget*/) const {}
};

struct MarkdownWriter {
  std::string operator()(const Document::Heading& heading) const {
    return "\n## " + markdown::escaped(heading.text) + "\n";
  }
  std::string operator()(const Document::Paragraph& paragraph) const {
    return "\n" + markdown::escaped(paragraph.text) + "\n";
  }
  std::string operator()(const Document::Listing& listing) const {
    return markdown::code_block(listing.lines);
  }
  std::string operator()(const Cells& rows) const { return "\n" + markdown::table(rows); }
  std::string operator()(const Figure& figure) const {
    const std::string picture = markdown::code_block(to_lines(figure, 80));
    return picture.empty()
               ? ""
               : picture + "\n" + markdown::escaped(figure.title + ". " + figure.caption) + "\n";
  }
  std::string operator()(const Document::Widget& /*widget*/) const { return ""; }
};

}  // namespace

std::string to_text(const Document& document, const TextStyle& style) {
  Page page(style);
  page.line(printable(document.title));
  page.line();
  for (const Document::Block& block : document.blocks)
    std::visit(TextWriter{page, style.width}, block);
  return page.text().substr(0, page.text().size() - 1);
}

std::string to_markdown(const Document& document) {
  std::string text = "# " + markdown::escaped(document.title) + "\n";
  for (const Document::Block& block : document.blocks) text += std::visit(MarkdownWriter(), block);
  return text;
}

}  // namespace rngauge
