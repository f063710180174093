// The reader of text: numbers in cells, or strings of digits.
#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <map>

#include "input/cells.hpp"
#include "input/kinds/token_pattern.hpp"
#include "input/layout.hpp"
#include "input/reading.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

bool is_summary_label(std::string_view cell) {
  if (cell.front() < 'A' || cell.size() > 12) return false;
  constexpr std::array<std::string_view, 7> labels{"total", "totals",  "grand total", "sum",
                                                   "mean",  "average", "count"};
  return std::find(labels.begin(), labels.end(), lower_case(cell.substr(0, cell.find(':')))) !=
         labels.end();
}

/// The value of each character as a digit, or 16 if it is none.
constexpr std::array<u8, 256> digit_values = [] {
  std::array<u8, 256> digits{};
  digits.fill(16);
  for (const char c : hex_digits) digits[static_cast<u8>(c)] = c % 16 + (is_digit(c) ? 0 : 9);
  return digits;
}();

class TextSource final : public InputSource {
 public:
  TextSource(ByteStream stream, Layout layout, const Declarations& declared)
      : InputSource(std::move(stream)),
        layout_(std::move(layout)),
        cells_(stream_, layout_.delimiter),
        wants_columns_(declared.wants_columns),
        reorders_(!wants_columns_ &&
                  !std::is_sorted(layout_.chosen.begin(), layout_.chosen.end())) {
    description.assumptions = layout_.assumptions;
    description.columns = layout_.names;
    const Notation& notation = layout_.notation;
    is_plain_ = layout_.chosen.empty() && !wants_columns_ &&
                std::count(layout_.is_left_out.begin(), layout_.is_left_out.end(), true) == 0 &&
                !notation.is_hex && !notation.is_binary && notation.grouping != '.';
    const std::vector<std::string> sample = std::move(layout_.values);
    if (layout_.digit_base != 0) {
      if (declared.distribution) {
        refuse("{}: --distribution needs numbers, and this is a string of digits",
               printable(description.name));
      }
      range_ = declared.range.value_or(IntegerRange{0, layout_.digit_base == 16 ? 255 : 1});
      if (layout_.digit_base == 10) {
        std::vector<i128> digits;
        for (const char c : join(sample, "")) {
          if (c >= '0' && c <= '9') digits.push_back(c - '0');
        }
        range_ = declared.range_for(digits, description);
      }
      if (layout_.digit_base == 16 && !declared.range && !declared.kind &&
          layout_.columns.size() == 1)
        description.shape = shape_of_hex_lines(sample, stream_.supply().has_own_lines);
      description.is_range_assumed = !declared.range;
      range_.describe(description);
      return;
    }

    std::vector<i128> integers;
    std::vector<StoredReal> reals;
    for (const std::string& cell : sample) {
      const std::optional<i128> integer = read_integer(cell, layout_.notation);
      if (integer) integers.push_back(*integer);
      if (integer && !declared.distribution && *integer != 0 && *integer != 1) continue;
      if (const auto real = read_printed_real(cell, layout_.notation)) reals.push_back(*real);
    }
    const size_t fractions = std::count_if(reals.begin(), reals.end(), [](const StoredReal& x) {
      return x.value != std::floor(x.value);
    });
    // A few fractions among integers are mistakes, and are refused where they stand.
    if (declared.distribution || 4 * fractions > integers.size()) {
      map_ = declared.map_for(reals, description);
      const auto is_alike = [&](const StoredReal& x) { return x.decimals == reals[0].decimals; };
      if (reals.size() > 100 && std::all_of(reals.begin(), reals.end() - 1, is_alike)) {
        fixed_decimals_ = reals[0].decimals;
      }
    } else {
      choose_range(sample, integers, declared);
    }
  }

 private:
  size_t decode(std::span<u64> values, Given* given) override {
    const size_t count =
        layout_.digit_base != 0 ? read_digits(values) : read_numbers(values, given);
    count_ += count;
    const std::optional<u64> promised = layout_.declared_count;
    if (promised && (count_ > promised ||
                     (count < values.size() && count_ < promised && !stream_.was_cut_short()))) {
      description.remarks = {fmt::format("The header promises {}, and the file holds {}.",
                                         count_of(*promised, "value"),
                                         count < values.size() ? with_commas(count_) : "more")};
    }
    return count;
  }

