#include "input/table_sample.hpp"

#include <algorithm>
#include <set>

#include "input/cells.hpp"
#include "input/wrappings/timestamps.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

TableSample cut(std::string_view sample, bool is_whole, char delimiter, const std::string& name) {
  ByteStream stream(supply_memory(name, std::string(sample)));
  CellReader reader(stream, delimiter);
  TableSample table{.delimiter = delimiter};
  for (Cell cell; reader.next(cell);) {
    if (table.rows.empty() || table.rows.back().line != cell.line) {
      table.rows.push_back({cell.line, {}});
    }
    table.rows.back().cells.push_back({cell.column, std::string(cell.text)});
  }
  // A sample ends anywhere, so its last row is torn; of one endless row, the last cell.
  if (!is_whole && !table.rows.empty() && table.rows.back().line == reader.line()) {
    std::vector<SampleCell>& cells = table.rows.back().cells;
    if (cells.size() > 64 || (cells.size() > 1 && table.rows.size() < 4)) {
      cells.pop_back();
    } else if (table.rows.size() > 1) {
      table.rows.pop_back();
    }
  }
  return table;
}

/// The share of the body's cells that satisfy a condition.
template <typename Condition>
double share(const TableSample& table, Condition&& condition) {
  double cells = 0;
  double matches = 0;
  for (const SampleRow& row : table.body()) {
    for (const SampleCell& cell : row.cells) {
      if (is_masked_timestamp(cell.text)) continue;
      matches += condition(std::string_view(cell.text)) ? 1 : 0;
      ++cells;
    }
  }
  return cells == 0 ? 0 : matches / cells;
}

/// How many groups of three follow the leading digits, as in 12,345,678; -1 if it is not like that.
int thousands_groups(std::string_view cell, char separator) {
  if (cell.starts_with('-')) cell.remove_prefix(1);
  int groups = 0;
  for (; cell.size() > 4 && cell[cell.size() - 4] == separator; cell.remove_suffix(4), ++groups) {
    if (!is_made_of(cell.substr(cell.size() - 3), decimal_digits)) return -1;
  }
  return cell.size() <= 3 && is_made_of(cell, decimal_digits) && (groups == 0 || cell[0] != '0')
             ? groups
             : -1;
}

bool has_decimal_comma(std::string_view cell) {
  return cell.find(',') != std::string_view::npos && read_real(cell, {.point = ','}).has_value();
}

/// Whether the commas of a table that was cut at white space stand within its numbers.
bool are_commas_within_numbers(const TableSample& words) {
  if (words.rows.size() < 2 && words.rows.front().cells.size() < 2) return false;
  const auto is_number = [](std::string_view cell) {
    return read_real(cell, {.point = ','}) || thousands_groups(cell, ',') >= 0;
  };
  const auto has_comma = [](std::string_view cell) {
    return cell.find(',') != std::string_view::npos;
  };
  const double commas = share(words, has_comma);
  if (commas == 0 ||
      share(words, [&](auto cell) { return has_comma(cell) && is_number(cell); }) < 0.98 * commas) {
    return false;
  }

  // 0,25 on every line is no pair of columns, of which the first would hold nothing but 0.
  const auto is_fraction = [&](std::string_view cell) {
    return has_comma(cell) && (cell.starts_with("0,") || cell.starts_with("-0,") ||
                               cell.find_first_of("eE") != std::string_view::npos);
  };
  if (share(words, is_fraction) > 0.9 * commas) return true;

  // 7,42 and then 8,05 is a row number and a value.
  const std::span<const SampleRow> body = words.body();
  const auto lead = [](const SampleRow& row) {
    return read_integer(row.cells[0].text.substr(0, row.cells[0].text.find(',')), {});
  };
  const auto falls = [&](const SampleRow& row, const SampleRow& next) {
    return lead(next) < lead(row);
  };
  if (std::adjacent_find(body.begin(), body.end(), falls) == body.end()) return false;

  // A header of one word is over one column.
  const auto first = std::find_if(words.rows.begin(), words.rows.end(), [&](const SampleRow& row) {
    return is_number(row.cells[0].text);
  });
  if (first != words.rows.begin() && first != words.rows.end()) {
    const SampleRow& header = *(first - 1);
    if (header.cells.size() == 1 && header.line + 1 == first->line) {
      return !has_comma(header.cells[0].text);
    }
  }
  // A column of its own would not be the only one with leading zeros.
  const auto is_padded = [](std::string_view part) {
    return part.size() > 1 && part[0] == '0' && part[1] != ',';
  };
  const auto is_padded_later = [&](std::string_view cell) {
    return has_comma(cell) && is_padded(cell.substr(cell.rfind(',') + 1));
  };
  return body.size() >= 20 && share(words, is_padded_later) > 0 && share(words, is_padded) == 0 &&
         share(words,
               [](auto cell) { return cell.find(',') + 1 != cell.size() - cell.rfind(','); }) > 0;
}

