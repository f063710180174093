// Values within lines of words: those that --match picks, or those after a name, as in value=7.
#include <re2/re2.h>

#include <set>

#include "input/numeral.hpp"
#include "input/recognisers.hpp"
#include "input/wrappings/fields.hpp"
#include "input/wrappings/timestamps.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// Keeps some parts of each line, and counts the lines that have none.
class PickingFilter final : public LineFilter {
 public:
  using Pick = std::function<void(std::string_view line, std::vector<std::string_view>& parts)>;

  /// `lack` completes "3 of the 100 lines ...".
  PickingFilter(ByteStream inner, Pick pick, std::string lack)
      : LineFilter(std::move(inner)), pick_(std::move(pick)), lack_(std::move(lack)) {}

 private:
  void rewrite(std::string_view line, std::string& out) override {
    if (trim(line).empty()) return;
    parts_.clear();
    pick_(line, parts_);
    ++lines_;
    if (parts_.empty() && misses_++ == 0) first_miss_ = line_number();
    for (const std::string_view& part : parts_)
      out.append(&part == parts_.data() ? "" : " ") += part;
  }

  [[nodiscard]] std::string remark() const override {
    if (misses_ == 0) return "";
    return fmt::format("{} of the {} that were read {}; {} line {}.", with_commas(misses_),
                       count_of(lines_, "line"), lack_, misses_ == 1 ? "that is" : "the first is",
                       with_commas(first_miss_));
  }

  Pick pick_;
  std::string lack_;
  std::vector<std::string_view> parts_;
  u64 lines_ = 0;
  u64 misses_ = 0;
  u64 first_miss_ = 0;
};

struct LogField {
  std::string_view name;
  std::string_view value;
  bool is_marked = false;  ///< an equals sign or a colon joins the two
};

bool is_log_number(std::string_view word) {
  return (is_digit(word.back()) || is_digit(word.front())) &&
         (read_integer(word, {}) || read_real(word, {}));
}

/// The values of a line: each number, under the last word before it, and each other word that
/// stands alone after "name=" or "name:".
void find_log_fields(std::string_view line, std::vector<LogField>& fields) {
  const auto is_break = [](char c) {
    return is_space(c) || std::string_view(",;|\"'()[]{}<>&").find(c) != std::string_view::npos;
  };
  fields.clear();
  std::string_view name;
  bool is_marked = false;
  bool may_be_prose = false;  // the last field is a word after a colon
  for (size_t at = 0; at < line.size();) {
    const size_t start = at;
    const bool is_assigned = is_marked && line[start - 1] == '=';
    while (at < line.size() && !is_break(line[at]) &&
           (is_assigned || (line[at] != '=' && line[at] != ':')))
      ++at;
    const std::string_view word = line.substr(start, at - start);
    if (word.empty()) {
      is_marked = is_marked || (!name.empty() && (line[at] == '=' || line[at] == ':'));
      ++at;
      continue;
    }
    // The padding of base64 is no equals sign between a name and its value.
    const bool is_name = at < line.size() && !is_break(line[at]) &&
                         !(is_marked && line[at] == '=' && is_made_of(line.substr(at), "= "));
    if (is_made_of(word, "_-+/.")) continue;
    if (is_log_number(word)) {
      if (std::exchange(may_be_prose, false)) {
        name = fields.back().value;
        fields.pop_back();
      }
      fields.push_back({name, word, is_marked});
    } else if (is_marked && !is_name) {
      fields.push_back({name, word, true});
      may_be_prose = !is_assigned;
      name = {};
    } else {
      if (std::exchange(may_be_prose, false) && !is_name) fields.pop_back();
      name = word;
    }
    is_marked = false;
  }
}

PickingFilter::Pick pick_fields(std::vector<std::string> names) {
  return [names = std::move(names), fields = std::vector<LogField>()](
             std::string_view line, std::vector<std::string_view>& parts) mutable {
    find_log_fields(line, fields);
    for (const std::string& name : names) {
      for (const LogField& field : fields) {
        if (field.name == name) parts.push_back(field.value);
      }
    }
  };
}

}  // namespace

void recognise_match(Opening& input) {
  const std::string& match = input.declared.match;
  if (match.empty()) return;
  const auto pattern = std::make_shared<RE2>(match, RE2::Quiet);
  if (!pattern->ok()) {
    refuse("--match {} is no regular expression in RE2's syntax: {}", quote(match),
           printable(pattern->error()));
  }
  const int group = std::min(pattern->NumberOfCapturingGroups(), 1);
  const auto pick = [pattern, group](std::string_view line, std::vector<std::string_view>& parts) {
    std::array<re2::StringPiece, 2> found;
    for (size_t at = 0;
         at <= line.size() && pattern->Match({line.data(), line.size()}, at, line.size(),
                                             RE2::UNANCHORED, found.data(), group + 1);) {
      if (!found[group].empty()) parts.emplace_back(found[group].data(), found[group].size());
      at = found[0].data() - line.data() + std::max<size_t>(found[0].size(), 1);
    }
  };
  const bool is_empty = trim(input.sample().text).empty();
  input.filter<PickingFilter>(pick, "did not match");
  input.is_unwrapped = true;
  if (!is_empty && input.sample().is_whole && trim(input.sample().text).empty()) {
    refuse("{}: no line matches {}; check --match against the file", input.name(), quote(match));
  }
}

void recognise_log(Opening& input) {
  Declarations& declared = input.declared;
  if (!input.format->is_text() || input.is_unwrapped || declared.kind == RecordKind::tally ||
      declared.column == "all" || is_made_of(declared.column, "0123456789,"))
    return;
  const std::vector<std::string_view> lines = input.sample().filled_lines(1000);
  Fields fields;
  std::map<std::string_view, size_t> marked_lines;
  std::vector<LogField> found;
  for (const std::string_view line : lines) {
    if (line.find_first_of("=:") == std::string_view::npos || line.size() > 65536) continue;
    find_log_fields(line.substr(0, line.find(" #")), found);
    std::set<std::string_view> marked;
    for (const LogField& field : found) {
      fields.add(std::string(field.name), field.value);
      if (field.is_marked && is_letter(field.name[0])) marked.insert(field.name);
    }
    for (const std::string_view name : marked) ++marked_lines[name];
  }
  if (std::none_of(marked_lines.begin(), marked_lines.end(), [&](const auto& each) {
        return each.second >= 3 && 2 * each.second > lines.size();
      }))
    return;
  std::vector<std::string> names;
  for (const std::string_view part :
       declared.column.empty() ? std::vector<std::string_view>() : split_at(declared.column, ',')) {
    // The name may be that of a column in a header.
    if (std::count(fields.names().begin(), fields.names().end(), part) == 0) return;
    names.emplace_back(part);
  }
  if (names.empty()) names = fields.candidates();
  // A number that no word names belongs to a table.
  if (names.empty() || (names.size() == 1 && names[0].empty())) return;
  if (names.size() > 1 && declared.column.empty() && !declared.wants_columns) {
    std::erase(names, "");
    Ambiguity doubt = choice_of_fields(input.name(), "field", names, [](const std::string& name) {
      return "--column " + shell_word(name);
    });
    doubt.choices.push_back(
        {"--match REGEX", "what the first group of a regular expression matches"});
    throw Ambiguity(input.name() + ": more than one field of these lines could hold the values",
                    doubt.choices);
  }
  input.filter<PickingFilter>(pick_fields(names), "had no " + quote(names.front()));
  input.columns = names;
  input.is_unwrapped = true;
  declared.column = names.size() > 1 ? "all" : "";
}

}  // namespace rngauge
