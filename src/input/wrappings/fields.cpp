#include "input/wrappings/fields.hpp"

#include <algorithm>

#include "input/numeral.hpp"
#include "input/wrappings/timestamps.hpp"
#include "text/words.hpp"

namespace rngauge {

bool is_counting(std::span<const double> numbers) {
  if (numbers.size() < 3) return false;
  const double step = numbers[1] - numbers[0];
  const double direction = numbers.back() < numbers.front() ? -1 : 1;
  bool is_even = step > 0 && (numbers.front() <= 1 || (step == 1 && numbers.size() >= 6));
  size_t rises = 0;
  for (size_t i = 1; i < numbers.size(); ++i) {
    const double change = direction * (numbers[i] - numbers[i - 1]);
    if (change < 0) return false;
    rises += change > 0 ? 1 : 0;
    is_even = is_even && change == step;
  }
  // Seconds since 1970, or thousandths of those and so on, can stand still in a fast log.
  const auto is_epoch = [&](double unit) {
    return numbers.front() > 1e9 * unit && numbers.back() < 2.2e9 * unit &&
           numbers.back() - numbers.front() < 1e6 * unit;
  };
  return is_even || rises >= 15 ||
         (direction > 0 && (is_epoch(1) || is_epoch(1e3) || is_epoch(1e6) || is_epoch(1e9)));
}

bool is_counting(std::span<const std::string_view> cells) {
  std::vector<double> numbers;
  for (std::string_view cell : cells) {
    if (cell.starts_with('#') || cell.starts_with('[')) cell.remove_prefix(1);
    if (cell.ends_with(':') || cell.ends_with(')') || cell.ends_with(']')) cell.remove_suffix(1);
    if (const std::optional<double> number = read_real(cell, {})) numbers.push_back(*number);
  }
  return 10 * numbers.size() >= 9 * cells.size() && is_counting(numbers);
}

bool is_log_level(std::string_view word) {
  constexpr std::string_view levels = " trace debug info notice warn warning error ";
  if (word.size() > 2 && word.starts_with('[')) word = word.substr(1, word.size() - 2);
  return word.size() <= 7 && levels.find(" " + lower_case(word) + " ") != std::string_view::npos;
}

bool is_value_name(std::string_view name) {
  constexpr std::string_view names =
      " value values val random rand rng rnd output result outcome nonce token die dice face ";
  const std::string last_word = lower_case(name.substr(name.find_last_of("._ ") + 1));
  return !last_word.empty() && names.find(" " + last_word + " ") != std::string_view::npos;
}

void Fields::add(const std::string& name, std::string_view value, bool is_in_list) {
  Field& field = fields_[name];
  field.is_list = is_in_list;
  if (field.count++ == 0) names_.push_back(name);
  if (field.values.size() < 400) field.values.emplace_back(value);
}

std::vector<std::string> Fields::candidates() const {
  u64 most = 0;
  for (const auto& [name, field] : fields_) most = std::max(most, field.count);
  const bool has_value_name = std::any_of(names_.begin(), names_.end(), is_value_name);
  std::vector<std::string> likely;
  std::vector<std::string> unlikely;
  for (const std::string& name : names_) {
    const Field& field = fields_.at(name);
    if (2 * field.count < most && (!field.is_list || field.count < 32)) continue;
    const std::vector<std::string_view> values(field.values.begin(), field.values.end());
    if (is_timestamp(values.front())) continue;
    // A number or a token that never changes may be a source that is stuck.
    const bool is_constant =
        std::count(values.begin(), values.end(), values.front()) == std::ssize(values);
    const bool may_be_stuck =
        (!has_value_name || is_value_name(name)) &&
        (read_integer(values.front(), {}) || read_real(values.front(), {}) ||
         (values.front().size() >= 16 && values.front().find(' ') == std::string_view::npos));
    const bool is_label =
        std::all_of(values.begin(), values.end(), is_log_level) || (is_constant && !may_be_stuck);
    (is_label || (is_counting(values) && !is_value_name(name)) ? unlikely : likely).push_back(name);
  }
  return likely.empty() ? unlikely : likely;
}

Ambiguity choice_of_fields(const std::string& input, std::string_view noun,
                           const std::vector<std::string>& names,
                           const std::function<std::string(const std::string&)>& option_for) {
  constexpr size_t most_shown = 6;
  std::vector<Ambiguity::Choice> choices;
  for (size_t i = 0; i < std::min(names.size(), most_shown); ++i)
    choices.push_back({option_for(names[i]), "the values of " + quote(names[i])});
  return {fmt::format("{}: {} could hold the values", input, count_of(names.size(), noun)),
          choices};
}

}  // namespace rngauge
