// JSON, JSON lines and the arrays of programming languages become rows of the chosen keys' values.
#include <set>

#include "input/kinds/readers.hpp"
#include "input/numeral.hpp"
#include "input/recognisers.hpp"
#include "input/wrappings/fields.hpp"
#include "input/wrappings/nested_reader.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// So many values under a key that the sample did not show could be the data as well.
constexpr u64 most_unforeseen_values = 1000;

bool is_key_of(std::string_view key, std::string_view path) {
  return path.ends_with(key) &&
         (path.size() == key.size() || path[path.size() - key.size() - 1] == '.');
}

/// Whether the text is nested data, and then whether it is in statements of a program.
std::optional<bool> nested_form(const TextSample& sample, bool wants_rows) {
  std::string_view text = trim(sample.text);
  while (text.starts_with('#') || text.starts_with("//") || text.starts_with("/*")) {
    const size_t end = text.starts_with("/*") ? text.find("*/") + 2 : text.find('\n') + 1;
    if (end <= 1) return std::nullopt;
    text = trim(text.substr(end));
  }
  const size_t open = text.substr(0, 400).find_first_of("[{(");
  if (open == std::string_view::npos) return std::nullopt;
  const size_t equals = text.substr(0, 400).find('=');
  if (equals != std::string_view::npos && open > 0 && is_letter(text[0])) {
    const std::string_view value = trim(text.substr(equals + 1, 80));
    const size_t bracket = value.find_first_of("[{(");
    const bool is_array =
        bracket == 0 || (bracket != std::string_view::npos &&
                         (value.starts_with("new ") ||
                          (is_letter(value[0]) && value.find_first_of(" \n") > bracket &&
                           value.find(',') < value.find(')'))));
    // Python's dictionaries have keys, and the arrays of C have none.
    if (is_array)
      return text.substr(equals, 200).find("\":") == std::string_view::npos &&
             text.substr(equals, 200).find("':") == std::string_view::npos;
  }
  const std::string_view inside = trim(text.substr(open + 1));
  if (inside.empty()) return std::nullopt;
  if (open > 0) {
    // As in array([1, 2]), R's c(1, 2), and vector<int> a{1, 2}.
    const bool is_call = text[open] == '(' && text.find_first_of(" \n") > open &&
                         (inside[0] == '[' || inside[0] == '{' || text.starts_with("c("));
    if (text[open] == '{' && text.find('\n') > open && text.find("> ") < open && is_letter(text[0]))
      return true;
    return is_call ? std::optional(text.starts_with("c(")) : std::nullopt;
  }
  const size_t close = text.find_first_of("]})");
  const std::string_view first = text.substr(0, close);
  if (text[0] == '{') return first.find(':') == std::string_view::npos;
  if (inside[0] == '"' || inside[0] == '\'' || inside[0] == '[' || inside[0] == '{' ||
      inside[0] == '(')
    return false;
  // Labels such as R's [1] and a log's [INFO] have more on their line.
  const std::string_view after = close == std::string_view::npos ? "" : text.substr(close + 1, 80);
  const std::string_view on_its_line = trim(after.substr(0, after.find('\n')));
  if (first.find('(', 1) != std::string_view::npos && first.find(' ') > first.find('(', 1))
    return false;
  if ((!on_its_line.empty() && on_its_line != "," && on_its_line != ";") ||
      first.find(':') != std::string_view::npos)
    return std::nullopt;
  // The reader of plain numbers takes one flat list of them faster.
  const bool is_plain = text[0] == '[' && trim(after).empty() && !wants_rows &&
                        is_made_of(first.substr(1), "0123456789.,+-eE \t\r\n");
  return is_plain ? std::nullopt : std::optional(false);
}

/// Which values are kept, and how they make rows.
struct Selection {
  bool has_statements = false;
  std::vector<std::string> keys{};
  bool are_keys_whole = false;  ///< whole paths that were worked out, and not the user's names
  std::set<std::string, std::less<>> known_paths{};
  bool has_rows = false;     ///< each list is a row; otherwise each value is
  bool keeps_lines = false;  ///< each row has a line of its own in the file
  bool is_tally = false;     ///< the keys are the values, and the values their counts

