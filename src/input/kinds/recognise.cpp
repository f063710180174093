// Works out what one record of a text is, where the data leaves no doubt, and otherwise asks.
#include <cmath>
#include <set>

#include "input/kinds/readers.hpp"
#include "input/kinds/token_pattern.hpp"
#include "input/numeral.hpp"
#include "input/wrappings/fields.hpp"
#include "math/tails.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// Independent values have a form that is taken for another kind less often than this.
constexpr double log_beyond_luck = -16;

/// The kind is told from so many lines.
constexpr size_t lines_for_guess = 16384;

using Parts = RowLayout::Parts;

Words all_words(const std::vector<Words>& rows) {
  Words words;
  for (const Words& row : rows) words.insert(words.end(), row.begin(), row.end());
  return words;
}

bool has_repeat(Words row) {
  std::sort(row.begin(), row.end());
  return std::adjacent_find(row.begin(), row.end()) != row.end();
}

/// Whether nearly all rows order the same items.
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

/// Whether the rows hold no item twice, or are sorted, beyond what luck explains.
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
    least = std::min(least, spans[i].first);
    most = std::max(most, spans[i].second);
  }
  // Values that are sorted all the way through are no draws.
  if (is_counting(all_words(rows))) return false;
  return -pairs / static_cast<double>(most - least + 1) < log_beyond_luck ||
         (are_sorted(rows) &&
          -0.8 * count * log_gamma(static_cast<double>(width) + 1) < 2 * log_beyond_luck);
}

/// Whether they are strings of about one length, and no words of a small set.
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

