// Rows of different items: shuffles, and draws without replacement.
#include <charconv>
#include <set>

#include "input/kinds/coder.hpp"
#include "input/kinds/readers.hpp"
#include "input/numeral.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class DealSource final : public InputSource {
 public:
  DealSource(ByteStream stream, const RowLayout& layout, RecordShape shape)
      : InputSource(std::move(stream)),
        rows_(stream_, layout),
        index_(shape.names),
        last_seen_(shape.size),
        coder_(std::move(shape), description) {}

 private:
  size_t decode(std::span<u64> values, Given* /*given*/) override {
    return coder_.fill(values, records,
                       [&](std::span<u32> items, u64& line) { return read_row(items, line); });
  }

  [[nodiscard]] u32 item_of(std::string_view word) const {
    const RecordShape& shape = coder_.shape();
    if (!shape.names.empty()) return index_.find(word);
    i64 plain = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), plain);
    const std::optional<i128> number =
        error == std::errc() && end == word.data() + word.size() ? plain : read_integer(word, {});
    return number >= shape.first_number && *number - shape.first_number < shape.size
               ? static_cast<u32>(*number - shape.first_number)
               : NameIndex::none;
  }

  bool read_row(std::span<u32> items, u64& line) {
    if (!rows_.next()) return false;
    line = rows_.line();
    const Words& row = rows_.row();
    const RecordShape& shape = coder_.shape();
    if (row.size() != items.size()) {
      return end_at(line,
                    fmt::format("this row has {}, and the others have {}; correct it, or remove it",
                                count_of(row.size(), "item"), with_commas(items.size())));
    }
    for (size_t i = 0; i < row.size(); ++i) {
      const u32 item = items[i] = item_of(row[i]);
      if (item == NameIndex::none && shape.names.empty() && shape.kind == RecordKind::draw) {
        return end_at(line,
                      fmt::format("{} is outside --range {}..{}; widen the range or leave it out, "
                                  "or pick the numbers with --column",
                                  quote(row[i]), shape.name_of(0), shape.name_of(shape.size - 1)));
      }
      if (item == NameIndex::none) {
        return end_at(line,
                      fmt::format("{} is none of the items of the other rows; correct it, or {}",
                                  quote(row[i]),
                                  shape.kind == RecordKind::draw
                                      ? "list them all with --alphabet"
                                      : "say --kind draw if each row holds only some"));
      }
      if (std::exchange(last_seen_[item], line) == line) {
        return end_at(line, fmt::format("{} comes twice in this row, which a {} rules out; check "
                                        "the generator, or say --kind {}",
                                        quote(row[i]), to_string(shape.kind),
                                        shape.names.empty() ? "values" : "symbols"));
      }
    }
    return true;
  }

  RowReader rows_;
  NameIndex index_;
  std::vector<u64> last_seen_;  // the line of each item
  RecordCoder coder_;
};

void take_range(RecordShape& shape, const IntegerRange& range) {
  if (range.max - range.min >= largest_draw_range || range.max > low_mask(63)) {
    refuse(
        "--range {} is past the limit of {} numbers for a draw; test such numbers with --kind "
        "values",
        range.text(), with_commas(largest_draw_range));
  }
  shape.first_number = static_cast<i64>(range.min);
  shape.size = static_cast<size_t>(range.max - range.min + 1);
}

/// The items are those that most rows have, so that a damaged row is refused and not taken up.
void find_shuffled_items(RecordShape& shape, const std::vector<Words>& rows, const Opening& input) {
  std::vector<std::string> names;
  for (const auto& [word, count] : count_words(rows)) {
    if (2 * count > rows.size()) names.emplace_back(word);
  }
  if (names.size() != shape.width) {
    const std::set<std::string_view> first(rows[0].begin(), rows[0].end());
    names.assign(first.begin(), first.end());
    while (names.size() < shape.width) names.push_back("\n" + std::to_string(names.size()));
  }
  name_items(shape, std::move(names));
  const std::optional<IntegerRange>& range = input.declared.range;
  if (range && (range->max - range->min + 1 != shape.size ||
                read_integer(shape.names[0], {}) != range->min)) {
    refuse(
        "{}: the rows hold {}, and do not order all of --range {}; say --kind draw, or leave the "
        "range out",
        input.name(), count_of(shape.width, "item"), range->text());
  }
}

