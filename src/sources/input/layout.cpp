#include "sources/input/layout.hpp"

#include <algorithm>
#include <cmath>

#include "sources/input/cells.hpp"
#include "sources/input/reading.hpp"
#include "sources/input/table_sample.hpp"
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
  return is_label;
}

/// Whether a column counts the rows or tells the time. Random values do neither.
bool is_index(const TableSample& table, Rows rows, size_t column) {
  std::vector<double> values;
  for (const SampleRow& row : rows) {
    const std::optional<double> value = read_real(row.at(column), table.notation);
    if (value) values.push_back(*value);
  }
  if (values.size() < 3 || 10 * values.size() < 9 * rows.size()) return false;
  bool is_counting = values.front() <= 1;
  for (size_t i = 1; i < values.size(); ++i) {
    if (values[i] <= values[i - 1]) return false;
    is_counting = is_counting && values[i] - values[i - 1] == values[1] - values[0];
  }
  return is_counting || values.size() >= 16;
}

class LayoutFinder {
 public:
  LayoutFinder(TableSample table, const std::string& name)
      : table_(std::move(table)),
        name_(printable(name)),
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
      if (column.empty()) refuse_named_columns();
    } else {
      choose(column);
    }
    for (const SampleRow& row : data_) {
      for (const SampleCell& cell : row.cells) {
        if (layout_.reads(row.line, cell.column)) layout_.values.push_back(cell.text);
      }
    }
    if (layout_.values.empty())
      refuse("{}: column {} is empty; choose another with --column", name_, quote(column));
    return layout_;
  }

 private:
  [[nodiscard]] bool is_data(const SampleRow& row) const {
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

  void find_first_row(bool is_whole) {
    const auto first = std::find_if(table_.rows.begin(), table_.rows.end(),
                                    [&](const SampleRow& row) { return is_data(row); });
    titles_ = Rows(table_.rows.begin(), first);
    data_ = Rows(first, table_.rows.end());
    if (data_.empty()) {
      const SampleRow& row = table_.rows.back();
      const std::string& word = row.cells.front().text;
      layout_.first_line = row.line + 1;
      if (word.size() >= longest_cell) {
        refuse(
            "{}:{}: this line has a cell past the limit of {} characters; check that it is a file "
            "of numbers",
            name_, row.line, with_commas(longest_cell));
      }
      if (is_whole && table_.rows.size() == 1) return;  // a header over no rows
      refuse(
          "{}:{}: {} is not a number, and no row of numbers comes {}; for raw bytes, say so with "
          "--format u8",
          name_, row.line, quote(word),
          is_whole ? "at all"
                   : fmt::format("within the limit of {} bytes for a header",
                                 with_commas(sample_bytes)));
    }
    // pandas names columns 0, 1, ... and leaves the cell above the row numbers empty.
    if (data_.size() > 3 && data_.front().at(0).empty() && data_.front().at(1) == "0" &&
        is_index(table_, data_.subspan(1), 0)) {
      titles_ = Rows(table_.rows.begin(), first + 1);
      data_ = data_.subspan(1);
    }
    layout_.first_line = data_.front().line;
    for (const SampleRow& row : data_) width_ = std::max(width_, row.width());
    for (const SampleRow& row : titles_) {
      const std::optional<i128> bits = read_integer(row.at(1), {});
      if (row.at(0) == "numbit:" && bits >= 1 && bits <= 64)
        layout_.declared_bits = static_cast<int>(*bits);
    }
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
          width_ > most_columns)
        continue;
      headers_.emplace_back(width_);
      for (const SampleCell& cell : row.cells) headers_.back()[cell.column + shift] = cell.text;
    }
  }

  [[nodiscard]] std::vector<size_t> value_columns() const {
    std::vector<bool> is_used(std::min(width_, most_columns));
    for (const SampleRow& row : data_) {
      for (const SampleCell& cell : row.cells) {
        if (cell.column < is_used.size())
          is_used[cell.column] = layout_.reads(row.line, cell.column);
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
      if ((left + i > columns.size() && data_.size() < 16) || !is_index(table_, data_, columns[i]))
        continue;
      --left;
      layout_.is_left_out[columns[i]] = true;
      layout_.assumptions.push_back(fmt::format(
          "row numbers or times in column {}; --column chooses otherwise", columns[i] + 1));
    }
    columns = value_columns();
    const bool has_labels =
        std::count(layout_.is_left_out.begin(), layout_.is_left_out.end(), true) > 0;
    if (columns.size() == 1 && has_labels)
      layout_.assumptions.push_back(fmt::format("the values in column {}", columns[0] + 1));
    if (columns.size() > 1 && data_.size() > 1 && table_.digit_base == 0)
      layout_.assumptions.emplace_back(
          "a table that is read row by row; --column takes one column");
  }

  [[nodiscard]] std::string column_names(const std::vector<size_t>& columns) const {
    std::vector<std::string> names;
    for (const size_t column : std::span(columns).first(std::min<size_t>(columns.size(), 8))) {
      names.push_back(fmt::format("{} {}", column + 1, quote(headers_.back()[column])));
    }
    return join(names, ", ") + (columns.size() > names.size() ? ", …" : "");
  }

  void refuse_named_columns() const {
    const std::vector<size_t> columns = value_columns();
    if (headers_.empty() || columns.size() < 2) return;
    refuse(
        "{}: {} named columns hold numbers ({}); pick one with --column NAME or --column NUMBER, "
        "or read them row by row with --column all",
        name_, columns.size(), column_names(columns));
  }

  void choose(const std::string& column) {
    const std::optional<i128> number = read_integer(column, {});
    if (number >= 1 && number <= width_) {
      layout_.only_column = static_cast<size_t>(*number - 1);
      return;
    }
    const std::string wanted = lower_case(trim(column));
    for (const std::vector<std::string>& header : headers_) {
      const bool is_exact = std::find(header.begin(), header.end(), column) != header.end();
      const auto matches = [&](const std::string& name) {
        return is_exact ? name == column : lower_case(name) == wanted;
      };
      const auto count = std::count_if(header.begin(), header.end(), matches);
      if (count > 1)
        refuse("{}: {} columns are named {}; pick one with --column NUMBER", name_, count,
               quote(column));
      if (count == 1)
        layout_.only_column = std::find_if(header.begin(), header.end(), matches) - header.begin();
    }
    if (layout_.only_column) return;
    if (headers_.empty()) {
      refuse(
          "{}: there is no column {}: the table has {} and no header; give --column a number from "
          "1",
          name_, quote(column), count_of(width_, "column"));
    }
    refuse("{}: there is no column {}; {}", name_, quote(column),
           suggestion(column, headers_.back(),
                      "--column takes one of " + column_names(value_columns())));
  }

  TableSample table_;
  std::string name_;
  Layout layout_;
  Rows titles_;
  Rows data_;
  size_t width_ = 0;
  std::vector<std::vector<std::string>> headers_;
};

}  // namespace

Layout find_layout(std::string_view sample, bool is_whole, Format::Kind kind,
                   const std::string& column, const std::string& name) {
  Layout layout =
      LayoutFinder(sample_table(sample, is_whole, kind, name), name).find(column, is_whole);
  if (layout.notation.point == ',') layout.assumptions.emplace_back("decimal commas");
  if (layout.notation.grouping != 0)
    layout.assumptions.push_back(fmt::format("'{}' between thousands", layout.notation.grouping));
  if (kind == Format::Kind::text && (layout.notation.is_hex || layout.digit_base == 2)) {
    layout.assumptions.emplace_back(layout.notation.is_hex ? "hexadecimal numbers"
                                                           : "one bit to a character");
  }
  return layout;
}

}  // namespace rngauge
