// Strings of one form, of which the free positions are read.
#include <array>

#include "input/kinds/coder.hpp"
#include "input/kinds/readers.hpp"
#include "input/kinds/token_pattern.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class TokenSource final : public InputSource {
 public:
  TokenSource(ByteStream stream, const RowLayout& layout, TokenPattern pattern, RecordShape shape)
      : InputSource(std::move(stream)),
        rows_(stream_, layout),
        pattern_(std::move(pattern)),
        coder_(std::move(shape), description) {
    description.assumptions = pattern_.assumptions;
    std::map<std::string, size_t> known;
    for (const FreePosition& position : pattern_.positions) {
      const auto [table, is_new] = known.emplace(position.alphabet, digits_.size());
      steps_.push_back({.column = position.column, .table = table->second});
      if (!is_new) continue;
      digits_.resize(digits_.size() + 256, foreign);
      for (size_t digit = 0; digit < position.alphabet.size(); ++digit) {
        const auto c = static_cast<u8>(position.alphabet[digit]);
        digits_[table->second + c] = static_cast<u8>(digit);
        if (pattern_.ignores_case && is_letter(c))
          digits_[table->second + (c ^ 0x20)] = static_cast<u8>(digit);
      }
    }
    for (size_t column = 0; column < pattern_.fixed.size(); ++column) {
      if (pattern_.fixed[column] != TokenPattern::free_mark) fixed_columns_.push_back(column);
    }
  }

 private:
  static constexpr u8 foreign = 0x80;

  struct Step {
    size_t column;
    size_t table;  ///< where its alphabet's digits start
  };

  size_t decode(std::span<u64> values, Given* /*given*/) override {
    return coder_.fill(values, records,
                       [&](std::span<u32> items, u64& line) { return read_token(items, line); });
  }

  bool next_word(std::string_view& word) {
    if (used_ == rows_.row().size()) {
      used_ = 0;
      if (!rows_.next()) return false;
    }
    word = rows_.row()[used_++];
    return true;
  }

  bool read_token(std::span<u32> items, u64& line) {
    std::string_view token;
    if (!next_word(token)) return false;
    if (coder_.shape().has_own_lines) line = rows_.line();
    const size_t length = pattern_.fixed.size();
    if (pattern_.padded_at && token.size() < length && token.size() > *pattern_.padded_at) {
      padded_ = token;
      token = padded_.insert(*pattern_.padded_at, length - token.size(), pattern_.alphabet[0]);
    }
    if (token.size() != length) return end_at_length(token);
    u32 all = 0;
    for (size_t i = 0; i < items.size(); ++i)
      all |= items[i] = digits_[steps_[i].table + static_cast<u8>(token[steps_[i].column])];
    for (size_t i = 0; (all & foreign) != 0; ++i) {
      if (items[i] == foreign)
        return end_at_character(token, steps_[i].column,
                                "is not of the alphabet; declare that with --alphabet");
    }
    for (const size_t column : fixed_columns_) {
      if (token[column] != pattern_.fixed[column])
        return end_at_character(
            token, column,
            "is fixed in the first tokens, and differs here; pick tokens of one form with --match");
    }
    return true;
  }

  /// A last line may be short, as that of a long text in base 64 is.
  bool end_at_length(std::string_view token) {
    const u64 line = rows_.line();
    const size_t length = pattern_.fixed.size();
    const std::string fault = fmt::format(
        "{} has {}, and the other tokens have {}; remove it, or pick the tokens with --match",
        quote(token), count_of(token.size(), "character"), with_commas(length));
    if (token.size() > length || next_word(token)) return end_at(line, fault);
    description.remarks = {"The last token is shorter than the others, and was left out."};
    return false;
  }

  bool end_at_character(std::string_view token, size_t column, std::string_view fault) {
    return end_at(rows_.line(),
                  fmt::format("character {} of {} {}", column + 1, quote(token), fault));
  }

  RowReader rows_;
  TokenPattern pattern_;
  RecordCoder coder_;
  std::vector<Step> steps_;
  std::vector<u8> digits_;
  std::vector<size_t> fixed_columns_;
  std::string padded_;
  size_t used_ = 0;
};

}  // namespace

void refuse_sorted(const Words& tokens, const TokenPattern& pattern, const Opening& input) {
  if (!is_sorted_list(tokens, pattern)) return;
  refuse(
      "{}: the tokens are sorted; test them in the order in which they were made, or test all but "
      "that order with: shuf {} | rngauge test -",
      input.name(), shell_word(input.stream.supply().name));
}

InputPointer read_tokens(Opening& input, const RowTable& table) {
  if (input.declared.range || input.declared.distribution) {
    refuse("{}: these are tokens, which have an --alphabet; leave --range and --distribution out",
           input.name());
  }
  const std::vector<Words> rows = table.rows();
  Words tokens;
  for (const Words& row : rows) tokens.insert(tokens.end(), row.begin(), row.end());
  TokenPattern pattern = with_origin(
      input.name(), [&] { return find_token_pattern(tokens, input.declared.alphabet); });
  refuse_sorted(tokens, pattern, input);
  RecordShape shape = pattern.shape();
  shape.has_own_lines = input.stream.supply().has_own_lines && tokens.size() == rows.size();
  shape.first_records.assign(tokens.begin(), tokens.begin() + std::min<size_t>(tokens.size(), 2));
  return std::make_unique<TokenSource>(std::move(input.stream), table.layout, std::move(pattern),
                                       std::move(shape));
}

}  // namespace rngauge
