#include "input/kinds/signs.hpp"

#include <cmath>
#include <set>

#include "input/kinds/readers.hpp"
#include "input/numeral.hpp"
#include "input/wrappings/fields.hpp"
#include "math/tails.hpp"
#include "text/words.hpp"

namespace rngauge {

Words all_words(const std::vector<Words>& rows) {
  Words words;
  for (const Words& row : rows) words.insert(words.end(), row.begin(), row.end());
  return words;
}

bool has_repeat(Words row) {
  std::sort(row.begin(), row.end());
  return std::adjacent_find(row.begin(), row.end()) != row.end();
}

bool are_shuffles(const std::vector<Words>& rows) {
  if (rows.size() < 2 || rows.back().size() < 2) return false;
  const size_t count = std::min<size_t>(rows.size(), 200);
  std::map<Words, size_t> by_items;
  for (size_t i = 0; i < count && 10 * by_items.size() <= count + 10; ++i) {
    Words items = rows[i];
    std::sort(items.begin(), items.end());
    ++by_items[items];
  }
  const auto& [items, alike] = *most_common(by_items);
  const auto size = static_cast<double>(items.size());
  return !has_repeat(items) && 10 * alike >= 9 * count &&
         static_cast<double>(alike) * (log_gamma(size + 1) - size * std::log(size)) <
             log_beyond_luck;
}

bool are_draws(const std::vector<Words>& rows) {
  const size_t width = rows[0].size();
  if (width < 2 || width > most_items_in_draw || rows.size() < 3 ||
      std::any_of(rows.begin(), rows.end() - 1,
                  [&](const Words& row) { return row.size() != width || has_repeat(row); }))
    return false;
  const auto count = static_cast<double>(rows.size() - 1);
  const double pairs = count * static_cast<double>(width * (width - 1)) / 2;
  if (!are_numbers(rows[0])) {
    const auto first_or_last = [&](bool is_first) {
      std::set<std::string_view> words;
      for (const Words& row : rows)
        words.insert(row[is_first ? 0 : std::min<size_t>(1, row.size() - 1)]);
      return words;
    };
    const std::set<std::string_view> firsts = first_or_last(true);
    const std::set<std::string_view> seconds = first_or_last(false);
    const std::map<std::string_view, u64> counts = count_words(rows);
    return std::any_of(firsts.begin(), firsts.end(),
                       [&](std::string_view word) { return seconds.contains(word); }) &&
           shows_whole_set(counts) && -pairs / static_cast<double>(counts.size()) < log_beyond_luck;
  }
  // The columns of a draw overlap, unlike those of different quantities.
  std::vector<std::pair<i128, i128>> spans(width, {i128{1} << 100, -(i128{1} << 100)});
  for (const Words& row : rows) {
    for (size_t i = 0; i < std::min(width, row.size()); ++i) {
      const std::optional<i128> number =
          is_made_of(row[i], decimal_digits) ? read_integer(row[i], {}) : std::nullopt;
      if (!number || *number >= largest_draw_range) return false;
      spans[i] = {std::min(spans[i].first, *number), std::max(spans[i].second, *number)};
    }
  }
  i128 least = spans[0].first;
  i128 most = spans[0].second;
  for (size_t i = 1; i < width; ++i) {
    if (std::min(spans[i].second, spans[i - 1].second) <=
        std::max(spans[i].first, spans[i - 1].first))
      return false;
    const auto [narrow, wide] =
        std::minmax({spans[i].second - spans[i].first, spans[i - 1].second - spans[i - 1].first});
    if (rows.size() >= 20 && wide > 16 * narrow) return false;
    least = std::min(least, spans[i].first);
    most = std::max(most, spans[i].second);
  }
  // Values that are sorted all the way through are no draws.
  if (is_counting(all_words(rows))) return false;
  return -pairs / static_cast<double>(most - least + 1) < log_beyond_luck ||
         (are_sorted(rows) &&
          -0.8 * count * log_gamma(static_cast<double>(width) + 1) < 2 * log_beyond_luck);
}

bool are_tokens(const Words& words) {
  std::map<size_t, size_t> lengths;
  for (const std::string_view word : words) ++lengths[word.size()];
  const size_t usual = most_common(lengths)->first;
  const size_t different = std::set(words.begin(), words.end()).size();
  const auto is_ascii = [](std::string_view word) {
    return std::all_of(word.begin(), word.end(), [](char c) { return c > ' ' && c <= '~'; });
  };
  if (words.size() < 2 ||
      10 * static_cast<size_t>(std::count_if(words.begin(), words.end(), is_ascii)) <
          9 * words.size())
    return false;
  const bool has_digits = std::any_of(words.begin(), words.end(), [](std::string_view word) {
    return std::any_of(word.begin(), word.end(), is_digit);
  });
  if (10 * lengths[usual] < 9 * (words.size() - 1))
    return usual >= 8 && has_digits && 2 * different > words.size();
  return usual >= 16 || (usual >= 8 && has_digits) || (usual >= 6 && different > 128) ||
         (usual >= 4 && words.size() >= 20 && 10 * different > 9 * words.size());
}

bool are_runs_of_symbols(const RowTable& table, bool is_declared) {
  RowTable letters = table;
  letters.cells.resize(std::min<size_t>(letters.cells.size(), 200));
  const std::vector<Words> rows = letters.rows();
  const Words words = all_words(rows);
  letters.layout.parts = RowLayout::Parts::characters;
  const std::map<std::string_view, u64> counts = count_words(letters.rows());
  u64 total = 0;
  for (const auto& [letter, count] : counts) total += count;
  const bool are_letters = std::all_of(counts.begin(), counts.end(), [&](const auto& each) {
    const char c = each.first[0];
    return is_letter(c) || each.first.size() > 1 ||
           (counts.size() >= 32 ? is_digit(c) || is_made_of(each.first, "+/-_")
                                : !is_digit(c) && counts.size() <= 6);
  });
  if (!are_letters && !is_declared) return false;
  if (words.size() <= 2) return total >= (is_declared ? 5 : 20) && shows_whole_set(counts);
  const size_t different = std::set(words.begin(), words.end()).size();
  const bool are_long = total >= 20 * words.size();
  // Blocks of a few, as in HTTHT HHTHT, show many more forms than a set of words has.
  const bool are_blocks =
      total >= 4 * words.size() && different >= std::min<size_t>(12, words.size());
  return (counts.size() <= 6 && (are_long || (are_blocks && counts.size() <= 4))) ||
         (is_declared && are_long && 2 * different > words.size());
}

bool are_columns_unlike(const std::vector<Words>& rows) {
  std::set<std::string_view> firsts;
  for (const Words& row : rows) firsts.insert(row[0]);
  bool has_later = false;
  for (const Words& row : rows) {
    has_later = has_later || row.size() > 1;
    if (std::any_of(row.begin() + 1, row.end(),
                    [&](std::string_view word) { return firsts.contains(word); }))
      return false;
  }
  return has_later && rows.size() >= 20;
}

bool have_unit(const std::map<std::string_view, u64>& counts) {
  std::set<std::string> units;
  for (const auto& [word, count] : counts) {
    std::string unit(word);
    if (std::erase_if(unit, [](char c) { return is_digit(c) || c == '.' || c == '-'; }) == 0)
      return false;
    units.insert(unit);
  }
  return units.size() <= 2 && !is_letter(counts.begin()->first[0]);
}

bool are_shuffles_with_twins(const std::vector<Words>& rows) {
  if (rows.size() < 8 || rows[0].size() < 8 || rows[0] == rows[1] || !has_repeat(rows[0]))
    return false;
  const std::map<std::string_view, u64> items = count_words({rows[0]});
  return items.size() >= 4 &&
         std::all_of(rows.begin(), rows.begin() + std::min<size_t>(rows.size() - 1, 100),
                     [&](const Words& row) { return count_words({row}) == items; });
}

size_t length_of_runs_without_repeat(const Words& words) {
  const size_t size = std::set(words.begin(), words.end()).size();
  if (size < 3 || words.size() < 3 * size) return 0;
  std::vector<Words> runs;
  for (size_t at = 0; at + size <= words.size() && runs.size() < 200; at += size)
    runs.emplace_back(words.begin() + at, words.begin() + at + size);
  return std::count(runs.begin(), runs.end(), runs[0]) < std::ssize(runs) && are_shuffles(runs)
             ? size
             : 0;
}

size_t sorted_part_before_bonus(const std::vector<Words>& rows) {
  const size_t width = rows[0].size();
  if (rows.size() < 12 || width > 32 || !are_numbers(rows[0]) || are_sorted(rows)) return 0;
  for (size_t part = width - 1; part >= 3 && part + 2 >= width; --part) {
    std::vector<Words> leading = rows;
    for (Words& row : leading) row.resize(std::min(part, row.size()));
    if (are_sorted(leading) && are_draws(leading)) return part;
  }
  return 0;
}

bool is_unordered(const Words& cells) {
  const size_t different = std::set(cells.begin(), cells.end()).size();
  size_t changes = 0;
  size_t turns = 0;
  for (size_t i = 1; i < cells.size(); ++i) {
    changes += cells[i] != cells[i - 1] ? 1 : 0;
    turns += i >= different && cells[i] == cells[i - different] ? 1 : 0;
  }
  if (cells.size() < 20) return false;
  if (2 * different <= cells.size())
    return changes >= 2 * different && 10 * (turns + different) < 9 * cells.size();
  const auto is_before = [](std::string_view a, std::string_view b) {
    return std::pair(a.size(), a) < std::pair(b.size(), b);
  };
  return are_tokens(cells) && !std::is_sorted(cells.begin(), cells.end(), is_before);
}

}  // namespace rngauge