/// Whether the cells are runs of a few letters, each of which is a symbol, as in HTTH.
bool are_runs_of_symbols(const RowTable& table, bool is_declared) {
  RowTable letters = table;
  letters.cells.resize(std::min<size_t>(letters.cells.size(), 200));
  const std::vector<Words> rows = letters.rows();
  const Words words = all_words(rows);
  letters.layout.parts = Parts::characters;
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

/// Whether the first column's words never stand in a later one, as in "Ace of Spades".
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

/// Whether the words are numbers with one unit, as in 12ms, which are no symbols.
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

class KindFinder {
 public:
  KindFinder(Opening& input, RowTable& table)
      : input_(input), declared_(input.declared), table_(table) {}

  /// Settles how the table's cells are cut, too.
  RecordKind guess() {
    if (looks_like_tally(table_, declared_)) throw doubt_of_tally(input_);
    pick_columns(table_, input_);
    if (const std::optional<RecordKind> kind = declared_.distribution ? std::nullopt : guess_rows())
      return *kind;
    const std::vector<size_t> columns = table_.columns_read();
    const std::vector<Words> rows = table_.rows();
    if (rows.empty()) return RecordKind::values;
    const Words words = all_words(rows);
    if (are_numbers(words)) return guess_among_numbers(words);
    if (table_.is_even && table_.cells.size() > 1 && columns.size() > 1 && columns.size() <= 64 &&
        declared_.column != "all") {
      std::vector<size_t> numbers;
      std::vector<size_t> tokens;
      for (const size_t column : columns) {
        const Words cells = table_.column(column);
        if (!cells.empty() && are_numbers(cells)) numbers.push_back(column);
        if (!cells.empty() && !are_numbers(cells) && cells[0].size() >= 16 && are_tokens(cells) &&
            cells[0] != cells.back())
          tokens.push_back(column);
      }
      if (!numbers.empty() && tokens.empty()) return RecordKind::values;
      if (tokens.size() == 1 && numbers.empty()) {
        table_.layout.chosen = tokens;
        return RecordKind::token;
      }
      if (!tokens.empty() && (!numbers.empty() || !table_.headers.empty())) {
        tokens.insert(tokens.end(), numbers.begin(), numbers.end());
        throw choice_of_columns(input_.name() + ": more than one column could hold the data",
                                tokens, table_.headers);
      }
    }
    return guess_among_words(rows, words);
  }

  void fit(RecordKind kind) {
    pick_columns(table_, input_);
    if (kind == RecordKind::shuffle || kind == RecordKind::draw) {
      if (!take_list_column() && table_.columns_read().size() == 1)
        table_.layout.parts = Parts::characters;
      return;
    }
    const std::vector<Words> rows = table_.rows();
    if (rows.empty()) return;
    const bool is_open = declared_.column.empty() && table_.columns_read().size() > 1;
    if (kind == RecordKind::token) {
      if (is_open && table_.is_even && rows.size() > 1 &&
          (!table_.headers.empty() || rows[0][0].size() != rows[0].back().size()))
        ask_for_column();
      return;
    }
    if (!declared_.alphabet.empty()) {
      const std::vector<std::string> names = listed_symbols(declared_.alphabet);
      if (std::count(names.begin(), names.end(), rows.back()[0]) > 0 &&
          (!is_open || table_.headers.empty()))
        return;
      if (std::all_of(names.begin(), names.end(),
                      [](const std::string& name) { return name.size() == 1; }))
        table_.layout.parts = Parts::characters;
    }
    if (is_open && table_.layout.delimiter == ' ' && table_.layout.left_out.empty() &&
        are_columns_unlike(rows))
      return take_whole_lines();
    if (is_open && (!table_.headers.empty() || are_columns_unlike(rows))) ask_for_column();
    if (are_runs_of_symbols(table_, true)) table_.layout.parts = Parts::characters;
  }

 private:
  [[noreturn]] void ask(const std::string& doubt, std::vector<Ambiguity::Choice> choices) const {
    throw Ambiguity(input_.name() + ": " + doubt, std::move(choices));
  }

  [[noreturn]] void ask_for_column() const {
    Ambiguity ambiguity = choice_of_columns("", table_.columns_read(), table_.headers);
    ambiguity.choices.push_back({"--column all", "all of them, row by row"});
    ask("more than one column could hold the data", ambiguity.choices);
  }

  void take_whole_lines() {
    table_.layout.delimiter = 0;
    table_.width = 1;
    table_.headers.clear();
    for (size_t i = 0; i < table_.lines.size(); ++i)
      table_.layout.cut(table_.lines[i], table_.cells[i]);
  }

  /// Picks the one column whose cells are lists, as "3 14 15" is, if there is just one.
  bool take_list_column() {
    const std::vector<size_t> columns = table_.columns_read();
    std::vector<size_t> lists;
    for (size_t i = 0; columns.size() <= 16 && i < columns.size(); ++i) {
      Words cells = table_.column(columns[i]);
      Words scratch;
      const size_t count = cells.size();
      RowLayout{.parts = Parts::words}.select(cells, scratch);
      if (count > 0 && cells.size() >= 2 * count) lists.push_back(columns[i]);
    }
    if (lists.size() != 1) return false;
    table_.layout.chosen = lists;
    table_.layout.parts = Parts::words;
    return true;
  }

  std::optional<RecordKind> guess_rows() {
    const RowLayout plain = table_.layout;
    for (const bool is_list : {false, true}) {
      if (is_list && !take_list_column()) break;
      const std::vector<Words> rows = table_.rows();
      // A token that is stuck has the same parts in every row, too.
      if (rows.empty() ||
          (is_list && rows.front() == rows.back() && rows.front() == rows[rows.size() / 2]))
        break;
      if (are_shuffles(rows)) return RecordKind::shuffle;
      if (!are_draws(rows)) continue;
      if (!are_numbers(rows[0]) || (declared_.range && are_sorted(rows))) return RecordKind::draw;
      RecordShape seen;
      const std::map<std::string_view, u64> counts = count_words(rows);
      for (const auto& [word, count] : counts) seen.names.emplace_back(word);
      name_items(seen, seen.names);
      const std::string range =
          declared_.range
              ? ""
              : fmt::format(" --range {}..{}", read_integer(seen.names.front(), {}).value_or(0),
                            read_integer(seen.names.back(), {}).value_or(0));
      ask("no row holds a number twice",
          {{"--kind draw" + range,
            "draws without replacement" +
                std::string(range.empty() ? "" : ", if that is their range")},
           {"--kind values", "independent numbers, row by row"}});
    }
    table_.layout = plain;
    return std::nullopt;
  }

  [[nodiscard]] RecordKind guess_among_numbers(const Words& words) const {
    const auto has = [&](std::string_view word) {
      return std::find(words.begin(), words.end(), word) != words.end();
    };
    const auto is_padded = [](std::string_view word) {
      return word.size() > 1 && word[0] == '0' && word != "00" && word != "000";
    };
    if (has("00") && has("0") && has("1") && std::none_of(words.begin(), words.end(), is_padded) &&
        std::all_of(words.begin(), words.end(),
                    [](std::string_view word) { return word.size() <= 3; }) &&
        !declared_.distribution) {
      if (!declared_.range) return RecordKind::symbols;
      ask("it holds both 0 and 00",
          {{"--kind symbols", "a wheel on which they differ, without --range"},
           {"--kind values", "one number"}});
    }
    if (!declared_.alphabet.empty())
      return words[0].size() > 2 ? RecordKind::token : RecordKind::symbols;
    // Long hex numbers are bytes, and tokens as well, unless a part of them is fixed.
    const std::string_view usual = words[words.size() / 2];
    if (usual.size() <= 16 || usual.size() >= longest_token || !is_made_of(usual, hex_digits) ||
        is_made_of(usual, decimal_digits) || declared_.range || !are_tokens(words))
      return RecordKind::values;
    TokenPattern pattern;
    try {
      pattern = find_token_pattern(words, "");
    } catch (const Error&) {
      return RecordKind::values;
    }
    refuse_sorted(words, pattern, input_);
    if (pattern.is_uuid || pattern.padded_at || usual.size() % 2 != 0) return RecordKind::token;
    if (pattern.prefix_length > 0 &&
        static_cast<double>(pattern.prefix_length * (words.size() - 1)) * -std::log(16) <
            log_beyond_luck &&
        !std::is_sorted(words.begin(), words.end())) {
      ask(fmt::format("every line begins with {}", quote(usual.substr(0, pattern.prefix_length))),
          {{"--kind token", "tokens with that as a fixed prefix"},
           {"--kind values", "bytes that should all be random"}});
    }
    return RecordKind::values;
  }

  RecordKind guess_among_words(const std::vector<Words>& rows, const Words& words) {
    if (declared_.range) return RecordKind::values;
    if (are_runs_of_symbols(table_, false)) {
      table_.layout.parts = Parts::characters;
      return RecordKind::symbols;
    }
    if (!declared_.distribution && are_tokens(words)) return RecordKind::token;
    const std::map<std::string_view, u64> counts = count_words(rows);
    const auto numbers = static_cast<size_t>(std::count_if(
        counts.begin(), counts.end(), [](const auto& each) { return are_numbers({each.first}); }));
    // A few words among many different numbers are mistakes.
    const bool is_few = !declared_.alphabet.empty() ||
                        (words.size() >= 8 && shows_whole_set(counts) && !have_unit(counts) &&
                         (numbers == 0 || (counts.size() <= 64 && counts.size() >= numbers + 2)));
    if (!is_few || (numbers > 1 && std::any_of(words.begin(), words.end(), is_failed_number)) ||
        (declared_.distribution && !declared_.distribution->name.starts_with("table")))
      return RecordKind::values;
    if (declared_.column.empty() && are_columns_unlike(rows)) {
      if (table_.layout.delimiter != ' ' || !table_.layout.left_out.empty()) ask_for_column();
      Ambiguity ambiguity = choice_of_columns("", table_.columns_read(), table_.headers);
      ambiguity.choices.push_back({"--kind symbols", "each whole line as a symbol"});
      ask("its columns hold different words", ambiguity.choices);
    }
    if (declared_.column.empty() && !table_.headers.empty() && table_.columns_read().size() > 1)
      ask_for_column();
    return RecordKind::symbols;
  }

  Opening& input_;
  const Declarations& declared_;
  RowTable& table_;
};

/// Whether the first lines are each one short number, as those of most inputs are.
bool is_plain_column(const TextSample& sample) {
  const std::vector<std::string_view> lines = sample.filled_lines(400);
  return lines.size() >= 8 &&
         std::all_of(lines.begin() + 4, lines.end(), [](std::string_view line) {
           return line.size() <= 26 && line != "00" && is_made_of(trim(line), "0123456789.-") &&
                  read_real(trim(line), {});
         });
}

/// The same table for more of the input.
RowTable longer_table(const RowTable& table, const TextSample& sample) {
  RowTable longer = table;
  longer.lines = sample.lines();
  longer.lines.erase(
      longer.lines.begin(),
      longer.lines.begin() + std::min<size_t>(table.layout.first_line - 1, longer.lines.size()));
  longer.cells.resize(longer.lines.size());
  for (size_t i = 0; i < longer.lines.size(); ++i)
    longer.layout.cut(longer.lines[i], longer.cells[i]);
  if (longer.lines.size() == 1 && !sample.is_whole && longer.cells[0].size() > 1)
    longer.cells[0].pop_back();
  return longer;
}

}  // namespace

