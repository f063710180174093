#include "text/words.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numeric>

namespace rngauge {
namespace {

/// The length of the printable UTF-8 character that `text` starts with, or 0.
size_t character_length(std::string_view text) {
  const auto byte = [&](size_t i) { return i < text.size() ? static_cast<u8>(text[i]) : u8{0}; };
  const u8 lead = byte(0);
  if (lead < 0x80) return lead >= 0x20 && lead != 0x7f ? 1 : 0;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  u32 code = lead & (0x7fU >> length);
  for (size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xc0) != 0x80) return 0;
    code = code << 6 | (byte(i) & 0x3fU);
  }
  const u32 least = length == 2 ? 0xa0 : length == 3 ? 0x800 : 0x10000;
  const bool is_character =
      code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) && code != 0xfffe && code != 0xffff;
  // These turn the direction of the text around them, or end its line.
  const bool is_steering = code == 0x61c || code == 0x200e || code == 0x200f ||
                           (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
  return code >= least && is_character && !is_steering ? length : 0;
}

size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j <= b.size(); ++j) {
      const size_t replace = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replace, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string with_commas(std::string digits) {
  for (size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, 1, ',');
  return digits;
}

std::string with_commas(u64 count) { return with_commas(std::to_string(count)); }

std::string count_of(u64 count, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

std::string amount(double count) {
  return count < 100 ? fmt::format("{:.3g}", count) : with_commas(fmt::format("{:.0f}", count));
}

std::string percent_text(double share, double other) {
  if (share > 0 && share < 1e-7) return fmt::format("{:.1e}%", 100 * share);
  const double gap = 100 * std::min(std::abs(share - other), share > 0 ? share : other);
  const int places =
      gap > 0 ? std::clamp(static_cast<int>(std::ceil(0.5 - std::log10(gap))), 1, 9) : 1;
  return fmt::format("{:.{}f}%", 100 * share, places);
}

std::string distinct_text(double number, double other) {
  const double ratio = std::abs(number) / std::max(std::abs(number - other), 1e-300);
  const double digits = std::isfinite(ratio) ? std::min(std::log10(ratio + 1), 12.0) : 0;
  if (std::abs(number) >= 1000 && std::abs(number) < 1e15 && std::abs(number - other) >= 100)
    return (number < 0 ? "-" : "") + amount(std::abs(number));
  return fmt::format("{:.{}g}", number, 3 + static_cast<int>(digits));
}

std::string short_count(u64 count) {
  if (count < 100'000 && (count == 0 || count % 1024 != 0)) return with_commas(count);
  auto scaled = static_cast<double>(count) / 1024;
  const char* unit = "KMGTPE";
  while (scaled >= 999.5) {
    scaled /= 1024;
    ++unit;
  }
  return fmt::format("{:.3g}{}", scaled, *unit);
}

std::string size_text(double bytes) {
  if (bytes < 1024) return fmt::format("{:.0f} B", bytes);
  const char* unit = "KMGTPE";
  for (bytes /= 1024; bytes >= 999.5 && unit[1] != 0; ++unit) bytes /= 1024;
  return fmt::format("{:.3g} {}iB", bytes, *unit);
}

std::string time_text(double seconds) {
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  if (seconds < 7200) return fmt::format("{:.0f} min", seconds / 60);
  if (seconds < 172800) return fmt::format("{:.1f} h", seconds / 3600);
  return fmt::format("{:.1f} days", seconds / 86400);
}

std::string sentence(std::string text) {
  if (text.size() > 1 && text[0] >= 'a' && text[0] <= 'z' && text[1] != '[') text[0] += 'A' - 'a';
  return text + ".";
}

std::string p_value_text(double log10_p) {
  if (log10_p >= -4) return fmt::format("{:.4g}", std::pow(10.0, log10_p));
  if (log10_p >= -99) return fmt::format("{:.1e}", std::pow(10.0, log10_p));
  return fmt::format("1e{:.0f}", std::ceil(log10_p));
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const size_t length = character_length(text);
    if (length == 0) result += fmt::format("\\x{:02x}", static_cast<u8>(text[0]));
    result += text.substr(0, length);
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return result;
}

std::string quote(std::string_view text) {
  constexpr size_t longest = 60;
  return fmt::format("'{}{}'", printable(text.substr(0, longest)),
                     text.size() > longest ? "…" : "");
}

std::string shell_word(std::string_view word) {
  constexpr std::string_view plain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:,";
  if (!word.empty() && word.find_first_not_of(plain) == std::string_view::npos) {
    return std::string(word);
  }
  if (word.empty()) return "''";
  std::string quoted;
  while (!word.empty()) {
    const bool is_printable = character_length(word) > 0;
    // A shell drops the newlines that end a command's output. The third character of IFS is one.
    if (word.front() == '\n') {
      quoted += R"("${IFS#??}")";
      word.remove_prefix(1);
      continue;
    }
    quoted += is_printable ? "'" : R"("$(printf ')";
    while (!word.empty() && word.front() != '\n' && (character_length(word) > 0) == is_printable) {
      const std::string_view character =
          word.substr(0, std::max<size_t>(character_length(word), 1));
      quoted += !is_printable      ? fmt::format("\\{:03o}", static_cast<u8>(word.front()))
                : character == "'" ? R"('\'')"
                                   : std::string(character);
      word.remove_prefix(character.size());
    }
    quoted += is_printable ? "'" : R"sh(')")sh";
  }
  return quoted;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string result;
  for (const std::string& part : parts) {
    if (&part != parts.data()) result += separator;
    result += part;
  }
  return result;
}

std::string list_text(const std::vector<std::string>& parts, size_t most) {
  if (parts.size() < 2) return join(parts, "");
  const bool is_cut = parts.size() > most + 1;
  const std::vector<std::string> shown(parts.begin(),
                                       is_cut ? parts.begin() + most : parts.end() - 1);
  return join(shown, ", ") + " and " +
         (is_cut ? with_commas(parts.size() - most) + " more" : parts.back());
}

std::vector<std::string_view> split_at(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (size_t start = 0, end = 0; start <= text.size(); start = end + 1) {
    end = std::min(text.find(separator, start), text.size());
    parts.push_back(trim(text.substr(start, end - start)));
  }
  return parts;
}

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

std::string suggestion(std::string_view name, const std::vector<std::string>& names,
                       std::string_view fallback) {
  const std::string wanted = lower_case(name.substr(0, 100));
  const std::string* nearest = nullptr;
  size_t least = std::max<size_t>(wanted.size() / 3, wanted.size() > 2 ? 2 : 0) + 1;
  for (const std::string& candidate : names) {
    size_t distance = edit_distance(wanted, lower_case(candidate));
    if (wanted.size() >= 3 && candidate.starts_with(wanted)) {
      distance = std::min<size_t>(distance, 2);
    }
    if (distance < least) {
      least = distance;
      nearest = &candidate;
    }
  }
  return nearest != nullptr ? fmt::format("did you mean {}?", quote(*nearest))
                            : std::string(fallback);
}

}  // namespace rngauge
