#include "input/layout.hpp"

#include <algorithm>
#include <cmath>

#include "input/cells.hpp"
#include "input/columns.hpp"
#include "input/table_sample.hpp"
#include "input/wrappings/fields.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

using Rows = std::span<const SampleRow>;

/// Columns past this many are taken to hold values; a row that long is a list and not a table.
constexpr size_t most_columns = 4096;

/// Columns in which most cells of the body are no numbers.
std::vector<bool> find_label_columns(const TableSample& table) {
  std::vector<int> words_over_numbers;
  for (const SampleRow& row : table.body()) {
    for (const SampleCell& cell : row.cells) {
      if (cell.column >= most_columns) break;
      words_over_numbers.resize(std::max(words_over_numbers.size(), cell.column + 1));
      words_over_numbers[cell.column] += table.is_number(cell.text) ? -1 : 1;
    }
  }
  std::vector<bool> is_label(words_over_numbers.size());
  // One row cannot tell a label from a stray word.
  const int margin = std::max(1, static_cast<int>(table.body().size() / 4));
  for (size_t i = 0; i < is_label.size(); ++i) is_label[i] = words_over_numbers[i] > margin;
  // Except that a word before a lone row of numbers names it.
  if (table.rows.size() != 1) return is_label;
  const std::vector<SampleCell>& cells = table.rows[0].cells;
  if (cells.size() > 3 && cells[0].column == 0 && table.is_number(cells[1].text)) {
    is_label[0] = !table.is_number(cells[0].text);
  }
  return is_label;
}

/// Whether a column counts the rows or tells the time. Random values do neither.
bool is_index(const TableSample& table, Rows rows, size_t column) {
  std::vector<double> values;
  for (const SampleRow& row : rows) {
    const std::optional<double> value = read_real(row.at(column), table.notation);
    if (value) values.push_back(*value);
  }
  return 10 * values.size() >= 9 * rows.size() && is_counting(values);
}

/// The least and the greatest number in a column.
std::pair<double, double> column_span(const TableSample& table, Rows rows, size_t column) {
  std::pair span(HUGE_VAL, -HUGE_VAL);
  for (const SampleRow& row : rows) {
    if (const std::optional<double> value = read_real(row.at(column), table.notation)) {
      span = {std::min(span.first, *value), std::max(span.second, *value)};
    }
  }
  return span;
}

/// Whether the first row is pandas' default header, 0, 1, ..., and could hardly be a row of values.
bool is_numbered_header(const TableSample& table, Rows rows) {
  const SampleRow& first = rows.front();
  if (rows.size() < 4 || table.digit_base != 0 || first.cells.size() > most_columns) return false;
  for (size_t i = 0; i < first.cells.size(); ++i) {
    if (first.cells[i].text != std::to_string(i)) return false;
  }
  const size_t column = first.cells.front().column;
  // Nothing stands above the row numbers.
  if (column == 1) return is_index(table, rows.subspan(1), 0);
  if (column != 0 || is_index(table, rows, 0)) return false;
  const auto [least, most] = column_span(table, rows.subspan(1), 0);
  const bool is_whole = least == std::floor(least) && most == std::floor(most);
  return !is_whole || std::pow(most + 1, first.cells.size()) > 1e6 ||
         (least > 0 && rows.size() > 20 * most);
}

class LayoutFinder {
 public:
  LayoutFinder(TableSample table, const Opening& input)
      : table_(std::move(table)),
        input_(input),
        name_(input.name()),
        layout_{.delimiter = table_.delimiter,
                .notation = table_.notation,
                .digit_base = table_.digit_base,
                .is_left_out = find_label_columns(table_)} {}