  /// Its place among the keys, or their number.
  [[nodiscard]] size_t column_of(std::string_view path) const {
    return std::find_if(keys.begin(), keys.end(),
                        [&](const std::string& key) {
                          return are_keys_whole ? path == key : is_key_of(key, path);
                        }) -
           keys.begin();
  }

  [[nodiscard]] u64 row_of(const NestedValue& value, u64 count) const {
    return !value.is_in_list && keys.size() > 1 ? value.record
           : value.is_in_list && has_rows       ? value.holder
                                                : ~count;
  }
};

class NestedFilter final : public Filter {
 public:
  NestedFilter(ByteStream inner, Selection selection)
      : Filter(std::move(inner)),
        selection_(std::move(selection)),
        reader_(inner_, selection_.has_statements),
        cells_(std::max<size_t>(selection_.keys.size(), 1)) {
    has_own_lines = selection_.keeps_lines;
  }

 private:
  bool step(std::string& out) override {
    NestedValue value;
    if (!reader_.next(value)) {
      end_row(out);
      check_end();
      return false;
    }
    const std::string& path = reader_.path();
    const size_t column = selection_.is_tally ? 0 : selection_.column_of(path);
    if (column == cells_.size()) {
      if (selection_.are_keys_whole && value.is_in_list && !selection_.known_paths.contains(path) &&
          ++unforeseen_ > most_unforeseen_values) {
        throw choice_of_fields(
            printable(name), "key", {selection_.keys.front(), path},
            [](const std::string& key) { return "--column " + shell_word(key); });
      }
      return true;
    }
    if (const u64 row = selection_.row_of(value, count_++); row != row_) {
      end_row(out);
      row_ = row;
      for (; has_own_lines && lines_ + 1 < value.line; ++lines_) out += '\n';
    }
    std::string& cell = cells_[column];
    if (selection_.is_tally) cell = path + '\t';
    if (!selection_.is_tally && !cell.empty()) cell += '\t';
    const size_t start = cell.size();
    cell += value.text;
    std::replace_if(cell.begin() + start, cell.end(), is_space, ' ');
    if (cell.size() > longest_line) {
      refuse("{}: a row is past the limit of {} bytes", inner_.supply().place(value.line),
             with_commas(longest_line));
    }
    return true;
  }

  void end_row(std::string& out) {
    if (!row_) return;
    for (std::string& cell : cells_) {
      out.append(cell) += &cell == &cells_.back() ? '\n' : '\t';
      cell.clear();
    }
    ++lines_;
  }

  void check_end() const {
    if (inner_.was_cut_short()) return;
    if (reader_.is_within_brackets()) {
      refuse("{}: the file ends before its brackets are closed; it was cut short", printable(name));
    }
    if (count_ == 0 && !selection_.known_paths.empty()) {
      const std::vector<std::string> paths(selection_.known_paths.begin(),
                                           selection_.known_paths.end());
      refuse("{}: there is no key {}; {}", printable(name), quote(selection_.keys.front()),
             suggestion(selection_.keys.front(), paths,
                        "--column takes one of " + printable(list_text(paths))));
    }
  }

  [[nodiscard]] std::string remark() const override { return reader_.length_remark(); }

  Selection selection_;
  NestedReader reader_;
  std::vector<std::string> cells_;  // of the row so far, by key
  std::optional<u64> row_;
  u64 count_ = 0;
  u64 lines_ = 0;
  u64 unforeseen_ = 0;
};

template <typename Visit>
void visit_sample(Opening& input, bool has_statements, Visit&& visit) {
  ByteStream stream(supply_memory(input.stream.supply().name, input.sample().text));
  NestedReader reader(stream, has_statements);
  for (NestedValue value; reader.next(value);) visit(reader.path(), value);
}

