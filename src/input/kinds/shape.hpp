// What all the records of a source have in common. A record is a row of items, each by its number.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "math/integers.hpp"
#include "rngauge/source.hpp"

namespace rngauge {

constexpr size_t most_items_in_shuffle = 16384;
constexpr size_t most_items_in_draw = 1024;
constexpr u64 largest_draw_range = pow2(24);
constexpr size_t longest_token = 4096;
constexpr size_t most_symbols = 65536;

/// A position of a token that is left to chance. Its item is a character's place in `alphabet`.
struct FreePosition {
  size_t column = 0;  ///< from 0, in the whole token
  std::string alphabet{};
};

struct RecordShape {
  RecordKind kind = RecordKind::values;
  size_t size = 0;                   ///< how many different items there are
  std::vector<std::string> names{};  ///< of the items; none if they are numbers from `first_number`
  i64 first_number = 0;
  size_t width = 1;        ///< the items of one record
  bool is_ordered = true;  ///< if not, they are handed on in rising order
  bool are_cards = false;
  /// Orders that a deck may have had before it was shuffled. The first is that of the items.
  std::vector<std::vector<u32>> starting_orders{};
  std::string alphabet{};  ///< of most of a token's positions
  std::vector<FreePosition> positions{};
  std::vector<double> chances{};  ///< of a tally's values; none if they are equal
  bool has_own_lines = false;     ///< otherwise a record's line is its number
  std::vector<std::string> first_records{};

  /// The source gives `values` values for every `records` records.
  u64 values = 1;
  u64 records = 1;

  [[nodiscard]] std::string name_of(size_t item) const {
    return names.empty() ? std::to_string(first_number + static_cast<i64>(item)) : names[item];
  }

  /// How many choices each item leaves, given those before it, if their order counts.
  [[nodiscard]] std::vector<u32> choices() const;

  /// log2 of the number of different records.
  [[nodiscard]] double bits() const;
};

/// The entry of a map with the largest count; of equal ones, the last.
template <typename Counts>
auto most_common(const Counts& counts) {
  return std::max_element(counts.rbegin(), counts.rend(),
                          [](const auto& a, const auto& b) { return a.second < b.second; });
}

/// Throws Error, with the nearest name, for an unknown one.
RecordKind parse_kind(std::string_view name);

/// "value", "deal", "token".
std::string_view noun_of(RecordKind kind);

/// Between a source's values and the records that users count. Both round up.
u64 records_in(u64 values, const SourceInfo& source);
u64 values_in(u64 records, const SourceInfo& source);

/// Adds up to three cards whose rank the other suits have, since no deck is made without them.
std::vector<std::string> with_missing_cards(std::vector<std::string> names);

/// Sorts names as people do, and finds out whether they are playing cards. Sets `size`, `names`,
/// `are_cards` and `starting_orders`.
void name_items(RecordShape& shape, std::vector<std::string> names);

}  // namespace rngauge
