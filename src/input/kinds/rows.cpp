#include "input/kinds/rows.hpp"

#include <algorithm>
#include <bit>
#include <set>
#include <unordered_map>

#include "input/numeral.hpp"
#include "input/wrappings/fields.hpp"
#include "input/wrappings/timestamps.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr size_t most_title_rows = 20;

/// A token may begin with any of these marks, but has no space after it.
bool is_comment(std::string_view line) {
  if (line[0] != '#' && line[0] != '/' && line[0] != '`') return false;
  return line == "#" || line.starts_with("```") ||
         (line.find(' ') != std::string_view::npos &&
          (line[0] == '#' ? !is_digit(line[1]) && line[1] != ',' : line.starts_with("//")));
}

void add_parts(std::string_view cell, RowLayout::Parts how, Words& parts) {
  const auto is_break = [&](char c) {
    return is_space(c) ||
           (how == RowLayout::Parts::words && (c == ',' || c == ';' || c == '-' || c == '|'));
  };
  // The padding of a long text in base 64.
  while (cell.size() > 64 && cell.ends_with('=')) cell.remove_suffix(1);
  for (size_t at = 0, end = 0; at < cell.size(); at = end) {
    end = at + 1;
    if (is_break(cell[at])) continue;
    while (end < cell.size() &&
           (how == RowLayout::Parts::words ? !is_break(cell[end]) : (cell[end] & 0xc0) == 0x80))
      ++end;
    // This selector asks for the emoji form of the character before it.
    if (cell.substr(end).starts_with("\xef\xb8\x8f")) end += 3;
    if (how == RowLayout::Parts::pairs)
      end = std::min(at + (cell.substr(at).starts_with("10") ? 3 : 2), cell.size());
    parts.push_back(cell.substr(at, end - at));
  }
}

/// As in "6: 9,831".
bool has_commas_of_thousands_only(std::string_view line) {
  const std::string_view last = trim(line).substr(trim(line).find_last_of(" :=") + 1);
  return last.size() < trim(line).size() &&
         line.find(',') >= static_cast<size_t>(last.data() - line.data()) &&
         read_integer(last, {.grouping = ','}) &&
         (last.size() <= 3 || last[last.size() - 4] == ',') &&
         trim(line).substr(0, trim(line).size() - last.size()).find_first_of(":=") !=
             std::string_view::npos;
}

char find_delimiter(std::span<const std::string_view> body) {
  for (const char delimiter : {'\t', ';', '|', ','}) {
    std::map<size_t, size_t> lines_by_count;
    size_t separating = 0;
    for (const std::string_view line : body) {
      ++lines_by_count[std::count(line.begin(), line.end(), delimiter)];
      separating += line.find(std::string{delimiter, ' '}) != std::string_view::npos ? 1 : 0;
    }
    // Long passwords hold such marks too, but each another number of them.
    const bool is_regular =
        lines_by_count.size() <= 3 || delimiter == '\t' || separating > 0 || body[0].find('"') == 0;
    if (delimiter == ',' && std::all_of(body.begin(), body.end(), has_commas_of_thousands_only))
      break;
    if (10 * lines_by_count[0] <= body.size() && is_regular) return delimiter;
  }
  return ' ';
}

bool is_header_word(std::string_view cell) {
  const std::string word = lower_case(cell);
  if (word.size() > 16 || !is_made_of(word, "abcdefghijklmnopqrstuvwxyz_ ")) return false;
  constexpr std::array<std::string_view, 8> words{"token", "id",    "key",    "code",
                                                  "word",  "value", "secret", "nonce"};
  return std::any_of(words.begin(), words.end(),
                     [&](std::string_view each) { return word.ends_with(each); });
}

/// Tells the rows at the top that are not like the later ones.
class TitleFinder {
 public:
  explicit TitleFinder(const RowTable& table) : table_(table), counts_(count_words(table.cells)) {
    for (const auto& [word, count] : counts_) cells_ += count;
  }