void choose_keys(Opening& input, const Fields& fields, Selection& selection) {
  Declarations& declared = input.declared;
  const auto option_for = [](const std::string& key) { return "--column " + shell_word(key); };
  const bool has_keys =
      fields.names().size() > 1 || (!fields.names().empty() && !fields.names()[0].empty());
  if (has_keys && !declared.column.empty() && declared.column != "all") {
    for (const std::string_view key : split_at(declared.column, ','))
      selection.keys.emplace_back(key);
    declared.column.clear();
    return;
  }
  selection.are_keys_whole = true;
  selection.keys = fields.candidates();
  if (selection.keys.empty()) selection.keys = {fields.names().empty() ? "" : fields.names()[0]};
  const bool has_counts =
      selection.keys.size() == 1 && fields.names().size() == 2 && input.sample().is_whole &&
      is_count_header(selection.keys[0].substr(selection.keys[0].rfind('.') + 1));
  if (has_counts && !declared.kind && !declared.distribution) throw doubt_of_tally(input);
  if (declared.kind == RecordKind::tally && fields.names().size() == 2 &&
      fields.count(fields.names()[0]) > 1) {
    selection.keys = fields.names();
    if (is_count_header(selection.keys[0])) std::swap(selection.keys[0], selection.keys[1]);
  }
  if (selection.keys.size() == 1 || declared.column == "all" || declared.wants_columns) return;
  const bool is_one_record = fields.count(selection.keys[0]) == 1;
  if (declared.kind == RecordKind::tally) {
    selection.is_tally = is_one_record;
    if (is_one_record) selection.keys.clear();
    return;
  }
  Ambiguity doubt = choice_of_fields(input.name(), "key", selection.keys, option_for);
  if (is_one_record)
    doubt.choices = {{"--kind tally", "a count under each value"},
                     {"--column all", "all its values in turn"}};
  throw Ambiguity(doubt.doubt, doubt.choices);
}

}  // namespace

void recognise_nested(Opening& input) {
  Declarations& declared = input.declared;
  if (!input.format->is_text() || input.is_unwrapped) return;
  const std::optional<bool> has_statements =
      nested_form(input.sample(), declared.kind.value_or(RecordKind::values) != RecordKind::values);
  if (!has_statements) return;
  Fields fields;
  visit_sample(input, *has_statements, [&](const std::string& path, const NestedValue& value) {
    if (fields.names().size() < 10'000) fields.add(path, value.text, value.is_in_list);
  });
  Selection selection{.has_statements = *has_statements,
                      .known_paths = {fields.names().begin(), fields.names().end()}};
  choose_keys(input, fields, selection);

  std::set<u64> lists;
  std::set<u64> lines;
  std::set<u64> records;
  u64 count = 0;
  visit_sample(input, *has_statements, [&](const std::string& path, const NestedValue& value) {
    if (selection.column_of(path) == selection.keys.size()) return;
    if (value.is_in_list) lists.insert(value.holder);
    records.insert(value.record);
    lines.insert(value.line);
    ++count;
  });
  if (selection.keys.size() > 1 && !lists.empty()) {
    refuse("{}: the keys {} hold lists, and these make no rows; name one with --column",
           input.name(), printable(list_text(selection.keys)));
  }
  selection.has_rows =
      lists.size() > 1 || declared.kind == RecordKind::shuffle || declared.kind == RecordKind::draw;
  const u64 rows = selection.keys.size() > 1              ? records.size()
                   : selection.has_rows && !lists.empty() ? lists.size()
                                                          : count;
  selection.keeps_lines = rows > 1 && lines.size() >= rows;
  for (const std::string& key : selection.keys) {
    if (!key.empty()) input.columns.push_back(key);
  }
  if (selection.keys.size() > 1 && !declared.wants_columns && declared.kind != RecordKind::tally)
    declared.column = "all";
  input.filter<NestedFilter>(std::move(selection));
  input.is_unwrapped = true;
}

}  // namespace rngauge
