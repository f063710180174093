#include "input/kinds/tally_cells.hpp"

#include <cmath>
#include <set>

#include "input/kinds/readers.hpp"
#include "input/numeral.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

using Listed = std::map<std::string, u64>;

/// Values at either end of a distribution that are rarer than this share one cell.
constexpr double least_own_chance = 1e-12;

/// All the values that could have come up, as far as that is declared or plain.
std::vector<std::string> possible_values(const Listed& counts, Opening& input) {
  const Declarations& declared = input.declared;
  if (!declared.alphabet.empty()) return listed_symbols(declared.alphabet);
  std::vector<std::string> names;
  std::set<i128> numbers;
  for (const auto& [name, count] : counts) {
    names.push_back(name);
    if (const std::optional<i128> number = read_integer(name, {})) numbers.insert(*number);
  }
  IntegerRange range = declared.range.value_or(IntegerRange{});
  if (!declared.range && !declared.distribution) {
    input.assumptions.emplace_back(
        "that no value beyond those listed can come up; --range or --alphabet declares them all");
  }
  if (!declared.range && numbers.size() == names.size()) {
    range = {*numbers.begin(), *numbers.rbegin()};
    // A value that never came up may have no row. Wide gaps are meant, as in 10, 20, 50.
    if (range.max - range.min >= names.size() + names.size() / 2) range = {};
  }
  if (range.max == range.min) {
    RecordShape sorted;
    name_items(sorted, with_missing_cards(std::move(names)));
    return sorted.names;
  }
  if (range.max - range.min >= most_symbols) {
    refuse("--range {} is past the limit of {} values for a tally", range.text(),
           with_commas(most_symbols));
  }
  names.clear();
  for (i128 value = range.min; value <= range.max; ++value)
    names.push_back(fmt::format("{}", value));
  return names;
}

double chance_at(const Distribution& law, double x) {
  const Distribution::Step step = law.cdf(x);
  return std::max(step.through - step.below, 0x1p-60);
}

/// The cells come from the law alone: had the counts chosen them, a rare value would have a cell
/// only when it came up.
std::vector<u64> fill_cells_of_law(const Listed& listed, const Opening& input, RecordShape& shape) {
  const Distribution& law = *input.declared.distribution;
  std::vector<std::pair<double, u64>> seen;
  double open_from = HUGE_VAL;  // "5+" stands for all values from 5 on
  for (const auto& [name, count] : listed) {
    const bool is_open = name.ends_with('+');
    const std::optional<double> x = read_real(name.substr(0, name.size() - (is_open ? 1 : 0)), {});
    if (x && count == 0 && !law.can_give(*x, *x)) continue;
    if (!x || !law.can_give(*x, *x)) {
      refuse("{}: {} cannot come from {}; check --distribution and its values", input.name(),
             quote(name), printable(law.name));
    }
    seen.emplace_back(*x, count);
    if (is_open) open_from = std::min(open_from, *x);
  }
  std::vector<double> support(law.support().begin(), law.support().end());
  std::erase_if(support, [&](double x) { return !law.can_give(x, x); });
  const auto has_own_cell = [&](double x) {
    return x < open_from && chance_at(law, x) >= least_own_chance;
  };
  const auto first = std::find_if(support.begin(), support.end(), has_own_cell);
  const auto end = std::find_if(support.rbegin(), support.rend(), has_own_cell).base();
  if (end <= first || end - first > static_cast<i64>(most_symbols)) {
    refuse("{}: a tally takes from 2 values to the limit of {}; check it against {}", input.name(),
           with_commas(most_symbols), printable(law.name));
  }
  std::vector<double> tops;  // the largest value of each cell
  const auto add_cell = [&](std::string name, double chance, double top) {
    shape.names.push_back(std::move(name));
    shape.chances.push_back(chance);
    tops.push_back(top);
  };
  if (first != support.begin())
    add_cell(fmt::format("{} or less", first[-1]), std::exp(law.log_tail(first[-1], false)),
             first[-1]);
  for (auto x = first; x != end; ++x) add_cell(fmt::format("{}", *x), chance_at(law, *x), *x);
  if (end != support.end())
    add_cell(fmt::format("{} or more", *end), std::exp(law.log_tail(*end, true)), HUGE_VAL);
  if (tops.size() == 1) refuse("{} has only one value; check --distribution", printable(law.name));
  std::vector<u64> counts(tops.size());
  for (const auto& [x, count] : seen)
    counts[std::lower_bound(tops.begin(), tops.end() - 1, x) - tops.begin()] += count;
  return counts;
}

/// Names stand for the values of a table, in their order.
void add_chances_of_names(RecordShape& shape, const Opening& input) {
  const Distribution& law = *input.declared.distribution;
  if (law.support().size() != shape.names.size()) {
    refuse(
        "{}: --distribution must give a chance to each of its {}; write it as in "
        "'table(p=[0.6,0.4],values=[H,T])'",
        input.name(), count_of(shape.names.size(), "value"));
  }
  for (const double x : law.support()) shape.chances.push_back(chance_at(law, x));
}

}  // namespace

std::vector<u64> fill_cells(const Listed& listed, Opening& input, RecordShape& shape) {
  const Declarations& declared = input.declared;
  if (declared.distribution && !declared.distribution->is_discrete())
    refuse("a tally needs a distribution of separate values, such as table or poisson");
  const auto is_number = [](const auto& entry) { return read_real(entry.first, {}).has_value(); };
  if (declared.distribution && declared.alphabet.empty() &&
      std::any_of(listed.begin(), listed.end(), is_number)) {
    std::vector<u64> counts = fill_cells_of_law(listed, input, shape);
    shape.size = counts.size();
    return counts;
  }
  shape.names = possible_values(listed, input);
  if (shape.names.size() == 1) shape.names.emplace_back("any other value");
  if (declared.distribution) add_chances_of_names(shape, input);
  std::vector<u64> counts(shape.size = shape.names.size());
  const NameIndex index(shape.names);
  for (const auto& [name, count] : listed) {
    u32 number = index.find(name);
    if (const std::optional<i128> value = read_integer(name, {});
        value && number == NameIndex::none)
      number = index.find(fmt::format("{}", *value));
    if (number == NameIndex::none) {
      refuse("{}: {} is none of the values that were declared; widen --range or --alphabet",
             input.name(), quote(name));
    }
    counts[number] += count;
  }
  if (!declared.range && declared.alphabet.empty() && !declared.distribution &&
      !shows_whole_set({listed.begin(), listed.end()}) &&
      std::count(counts.begin(), counts.end(), 0) == 0) {
    refuse(
        "{}: the counts are so small that values which never came up may be missing; declare them "
        "all with --range or --alphabet",
        input.name());
  }
  return counts;
}

}  // namespace rngauge
