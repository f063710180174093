// The signs by which a sample shows its kind of record.
#pragma once

#include "input/kinds/rows.hpp"

namespace rngauge {

/// Independent values have a form that is taken for another kind less often than this.
constexpr double log_beyond_luck = -16;

Words all_words(const std::vector<Words>& rows);

bool has_repeat(Words row);

/// Whether nearly all rows order the same items.
bool are_shuffles(const std::vector<Words>& rows);

/// Whether the rows hold no item twice, or are sorted, beyond what luck explains.
bool are_draws(const std::vector<Words>& rows);

/// Whether they are strings of about one length, and no words of a small set.
bool are_tokens(const Words& words);

/// Whether the cells are runs of a few letters, each of which is a symbol, as in HTTH.
bool are_runs_of_symbols(const RowTable& table, bool is_declared);

/// Whether the first column's words never stand in a later one, as in "Ace of Spades".
bool are_columns_unlike(const std::vector<Words>& rows);

/// Whether the words are numbers with one unit, as in 12ms, which are no symbols.
bool have_unit(const std::map<std::string_view, u64>& counts);

/// Whether the rows differ and all hold the same items, some of them twice, as with two jokers.
bool are_shuffles_with_twins(const std::vector<Words>& rows);

/// If each run of as many words as there are different ones holds them all, that number; or 0.
size_t length_of_runs_without_repeat(const Words& words);

/// How many leading numbers of a row are sorted, if only one or two after them are not; or 0.
size_t sorted_part_before_bonus(const std::vector<Words>& rows);

/// Whether a column of words has no plain order, as labels have that are grouped or take turns.
bool is_unordered(const Words& cells);

}  // namespace rngauge
