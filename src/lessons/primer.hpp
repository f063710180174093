// A primer teaches one test: its idea, and an example that can be followed by hand. Only the
// example's numbers are written down; all that follows from them is computed.
#pragma once

#include <array>
#include <map>
#include <span>
#include <variant>

#include "lessons/toy_numbers.hpp"
#include "report/document.hpp"

namespace rngauge::primer {

/// The numbers of an example, and the range from which a sound generator would draw them.
struct Sample {
  std::string_view text;  ///< separated by spaces
  int size = 0;           ///< the range is 0 to size - 1; 0 if they are not uniform
  int word_bits = 0;      ///< if they are written in binary

  [[nodiscard]] Numbers values() const;
};

constexpr Sample below(int size, std::string_view text) { return {.text = text, .size = size}; }
constexpr Sample words(int bits, std::string_view text) {
  return {.text = text, .size = 1 << bits, .word_bits = bits};
}

struct Row {
  std::string_view name;
  Numbers values;
};
using Rows = std::vector<Row>;

/// Cuts the numbers into groups, labels each, and holds the counts against their exact chances,
/// which come from labelling every group that there can be.
struct Tally {
  std::string_view name;                   ///< of the label
  size_t group = 1;                        ///< the numbers that it takes to settle a label
  std::string (*label)(const Numbers&){};  ///< empty for a group that is left out
  size_t (*length)(const Numbers&){};      ///< of the first group, where lengths vary
};

/// Works rows out of the numbers, and holds one figure of the last row against a sound generator's.
struct Score {
  std::string_view name;  ///< of the figure
  Rows (*steps)(const Numbers&){};
  double (*figure)(const Numbers&) = total;
  bool stands_apart = false;  ///< the rows' columns are not the places of the numbers
};

/// Shows a weighted sum of nearby numbers, whose remainder is always the same.
struct Relation {
  std::array<int, 6> weights{};  ///< of x[n], x[n - 1], ...; the first is 1
  int modulus = 0;               ///< which divides the size of the range
};

/// An example that fits none of those.
using Working = void (*)(Document&, const Sample&);

struct Primer {
  std::string_view test;
  std::string_view idea;
  std::string_view setting;  ///< what the example does
  Sample sample;
  std::variant<Tally, Score, Relation, Working> example;
  std::string_view at_full_size;  ///< how the real test differs
};

std::span<const Primer> distribution_primers();
std::span<const Primer> order_primers();
std::span<const Primer> exact_primers();
std::span<const Primer> bit_primers();
std::span<const Primer> repeat_primers();
std::span<const Primer> structure_primers();
std::span<const Primer> nist_count_primers();
std::span<const Primer> nist_pattern_primers();
std::span<const Primer> model_primers();
std::span<const Primer> method_primers();
std::span<const Primer> record_primers();

/// Adds the idea and the worked example of a test of the catalogue.
void add_primer(Document& document, std::string_view test);

/// The sample, with rows under it. A short row ends where the sample does.
void add_rows(Document& document, const Sample& sample, const Rows& rows);

/// How often each label was seen, what its chance leads one to expect, and their chi-square.
void add_counts(Document& document, std::string_view name, const std::vector<std::string>& labels,
                const std::map<std::string, double>& chances);

/// The mean of a figure over many such samples from a sound generator.
double sound_mean(const Sample& sample, double (*figure)(const Numbers&));

}  // namespace rngauge::primer
