// Pages that need no network: all their styles, scripts and pictures are within them.
#pragma once

#include "report/document.hpp"
#include "report/records.hpp"

namespace rngauge {

/// At most 2 MB; a page that would be larger leaves out detail, and says so.

std::string to_html(const Document& document);

namespace html {

/// `body` is markup; the other arguments of all these are text.
std::string page(const std::string& title, std::string_view style, const std::string& body);

/// Text, marked up if it starts with a verdict.
std::string verdict_text(const std::string& text);

/// `pictures` is markup for a further cell after the first two, one for each row; or empty.
std::string table(const Cells& rows, const std::vector<std::string>& pictures = {});

std::string preformatted(const std::vector<std::string>& lines);

}  // namespace html
}  // namespace rngauge
