#include "input/numeral.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "text/words.hpp"

namespace rngauge {
namespace {

/// Full-width forms, the typographic minus and no-break spaces as ASCII.
std::string fold_to_ascii(std::string_view cell) {
  constexpr std::array<std::pair<std::string_view, char>, 4> forms{
      {{"−", '-'}, {"\xc2\xa0", ' '}, {"\xe2\x80\xaf", ' '}, {"\xa0", ' '}}};
  std::string ascii;
  while (!cell.empty()) {
    const auto* form = static_cast<u8>(cell[0]) < 0x80
                           ? forms.end()
                           : std::find_if(forms.begin(), forms.end(), [&](const auto& each) {
                               return cell.starts_with(each.first);
                             });
    const bool is_full_width = cell.size() >= 3 && cell.starts_with("\xef\xbc");
    ascii += form != forms.end() ? form->second
             : is_full_width     ? static_cast<char>(cell[2] - 0x60)
                                 : cell[0];
    cell.remove_prefix(form != forms.end() ? form->first.size() : is_full_width ? 3 : 1);
  }
  return ascii;
}

/// The cell in the notation of C: a point, no grouping, no plus.
std::string normalise(std::string_view written, const Notation& notation) {
  const std::string ascii = fold_to_ascii(written);
  std::string_view cell = ascii;
  std::string plain;
  if (cell.starts_with('\'')) cell.remove_prefix(1);  // how a spreadsheet marks a number as text
  if (cell.starts_with('+') && !cell.starts_with("+-")) cell.remove_prefix(1);
  for (size_t i = 0; i < cell.size(); ++i) {
    if (notation.grouping != 0 && cell[i] == notation.grouping && i > 0 && is_digit(cell[i - 1])) {
      const std::string_view rest = cell.substr(i + 1);
      if (std::min(rest.find_first_not_of("0123456789"), rest.size()) == 3) continue;
    }
    // Fortran writes the exponent of a double with a D.
    plain += cell[i] == notation.point ? '.' : cell[i] == 'D' || cell[i] == 'd' ? 'e' : cell[i];
  }
  return plain;
}

template <typename Number, typename... Base>
std::optional<Number> read_whole_cell(std::string_view cell, Base... base) {
  Number value{};
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value, base...);
  return error == std::errc() && end == cell.data() + cell.size() ? std::optional(value)
                                                                  : std::nullopt;
}

/// A number in C's notation, taken apart: its digits from the first that is not 0, times
/// 10^exponent.
struct Digits {
  std::string digits;
  i64 exponent = 0;
};

Digits take_apart(std::string_view plain) {
  Digits number;
  if (const size_t e = plain.find_first_of("eE"); e != std::string_view::npos) {
    number.exponent =
        read_whole_cell<int>(plain.substr(e + (plain[e + 1] == '+' ? 2 : 1))).value_or(0);
    plain = plain.substr(0, e);
  }
  if (const size_t point = plain.find('.'); point != std::string_view::npos) {
    number.exponent -= static_cast<i64>(plain.size() - point - 1);
  }
  for (const char c : plain) {
    if (is_digit(c) && (c != '0' || !number.digits.empty())) number.digits += c;
  }
  return number;
}

}  // namespace

std::optional<i128> read_integer(std::string_view cell, const Notation& notation) {
  if (notation.is_binary) {
    return read_whole_cell<u64>(cell.substr(cell.starts_with("0b") ? 2 : 0), 2);
  }
  if (!notation.is_hex) {
    if (const auto value = read_whole_cell<u64>(cell)) return *value;
    if (const auto value = read_whole_cell<i64>(cell)) return *value;
  }
  const bool has_prefix = cell.starts_with("0x") || cell.starts_with("0X");
  if (has_prefix || notation.is_hex) {
    return read_whole_cell<u64>(cell.substr(has_prefix ? 2 : 0), 16);
  }

  if (!read_real(cell, notation)) return std::nullopt;
  const std::string plain = normalise(cell, notation);
  auto [digits, exponent] = take_apart(plain);
  if (digits.empty()) return 0;
  for (; exponent < 0 && digits.back() == '0'; ++exponent) digits.pop_back();
  if (exponent < 0 || digits.size() + exponent > 30) return std::nullopt;
  i128 value = 0;
  for (const char digit : digits.append(exponent, '0')) value = value * 10 + (digit - '0');
  return plain.starts_with('-') ? -value : value;
}

std::optional<double> read_real(std::string_view cell, const Notation& notation) {
  std::optional<double> value;
  if (notation.grouping != '.') value = read_whole_cell<double>(cell);
  if (!value) value = read_whole_cell<double>(normalise(cell, notation));
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<StoredReal> read_printed_real(std::string_view cell, const Notation& notation) {
  const std::optional<double> value = read_real(cell, notation);
  if (!value) return std::nullopt;
  const auto [digits, exponent] = take_apart(normalise(cell, notation));
  return StoredReal{.value = *value,
                    .decimals = static_cast<int>(std::clamp<i64>(-exponent, 0, 400)),
                    .digits = static_cast<int>(digits.size())};
}

bool is_failed_number(std::string_view cell) {
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  constexpr std::array<std::string_view, 15> words{
      "nan",  "inf",   "infinity", "na",      "<na>",  "n/a",    "null",    "none",
      "#n/a", "#num!", "#value!",  "#div/0!", "#ref!", "#name?", "nan(ind)"};
  return cell.size() <= 8 && std::find(words.begin(), words.end(), lower_case(cell)) != words.end();
}

}  // namespace rngauge