  Layout find(const std::string& column, bool is_whole) {
    if (table_.rows.empty()) return layout_;
    find_first_row(is_whole);
    if (data_.empty()) return layout_;
    find_header();
    if (column.empty() || column == "all") {
      leave_out_indices();
      if (column.empty() && !input_.declared.wants_columns) refuse_ambiguous_columns();
    } else {
      layout_.chosen = find_columns(column, headers_, width_, name_);
    }
    name_columns();
    for (const SampleRow& row : data_) {
      for (const SampleCell& cell : row.cells) {
        if (layout_.reads(row.line, cell.column)) layout_.values.push_back(cell.text);
      }
    }
    if (layout_.values.empty()) {
      refuse("{}: column {} is empty; choose another with --column", name_, quote(column));
    }
    return layout_;
  }

 private:
  [[nodiscard]] bool is_data(const SampleRow& row) const {
    if (input_.is_unwrapped && &row == table_.rows.data() && has_numbers()) return true;
    size_t numbers = 0;
    size_t words = 0;
    for (const SampleCell& cell : row.cells) {
      if (layout_.reads(row.line, cell.column)) ++(table_.is_number(cell.text) ? numbers : words);
    }
    // A row of numbers with a stray word is data, to be refused; a title with a year in it is not.
    if (words == 0 || numbers == 0) return numbers > 0;
    return table_.is_number(row.cells.front().text) &&
           (numbers > 2 * words ||
            (table_.delimiter != ' ' && row.width() == table_.rows.back().width()));
  }

  [[nodiscard]] bool has_numbers() const {
    return std::any_of(table_.rows.begin(), table_.rows.end(), [&](const SampleRow& row) {
      return table_.is_number(row.cells.back().text);
    });
  }

  void name_columns() {
    layout_.columns = layout_.chosen.empty() ? value_columns() : layout_.chosen;
    if (headers_.empty() && !input_.declared.wants_columns) return;
    for (const size_t column : layout_.columns) {
      const bool has_name = !headers_.empty() && !headers_.front()[column].empty();
      layout_.names.push_back(has_name ? headers_.front()[column] : std::to_string(column + 1));
    }
  }

  void find_first_row(bool is_whole) {
    const auto first = std::find_if(table_.rows.begin(), table_.rows.end(),
                                    [&](const SampleRow& row) { return is_data(row); });
    titles_ = Rows(table_.rows.begin(), first);
    data_ = Rows(first, table_.rows.end());
    if (data_.empty()) {
      const SampleRow& row = table_.rows[std::min<size_t>(1, table_.rows.size() - 1)];
      const auto is_word = [&](const SampleCell& cell) { return !table_.is_number(cell.text); };
      const auto found = std::find_if(row.cells.begin(), row.cells.end(), is_word);
      const std::string& word = (found == row.cells.end() ? row.cells.front() : *found).text;
      layout_.first_line = row.line + 1;
      if (word.size() >= longest_cell) {
        refuse(
            "{}: this line has a cell past the limit of {} characters; check that it is a file of "
            "numbers",
            input_.stream.supply().place(row.line), with_commas(longest_cell));
      }
      const bool is_lone_header =
          table_.rows.size() == 1 && std::all_of(row.cells.begin(), row.cells.end(), is_word);
      if (is_whole && is_lone_header) return;
      refuse(
          "{}: {} is not a number, and no row of numbers comes {}; pick the values out with "
          "--match, or say what they are with --kind",
          input_.stream.supply().place(row.line), quote(word),
          is_whole ? "at all"
                   : fmt::format("within the limit of {} bytes for a header",
                                 with_commas(sample_bytes)));
    }
    if (!input_.is_unwrapped && is_numbered_header(table_, data_)) {
      titles_ = Rows(table_.rows.begin(), first + 1);
      data_ = data_.subspan(1);
    }
    layout_.first_line = data_.front().line;
    for (const SampleRow& row : data_) width_ = std::max(width_, row.width());
    for (const SampleRow& row : titles_) {
      const std::optional<i128> bits = read_integer(row.at(1), {});
      if (row.at(0) == "numbit:" && bits >= 1 && bits <= 64) {
        layout_.declared_bits = static_cast<int>(*bits);
      }
      if (row.at(0) == "count:" && bits >= 0) layout_.declared_count = static_cast<u64>(*bits);
    }
    if (!layout_.declared_bits) layout_.declared_count.reset();
    if (!titles_.empty() && !layout_.declared_bits) {
      layout_.assumptions.push_back(
          fmt::format("a title or header up to line {}", titles_.back().line));
    }
  }

