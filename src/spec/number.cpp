#include "spec/number.hpp"

#include <array>
#include <charconv>
#include <optional>
#include <string>
#include <utility>

#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr int most_bits = 4096;
constexpr size_t longest_number = 200;

BigInt power(const BigInt& base, u64 exponent) {
  BigInt result;
  mpz_pow_ui(result.get_mpz_t(), base.get_mpz_t(), exponent);
  return result;
}

/// "1024" and "2^20" without fractions, which would take a twentieth of a short run for a battery.
std::optional<u64> plain_integer(std::string_view text) {
  const bool is_power = text.starts_with("2^");
  text.remove_prefix(is_power ? 2 : 0);
  u64 number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || text.size() > 20 ||
      (is_power && number > 63))
    return std::nullopt;
  return is_power ? pow2(static_cast<int>(number)) : number;
}

// sum     = [sign] product {sign product}
// product = factor {("*" | "/") factor}
// factor  = literal ["^" exponent] [unit]
class NumberParser {
 public:
  NumberParser(std::string_view text, std::string_view what) : text_(text), what_(what) {
    rest_ = trim(text);
  }

  Rational parse() {
    if (text_.size() > longest_number) fail();
    Rational sum = 0;
    do {
      const int sign = take_sign();
      sum += sign * product();
    } while (rest_.starts_with('+') || rest_.starts_with('-'));
    if (!rest_.empty()) fail();
    return sum;
  }

 private:
  [[noreturn]] void fail() const {
    refuse("{}: {} is not a number; write one like 1000, 0.5, 1e6, 2^31-1, 0xff or 4GiB", what_,
           quote(text_));
  }

  bool take(std::string_view token) {
    if (!rest_.starts_with(token)) return false;
    rest_ = trim(rest_.substr(token.size()));
    return true;
  }

  int take_sign() {
    if (take("-")) return -1;
    take("+");
    return 1;
  }

  std::string take_digits(std::string_view alphabet = "0123456789") {
    const std::string_view digits = rest_.substr(0, rest_.find_first_not_of(alphabet));
    rest_.remove_prefix(digits.size());
    return std::string(digits);
  }

  BigInt integer(const std::string& digits, int base) const {
    if (digits.empty()) fail();
    return BigInt(digits, base);
  }

  /// Reads an exponent, and raises `base` to it.
  Rational raise(const Rational& base) {
    const int sign = take_sign();
    const BigInt exponent = integer(take_digits(), 10);
    if (exponent * std::max(bit_length(base.get_num()), bit_length(base.get_den())) > most_bits) {
      refuse("{}: the exponent in {} is too large", what_, quote(text_));
    }
    const Rational result(power(base.get_num(), exponent.get_ui()),
                          power(base.get_den(), exponent.get_ui()));
    if (sign < 0 && result == 0) fail();
    return sign < 0 ? Rational(1 / result) : result;
  }

  Rational literal() {
    if (take("0x") || take("0X")) return {integer(take_digits("0123456789abcdefABCDEF"), 16)};
    const std::string whole = take_digits();
    const std::string fraction = take(".") ? take_digits() : "";
    Rational value = Rational(integer(whole + fraction, 10)) / power(10, fraction.size());
    if (take("e") || take("E")) value *= raise(10);
    return value;
  }

  BigInt unit() {
    constexpr std::string_view prefixes = "KMGTP";
    for (size_t i = 0; i < prefixes.size(); ++i) {
      if (!take(prefixes.substr(i, 1)) && (i != 0 || !take("k"))) continue;
      if (take("B")) return power(1000, i + 1);
      take("iB");
      return power(1024, i + 1);
    }
    take("B");
    return 1;
  }

  Rational factor() {
    Rational value = literal();
    rest_ = trim(rest_);
    if (take("^")) value = raise(value);
    rest_ = trim(rest_);
    return value * unit();
  }

  Rational product() {
    Rational value = factor();
    for (;;) {
      if (take("*")) {
        value *= factor();
      } else if (take("/")) {
        const Rational divisor = factor();
        if (divisor == 0) fail();
        value /= divisor;
      } else {
        return value;
      }
    }
  }

  std::string_view text_;
  std::string_view what_;
  std::string_view rest_;
};

}  // namespace

Rational parse_number(std::string_view text, std::string_view what) {
  Rational value = NumberParser(text, what).parse();
  if (abs(value) > big_pow2(1000)) refuse("{}: {} is too large", what, quote(text));
  return value;
}

double parse_real(std::string_view text, std::string_view what) {
  return static_cast<double>(to_long_double(parse_number(text, what)));
}

BigInt parse_integer(std::string_view text, std::string_view what, const BigInt& min,
                     const BigInt& max) {
  if (const std::optional<u64> plain = plain_integer(text)) {
    if (BigInt value(*plain); value >= min && value <= max) return value;
  }
  const Rational value = parse_number(text, what);
  if (value.get_den() != 1 || value < min || value > max) {
    refuse("{} must be a whole number from {} to {}, not {}", what, number_text(min),
           number_text(max), quote(text));
  }
  return value.get_num();
}

double parse_duration(std::string_view text, std::string_view what) {
  constexpr std::array<std::pair<std::string_view, double>, 7> units{
      {{"ms", 1e-3}, {"s", 1}, {"min", 60}, {"m", 60}, {"h", 3600}, {"d", 86400}, {"", 1}}};
  double seconds = 0;
  for (const auto& [unit, length] : units) {
    if (!text.ends_with(unit)) continue;
    try {
      seconds = parse_number(text.substr(0, text.size() - unit.size()), what).get_d() * length;
    } catch (const Error&) {
      seconds = 0;  // Refused below, with examples of times.
    }
    break;
  }
  if (seconds <= 0 || seconds > 1e9) {
    refuse("{}: {} is not a time; write one like 500ms, 60s, 5m or 2h", what, quote(text));
  }
  return seconds;
}

std::string number_text(const BigInt& value) {
  if (value < 0) return is_power_of_two(-value) ? "-" + number_text(-value) : value.get_str();
  if (value >= 100'000) {
    if (is_power_of_two(value)) return fmt::format("2^{}", bit_length(value) - 1);
    if (is_power_of_two(value + 1)) return fmt::format("2^{}-1", bit_length(value));
    if (is_power_of_two(value + 2)) return fmt::format("2^{}-2", bit_length(value));
  }
  return value.get_str();
}

}  // namespace rngauge