TableSample choose_delimiter(std::string_view sample, bool is_whole, const std::string& name) {
  if (sample.starts_with("sep=") && sample.size() > 5 &&
      sample.substr(4).find_first_of(",;|\t") == 0) {
    return cut(sample, is_whole, sample[4], name);  // Excel's own declaration
  }
  TableSample words = cut(sample, is_whole, ' ', name);
  if (words.rows.empty()) return words;
  const bool has_numbers =
      share(words, [](auto cell) { return read_real(cell, {.point = ','}).has_value(); }) > 0;
  for (const char delimiter : {';', '|', '\t', ',', '=', ':'}) {
    if (has_numbers && (delimiter == '=' || delimiter == ':')) break;  // only for the likes of x=5
    if (sample.find(delimiter) == std::string_view::npos) continue;
    TableSample table = cut(sample, is_whole, delimiter, name);
    const auto body = table.body();
    const size_t split = std::count_if(body.begin(), body.end(),
                                       [](const SampleRow& row) { return row.width() > 1; });
    // A delimiter that only ends the lines makes no second cell, and still is no part of a number.
    const bool ends_cells =
        share(words, [&](auto cell) { return cell.ends_with(delimiter); }) > 0.5;
    if (2 * split <= body.size() && !ends_cells) continue;
    if (delimiter == ',' && are_commas_within_numbers(words)) continue;
    const auto is_number = [](std::string_view cell) {
      return read_real(cell, {.point = ','}).has_value();
    };
    const auto has_space = [](std::string_view cell) {
      return cell.find(' ') != std::string_view::npos;
    };
    const auto has_spaced_groups = [](std::string_view cell) {
      return thousands_groups(cell, ' ') >= 2;
    };
    if (delimiter == '\t' && share(table, has_space) > 0 && share(words, is_number) == 1 &&
        share(table, has_spaced_groups) == 0) {
      continue;
    }
    return table;
  }
  return words;
}

void choose_notation(TableSample& table, Format::Kind kind, bool expects_reals) {
  using enum Format::Kind;
  size_t longest = 0;
  std::set<char> characters;
  const double hex_share = share(table, [&](std::string_view cell) {
    if (!is_made_of(cell, hex_digits)) return false;
    longest = std::max(longest, cell.size());
    if (characters.size() < 16) characters.insert(cell.begin(), cell.end());
    return true;
  });
  const double lettered_share =
      share(table, [](auto cell) { return is_made_of(cell, hex_digits) && !read_real(cell, {}); });
  const double prefixed_share =
      share(table, [](auto cell) { return cell.starts_with("0x") || cell.starts_with("0X"); });

  const bool has_only_bits =
      kind == text && hex_share > 0.9 && longest >= 4 && characters == std::set{'0', '1'};
  // Numbers in base 2 never begin with a 0, and half of all strings of bits do.
  const bool is_unpadded =
      longest <= 64 && table.body().size() >= 20 &&
      share(table, [](auto cell) { return cell.size() > 1 && cell[0] == '0'; }) == 0 &&
      share(table, [&](auto cell) { return cell.size() < longest; }) > 0.2;
  if ((has_only_bits && is_unpadded) || share(table, [](auto cell) {
                                          return cell.starts_with("0b") &&
                                                 is_made_of(cell.substr(2), "01");
                                        }) > 0.4) {
    table.notation.is_binary = true;
  } else if (kind == bits || has_only_bits) {
    table.digit_base = 2;
  } else if (kind == digits) {
    table.digit_base = 10;
  } else if (kind == hex || prefixed_share > 0.2 ||
             (lettered_share > 0.2 && hex_share > 0.4 && characters.size() >= 12 &&
              *characters.begin() <= '9' && *characters.rbegin() > '9')) {
    table.notation.is_hex = kind == hex || prefixed_share <= 0.2;
    table.digit_base = table.notation.is_hex && longest > 16 ? 16 : 0;
  } else {
    for (const char separator : {',', '.', '\'', ' ', '_'}) {
      // One separator could be a decimal mark, unless it is no such thing or a decimal mark
      // follows.
      const Notation grouped{.point = separator == ',' ? '.' : ',', .grouping = separator};
      const auto is_grouped = [&](std::string_view cell) {
        const size_t point = cell.find(grouped.point);
        if (separator != ',' && separator != '.') {
          return read_real(cell, grouped) && !read_real(cell, {.point = ','});
        }
        return thousands_groups(cell.substr(0, point), separator) >=
               (point == std::string_view::npos ? 2 : 1);
      };
      if (share(table, is_grouped) > 0) table.notation.grouping = separator;
    }
    // 7,362 is no number from 0 to 1, so it is a whole one unless a distribution says otherwise.
    const auto is_whole = [](std::string_view cell) {
      return thousands_groups(cell, ',') >= 0 || !has_decimal_comma(cell);
    };
    if (!expects_reals && share(table, has_decimal_comma) > 0 && share(table, is_whole) == 1) {
      table.notation.grouping = ',';
    }
    if (table.notation.grouping == '.' ||
        (table.notation.grouping != ',' && share(table, has_decimal_comma) > 0)) {
      table.notation.point = ',';
    }
  }
}

}  // namespace

std::string_view SampleRow::at(size_t column) const {
  const auto found = std::partition_point(
      cells.begin(), cells.end(), [&](const SampleCell& cell) { return cell.column < column; });
  return found != cells.end() && found->column == column ? std::string_view(found->text)
                                                         : std::string_view();
}

bool TableSample::is_number(std::string_view cell) const {
  if (digit_base != 0) {
    return is_made_of(cell,
                      hex_digits.substr(0, digit_base == 16 ? hex_digits.size() : digit_base));
  }
  if (notation.is_hex || notation.is_binary) return read_integer(cell, notation).has_value();
  return is_made_of(cell, decimal_digits) || read_real(cell, notation) ||
         read_integer(cell, notation) || is_failed_number(cell);
}

TableSample sample_table(std::string_view sample, bool is_whole, Format::Kind kind,
                         bool expects_reals, const std::string& name) {
  TableSample table = choose_delimiter(sample, is_whole, name);
  choose_notation(table, kind, expects_reals);
  return table;
}

}  // namespace rngauge