  void find_header() {
    // The last row of words that spans the columns; a row of dashes or units may follow it.
    for (const SampleRow& row : titles_.last(std::min<size_t>(titles_.size(), 3))) {
      // R writes no name above its row names.
      const size_t shift = row.width() + 1 == width_ && is_index(table_, data_, 0) ? 1 : 0;
      const bool is_rule = row.cells.front().text.find_first_not_of("-=:") == std::string::npos;
      if (row.width() + shift != width_ || 2 * row.cells.size() < width_ || is_rule ||
          width_ > most_columns) {
        continue;
      }
      headers_.emplace_back(width_);
      for (const SampleCell& cell : row.cells) headers_.back()[cell.column + shift] = cell.text;
    }
  }

  [[nodiscard]] std::vector<size_t> value_columns() const {
    std::vector<bool> is_used(std::min(width_, most_columns));
    for (const SampleRow& row : data_) {
      for (const SampleCell& cell : row.cells) {
        if (cell.column < is_used.size()) {
          is_used[cell.column] = layout_.reads(row.line, cell.column);
        }
      }
    }
    std::vector<size_t> columns;
    for (size_t i = 0; i < is_used.size(); ++i) {
      if (is_used[i]) columns.push_back(i);
    }
    return columns;
  }

  void leave_out_indices() {
    std::vector<size_t> columns = value_columns();
    layout_.is_left_out.resize(std::min(width_, most_columns));
    for (size_t i = 0, left = columns.size(); i < columns.size() && left > 1; ++i) {
      // Among many columns and few rows, one further in could count up by chance.
      if ((left + i > columns.size() && data_.size() < 16) ||
          !is_index(table_, data_, columns[i]) ||
          (!headers_.empty() && is_value_name(headers_.front()[columns[i]]))) {
        continue;
      }
      --left;
      layout_.is_left_out[columns[i]] = true;
      layout_.assumptions.push_back(fmt::format(
          "row numbers or times in column {}; --column chooses otherwise", columns[i] + 1));
    }
    columns = value_columns();
    const bool has_labels =
        std::count(layout_.is_left_out.begin(), layout_.is_left_out.end(), true) > 0;
    if (columns.size() == 1 && has_labels && headers_.empty()) {
      layout_.assumptions.push_back(fmt::format("the values in column {}", columns[0] + 1));
    }
    if (columns.size() > 1 && data_.size() > 1 && table_.digit_base == 0 &&
        !input_.declared.wants_columns) {
      layout_.assumptions.emplace_back(
          "a table that is read row by row; --column takes one column");
    }
  }

  [[noreturn]] void ask_for_column(const std::string& doubt,
                                   const std::vector<size_t>& columns) const {
    Ambiguity ambiguity = choice_of_columns(name_ + ": " + doubt, columns, headers_);
    ambiguity.choices.push_back({"--column all", "all of them, row by row"});
    ambiguity.choices.push_back({"--parallel", "each of them, and how they are related"});
    throw Ambiguity(ambiguity.doubt, ambiguity.choices);
  }

  /// Columns of one stream cover about the same span, given enough rows.
  void refuse_unlike_columns(const std::vector<size_t>& columns) const {
    if (data_.size() < 60 || columns.size() > 8 || table_.digit_base != 0 ||
        table_.notation.is_hex) {
      return;
    }
    const auto [least, most] = column_span(table_, data_, columns[0]);
    for (const size_t column : columns) {
      const auto [low, high] = column_span(table_, data_, column);
      if (low > high || 8 * (std::min(most, high) - std::max(least, low)) >=
                            std::max(most, high) - std::min(least, low)) {
        continue;
      }
      ask_for_column(fmt::format("column {} runs from {} to {} and column {} from {} to {}, so "
                                 "they are not one stream",
                                 columns[0] + 1, least, most, column + 1, low, high),
                     columns);
    }
  }

