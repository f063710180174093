#include "text/base64.hpp"

#include <array>

namespace rngauge {

std::string to_base64(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size() / 3 * 4 + 4);
  unsigned waiting = 0;
  int bits = 0;
  for (const char byte : bytes) {
    waiting = waiting << 8 | static_cast<unsigned char>(byte);
    for (bits += 8; bits >= 6; bits -= 6) text += base64_digits[waiting >> (bits - 6) & 63];
  }
  if (bits > 0) text += base64_digits[waiting << (6 - bits) & 63];
  while (text.size() % 4 != 0) text += '=';
  return text;
}

std::optional<std::string> from_base64(std::string_view text) {
  std::array<unsigned, 256> values{};
  values.fill(64);
  for (unsigned i = 0; i < 64; ++i) values[static_cast<unsigned char>(base64_digits[i])] = i;
  while (text.ends_with('=')) text.remove_suffix(1);
  std::string bytes;
  bytes.reserve(text.size() / 4 * 3 + 2);
  unsigned waiting = 0;
  int bits = 0;
  for (const char digit : text) {
    const unsigned value = values[static_cast<unsigned char>(digit)];
    if (value == 64) return std::nullopt;
    waiting = waiting << 6 | value;
    if ((bits += 6) >= 8) bytes += static_cast<char>(waiting >> (bits -= 8));
  }
  return bytes;
}

}  // namespace rngauge
