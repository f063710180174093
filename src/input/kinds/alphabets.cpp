#include "input/kinds/alphabets.hpp"

#include "spec/spec.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {

std::string spelt_out(std::string_view spans) {
  std::string characters;
  for (size_t i = 0; i < spans.size(); ++i) {
    const auto sort_of = [](char c) { return is_digit(c) ? 1 : is_letter(c) ? 2 + (c & 0x20) : 0; };
    const bool is_span = i + 2 < spans.size() && spans[i + 1] == '-' && spans[i] < spans[i + 2] &&
                         sort_of(spans[i]) == sort_of(spans[i + 2]) &&
                         (sort_of(spans[i]) != 0 || spans.size() == 3);
    for (int c = static_cast<u8>(spans[i]); c <= static_cast<u8>(spans[is_span ? i + 2 : i]); ++c)
      characters += static_cast<char>(c);
    i += is_span ? 2 : 0;
  }
  return characters;
}

Characters set_of(std::string_view characters) {
  Characters set;
  for (const char c : characters) set.set(static_cast<u8>(c));
  return set;
}

std::string within(std::string characters, const Characters& set) {
  std::erase_if(characters, [&](char c) { return !set[static_cast<u8>(c)]; });
  return characters;
}

bool holds(std::string_view alphabet, const Characters& set) {
  return (set & ~set_of(alphabet)).none();
}

std::string token_alphabet(std::string_view text) {
  for (const auto& [name, spans] : named_alphabets) {
    if (same_name(name, text)) return spelt_out(spans);
  }
  std::string characters = spelt_out(text);
  if (characters.size() < 2 || set_of(characters).count() < characters.size() ||
      !holds(spelt_out("!-~"), set_of(characters))) {
    refuse(
        "{} is no alphabet for tokens; name one such as base62, or give two characters of ASCII or "
        "more, each once, as in a-z2-7",
        quote(text));
  }
  return characters;
}

}  // namespace rngauge
