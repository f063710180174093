// Values with their counts. The source gives the counts, in the order of the values.
#include <cmath>
#include <numeric>
#include <set>

#include "input/kinds/readers.hpp"
#include "input/kinds/tally_cells.hpp"
#include "input/numeral.hpp"
#include "input/wrappings/fields.hpp"
#include "input/wrappings/timestamps.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr u64 largest_total = pow2(53);

class TallySource final : public InputSource {
 public:
  TallySource(ByteStream stream, RecordShape shape, std::vector<u64> counts)
      : InputSource(std::move(stream)), counts_(std::move(counts)) {
    description.kind = RecordKind::tally;
    description.extent = Extent::finite;
    description.length = shape.values;
    description.records =
        !shape.chances.empty()
            ? "a tally"
            : fmt::format("a tally of {}, from {} to {}", count_of(shape.size, "value"),
                          printable(shape.name_of(0)), printable(shape.name_of(shape.size - 1)));
    description.shape = std::make_shared<const RecordShape>(std::move(shape));
  }

 private:
  size_t decode(std::span<u64> values, Given* /*given*/) override {
    const size_t count = std::min(values.size(), counts_.size() - used_);
    std::copy_n(counts_.begin() + used_, count, values.begin());
    used_ += count;
    return count;
  }

  std::vector<u64> counts_;
  size_t used_ = 0;
};

std::optional<i128> read_count(std::string_view cell) {
  for (const Notation& notation : {Notation{.grouping = ','}, Notation{.grouping = ' '}}) {
    if (const std::optional<i128> count = read_integer(cell, notation); count >= 0) return count;
  }
  return std::nullopt;
}

/// Rows may be of different lengths.
template <typename Row>
std::string_view cell_at(const Row& row, size_t place) {
  return place < row.size() ? std::string_view(row[place]) : std::string_view();
}

std::string_view without_colon(std::string_view cell) {
  return trim(cell.substr(0, cell.find_last_not_of(":=") + 1));
}

/// Without the empty first column of a Markdown table, and with "6:1043" as two cells.
RowTable with_plain_columns(RowTable table) {
  if (table.width > 1 && table.column(0).empty()) {
    for (Words& row : table.cells) row.erase(row.begin(), row.begin() + (row.empty() ? 0 : 1));
    for (std::vector<std::string>& header : table.headers) header.erase(header.begin());
    --table.width;
  }
  if (table.width > 1 || table.cells.back().empty() ||
      table.cells.back()[0].find_first_of(":=") == std::string_view::npos)
    return table;
  for (Words& row : table.cells) {
    const size_t mark = row.size() == 1 ? row[0].find_last_of(":=") : std::string_view::npos;
    if (mark != std::string_view::npos) row = {row[0].substr(0, mark), row[0].substr(mark + 1)};
  }
  table.width = 2;
  table.headers.clear();
  return table;
}

/// Whether the cells could name a tally's values: each once, and if numbers, with few left out.
bool are_tally_values(const Words& cells) {
  if (std::set(cells.begin(), cells.end()).size() < cells.size() || is_timestamp(cells[0]))
    return false;
  std::vector<i128> numbers;
  for (const std::string_view cell : cells) {
    if (const std::optional<i128> number = read_integer(without_colon(cell), {}))
      numbers.push_back(*number);
  }
  if (numbers.size() < cells.size()) return !are_numbers(cells);
  const auto [least, most] = std::minmax_element(numbers.begin(), numbers.end());
  return *most - *least < numbers.size() + numbers.size() / 4 + 1;
}

