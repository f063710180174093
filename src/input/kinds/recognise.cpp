// Works out what one record of a text is, where the data leaves no doubt, and otherwise asks.
#include <cmath>

#include "input/kinds/readers.hpp"
#include "input/kinds/signs.hpp"
#include "input/kinds/token_pattern.hpp"
#include "input/numeral.hpp"
#include "input/wrappings/fields.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// The kind is told from so many lines.
constexpr size_t lines_for_guess = 16384;

using Parts = RowLayout::Parts;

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
      if (!numbers.empty() && tokens.empty()) return values_unless_words_compete(numbers);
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
      if (!take_list_column() && !cut_into_shuffles() && table_.columns_read().size() == 1)
        table_.layout.parts = Parts::characters;
      if (kind == RecordKind::draw) refuse_bonus_columns();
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

  /// Words beside numbers are labels, unless they could be the random ones.
  [[nodiscard]] RecordKind values_unless_words_compete(const std::vector<size_t>& numbers) const {
    const auto is_named_value = [&](size_t column) {
      return !table_.headers.empty() && is_value_name(table_.headers.front()[column]);
    };
    if (!declared_.column.empty() || declared_.range || declared_.distribution ||
        std::any_of(numbers.begin(), numbers.end(), is_named_value))
      return RecordKind::values;
    std::vector<size_t> rivals;
    for (const size_t column : table_.columns_read()) {
      const Words cells = table_.column(column);
      if (!cells.empty() && !are_numbers(cells) && (is_unordered(cells) || is_named_value(column)))
        rivals.push_back(column);
    }
    if (rivals.empty()) return RecordKind::values;
    rivals.insert(rivals.end(), numbers.begin(), numbers.end());
    throw choice_of_columns(input_.name() + ": more than one column could hold the data", rivals,
                            table_.headers);
  }

  /// A ball from another drum would fail a sound lottery.
  void refuse_bonus_columns() const {
    const std::vector<Words> rows = table_.rows();
    const size_t part =
        declared_.column.empty() && table_.layout.parts == Parts::none && !rows.empty()
            ? sorted_part_before_bonus(rows)
            : 0;
    const std::vector<size_t> columns = table_.columns_read();
    if (part == 0 || part >= columns.size()) return;
    std::vector<std::string> numbers;
    for (size_t i = 0; i < part; ++i) numbers.push_back(std::to_string(columns[i] + 1));
    std::vector<Words> drawn = rows;
    for (Words& row : drawn) row.resize(std::min(part, row.size()));
    ask(fmt::format("the first {} numbers of a row are sorted, and the rest may be a bonus", part),
        {{fmt::format("--kind draw --column {}{}", join(numbers, ","), range_option(drawn)),
          "the sorted numbers as a draw"},
         {fmt::format("--kind values --column {}", columns[part] + 1), "the number after them"}});
  }

  /// For the numbers seen, unless a range is declared.
  [[nodiscard]] std::string range_option(const std::vector<Words>& rows) const {
    if (declared_.range) return "";
    std::vector<i128> numbers;
    for (const std::string_view word : all_words(rows))
      numbers.push_back(read_integer(word, {}).value_or(0));
    const auto [least, most] = std::minmax_element(numbers.begin(), numbers.end());
    return fmt::format(" --range {}..{}", *least, *most);
  }

  /// Cuts rows of one cell, as CADB or AsKd7h, so that they are shuffles. False if no cut does.
  bool cut_into_shuffles() {
    const Parts uncut = table_.layout.parts;
    const Words cells =
        table_.columns_read().size() == 1 ? table_.column(table_.columns_read()[0]) : Words();
    if (cells.size() < 2 || cells.front() == cells.back() || cells.back().size() > 512)
      return false;
    RowTable start{.layout = table_.layout,
                   .cells = {table_.cells.begin(),
                             table_.cells.begin() + std::min<size_t>(table_.cells.size(), 200)}};
    for (const Parts parts : {Parts::characters, Parts::pairs}) {
      table_.layout.parts = start.layout.parts = parts;
      if (are_shuffles(start.rows())) return true;
    }
    table_.layout.parts = uncut;
    return false;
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
      if (are_shuffles_with_twins(rows)) {
        refuse(
            "{}: the rows order the same items, of which some are alike; give each copy a name of "
            "its own, or say --kind {} if the items should be independent",
            input_.name(), are_numbers(rows[0]) ? "values" : "symbols");
      }
      refuse_bonus_columns();
      if (!are_draws(rows)) continue;
      if (!are_numbers(rows[0]) || (declared_.range && are_sorted(rows))) return RecordKind::draw;
      const std::string range = range_option(rows);
      ask("no row holds a number twice",
          {{"--kind draw" + range,
            "draws without replacement" +
                std::string(range.empty() ? "" : ", if that is their range")},
           {"--kind values", "independent numbers, row by row"}});
    }
    table_.layout = plain;
    return cut_into_shuffles() ? std::optional(RecordKind::shuffle) : std::nullopt;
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
    if (const size_t length = length_of_runs_without_repeat(words); length > 0) {
      refuse(
          "{0}: each run of {1} holds every symbol once; if these are shuffles, put each on a "
          "line, as xargs -n {1} does, and otherwise say --kind symbols",
          input_.name(), length);
    }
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
