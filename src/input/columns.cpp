#include "input/columns.hpp"

#include <algorithm>
#include <optional>

#include "input/numeral.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

std::optional<size_t> find_column(std::string_view column, const Headers& headers, size_t width,
                                  const std::string& input) {
  const std::optional<i128> number =
      is_made_of(column, decimal_digits) ? read_integer(column, {}) : std::nullopt;
  if (number >= 1 && number <= width) return static_cast<size_t>(*number - 1);
  const std::string wanted = lower_case(trim(column));
  std::optional<size_t> found;
  for (const std::vector<std::string>& header : headers) {
    const bool is_exact = std::find(header.begin(), header.end(), column) != header.end();
    const auto matches = [&](const std::string& name) {
      return is_exact ? name == column : lower_case(name) == wanted;
    };
    const auto count = std::count_if(header.begin(), header.end(), matches);
    if (count > 1) {
      refuse("{}: {} columns are named {}; pick one with --column NUMBER", input, count,
             quote(column));
    }
    if (count == 1) found = std::find_if(header.begin(), header.end(), matches) - header.begin();
  }
  return found;
}

}  // namespace

std::vector<size_t> find_columns(const std::string& option, const Headers& headers, size_t width,
                                 const std::string& input) {
  // A name may itself hold a comma.
  if (const std::optional<size_t> whole = find_column(option, headers, width, input))
    return {*whole};
  std::vector<size_t> columns;
  for (const std::string_view part : split_at(option, ',')) {
    const std::optional<size_t> column = find_column(part, headers, width, input);
    if (!column && headers.empty()) {
      refuse(
          "{}: there is no column {}: the table has {} and no header; give --column a number from "
          "1",
          input, quote(part), count_of(width, "column"));
    }
    if (!column) {
      std::vector<std::string> names;
      for (const std::string& name : headers.front()) names.push_back(quote(name));
      refuse("{}: there is no column {}; {}", input, quote(part),
             suggestion(part, headers.front(), "the columns are " + list_text(names)));
    }
    if (std::count(columns.begin(), columns.end(), *column) > 0) {
      refuse("--column names {} twice; name it once", quote(part));
    }
    columns.push_back(*column);
  }
  return columns;
}

Ambiguity choice_of_columns(std::string doubt, const std::vector<size_t>& columns,
                            const Headers& headers) {
  constexpr size_t most_shown = 6;
  std::vector<Ambiguity::Choice> choices;
  for (size_t i = 0; i < std::min(columns.size(), most_shown); ++i) {
    const std::string number = std::to_string(columns[i] + 1);
    const bool has_name = !headers.empty() && !headers.front()[columns[i]].empty();
    choices.push_back({"--column " + number,
                       "column " + (has_name ? quote(headers.front()[columns[i]]) : number)});
  }
  return {std::move(doubt), choices};
}

}  // namespace rngauge