/// The column of the values and that of the counts.
std::pair<size_t, size_t> tally_columns(const RowTable& table, const Opening& input) {
  if (!input.declared.column.empty()) {
    const std::vector<size_t> chosen =
        find_columns(input.declared.column, table.headers, table.width, input.name());
    if (chosen.size() != 2)
      refuse(
          "for a tally, --column names the values and then their counts, as in --column "
          "face,count");
    return {chosen[0], chosen[1]};
  }
  for (size_t i = 0; !table.headers.empty() && i < table.width; ++i) {
    if (is_count_header(cell_at(table.headers.front(), i))) return {i == 0 ? 1 : i - 1, i};
  }
  if (table.column(0).empty() || table.column(1).empty())
    refuse("{}: a column is empty; name those of the values and the counts with --column",
           input.name());
  if (table.width > 2 && table.cells.back().back().find_first_of("%.") == std::string_view::npos) {
    refuse("{}: it has {}; name those of the values and the counts, as in --column 1,2",
           input.name(), count_of(table.width, "column"));
  }
  // uniq -c puts the count first.
  const bool is_count_first =
      !read_count(table.column(1)[0]) ||
      (!are_tally_values(table.column(0)) && are_tally_values(table.column(1)));
  return is_count_first ? std::pair<size_t, size_t>(1, 0) : std::pair<size_t, size_t>(0, 1);
}

using Entries = std::vector<std::pair<std::string, std::string_view>>;

/// Each value with its count's text. Counts that stand alone are of values in order.
Entries entries_of(const RowTable& table, const Opening& input) {
  Entries entries;
  const bool has_values_above = table.cells.size() == 2 && table.headers.empty() &&
                                !table.cells[0].empty() && !table.cells[1].empty() &&
                                are_tally_values(table.cells[0]) &&
                                read_count(table.cells[1].back());
  const bool has_count_header =
      !table.headers.empty() &&
      std::any_of(table.headers[0].begin(), table.headers[0].end(), is_count_header);
  const bool is_lone_row =
      table.cells.size() == 1 &&
      (table.width > 2 || (!has_count_header && read_count(cell_at(table.cells[0], 0))));
  const bool is_across =
      table.width > 1 && input.declared.column.empty() &&
      (is_lone_row || (has_values_above && (table.width > 2 || !are_tally_values(table.column(0)) ||
                                            !read_count(cell_at(table.cells[0], 1)))));
  if (is_across || table.width == 1) {
    const Words counts = is_across ? table.cells.back() : Words();
    const bool has_names = is_across && (table.cells.size() == 2 || !table.headers.empty());
    const Words names = !has_names ? Words()
                        : table.cells.size() == 2
                            ? table.cells[0]
                            : Words(table.headers[0].begin(), table.headers[0].end());
    if (has_names && names.size() != counts.size()) {
      refuse("{}: it has {} under {}; give each value one count", input.name(),
             count_of(counts.size(), "count"), count_of(names.size(), "value"));
    }
    const Declarations& declared = input.declared;
    const i128 first = declared.range ? declared.range->min : declared.distribution ? 0 : 1;
    for (size_t i = 0; i < (is_across ? counts.size() : table.cells.size()); ++i) {
      const std::string_view cell = is_across ? counts[i] : cell_at(table.cells[i], 0);
      entries.emplace_back(
          has_names ? std::string(names[i]) : fmt::format("{}", first + static_cast<i128>(i)),
          cell);
    }
    return entries;
  }
  const auto [value, count] = tally_columns(table, input);
  for (const Words& row : table.cells)
    entries.emplace_back(without_colon(cell_at(row, value)), cell_at(row, count));
  return entries;
}

/// The counts by value. A last row of their sum is checked and left out.
std::map<std::string, u64> counts_of_entries(const Entries& entries, const Opening& input) {
  std::map<std::string, u64> counts;
  i128 total = 0;
  for (const auto& [value, cell] : entries) {
    const std::optional<i128> count = read_count(cell);
    if (!count)
      refuse("{}: the count of {} is {}, which is no whole number from 0 up; correct it",
             input.name(), quote(value), quote(cell));
    const std::string name = lower_case(value);
    if (name == "total" || name == "sum" || name == "all" || name == "grand total") {
      if (*count == total) continue;
      refuse("{}: the counts add up to {}, and the row {} says {}; correct it", input.name(), total,
             quote(value), *count);
    }
    if ((total += *count) > largest_total)
      refuse("{}: the counts are past the limit of 2^53 in all", input.name());
    if (!counts.emplace(value, static_cast<u64>(*count)).second) {
      refuse(
          "{}: the value {} has two rows; add them up, or name the columns with --column "
          "VALUE,COUNT",
          input.name(), quote(value));
    }
  }
  return counts;
}

}  // namespace

