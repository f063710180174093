// Numbers and names as messages and reports show them.
#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "math/integers.hpp"

namespace rngauge {

/// "1234567" as "1,234,567".
std::string with_commas(std::string digits);
std::string with_commas(u64 count);

/// "1 value", "1,024 values".
std::string count_of(u64 count, std::string_view noun);

/// An expected count: three digits when small, whole and with commas when large.
std::string amount(double count);

/// These give enough digits to tell the number from `other`.
std::string percent_text(double share, double other);
std::string distinct_text(double number, double other);

/// 1,024 as "1K", 2^20 as "1M"; other counts to three digits.
std::string short_count(u64 count);

/// "512 MiB", "1.5 TiB".
std::string size_text(double bytes);

/// "40 s", "12 min", "3.5 h", "2.1 days".
std::string time_text(double seconds);

/// With a capital and a full stop, unless it starts with a formula.
std::string sentence(std::string text);

/// "0.1546", "3.2e-15", "1e-868".
std::string p_value_text(double log10_p);

/// Text from outside, with control and bidirectional characters and invalid UTF-8 written as \xNN.
std::string printable(std::string_view text);

/// The same in single quotes, and cut when it is long.
std::string quote(std::string_view text);

/// A word as any POSIX shell would need it. What is not printable is left to printf.
std::string shell_word(std::string_view word);

/// "a, b and c", or the first `most` and how many more there are.
std::string list_text(const std::vector<std::string>& parts, size_t most = 8);

/// The parts between the separators, without the white space around each.
std::vector<std::string_view> split_at(std::string_view text, char separator);

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

constexpr std::string_view decimal_digits = "0123456789";
constexpr std::string_view hex_digits = "0123456789abcdefABCDEF";

/// False for empty text.
inline bool is_made_of(std::string_view text, std::string_view alphabet) {
  return !text.empty() && text.find_first_not_of(alphabet) == std::string_view::npos;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator);

std::string_view trim(std::string_view text);

std::string lower_case(std::string_view text);

/// "did you mean 'x'?" for the nearest name if one is near, and otherwise `fallback`.
std::string suggestion(std::string_view name, const std::vector<std::string>& names,
                       std::string_view fallback);

}  // namespace rngauge
