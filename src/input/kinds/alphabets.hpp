// The alphabets of tokens, and sets of their characters.
#pragma once

#include <array>
#include <bitset>
#include <string>
#include <string_view>

namespace rngauge {

using Characters = std::bitset<256>;

struct NamedAlphabet {
  std::string_view name;
  std::string_view spans;
};

/// The smaller first, each in the order of its digits.
inline constexpr auto named_alphabets = std::to_array<NamedAlphabet>({
    {"binary", "01"},
    {"digits", "0-9"},
    {"hex", "0-9a-f"},
    {"upper-hex", "0-9A-F"},
    {"lower", "a-z"},
    {"upper", "A-Z"},
    {"base32", "A-Z2-7"},
    {"lower-base32", "a-z2-7"},
    {"crockford", "0-9A-HJKMNP-TV-Z"},
    {"lower-crockford", "0-9a-hjkmnp-tv-z"},
    {"base32hex", "0-9A-V"},
    {"lower-base32hex", "0-9a-v"},
    {"base36", "0-9a-z"},
    {"upper-base36", "0-9A-Z"},
    {"letters", "A-Za-z"},
    {"base58", "1-9A-HJ-NP-Za-km-z"},
    {"base62", "0-9A-Za-z"},
    {"base64", "A-Za-z0-9+/"},
    {"base64url", "A-Za-z0-9-_"},
    {"crypt64", "./0-9A-Za-z"},
    {"ascii", "!-~"},
});

/// "a-d0" as "abcd0".
std::string spelt_out(std::string_view spans);

Characters set_of(std::string_view characters);

/// Those of the characters that are in the set, in their order.
std::string within(std::string characters, const Characters& set);

bool holds(std::string_view alphabet, const Characters& set);

/// The characters that a name such as "base62" stands for, or else the characters given, in which
/// a-f is a span. Throws Error.
std::string token_alphabet(std::string_view text);

}  // namespace rngauge
