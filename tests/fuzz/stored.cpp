// Any text is a stored report or a battery, or is refused. A report that was read can be written.
#include <cstdlib>

#include "report/html/html.hpp"
#include "report/json.hpp"
#include "report/markdown.hpp"
#include "rngauge/error.hpp"
#include "runner/battery.hpp"
#include "text/words.hpp"

namespace {

using namespace rngauge;

void expect_printable(const std::string& text) {
  for (const std::string_view line : split_at(text, '\n')) {
    if (printable(line) != line) std::abort();
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
  const std::string text(data, data + size);
  if (!text.starts_with('{')) {
    parse_battery("fuzzed", text);
    return 0;
  }
  const Report report = parse_report(text);
  for (const std::string& page : {to_text(report), to_json(report), to_markdown(report),
                                  to_html(report), to_text(redacted(report))})
    expect_printable(page);
  return 0;
} catch (const Error&) {
  return 0;
}