void recognise_records(Opening& input) {
  const Declarations& declared = input.declared;
  const bool is_declared = declared.kind.has_value();
  if (declared.kind == RecordKind::values ||
      (!is_declared && (!input.is_open_text() || declared.bits || declared.wants_columns ||
                        (declared.alphabet.empty() && is_plain_column(input.sample())))))
    return;
  if (declared.wants_columns)
    refuse("--parallel on one file takes columns of numbers; give each stream a file of its own");
  if (declared.kind == RecordKind::tally) {
    input.source = read_tally(input);
    return;
  }
  // A few rows of a large deck are longer than the usual sample.
  TextSample sample = input.sample();
  const bool has_long_rows =
      !sample.is_whole && sample.lines(8).size() < 8 && (is_declared || sample.lines(2).size() > 1);
  if (has_long_rows) sample = sample_text(input.stream, pow2(22), 8);
  RowTable table = read_row_table(sample, !input.is_unwrapped, lines_for_guess);
  if (table.cells.empty()) return;
  KindFinder finder(input, table);
  const RecordKind kind = is_declared ? *declared.kind : finder.guess();
  if (kind == RecordKind::values) return;
  if (is_declared) finder.fit(kind);
  if (!is_declared)
    input.assumptions.push_back(fmt::format("--kind {}, from the content", to_string(kind)));
  describe_table(table, input);
  RowTable longer = longer_table(table, sample);
  if (longer.rows().empty())
    refuse("{}: the column is empty; choose another with --column", input.name());
  // A large set shows only in a large sample.
  for (size_t bytes = 4 * sample.text.size();
       kind == RecordKind::symbols && declared.alphabet.empty() && !sample.is_whole &&
       bytes <= largest_sample && sample.text.size() >= sample_bytes;
       bytes *= 4) {
    const std::vector<Words> rows = longer.rows();
    const size_t different = count_words(rows).size();
    if (different > most_symbols || all_words(rows).size() >= 25 * different) break;
    sample = sample_text(input.stream, bytes, ~u64{0});
    longer = longer_table(table, sample);
  }
  input.source = kind == RecordKind::symbols ? read_symbols(input, longer)
                 : kind == RecordKind::token ? read_tokens(input, longer)
                                             : read_deals(input, longer, kind);
}

}  // namespace rngauge
