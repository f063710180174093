// The reader of each kind of record. Each takes the input's table, with its columns picked.
#pragma once

#include "input/kinds/rows.hpp"
#include "input/kinds/token_pattern.hpp"

namespace rngauge {

/// A sample for a set of symbols, or for rows of very many items, may grow to this.
constexpr size_t largest_sample = pow2(24);

InputPointer read_symbols(Opening& input, const RowTable& table);
InputPointer read_tokens(Opening& input, const RowTable& table);

/// The order of a sorted list is not the generator's. Throws Error for one.
void refuse_sorted(const Words& tokens, const TokenPattern& pattern, const Opening& input);

/// Shuffles or draws.
InputPointer read_deals(Opening& input, const RowTable& table, RecordKind kind);

/// For an input that looks_like_tally.
Ambiguity doubt_of_tally(const Opening& input);

/// It picks its own columns.
InputPointer read_tally(Opening& input);

bool is_count_header(std::string_view name);

/// Whether a table that has been read whole is likely to be a tally, with no columns picked.
bool looks_like_tally(const RowTable& whole, const Declarations& declared);

/// Whether so many symbols would hardly have missed one of the set that they came from.
bool shows_whole_set(const std::map<std::string_view, u64>& counts);

/// Whether rows of different items are in an order that they all keep to.
bool are_sorted(const std::vector<Words>& rows);

/// What --alphabet lists: words with commas between them, or else characters.
std::vector<std::string> listed_symbols(const std::string& alphabet);

/// The first few rows, as a report shows them.
std::vector<std::string> first_rows(const std::vector<Words>& rows);

}  // namespace rngauge
