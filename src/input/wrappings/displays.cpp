// Numbers as a program displays them: the digits of a constant, and MATLAB's blocks of columns.
#include "input/recognisers.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// No double is printed with more decimals, even in full.
constexpr size_t fewest_decimals_of_constant = 64;

/// bc ends each line but the last with a backslash.
constexpr std::string_view between_digits = " \t\r\n\\";

class ConstantFilter final : public Filter {
 public:
  using Filter::Filter;

 private:
  bool step(std::string& out) override {
    const std::string_view text = inner_.peek(1);
    for (const char c : text) {
      const bool is_mark = c == '.' || c == ',' || c == '\xe2' || c == '\x80' || c == '\xa6';
      marks_ += is_mark ? 1 : 0;
      // The point, and three dots or the three bytes of an ellipsis. The reader refuses any more.
      if (c != '\\' && (!is_mark || marks_ > 4)) out += c;
    }
    inner_.consume(text.size());
    return !text.empty();
  }

  int marks_ = 0;
};

bool is_columns_title(std::string_view line) {
  std::vector<std::string_view> words;
  split_words(line, words);
  return words.size() >= 2 && is_digit(words[1][0]) &&
         (words.size() == 2 ? words[0] == "Column"
                            : words.size() == 4 && words[0] == "Columns" &&
                                  (words[2] == "through" || words[2] == "and"));
}

class MatlabFilter final : public LineFilter {
 public:
  using LineFilter::LineFilter;

 private:
  void rewrite(std::string_view line, std::string& out) override {
    const std::string_view text = trim(line);
    if (text.ends_with(" *")) {
      refuse("{}: {} scales numbers that have lost their last digits; save them with writematrix",
             place(line_number()), quote(text));
    }
    if (!text.starts_with(">>") && !text.ends_with(" =") && !is_columns_title(text)) out += line;
  }
};

}  // namespace

void recognise_constant(Opening& input) {
  if ((!input.is_open_text() && input.format->kind != Format::Kind::digits) || input.is_unwrapped)
    return;
  const std::string_view text = trim(input.sample().text);
  const size_t point = text.find_first_not_of(decimal_digits);
  if (point == 0 || point > 8 || (text[point] != '.' && text[point] != ',')) return;
  const std::string_view decimals = text.substr(point + 1);
  const size_t end = std::min(
      decimals.find_first_not_of(std::string(decimal_digits) + std::string(between_digits)),
      decimals.size());
  const std::string_view rest = decimals.substr(end);
  if (!rest.empty() && rest != "..." && rest != "…") return;
  std::vector<std::string_view> groups;
  split_words(decimals.substr(0, end), groups);
  const auto digits =
      static_cast<size_t>(std::count_if(decimals.begin(), decimals.end(), is_digit));
  // A list of whole numbers with one stray fraction has groups of other lengths.
  const bool is_grouped_evenly =
      groups.size() < 3 ||
      (groups[1].size() >= 5 &&
       std::all_of(groups.begin() + 1, groups.end() - 1,
                   [&](std::string_view group) { return group.size() == groups[1].size(); }) &&
       groups[0].size() + point + 1 >= groups[1].size());
  if (input.is_open_text() && (digits < fewest_decimals_of_constant || !is_grouped_evenly)) return;
  input.assumptions.emplace_back("the digits of one number, those before its point included");
  input.filter<ConstantFilter>();
  input.format = Format{Format::Kind::digits};
  input.declared.range = input.declared.range.value_or(IntegerRange{0, 9});
  input.is_unwrapped = true;
}

void recognise_matlab(Opening& input) {
  if (!input.is_open_text() || input.is_unwrapped) return;
  const std::vector<std::string_view> lines = input.sample().filled_lines(12);
  if (std::none_of(lines.begin(), lines.end(), [](std::string_view line) {
        return is_columns_title(line) ||
               (trim(line).starts_with("1.0e") && trim(line).ends_with(" *"));
      }))
    return;
  input.assumptions.emplace_back("MATLAB's display, read one block of columns after another");
  input.filter<MatlabFilter>();
  input.declared.kind = input.declared.kind.value_or(RecordKind::values);
}

}  // namespace rngauge