  [[nodiscard]] bool is_title(const Words& row) const {
    if (table_.is_even && row.size() != table_.width) return true;
    size_t strange = 0;
    const size_t width = std::min<size_t>(row.size(), 16);
    for (size_t i = 0; i < width; ++i) strange += is_strange(row[i], i) ? 1 : 0;
    const auto is_number = [](std::string_view cell) {
      return !cell.empty() && is_digit(cell[0]) && are_numbers({cell});
    };
    const Words& last = table_.cells.back();
    const bool names_numbers = width > 1 && std::none_of(row.begin(), row.end(), is_number) &&
                               std::any_of(last.begin(), last.end(), is_number);
    return 2 * strange > width || (strange > 0 && names_numbers);
  }

 private:
  [[nodiscard]] bool is_strange(std::string_view cell, size_t number) const {
    Words body = table_.column(number);
    body.erase(body.begin(), body.begin() + body.size() / 2);
    if (body.empty() || cell.empty()) return !body.empty() && !body[0].empty();
    const bool may_be_hex = is_made_of(cell, hex_digits) &&
                            std::any_of(body.begin(), body.end(), [](std::string_view each) {
                              return std::any_of(each.begin(), each.end(), is_letter);
                            });
    if (are_numbers(body) && !are_numbers({cell}) && !may_be_hex) return true;
    if (counts_.at(cell) > 1) return false;
    if (3 * counts_.size() <= cells_ ||
        8 * std::set(body.begin(), body.end()).size() <= body.size() ||
        is_timestamp(body[0]) != is_timestamp(cell))
      return true;
    const auto [shortest, longest] = std::minmax_element(
        body.begin(), body.end(),
        [](std::string_view a, std::string_view b) { return a.size() < b.size(); });
    const bool is_long = longest->size() >= 12 && body.size() < 4;
    return is_header_word(cell) ||
           ((body.size() >= 4 || is_long) && !are_numbers(body) &&
            (cell.size() + 2 < shortest->size() || cell.size() > longest->size() + 2));
  }

  const RowTable& table_;
  std::map<std::string_view, u64> counts_;
  u64 cells_ = 0;
};

}  // namespace

