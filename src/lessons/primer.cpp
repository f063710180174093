// Works the examples out, and finds what a sound generator would give in their place.
#include "lessons/primer.hpp"

#include <algorithm>
#include <cmath>

#include "generators/catalogue.hpp"
#include "generators/feed.hpp"
#include "report/page.hpp"
#include "text/words.hpp"

namespace rngauge::primer {
namespace {

/// Where there are more possible samples than this, so many are drawn instead.
constexpr u64 most_samples = 100'000;

using SampleVisitor = std::function<void(const Numbers&)>;
using TextRows = std::vector<std::pair<std::string, std::vector<std::string>>>;

void visit_all(int size, size_t length, const SampleVisitor& visit) {
  Numbers x(length);
  for (size_t carried = 0; carried < length;) {
    visit(x);
    for (carried = 0; carried < length && ++x[carried] == size; ++carried) x[carried] = 0;
  }
}

void visit_drawn(int size, size_t length, const SampleVisitor& visit) {
  Feed feed(build_generator(parse_spec("chacha8"), std::nullopt));
  Numbers x(length);
  for (u64 drawn = 0, word = 0; drawn < most_samples; ++drawn) {
    for (int& value : x) value = feed.next(word) ? static_cast<int>(word % size) : 0;
    visit(x);
  }
}

std::vector<std::string> texts_of(const Numbers& x, int word_bits) {
  std::vector<std::string> texts;
  for (const int value : x)
    texts.push_back(word_bits > 0 ? fmt::format("{:0{}b}", value, word_bits)
                                  : std::to_string(value));
  return texts;
}

std::string name_of(const Sample& sample) {
  if (sample.word_bits > 0) return sample.word_bits == 1 ? "bits" : "words";
  return sample.size == 0 ? "numbers" : fmt::format("numbers, 0–{}", sample.size - 1);
}

void add_aligned(Document& document, TextRows lines, const Rows& rows) {
  for (const Row& row : rows) lines.emplace_back(row.name, texts_of(row.values, 0));
  size_t name_width = 0;
  size_t width = 0;
  size_t columns = 0;
  for (const auto& [name, cells] : lines) {
    name_width = std::max(name_width, display_width(name));
    columns = std::max(columns, cells.size());
    for (const std::string& cell : cells) width = std::max(width, cell.size() + 1);
  }
  Document::Listing listing;
  for (const auto& [name, cells] : lines) {
    const size_t blanks = name_width + 1 - display_width(name) + (columns - cells.size()) * width;
    std::string& line = listing.lines.emplace_back(name + std::string(blanks, ' '));
    for (const std::string& cell : cells) line += fmt::format("{:>{}}", cell, width);
  }
  document.add(std::move(listing));
}

void work_out(Document& document, const Sample& sample, const Tally& tally) {
  const auto first_group = [&](const Numbers& x) {
    return slice(x, 0, tally.length != nullptr ? tally.length(x) : tally.group);
  };
  std::vector<std::string> labels;
  Cells groups{{name_of(sample), std::string(tally.name)}};
  for (Numbers rest = sample.values(); !rest.empty();) {
    const Numbers group = first_group(rest);
    const std::string label = tally.label(group);
    groups.push_back(
        {join(texts_of(group, sample.word_bits), " "), label.empty() ? "left out" : label});
    if (!label.empty()) labels.push_back(label);
    rest = slice(rest, group.size(), rest.size());
  }
  document.table(std::move(groups));

  std::map<std::string, double> chances;
  double labelled = 0;
  visit_all(sample.size, tally.group, [&](const Numbers& x) {
    const std::string label = tally.label(first_group(x));
    if (label.empty()) return;
    ++chances[label];
    ++labelled;
  });
  for (auto& entry : chances) entry.second /= labelled;
  add_counts(document, tally.name, labels, chances);
}

void work_out(Document& document, const Sample& sample, const Score& score) {
  const Numbers x = sample.values();
  const Rows rows = score.steps(x);
  add_rows(document, sample, score.stands_apart ? Rows() : rows);
  if (score.stands_apart) add_aligned(document, {}, rows);

  constexpr double rounding = 1e-9;
  const double seen = score.figure(rows.back().values);
  u64 count = 0;
  u64 as_high = 0;
  u64 as_low = 0;
  double sum = 0;
  const bool is_exact = std::pow(sample.size, x.size()) <= most_samples;
  (is_exact ? visit_all : visit_drawn)(sample.size, x.size(), [&](const Numbers& other) {
    const double figure = score.figure(score.steps(other).back().values);
    ++count;
    sum += figure;
    as_high += figure >= seen - rounding ? 1 : 0;
    as_low += figure <= seen + rounding ? 1 : 0;
  });
  const auto samples = static_cast<double>(count);
  const double mean = sum / samples;
  const u64 as_far = std::min(as_high, as_low);
  const std::string average = is_exact
                                  ? fmt::format("{:.3g}", mean)
                                  : fmt::format("about {:g}", std::round(10 * mean) / 10 + 0.0);
  document.say(
      "Here {} is {:.4g}. {} it averages {}, and it is this {} in {}. The rarer that is, the "
      "stronger the evidence of a flaw.",
      score.name, seen,
      is_exact
          ? fmt::format("A sound generator gives all {} possible samples equally often. Over those",
                        with_commas(count))
          : fmt::format("Over {} such samples from a sound generator", with_commas(count)),
      average, as_high < as_low ? "high or higher" : "low or lower",
      as_far == 0 ? "none of them"
                  : fmt::format("{} of them ({:.2g}%)", with_commas(as_far),
                                100 * static_cast<double>(as_far) / samples));
}

/// Appends " − 6·11".
void append_term(std::string& sum, int weight, const std::string& term) {
  if (!sum.empty()) sum += weight < 0 ? " − " : " + ";
  sum += std::abs(weight) == 1 ? term : fmt::format("{}·{}", std::abs(weight), term);
}

void work_out(Document& document, const Sample& sample, const Relation& relation) {
  const Numbers x = sample.values();
  add_rows(document, sample, {});
  std::vector<size_t> lags;
  std::string formula;
  for (size_t lag = 0; lag < relation.weights.size(); ++lag) {
    if (relation.weights[lag] == 0) continue;
    lags.push_back(lag);
    append_term(formula, relation.weights[lag], lag == 0 ? "x[n]" : fmt::format("x[n−{}]", lag));
  }
  Cells rows{{formula, "result", fmt::format("modulo {}", relation.modulus)}};
  Numbers remainders;
  for (size_t n = lags.back(); n < x.size(); ++n) {
    std::string terms;
    int sum = 0;
    for (const size_t lag : lags) {
      append_term(terms, relation.weights[lag], std::to_string(x[n - lag]));
      sum += relation.weights[lag] * x[n - lag];
    }
    remainders.push_back((sum % relation.modulus + relation.modulus) % relation.modulus);
    rows.push_back({terms, std::to_string(sum), std::to_string(remainders.back())});
  }
  document.table(std::move(rows));
  u64 odds = 1;
  for (size_t i = 1; i < remainders.size(); ++i) odds *= relation.modulus;
  document.say(
      "Divided by {0}, {1} of the {2} results leave the remainder {3}. From a sound generator each "
      "of the {0} remainders is equally likely every time, so all {2} would agree once in {4} "
      "samples.",
      relation.modulus, counts_of(remainders, relation.modulus)[remainders[0]], remainders.size(),
      remainders[0], with_commas(odds));
}

void work_out(Document& document, const Sample& sample, Working working) {
  working(document, sample);
}

}  // namespace

Numbers Sample::values() const {
  Numbers x;
  for (size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find(' ', start), text.size());
    x.push_back(
        std::stoi(std::string(text.substr(start, end - start)), nullptr, word_bits > 0 ? 2 : 10));
  }
  return x;
}