  size_t read_numbers(std::span<u64> values, Given* given) {
    size_t filled = 0;
    while (filled < values.size() && next_cell()) {
      if (cell_.is_cut) fail_on_cell();
      values[filled] = map_ ? real_value(given_at(given, filled, cell_.line)) : integer_value();
      if (wants_columns_) note_column();
      if (++filled < values.size() && is_plain_) filled = read_plain(values, given, filled);
    }
    return filled;
  }

  void note_column() {
    if (column_numbers_.empty()) {
      for (u32 i = 0; i < layout_.columns.size(); ++i) column_numbers_[layout_.columns[i]] = i;
    }
    const auto found = column_numbers_.find(cell_.column);
    if (found == column_numbers_.end()) {
      fail(
          fmt::format("this row has more columns than the first rows, or than the limit of {}; "
                      "give each stream a column",
                      with_commas(most_parallel_streams)));
    }
    column_of_each.push_back(found->second);
  }

  /// A line of hex digits is also a token, as long as it is as wide as the others.
  void queue_token(u64 values_before) {
    if (!records.is_open() || cell_.text.size() != description.shape->width) return;
    nibbles_.resize(cell_.text.size());
    // A character that is no digit is refused before the token is handed on.
    for (size_t i = 0; i < nibbles_.size(); ++i)
      nibbles_[i] = digit_values[static_cast<u8>(cell_.text[i])];
    records.push(nibbles_, cell_.line, values_before + cell_.text.size() / 2);
  }

  static Given* given_at(Given* given, size_t index, u64 line) {
    if (given == nullptr) return nullptr;
    given[index].line = line;
    return given + index;
  }

  /// Goes on from `filled`, and stops at the first cell that needs more care, or a message.
  size_t read_plain(std::span<u64> values, Given* given, size_t filled) {
    if (map_) {
      double x = 0;
      const auto take = [&](const char* start, const char* end) {
        const auto [stop, error] = std::from_chars(start, end, x);
        return error == std::errc() && std::isfinite(x) ? stop : nullptr;
      };
      bool is_possible = true;
      cells_.take_plain_cells(take, [&](u64 line) {
        is_possible = map_->map(x, values[filled], given_at(given, filled, line));
        return is_possible && ++filled < values.size();
      });
      if (!is_possible) {
        refuse("{}: {}", stream_.supply().place(cells_.last_plain_line()), map_->complaint(x));
      }
      return filled;
    }
    const auto take = [&, range = range_](const char* start, const char* end) {
      u64 x = 0;
      const auto [stop, error] = std::from_chars(start, end, x);
      values[filled] = range.shifted(x);
      return error == std::errc() && range.holds(x) ? stop : nullptr;
    };
    cells_.take_plain_cells(take, [&](u64 /*line*/) { return ++filled < values.size(); });
    return filled;
  }