void RowLayout::cut(std::string_view line, Words& cells) const {
  cells.clear();
  line = delimiter == '\t' ? line : trim(line);
  if (line.empty() || is_comment(line)) return;
  if (delimiter == ' ') split_words(line, cells);
  if (delimiter == 0) cells.push_back(line);
  for (size_t at = 0; delimiter != ' ' && delimiter != 0 && at <= line.size();) {
    size_t end = at;
    for (bool is_quoted = false; end < line.size() && (is_quoted || line[end] != delimiter); ++end)
      is_quoted = is_quoted != (has_quotes && line[end] == '"');
    cells.push_back(trim(line.substr(at, end - at)));
    at = end + 1;
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  for (size_t i = 0; has_quotes && i < cells.size(); ++i) {
    std::string_view& cell = cells[i];
    if (cell.size() >= 2 && (cell[0] == '"' || cell[0] == '\'') && cell.back() == cell[0])
      cell = trim(cell.substr(1, cell.size() - 2));
  }
}

void RowLayout::select(Words& cells, Words& scratch) const {
  if (chosen.empty() && left_out.empty() && parts == Parts::none && delimiter == ' ' && !has_quotes)
    return;
  for (const size_t column : left_out) {
    if (column < cells.size()) cells[column] = {};
  }
  scratch.clear();
  for (size_t i = 0; i < (chosen.empty() ? cells.size() : chosen.size()); ++i) {
    const size_t column = chosen.empty() ? i : chosen[i];
    if (column >= cells.size() || cells[column].empty()) continue;
    if (parts == Parts::none) {
      scratch.push_back(cells[column]);
    } else {
      add_parts(cells[column], parts, scratch);
    }
  }
  std::swap(cells, scratch);
}

bool RowReader::next() {
  for (std::string_view line; lines_.next(line);) {
    if (lines_.number() < layout_.first_line) continue;
    layout_.cut(line, row_);
    layout_.select(row_, scratch_);
    if (!row_.empty()) return true;
  }
  row_.clear();
  return false;
}

std::vector<Words> RowTable::rows() const {
  std::vector<Words> all;
  Words scratch;
  for (Words row : cells) {
    layout.select(row, scratch);
    if (!row.empty()) all.push_back(std::move(row));
  }
  return all;
}

Words RowTable::column(size_t number) const {
  Words words;
  for (size_t i = 0; i < std::min<size_t>(cells.size(), 1000); ++i) {
    if (number < cells[i].size() && !cells[i][number].empty()) words.push_back(cells[i][number]);
  }
  return words;
}

std::vector<size_t> RowTable::columns_read() const {
  std::vector<size_t> columns = layout.chosen;
  for (size_t i = 0; layout.chosen.empty() && i < width; ++i) {
    if (std::count(layout.left_out.begin(), layout.left_out.end(), i) == 0) columns.push_back(i);
  }
  return columns;
}

RowTable read_row_table(const TextSample& sample, bool has_titles, size_t most_lines) {
  const std::vector<std::string_view> all = sample.lines(most_lines);
  RowTable table{.is_whole = sample.is_whole && all.size() < most_lines};
  std::vector<u64> numbers;
  for (size_t i = 0; i < all.size(); ++i) {
    const std::string_view line = trim(all[i]);
    if (line.empty() || is_comment(line) || is_made_of(line, ",;\t") || line.starts_with("sep=") ||
        line.find("dtype: ") != std::string_view::npos)
      continue;
    table.lines.push_back(all[i]);
    numbers.push_back(i + 1);
  }
  if (table.lines.empty()) return table;
  const std::span<const std::string_view> body =
      std::span(table.lines).subspan(table.lines.size() / 2);
  RowLayout& layout = table.layout;
  layout.delimiter = find_delimiter(body);
  layout.has_quotes = std::all_of(body.begin(), body.end(),
                                  [](std::string_view line) {
                                    return std::count(line.begin(), line.end(), '"') >= 2 ||
                                           std::count(line.begin(), line.end(), '\'') >= 2;
                                  }) ||
                      (layout.delimiter != ' ' && sample.text.find('"') != std::string::npos);
  std::map<size_t, size_t> widths;
  for (const std::string_view line : table.lines) {
    layout.cut(line, table.cells.emplace_back());
    if (table.cells.size() > table.lines.size() / 2) ++widths[table.cells.back().size()];
  }
  const auto usual = most_common(widths);
  table.width = usual->first;
  table.is_even = 10 * usual->second >= 9 * body.size();
  // The last of a few long rows of symbols may well be shorter than the others.
  if (table.lines.size() < 4 && table.cells[0].size() > std::max<size_t>(table.width, 8))
    table.is_even = false;
  // The end of the sample may have torn the last cell of a line that fills it.
  if (all.size() == 1 && !sample.is_whole && table.width > 1) table.cells[0].pop_back();

  size_t titles = 0;
  if (has_titles) {
    const TitleFinder finder(table);
    while (titles < std::min(most_title_rows, table.cells.size() - 1) &&
           finder.is_title(table.cells[titles]))
      ++titles;
  }
  for (size_t i = titles - std::min<size_t>(titles, 2); i < titles; ++i) {
    const Words& row = table.cells[i];
    // R writes no name above its row names.
    if (row.size() != table.width && (row.size() + 1 != table.width || !layout.has_quotes))
      continue;
    table.headers.emplace_back(table.width - row.size())
        .insert(table.headers.back().end(), row.begin(), row.end());
  }
  layout.first_line = numbers[titles];
  table.has_titles = titles > 0;
  table.lines.erase(table.lines.begin(), table.lines.begin() + titles);
  table.cells.erase(table.cells.begin(), table.cells.begin() + titles);
  return table;
}

void pick_columns(RowTable& table, const Opening& input) {
  const std::string& option = input.declared.column;
  if (!option.empty() && option != "all") {
    table.layout.chosen = find_columns(option, table.headers, table.width, input.name());
    return;
  }
  std::vector<size_t>& left_out = table.layout.left_out;
  const auto is_counter = [&](size_t number) {
    const Words cells = table.column(number);
    const bool is_named_value =
        !table.headers.empty() && is_value_name(table.headers.front()[number]);
    return cells.empty() || is_timestamp(cells.back()) || (is_counting(cells) && !is_named_value) ||
           std::all_of(cells.begin(), cells.end(), is_log_level);
  };
  // A card that never moves is no label.
  const auto is_label = [&](size_t number) {
    const Words cells = table.column(number);
    if (std::count(cells.begin(), cells.end(), cells[0]) < std::ssize(cells) || are_numbers(cells))
      return false;
    const bool has_next = number + 1 < table.width;
    return (has_next && (cells[0].ends_with(':') || cells[0].ends_with('>') || cells[0] == "=")) ||
           (cells.size() >= 8 && has_next &&
            (is_counter(number + 1) || are_numbers(table.column(number + 1)))) ||
           (cells.size() >= 8 && table.width == left_out.size() + 2);
  };
  for (size_t i = 0; i < table.width && left_out.size() + 1 < table.width; ++i) {
    const bool is_leading = i == left_out.size();
    if ((is_leading || (table.cells.size() >= 16 && (i < 8 || i + 2 >= table.width))) &&
        (is_counter(i) || is_label(i)))
      left_out.push_back(i);
  }
}

void describe_table(const RowTable& table, Opening& input) {
  if (table.has_titles)
    input.assumptions.push_back(
        fmt::format("a title or header up to line {}", table.layout.first_line - 1));
  std::vector<std::string> numbers;
  for (const size_t column : table.layout.left_out) numbers.push_back(std::to_string(column + 1));
  if (!numbers.empty() && table.layout.chosen.empty()) {
    input.assumptions.push_back(
        fmt::format("row numbers, times or labels in column{} {}; --column chooses otherwise",
                    numbers.size() > 1 ? "s" : "", list_text(numbers)));
  }
  if (table.headers.empty()) return;
  for (const size_t column : table.columns_read())
    input.columns.push_back(table.headers.front()[column]);
}

bool are_numbers(const Words& cells) {
  size_t numbers = 0;
  size_t in_hex = 0;
  std::set<char> characters;
  const size_t count = std::min<size_t>(cells.size(), 2000);
  for (const std::string_view cell : std::span(cells).first(count)) {
    const bool is_number =
        is_made_of(cell, decimal_digits) || is_failed_number(cell) ||
        (std::any_of(cell.begin(), cell.end(), is_digit) &&
         (cell.size() <= 40 || cell.find('.') <= 20) &&
         (is_made_of(cell, "0123456789.,'_ []\"=") || read_real(cell, {.point = ','}) ||
          read_integer(cell, {}) || cell.starts_with("0b"))) ||
        (!cell.empty() && static_cast<u8>(cell[0]) >= 0x80 && read_real(cell, {}));
    numbers += is_number ? 1 : 0;
    if (!is_made_of(cell, hex_digits)) continue;
    ++in_hex;
    if (characters.size() < 12) characters.insert(cell.begin(), cell.end());
  }
  return 10 * numbers >= 9 * count || (10 * in_hex >= 9 * count && characters.size() >= 12);
}

std::map<std::string_view, u64> count_words(const std::vector<Words>& rows) {
  std::unordered_map<std::string_view, u64> counts;
  for (const Words& row : rows) {
    for (const std::string_view word : row) ++counts[word];
  }
  return {counts.begin(), counts.end()};
}

NameIndex::NameIndex(std::vector<std::string> names)
    : names_(std::move(names)),
      slots_(std::bit_ceil((names_.size() <= 256 ? 32 : 4) * names_.size() + 2)),
      shift_(64 - std::countr_zero(slots_.size())) {
  for (u32 number = 0; number < names_.size(); ++number) {
    const u64 key = key_of(names_[number]);
    size_t at = key * multiplier >> shift_;
    while (slots_[at].number != none) at = (at + 1) & (slots_.size() - 1);
    slots_[at] = {.key = key, .number = number};
  }
}

}  // namespace rngauge