void add_rows(Document& document, const Sample& sample, const Rows& rows) {
  add_aligned(document, {{name_of(sample), texts_of(sample.values(), sample.word_bits)}}, rows);
}

void add_counts(Document& document, std::string_view name, const std::vector<std::string>& labels,
                const std::map<std::string, double>& chances) {
  Cells rows{{std::string(name), "seen", "chance", "expected", "misfit"}};
  double chi_square = 0;
  for (const auto& [label, chance] : chances) {
    const auto seen = std::count(labels.begin(), labels.end(), label);
    const double expected = chance * static_cast<double>(labels.size());
    const double misfit = std::pow(static_cast<double>(seen) - expected, 2) / expected;
    chi_square += misfit;
    rows.push_back({label, std::to_string(seen), fmt::format("{:.1f}%", 100 * chance),
                    fmt::format("{:.2f}", expected), fmt::format("{:.2f}", misfit)});
  }
  document.say("Count the {} results, and set them beside what a sound generator gives on average:",
               labels.size());
  document.table(std::move(rows));
  document.say(
      "Each misfit is (seen − expected)² / expected. Their sum, called chi-square, is {:.2f}. For "
      "a sound generator it averages {}, one less than the number of rows. A far larger sum is "
      "evidence of a flaw.",
      chi_square, chances.size() - 1);
}

double sound_mean(const Sample& sample, double (*figure)(const Numbers&)) {
  double sum = 0;
  visit_drawn(sample.size, sample.values().size(), [&](const Numbers& x) { sum += figure(x); });
  return sum / most_samples;
}

void add_primer(Document& document, std::string_view test) {
  for (const std::span<const Primer> table :
       {distribution_primers(), order_primers(), exact_primers(), bit_primers(), repeat_primers(),
        structure_primers(), nist_count_primers(), nist_pattern_primers(), model_primers(),
        method_primers(), record_primers()}) {
    for (const Primer& entry : table) {
      if (entry.test != test) continue;
      document.heading("The idea");
      document.say("{}", entry.idea);
      document.heading("A worked example");
      document.say("{}", entry.setting);
      std::visit([&](const auto& example) { work_out(document, entry.sample, example); },
                 entry.example);
      document.say("The example is scaled down, and its numbers were chosen to show the step. {}",
                   entry.at_full_size);
    }
  }
}

}  // namespace rngauge::primer
