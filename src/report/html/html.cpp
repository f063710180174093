#include "report/html/html.hpp"

#include "report/formats.hpp"
#include "report/page.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr std::string_view styles =
#include "page.css.inc"
    ;
constexpr std::string_view script =
#include "page.js.inc"
    ;

struct BlockWriter {
  std::string operator()(const Document::Heading& heading) const {
    return "<h2>" + markup_text(heading.text) + "</h2>\n";
  }
  std::string operator()(const Document::Paragraph& paragraph) const {
    return "<p>" + markup_text(paragraph.text) + "</p>\n";
  }
  std::string operator()(const Cells& rows) const { return html::table(rows); }
  std::string operator()(const Figure& figure) const { return to_html(figure); }
  std::string operator()(const Document::Widget& widget) const { return widget.markup; }
  std::string operator()(const Document::Listing& listing) const {
    std::string markup;
    for (const char c : html::preformatted(listing.lines)) {
      markup += listing.has_marks && c == '['   ? "<mark>"
                : listing.has_marks && c == ']' ? "</mark>"
                                                : std::string(1, c);
    }
    return markup;
  }
};

}  // namespace

std::string html::page(const std::string& title, std::string_view style, const std::string& body) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{}</title>
<link rel="icon" href="data:,">
<style>
{}</style>
</head>
<body class="{}">
{}<script>
{}</script>
</body>
</html>
)",
                     markup_text(title), styles, style, body, script);
}

std::string html::verdict_text(const std::string& text) {
  const std::string word = lower_case(text.substr(0, text.find(' ')));
  const std::string style = word == "known" || word == "incomplete" ? "note" : word;
  const bool is_verdict =
      (style == "pass" || style == "fail" || style == "note") && text.size() < 16;
  return is_verdict ? fmt::format(R"(<b class="{}">{}</b>)", style, markup_text(text))
                    : markup_text(text);
}

std::string html::table(const Cells& rows, const std::vector<std::string>& pictures) {
  std::vector<bool> is_number;
  for (size_t i = 0; i < rows.front().size(); ++i)
    is_number.push_back(is_column_of_numbers(rows, i));
  std::string markup = R"(<div class="scroll" tabindex="0"><table><thead>)";
  for (size_t row = 0; row < rows.size(); ++row) {
    const std::string_view tag = row == 0 ? "th" : "td";
    markup += "<tr>";
    for (size_t i = 0; i < rows[row].size(); ++i) {
      markup += fmt::format("<{0}{1}>{2}</{0}>", tag, is_number[i] ? R"( class="number")" : "",
                            row == 0 ? markup_text(rows[row][i]) : verdict_text(rows[row][i]));
      if (i == 1 && !pictures.empty()) markup += fmt::format("<{0}>{1}</{0}>", tag, pictures[row]);
    }
    markup += row == 0 ? "</tr></thead><tbody>\n" : "</tr>\n";
  }
  return markup + "</tbody></table></div>\n";
}

std::string html::preformatted(const std::vector<std::string>& lines) {
  std::string markup;
  for (const std::string& line : lines) markup += markup_text(line) + "\n";
  return lines.empty() ? "" : R"(<pre tabindex="0">)" + markup + "</pre>\n";
}

std::string to_html(const Document& document) {
  std::string body = "<h1>" + markup_text(document.title) + "</h1>\n";
  for (const Document::Block& block : document.blocks) body += std::visit(BlockWriter(), block);
  return html::page(document.title, "lesson", body);
}

}  // namespace rngauge
