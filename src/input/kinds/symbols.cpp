// Words or letters, each of which becomes its place in the set.
#include <cmath>
#include <set>

#include "input/kinds/readers.hpp"
#include "input/rank_map.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class SymbolSource final : public InputSource {
 public:
  SymbolSource(ByteStream stream, const RowLayout& layout, RecordShape shape,
               const DistributionPointer& distribution)
      : InputSource(std::move(stream)), rows_(stream_, layout), index_(shape.names) {
    description.kind = RecordKind::symbols;
    description.range = {0, shape.size - 1};
    std::vector<std::string> quoted;
    for (const std::string& name : shape.names) quoted.push_back(printable(name.substr(0, 60)));
    listed_ = list_text(quoted, 63);
    description.records = "the symbols " + listed_;
    if (distribution) {
      map_ = make_rank_map(distribution);
      map_->describe(description);
    }
    description.shape = std::make_shared<const RecordShape>(std::move(shape));
  }

 private:
  size_t decode(std::span<u64> values, Given* given) override {
    size_t filled = 0;
    for (; filled < values.size(); ++filled) {
      if (used_ == rows_.row().size()) {
        used_ = 0;
        if (!rows_.next()) break;
      }
      const std::string_view word = rows_.row()[used_++];
      const u32 number = index_.find(word);
      values[filled] = number;
      if (given != nullptr) given[filled].line = rows_.line();
      if (number == NameIndex::none) {
        end_at(
            rows_.line(),
            fmt::format("{} is none of the symbols {}; remove it, or list them all with --alphabet",
                        quote(word), listed_));
        break;
      }
      if (map_ && !map_->map(number, values[filled], given != nullptr ? given + filled : nullptr)) {
        end_at(rows_.line(),
               fmt::format("{} has no chance under --distribution; check its table", quote(word)));
        break;
      }
    }
    return filled;
  }

  RowReader rows_;
  NameIndex index_;
  std::string listed_;
  size_t used_ = 0;
};

/// A word that was never meant as a symbol would make a sound source fail.
void refuse_strays(const Opening& input, const std::map<std::string_view, u64>& counts) {
  u64 total = 0;
  for (const auto& [word, count] : counts) total += count;
  std::map<std::string, std::string_view> spellings;
  std::vector<std::string> strays;
  for (const auto& [word, count] : counts) {
    const auto [other, is_new] = spellings.emplace(lower_case(word), word);
    if (!is_new && (word.size() > 1 || counts.size() <= 8) && counts.size() <= 128) {
      refuse("{}: {} and {} may be one symbol; spell them alike, or list both with --alphabet",
             input.name(), quote(other->second), quote(word));
    }
    if (count == 1 && total >= 20 * counts.size()) strays.push_back(quote(word));
  }
  if (strays.empty() || strays.size() > 3 || counts.size() < strays.size() + 2 ||
      input.declared.distribution)
    return;
  refuse(
      "{}: {} came only once in {}, and may be no symbol; remove it, or list all the symbols with "
      "--alphabet",
      input.name(), list_text(strays), with_commas(total));
}

}  // namespace

bool shows_whole_set(const std::map<std::string_view, u64>& counts) {
  double total = 0;
  for (const auto& [word, count] : counts) total += static_cast<double>(count);
  const auto size = static_cast<double>(counts.size());
  return size * std::exp(-total / size) <= 0.3;
}

std::vector<std::string> listed_symbols(const std::string& alphabet) {
  Words words = split_at(alphabet, ',');
  Words scratch;
  if (words.size() == 1) RowLayout{.parts = RowLayout::Parts::characters}.select(words, scratch);
  if (words.size() < 2 || std::set(words.begin(), words.end()).size() < words.size() ||
      std::count(words.begin(), words.end(), "") > 0) {
    refuse("--alphabet must list two symbols or more, each once, as in H,T or ACGT; {} does not",
           quote(alphabet));
  }
  return {words.begin(), words.end()};
}

InputPointer read_symbols(Opening& input, const RowTable& table) {
  const Declarations& declared = input.declared;
  if (declared.range)
    refuse("--range is for numbers; list the symbols with --alphabet, or leave it out");
  RecordShape shape{.kind = RecordKind::symbols};
  if (declared.alphabet.empty()) {
    const std::map<std::string_view, u64> counts = count_words(table.rows());
    if (counts.size() > most_symbols) {
      refuse("{}: its {} are past the limit of {}; if each is meant to be new, say --kind token",
             input.name(), count_of(counts.size(), "different symbol"), with_commas(most_symbols));
    }
    if (!counts.empty() && !shows_whole_set(counts) && !declared.distribution) {
      refuse(
          "{}: there are too few symbols to tell the set that they come from, of which {} came up; "
          "list it with --alphabet",
          input.name(), with_commas(counts.size()));
    }
    refuse_strays(input, counts);
    std::vector<std::string> names;
    names.reserve(counts.size());
    for (const auto& [word, count] : counts) names.emplace_back(word);
    name_items(shape,
               declared.distribution ? std::move(names) : with_missing_cards(std::move(names)));
    // A source that is stuck shows only one.
    while (shape.names.size() < 2)
      shape.names.emplace_back(shape.names.empty() ? "one" : "any other");
    input.assumptions.push_back(
        fmt::format("that the symbols seen are all that there are{}; --alphabet lists them",
                    declared.distribution ? ", and stand in that order in the table" : ""));
  } else {
    shape.names = listed_symbols(declared.alphabet);
  }
  shape.size = shape.names.size();
  const auto last = static_cast<double>(shape.size - 1);
  if (declared.distribution &&
      (!declared.distribution->is_discrete() || !declared.distribution->is_end(last, true) ||
       declared.distribution->is_end(last - 1, true))) {
    refuse(
        "{}: --distribution must give a chance to each of its {}; write it as in "
        "'table(p=[0.6,0.4],values=[H,T])'",
        input.name(), count_of(shape.size, "symbol"));
  }
  return std::make_unique<SymbolSource>(std::move(input.stream), table.layout, std::move(shape),
                                        declared.distribution);
}

}  // namespace rngauge
