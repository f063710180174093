#include "input/format.hpp"

#include <array>

#include "spec/spec.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {

Format parse_format(std::string_view name) {
  using enum Format::Kind;
  constexpr std::array<std::pair<std::string_view, Format>, 14> formats{
      {{"u8", {word, 1}},
       {"u16", {word, 2}},
       {"u32", {word, 4}},
       {"u64", {word, 8}},
       {"f32", {real, 4}},
       {"f64", {real, 8}},
       {"npy", {npy}},
       {"packed", {packed}},
       {"text", {text}},
       {"csv", {text}},
       {"hex", {hex}},
       {"bits", {bits}},
       {"digits", {digits}},
       {"dieharder", {dieharder}}}};
  std::vector<std::string> names;
  for (auto [known, format] : formats) {
    names.emplace_back(known);
    format.is_big_endian = format.bytes > 0 && same_name(name, names.back() + "be");
    if (same_name(name, known) || format.is_big_endian ||
        (format.bytes > 0 && same_name(name, names.back() + "le"))) {
      return format;
    }
  }
  const std::string near = suggestion(name, names, "");
  refuse("there is no format {}; {}{}the formats are {}", quote(name), near,
         near.empty() ? "" : " ", format_names());
}

std::string Format::name() const {
  if (kind == Kind::packed) return "packed";
  return fmt::format("{}{}{}", kind == Kind::real ? 'f' : 'u', 8 * bytes,
                     is_big_endian ? "be" : "");
}

std::string format_names() {
  return "u8 u16 u32 u64 f32 f64 (little-endian; u32be and so on), text, hex, bits, packed, "
         "digits, npy, dieharder";
}

}  // namespace rngauge