void find_drawn_items(RecordShape& shape, const std::vector<Words>& rows, Opening& input) {
  const Declarations& declared = input.declared;
  if (declared.range) return take_range(shape, *declared.range);
  if (!declared.alphabet.empty()) return name_items(shape, listed_symbols(declared.alphabet));
  const std::map<std::string_view, u64> counts = count_words(rows);
  std::vector<std::string> names;
  names.reserve(counts.size());
  for (const auto& [word, count] : counts) names.emplace_back(word);
  name_items(shape, with_missing_cards(std::move(names)));
  if (are_numbers(rows[0])) {
    refuse("{}: a draw is judged on the numbers that it claims; declare them, as in --range {}..{}",
           input.name(), printable(shape.names.front()), printable(shape.names.back()));
  }
  if (!shows_whole_set(counts)) {
    refuse(
        "{}: there are too few rows to tell the set that they are drawn from; list it with "
        "--alphabet",
        input.name());
  }
  input.assumptions.emplace_back(
      "that the items seen are all that there are; --alphabet lists them");
}

}  // namespace

bool are_sorted(const std::vector<Words>& rows) {
  if (are_numbers(rows[0])) {
    std::array<size_t, 2> by_direction{};
    std::vector<double> numbers;
    for (const Words& row : rows) {
      numbers.clear();
      for (const std::string_view word : row) numbers.push_back(read_real(word, {}).value_or(0));
      by_direction[0] += std::is_sorted(numbers.begin(), numbers.end()) ? 1 : 0;
      by_direction[1] += std::is_sorted(numbers.rbegin(), numbers.rend()) ? 1 : 0;
    }
    return 10 * std::max(by_direction[0], by_direction[1]) >= 9 * rows.size();
  }
  // Names may be sorted by anything, such as a card's rank; then two of them seldom change places.
  std::map<std::pair<std::string_view, std::string_view>, bool> first_orders;
  size_t same = 0;
  size_t changed = 0;
  for (const Words& row : rows) {
    for (size_t i = 1; i < std::min<size_t>(row.size(), 16); ++i) {
      for (size_t j = 0; j < i; ++j) {
        const auto [known, is_new] =
            first_orders.emplace(std::minmax(row[i], row[j]), row[j] < row[i]);
        if (!is_new) ++(known->second == (row[j] < row[i]) ? same : changed);
      }
    }
    if (same + changed > 5000) break;
  }
  return 4 * changed <= same + changed;
}

std::vector<std::string> first_rows(const std::vector<Words>& rows) {
  std::vector<std::string> shown;
  for (size_t i = 0; i < std::min<size_t>(rows.size(), 2); ++i)
    shown.push_back(join({rows[i].begin(), rows[i].end()}, " "));
  return shown;
}

InputPointer read_deals(Opening& input, const RowTable& table, RecordKind kind) {
  const std::vector<Words> rows = table.rows();
  if (input.declared.distribution) {
    refuse("{}: every {} is taken to be equally likely; leave --distribution out", input.name(),
           noun_of(kind));
  }
  std::map<size_t, size_t> widths;
  for (const Words& row : rows) ++widths[row.size()];
  RecordShape shape{.kind = kind,
                    .width = most_common(widths)->first,
                    .has_own_lines = input.stream.supply().has_own_lines,
                    .first_records = first_rows(rows)};
  const size_t most = kind == RecordKind::shuffle ? most_items_in_shuffle : most_items_in_draw;
  if (shape.width > most || shape.width < 2) {
    refuse(
        "{}: a row has {}, and a {} has from 2 to the limit of {}; put each on a line of its own",
        input.name(), count_of(shape.width, "item"), to_string(kind), with_commas(most));
  }
  if (kind == RecordKind::shuffle) {
    find_shuffled_items(shape, rows, input);
  } else {
    find_drawn_items(shape, rows, input);
    shape.is_ordered = !are_sorted(rows);
    if (shape.width + (shape.is_ordered ? 0 : 1) > shape.size) {
      refuse("{}: a row has {}, and there are only {} to draw from; check --range and --column",
             input.name(), count_of(shape.width, "item"), with_commas(shape.size));
    }
    if (!shape.is_ordered && shape.width > 128 && 2 * shape.width > shape.size) {
      refuse(
          "{}: a sorted draw of more than half of the items is past the limit at 128; list those "
          "that were left",
          input.name());
    }
  }
  return std::make_unique<DealSource>(std::move(input.stream), table.layout, std::move(shape));
}

}  // namespace rngauge
