// Numbers as users write them: 2^31-1, 1e6, 0xff, 0.4*2^32, 1/3, 4GiB. All are read exactly.
// `what` names the option or parameter in the Error that a bad number throws.
#pragma once

#include <string_view>

#include "math/big.hpp"

namespace rngauge {

Rational parse_number(std::string_view text, std::string_view what);

/// Rounded to the nearest double.
double parse_real(std::string_view text, std::string_view what);

/// A whole number from `min` to `max`.
BigInt parse_integer(std::string_view text, std::string_view what, const BigInt& min,
                     const BigInt& max);

/// A positive time such as 90, 500ms, 60s, 5m or 2h, in seconds.
double parse_duration(std::string_view text, std::string_view what);

/// Powers of two and their neighbours as 2^k, 2^k-1; other numbers in decimal.
std::string number_text(const BigInt& value);

}  // namespace rngauge