  void choose_range(const std::vector<std::string>& sample, const std::vector<i128>& integers,
                    const Declarations& declared) {
    const auto hex_width = [&](const std::string& cell) {
      const bool has_prefix = cell.starts_with("0x") || cell.starts_with("0X");
      return has_prefix ? cell.size() - 2 : layout_.notation.is_hex ? cell.size() : 0;
    };
    // The last cell may be torn, which is then refused where it stands.
    if (sample.size() > 1 && std::all_of(sample.begin(), sample.end() - 1, [&](const auto& cell) {
          return hex_width(cell) == hex_width(sample[0]);
        })) {
      const bool is_padded = std::any_of(integers.begin(), integers.end(), [&](i128 x) {
        return x >> 4 * (std::clamp<size_t>(hex_width(sample[0]), 1, 16) - 1) == 0;
      });
      if (std::has_single_bit(hex_width(sample[0])) && hex_width(sample[0]) <= 16 && is_padded) {
        fixed_width_ = sample[0].size();
      }
    }
    const auto has_lost_digits = [&](const std::string& cell) {
      const std::optional<StoredReal> x =
          layout_.notation.is_hex ? std::nullopt : read_printed_real(cell, layout_.notation);
      return x && x->digits > 2 && std::abs(x->value) >= std::pow(10.0, x->digits);
    };
    if (2 * static_cast<size_t>(std::count_if(sample.begin(), sample.end(), has_lost_digits)) >
        sample.size()) {
      refuse(
          "{}: numbers such as {} have lost their last digits; save them in full, in a spreadsheet "
          "as text",
          printable(description.name),
          quote(*std::find_if(sample.begin(), sample.end(), has_lost_digits)));
    }
    description.is_range_assumed = !declared.range;
    if (declared.range || declared.bits) {
      range_ = declared.range_for({}, description);
    } else if (layout_.declared_bits) {
      range_ = {0, low_mask(*layout_.declared_bits)};
      description.assumptions.push_back(range_assumption(range_, "dieharder's header"));
      const i128 largest =
          integers.size() < 100 ? range_.max : *std::max_element(integers.begin(), integers.end());
      if (largest > 0 && largest <= range_.max / 2) {
        description.assumptions.back() += fmt::format(
            ". dieharder writes 32 bits for any generator, and these values would fit --range "
            "0..2^{}-1",
            std::bit_width(static_cast<u64>(largest)));
      }
    } else if (fixed_width_ > 0) {
      range_ = {0, low_mask(4 * static_cast<int>(hex_width(sample[0])))};
      description.assumptions.push_back(range_assumption(range_, "the number of hex digits"));
    } else {
      // A word in the sample is a more useful complaint than the range, so it gets its turn first.
      range_ = {-(i128{1} << 63), low_mask(64)};
      const auto is_wild = [&](i128 x) { return !range_.holds(x); };
      if (integers.size() < sample.size() ||
          std::any_of(integers.begin(), integers.end(), is_wild)) {
        for (size_t i = 0; i < sample.size() && next_cell(); ++i) integer_value();
      }
      range_ = declared.range_for(integers, description);
    }
    range_.describe(description);
  }

  /// Row by row, in the order of --column.
  bool next_cell() {
    if (!reorders_) return next_in_file();
    if (row_.empty()) {
      if (!next_row_) next_row_ = held_cell();
      for (const u64 line = next_row_ ? next_row_->cell.line : 0;
           next_row_ && next_row_->cell.line == line;)
        row_.push_back(*std::exchange(next_row_, held_cell()));
      std::sort(row_.begin(), row_.end(),
                [](const HeldCell& a, const HeldCell& b) { return a.turn > b.turn; });
      if (row_.empty()) return false;
    }
    text_ = std::move(row_.back().text);
    cell_ = row_.back().cell;
    cell_.text = text_;
    row_.pop_back();
    return true;
  }

  struct HeldCell {
    Cell cell;
    std::string text;
    std::ptrdiff_t turn;
  };

  std::optional<HeldCell> held_cell() {
    if (!next_in_file()) return std::nullopt;
    const std::vector<size_t>& chosen = layout_.chosen;
    return HeldCell{.cell = cell_,
                    .text = std::string(cell_.text),
                    .turn = std::find(chosen.begin(), chosen.end(), cell_.column) - chosen.begin()};
  }

  bool next_in_file() {
    const u64 start = stream_.offset();
    while (cells_.next(cell_)) {
      if (layout_.reads(cell_.line, cell_.column)) return true;
      if (cell_.line == layout_.first_line && cell_.column == 0) first_label_ = cell_.text;
      if (cell_.line > layout_.first_line && cell_.column == 0 && is_summary_label(cell_.text) &&
          cell_.text != first_label_) {
        fail(fmt::format("{} marks a summary and not a draw; remove the row, or start it with #",
                         quote(cell_.text)));
      }
      if (stream_.offset() - start > longest_blank) {
        fail(fmt::format("no value has come for more than the limit of {} bytes; check --column",
                         with_commas(longest_blank)));
      }
    }
    return false;
  }

  u64 integer_value() {
    const std::optional<i128> value = read_integer(cell_.text, layout_.notation);
    if (!value) fail_on_cell();
    if (!range_.holds(*value)) fail(range_.complaint(*value));
    if (cell_.text.size() < fixed_width_) {
      fail(fmt::format("{} is torn: the other values have {} characters; remove it",
                       quote(cell_.text), fixed_width_));
    }
    return range_.shifted(*value);
  }