bool is_count_header(std::string_view name) {
  constexpr std::string_view names =
      " count counts freq frequency tally occurrences observed times hits total ";
  return names.find(" " + lower_case(name) + " ") != std::string_view::npos;
}

bool looks_like_tally(const RowTable& whole, const Declarations& declared) {
  if (!whole.is_whole || whole.cells.size() < 2 || whole.cells.size() > 1000 || whole.width > 4 ||
      !declared.column.empty())
    return false;
  const RowTable table = with_plain_columns(whole);
  if (table.width < 2 || table.width > 3) return false;
  for (const size_t column : {1, 0}) {
    const Words values = table.column(1 - column);
    std::vector<double> counts;
    for (const std::string_view cell : table.column(column)) {
      if (const std::optional<i128> count = read_count(cell))
        counts.push_back(static_cast<double>(*count));
    }
    if (counts.size() < table.cells.size() || values.size() < counts.size()) continue;
    const bool has_sum = lower_case(values.back()) == "total";
    if (!has_sum && !are_tally_values(values)) continue;
    if (has_sum || (!table.headers.empty() && is_count_header(table.headers.front()[column]) &&
                    !declared.distribution))
      return true;
    const auto [least, most] = std::minmax_element(counts.begin(), counts.end());
    if (declared.range)
      return !declared.range->holds(static_cast<i128>(*most)) &&
             declared.range->holds(read_integer(values[0], {}).value_or(-1));
    if (declared.distribution || table.width > 2 || (column == 0 && is_counting(counts))) continue;
    // Counts lie close together, and uniform values would not.
    const bool is_from_uniq = column == 0 && table.lines[0].starts_with("  ");
    const bool are_named = !are_numbers(values) && counts.size() <= 12 && *least >= 10;
    const bool is_small_die = counts.size() <= 20 && *least >= 20 && 3 * *least > *most;
    if (is_from_uniq || are_named || is_small_die ||
        (*least >= 3 && *least < *most &&
         static_cast<double>(counts.size() - 1) * std::log1p(-*least / *most) < -9 &&
         *most - *least < 12 * std::sqrt(*most)))
      return true;
  }
  return false;
}

Ambiguity doubt_of_tally(const Opening& input) {
  return {input.name() + ": this looks like a tally of counts",
          {{"--kind tally", "values and how often each came up"},
           {"--kind values", "numbers that were drawn in this order"}}};
}

InputPointer read_tally(Opening& input) {
  const TextSample sample = sample_text(input.stream, largest_sample, ~u64{0});
  const RowTable table = read_row_table(sample, !input.is_unwrapped, most_symbols + 32);
  if (!table.is_whole || table.cells.size() > most_symbols) {
    refuse("{}: it is past the limit of {} rows and {} bytes for a tally", input.name(),
           with_commas(most_symbols), with_commas(largest_sample));
  }
  if (table.cells.empty()) refuse("{}: it holds no counts", input.name());
  describe_table(table, input);
  const std::map<std::string, u64> listed = counts_of_entries(
      entries_of(input.declared.column.empty() ? with_plain_columns(table) : table, input), input);
  if (listed.empty()) refuse("{}: it holds no counts", input.name());
  RecordShape shape{.kind = RecordKind::tally};
  const Declarations& declared = input.declared;
  std::vector<u64> counts = fill_cells(listed, input, shape);
  shape.values = counts.size();
  shape.records = std::accumulate(counts.begin(), counts.end(), u64{0});
  if (shape.records == 0) refuse("{}: all of its counts are 0", input.name());
  for (size_t i = 0; i < counts.size() && shape.first_records.size() < 6; ++i) {
    if (counts[i] > 0 || !declared.distribution)
      shape.first_records.push_back(fmt::format("{}: {}", shape.names[i], counts[i]));
  }
  InputPointer source =
      std::make_unique<TallySource>(std::move(input.stream), std::move(shape), std::move(counts));
  if (declared.distribution) source->description.distribution = declared.distribution->name;
  return source;
}

}  // namespace rngauge
