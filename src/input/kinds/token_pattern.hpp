// Works out from a sample which positions of a token are left to chance, and on what alphabets.
#pragma once

#include <memory>
#include <span>

#include "input/kinds/alphabets.hpp"
#include "input/kinds/shape.hpp"

namespace rngauge {

struct TokenPattern {
  /// A whole token: the character of each fixed position, and `free_mark` at the others.
  static constexpr char free_mark = 0;
  std::string fixed{};
  std::string alphabet{};
  std::vector<FreePosition> positions{};
  bool ignores_case = false;
  /// Set if tokens are numbers without their leading zeros, which go in at this column.
  std::optional<size_t> padded_at{};
  bool is_uuid = false;
  size_t prefix_length = 0;
  std::vector<std::string> assumptions{};

  [[nodiscard]] RecordShape shape() const;
};

/// `alphabet` is the user's, or empty. Throws Error if the tokens have no common form.
TokenPattern find_token_pattern(std::span<const std::string_view> tokens,
                                const std::string& alphabet);

/// Whether tokens are in order and run through the whole of their first character, as those of a
/// sorted list do and those of a clock or a counter do not.
bool is_sorted_list(std::span<const std::string_view> tokens, const TokenPattern& pattern);

/// For lines of hex digits that are read as bytes; null unless they are tokens as well.
std::shared_ptr<const RecordShape> shape_of_hex_lines(const std::vector<std::string>& lines,
                                                      bool has_own_lines);

}  // namespace rngauge