  u64 real_value(Given* given) {
    const std::optional<double> x = read_real(cell_.text, layout_.notation);
    if (!x) fail_on_cell();
    if (fixed_decimals_ > 0 && cell_.is_unfinished &&
        read_printed_real(cell_.text, layout_.notation)->decimals < fixed_decimals_) {
      fail(fmt::format("the last value, {}, is torn: the others have {}; remove it",
                       quote(cell_.text), count_of(fixed_decimals_, "decimal")));
    }
    u64 value = 0;
    if (!map_->map(*x, value, given)) fail(map_->complaint(*x));
    return value;
  }

  size_t read_digits(std::span<u64> values) {
    const size_t width = layout_.digit_base == 16 ? 2 : 1;
    size_t filled = 0;
    while (filled < values.size()) {
      if (cell_.text.empty()) {
        if (!next_cell()) break;
        queue_token(count_ + filled);
      }
      if (wants_columns_) note_column();
      if (cell_.text.size() < width) {
        fail("the last byte is torn, with one of its two hex digits; remove it");
      }
      const u8 first = digit_values[static_cast<u8>(cell_.text[0])];
      const u8 last = digit_values[static_cast<u8>(cell_.text[width - 1])];
      const u8 value = width == 1 ? first : 16 * first + last;
      if (std::max(first, last) >= layout_.digit_base) {
        fail(fmt::format("{} is not a digit in base {}; remove it, or choose another --format",
                         quote(cell_.text.substr(0, width)), layout_.digit_base));
      }
      if (!range_.holds(value)) fail(range_.complaint(value));
      values[filled++] = range_.shifted(value);
      cell_.text.remove_prefix(width);
    }
    return filled;
  }

  [[noreturn]] void fail_on_cell() const {
    const std::string cell = quote(cell_.text);
    if (cell_.text.size() > 40 &&
        cell_.text.find_first_not_of("0123456789") == std::string_view::npos) {
      fail(
          fmt::format("{} is past the limit of 64 bits for a number; to test it digit by digit, "
                      "pass --format digits",
                      cell));
    }
    if (cell_.is_cut) {
      fail(fmt::format("{} is past the limit of {} characters for a cell; remove it", cell,
                       with_commas(longest_cell)));
    }
    if (is_failed_number(cell_.text)) {
      fail(fmt::format("{} is not a finite number; check the generator, or remove it", cell));
    }
    if (!map_ && read_real(cell_.text, layout_.notation)) {
      fail(
          fmt::format("{} is not a whole number of up to 64 bits, as the other values are; correct "
                      "it, or pick a column with --column",
                      cell));
    }
    fail(
        fmt::format("{} is not a number; remove it, start its line with # to make a comment, or "
                    "pick a column with --column",
                    cell));
  }

  [[noreturn]] void fail(const std::string& message) const {
    refuse("{}: {}", stream_.supply().place(cell_.line), message);
  }

  Layout layout_;
  CellReader cells_;
  bool wants_columns_;
  bool reorders_;
  Cell cell_;
  std::vector<HeldCell> row_;  // the rest of it, the next cell last
  std::optional<HeldCell> next_row_;
  std::string text_;
  std::map<size_t, u32> column_numbers_;
  std::vector<u32> nibbles_;
  u64 count_ = 0;
  std::string first_label_;
  IntegerRange range_;
  bool is_plain_ = false;  // every cell is a value, in decimal
  int fixed_decimals_ = 0;
  size_t fixed_width_ = 0;  // of hex numbers that are padded with zeros
};

}  // namespace

void recognise_numbers(Opening& input) {
  if (!input.declared.alphabet.empty()) {
    refuse(
        "{}: --alphabet is for symbols and tokens, and these are numbers; add --kind, or leave it "
        "out",
        input.name());
  }
  Layout layout = find_layout(input);
  input.source =
      std::make_unique<TextSource>(std::move(input.stream), std::move(layout), input.declared);
}

}  // namespace rngauge