  /// Numbers of one stream have no words between them, are not one number in two spellings, and do
  /// not count up in some columns only.
  void refuse_unlike_roles(const std::vector<size_t>& columns) const {
    if (data_.size() < 8 || columns.size() > 8) return;
    const auto holds_mostly = [&](const auto& condition) {
      size_t rows = 0;
      for (size_t i = 1; i < data_.size(); ++i) rows += condition(data_[i], data_[i - 1]) ? 1 : 0;
      return 4 * rows >= 3 * (data_.size() - 1);
    };
    const auto number = [&](const SampleRow& row, size_t column) {
      return read_integer(row.at(column), table_.notation);
    };
    std::vector<size_t> counting;
    for (size_t i = 0; i < columns.size(); ++i) {
      const size_t column = columns[i];
      if (data_.size() >= 24 && holds_mostly([&](const SampleRow& row, const SampleRow& last) {
            return number(last, column) && number(row, column) == *number(last, column) + 1;
          }))
        counting.push_back(column);
      if (i == 0) continue;
      const size_t before = columns[i - 1];
      if (holds_mostly([&](const SampleRow& row, const SampleRow& /*last*/) {
            return column > before + 1 && !row.at(column - 1).empty() &&
                   !table_.is_number(row.at(column - 1));
          }))
        ask_for_column(fmt::format("words stand between the numbers of columns {} and {}",
                                   before + 1, column + 1),
                       columns);
      if (holds_mostly([&](const SampleRow& row, const SampleRow& /*last*/) {
            return number(row, column) && number(row, column) == number(row, before) &&
                   row.at(column) != row.at(before);
          }))
        ask_for_column(
            fmt::format("columns {} and {} spell one number in two ways", before + 1, column + 1),
            columns);
    }
    if (!counting.empty() && counting.size() < columns.size())
      ask_for_column(fmt::format("column {} counts up and starts again", counting[0] + 1), columns);
  }

  void refuse_ambiguous_columns() const {
    const std::vector<size_t> columns = value_columns();
    if (columns.size() < 2) return;
    if (headers_.empty()) {
      refuse_unlike_roles(columns);
      return refuse_unlike_columns(columns);
    }
    ask_for_column(fmt::format("{} named columns hold numbers", columns.size()), columns);
  }

  TableSample table_;
  const Opening& input_;
  std::string name_;
  Layout layout_;
  Rows titles_;
  Rows data_;
  size_t width_ = 0;
  Headers headers_;
};

}  // namespace

Layout find_layout(Opening& input) {
  const Declarations& declared = input.declared;
  const Format::Kind kind = input.format->kind;
  const auto& [sample, is_whole] = input.sample();
  const bool expects_reals = declared.distribution && !declared.distribution->is_discrete();
  Layout layout =
      LayoutFinder(sample_table(sample, is_whole, kind, expects_reals, input.stream.supply().name),
                   input)
          .find(declared.column, is_whole);
  if (layout.notation.point == ',') layout.assumptions.emplace_back("decimal commas");
  if (layout.notation.grouping != 0) {
    layout.assumptions.push_back(fmt::format("'{}' between thousands", layout.notation.grouping));
  }
  if (layout.notation.is_binary) {
    layout.assumptions.emplace_back("numbers in base 2; --format bits takes each bit as a value");
  }
  if (kind == Format::Kind::text && (layout.notation.is_hex || layout.digit_base == 2)) {
    layout.assumptions.emplace_back(layout.notation.is_hex ? "hexadecimal numbers"
                                                           : "one bit to a character");
  }
  return layout;
}

}  // namespace rngauge
