// What the first bytes of an input look like.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <optional>
#include <string_view>

namespace rngauge {

/// Whether the bytes make reals of an everyday size. Random words almost never do.
template <typename Real>
bool are_reals(std::string_view start, bool is_big_endian, double largest) {
  const size_t count = start.size() / sizeof(Real);
  size_t everyday = 0;
  for (size_t i = 0; i < count; ++i) {
    std::array<char, sizeof(Real)> bytes{};
    start.copy(bytes.data(), bytes.size(), i * sizeof(Real));
    if (is_big_endian != (std::endian::native == std::endian::big)) {
      std::reverse(bytes.begin(), bytes.end());
    }
    const double size = std::abs(std::bit_cast<Real>(bytes));
    everyday += size > 1e-6 && size <= largest ? 1 : 0;
  }
  return count >= 16 && 20 * everyday >= 19 * count;
}

/// Mostly printable ASCII or UTF-8, with room for a title in a code page and a little line noise.
bool is_text(std::string_view start);

bool is_numeric_text(std::string_view start);

/// For UTF-16, whether it is big-endian.
std::optional<bool> utf16_order(std::string_view start);

inline bool is_wav(std::string_view start) {
  return start.size() >= 12 && (start.starts_with("RIFF") || start.starts_with("RF64")) &&
         start.substr(8, 4) == "WAVE";
}

}  // namespace rngauge
