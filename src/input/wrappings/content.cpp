#include "input/wrappings/content.hpp"

#include "text/words.hpp"

namespace rngauge {

bool is_text(std::string_view start) {
  const size_t printable = std::count_if(start.begin(), start.end(), [](char c) {
    return (c >= ' ' && c <= '~') || (c >= '\t' && c <= '\r');
  });
  const size_t high =
      std::count_if(start.begin(), start.end(), [](char c) { return static_cast<u8>(c) >= 0x80; });
  size_t control = start.size() - printable - high;
  for (size_t at = 0; (at = start.find("\x1b[", at)) != std::string_view::npos; ++at) --control;
  // Valid UTF-8 grows by no more than the escapes of its line ends and of a last, torn character.
  const size_t spaces =
      std::count_if(start.begin(), start.end(), [](char c) { return c >= '\t' && c <= '\r'; });
  if (high >= 32 && control == 0 &&
      rngauge::printable(start).size() <= start.size() + 3 * (spaces + 3))
    return true;
  if (high > 0 && are_reals<double>(start, false, 10)) return false;
  return 100 * control <= start.size() + 50 &&
         (10 * printable >= 7 * start.size() ||
          (control == 0 && start.size() >= 200 && 4 * printable >= start.size()));
}

bool is_numeric_text(std::string_view start) {
  const size_t digits =
      std::count_if(start.begin(), start.end(), [](char c) { return c >= '0' && c <= '9'; });
  return start.size() >= 16 && is_text(start) && 4 * digits >= start.size() &&
         start.find_first_not_of(start[0]) != std::string_view::npos;
}

std::optional<bool> utf16_order(std::string_view start) {
  std::array<std::string, 2> halves;
  for (size_t i = 0; i < start.size(); ++i) halves[i % 2] += start[i];
  for (const bool is_big_endian : {false, true}) {
    const std::string& high = halves[is_big_endian ? 0 : 1];
    const bool has_mark = start.starts_with(is_big_endian ? "\xfe\xff" : "\xff\xfe");
    const size_t zeros = std::count(high.begin(), high.end(), '\0');
    if (has_mark
            ? 2 * (zeros + 1) >= high.size()
            : 10 * zeros >= 9 * high.size() && is_numeric_text(halves[is_big_endian ? 1 : 0])) {
      return is_big_endian;
    }
  }
  return std::nullopt;
}

}  // namespace rngauge
