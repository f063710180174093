#include "input/kinds/token_pattern.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "math/tails.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// "1 to 4, 9 and 14", of columns from 0.
std::string columns_text(const std::vector<size_t>& columns) {
  std::vector<std::string> parts;
  for (size_t first = 0, end = 1; first < columns.size(); first = end++) {
    while (end < columns.size() && columns[end] == columns[end - 1] + 1) ++end;
    parts.push_back(std::to_string(columns[first] + 1) +
                    (end - first > 1 ? fmt::format(" to {}", columns[end - 1] + 1) : ""));
  }
  return (columns.size() > 1 ? "characters " : "character ") + list_text(parts);
}

class PatternFinder {
 public:
  PatternFinder(std::span<const std::string_view> tokens, const std::string& alphabet) {
    if (!alphabet.empty()) pattern_.alphabet = token_alphabet(alphabet);
    gather(tokens);
  }

  TokenPattern find() {
    const size_t length = seen_.size();
    pattern_.fixed.assign(length, TokenPattern::free_mark);
    if (!find_uuid()) {
      find_labels();
      if (pattern_.alphabet.empty()) find_alphabet();
      if (pattern_.padded_at) seen_[*pattern_.padded_at].set(static_cast<u8>(pattern_.alphabet[0]));
      find_fixed();
    }
    for (size_t column = 0; column < length; ++column) {
      if (std::count(labels_.begin(), labels_.end(), column) > 0) {
        pattern_.fixed[column] = TokenPattern::free_mark;
      } else if (pattern_.fixed[column] == TokenPattern::free_mark)
        pattern_.positions.push_back({column, pattern_.alphabet});
    }
    if (pattern_.positions.empty())
      refuse("the tokens have no letters or digits; check --column and --alphabet");
    if (pattern_.is_uuid) {
      narrow(pattern_.positions[15], pattern_.alphabet.substr(8, 4), "the variant of a UUID");
    } else {
      find_last_digit();
      find_encoded_uuid();
      find_first_digits();
      find_classes();
    }
    describe_fixed();
    return pattern_;
  }

 private:
  [[nodiscard]] bool is_constant(size_t column) const { return seen_[column].count() == 1; }
  [[nodiscard]] bool is_mark(size_t column) const {
    return is_constant(column) && !is_digit(first_[column]) && !is_letter(first_[column]);
  }

  /// Whether it would be far too much luck if every token kept to so small a part of the alphabet.
  [[nodiscard]] bool is_no_luck(size_t part, size_t positions = 1) const {
    return count_ * static_cast<double>(positions) *
               std::log(static_cast<double>(part) / static_cast<double>(pattern_.alphabet.size())) <
           -14;
  }

  void gather(std::span<const std::string_view> tokens) {
    std::map<size_t, size_t> lengths;
    for (const std::string_view token : tokens) ++lengths[token.size()];
    const size_t longest = lengths.rbegin()->first;
    const size_t usual = most_common(lengths)->first;
    if (usual > longest_token)
      refuse("a token of {} is past the limit of {}", count_of(usual, "character"),
             with_commas(longest_token));
    size_t length = usual;
    const size_t lead = tokens[0].starts_with("0x") ? 2 : 0;
    const auto has_zero = [&](std::string_view token) {
      return token.size() <= lead || token[lead] == '0';
    };
    const auto is_plain = [](std::string_view token) {
      return std::all_of(token.begin(), token.end(),
                         [](char c) { return is_digit(c) || is_letter(c); });
    };
    // Each digit fewer is rarer by the size of the alphabet.
    const bool thins_out =
        2 * (lengths[longest] + lengths[longest - 1]) > tokens.size() + tokens.size() / 2 &&
        longest <= usual + 1;
    if (lengths[usual] + (tokens.back().size() < usual ? 1 : 0) < tokens.size() && thins_out &&
        std::none_of(tokens.begin(), tokens.end(), has_zero) &&
        std::all_of(tokens.begin(), tokens.end(), is_plain)) {
      pattern_.padded_at = lead;
      pattern_.assumptions.emplace_back(
          "that the shorter tokens are numbers without their leading zeros");
      length = longest;
    } else if (10 * lengths[usual] < 9 * (tokens.size() - 1)) {
      const auto [shortest, most] = std::minmax_element(
          tokens.begin(), tokens.end(), [](auto a, auto b) { return a.size() < b.size(); });
      refuse(
          "the tokens have from {0} to {1} characters, and must be of one length; test their first "
          "{0} with --match '^(\\S{{{0}}})'",
          shortest->size(), most->size());
    }
    seen_.resize(length);
    for (const std::string_view token : tokens) {
      if (token.size() != length) continue;
      if (count_++ == 0) first_ = token;
      if (tokens_.size() < 2000) tokens_.push_back(token);
      for (size_t i = 0; i < length; ++i) seen_[i].set(static_cast<u8>(token[i]));
    }
  }

  /// 32 hex digits in a row, or in groups of 8, 4, 4, 4 and 12, with a version and a variant.
  bool find_uuid() {
    for (size_t start = 0; start + 32 <= seen_.size() && start < 64; ++start) {
      const bool has_dashes = start + 36 <= seen_.size() && is_mark(start + 8) &&
                              is_mark(start + 13) && is_mark(start + 18) && is_mark(start + 23);
      std::vector<size_t> columns;
      for (size_t i = 0; i < (has_dashes ? 36 : 32); ++i) {
        if (!has_dashes || (i != 8 && i != 13 && i != 18 && i != 23)) columns.push_back(start + i);
      }
      bool fits = is_constant(columns[12]) && holds("12345678", seen_[columns[12]]) &&
                  holds("89abAB", seen_[columns[16]]) && (has_dashes || count_ >= 4);
      for (size_t i = 0; fits && i < seen_.size(); ++i)
        fits = std::count(columns.begin(), columns.end(), i) > 0 ? holds(hex_digits, seen_[i])
                                                                 : is_constant(i);
      if (!fits) continue;
      pattern_.fixed = first_;
      for (const size_t column : columns)
        pattern_.fixed[column] = column == columns[12] ? first_[column] : TokenPattern::free_mark;
      pattern_.alphabet = spelt_out("0-9a-f");
      pattern_.is_uuid = pattern_.ignores_case = true;
      pattern_.assumptions.push_back(fmt::format("UUIDs of version {}", first_[columns[12]]));
      return true;
    }
    return false;
  }

  /// A field between marks that is one of a few words, as "sk" or "pk", is no part of the chance.
  void find_labels() {
    for (size_t start = 0, end = 0; tokens_.size() >= 40 && start < seen_.size(); start = end + 1) {
      for (end = start; end < seen_.size() && !is_mark(end);) ++end;
      std::set<std::string_view> forms;
      for (size_t i = 0; i < tokens_.size() && forms.size() <= 8; ++i)
        forms.insert(tokens_[i].substr(start, end - start));
      const auto is_word = [](std::string_view form) {
        return form.size() >= 2 && is_letter(form[0]) && is_letter(form[1]) &&
               !is_made_of(form, hex_digits);
      };
      if (forms.size() < 2 || forms.size() > 8 || 2 * (end - start) >= seen_.size() ||
          end - start > 12 || !std::all_of(forms.begin(), forms.end(), is_word))
        continue;
      for (size_t column = start; column < end; ++column) {
        seen_[column] = set_of(first_.substr(column, 1));
        labels_.push_back(column);
      }
    }
    if (!labels_.empty())
      pattern_.assumptions.push_back(fmt::format(
          "that {} are a label of a few forms; they are not tested", columns_text(labels_)));
  }

  /// The 16 bytes of a UUID of version 4 in base 64, in the standard's order or in that of .NET.
  void find_encoded_uuid() {
    std::vector<FreePosition>& positions = pattern_.positions;
    if (pattern_.alphabet.size() != 64 || positions.size() != 22 || count_ < 8) return;
    const auto forms = [&](size_t mask, size_t bits) {
      std::string some;
      for (size_t digit = 0; digit < 64; ++digit) {
        if ((digit & mask) == bits) some += pattern_.alphabet[digit];
      }
      return some;
    };
    for (const auto& [place, version] :
         {std::pair(8, forms(0x3c, 0x10)), std::pair(9, forms(0x0f, 0x04))}) {
      if (!holds(version, seen_[positions[place].column]) ||
          !holds(forms(3, 2), seen_[positions[10].column]))
        continue;
      narrow(positions[place], version, "the version of a UUID");
      return narrow(positions[10], forms(3, 2), "the variant of a UUID");
    }
  }

  void find_alphabet() {
    Characters all;
    double samples = 0;
    const bool are_all_alike = std::all_of(seen_.begin(), seen_.end(),
                                           [](const Characters& set) { return set.count() == 1; });
    for (size_t column = 0; column < seen_.size(); ++column) {
      if (are_all_alike ? is_mark(column) : is_constant(column)) continue;
      all |= seen_[column];
      samples += count_;
    }
    const std::string seen = within(spelt_out("!-~"), all);
    const auto* named = std::find_if(
        named_alphabets.begin(), named_alphabets.end(), [&](const NamedAlphabet& each) {
          return holds(spelt_out(each.spans), all) && (each.name != "binary" || samples >= 64);
        });
    if (named == named_alphabets.end())
      refuse(
          "the tokens hold spaces or characters beyond ASCII; test their characters with --kind "
          "symbols");
    pattern_.alphabet = spelt_out(named->spans);
    const std::string missing = within(pattern_.alphabet, ~all);
    const auto size = static_cast<double>(pattern_.alphabet.size());
    const auto lacking = static_cast<double>(missing.size());
    const bool is_by_luck = log_choose(size, lacking) + samples * std::log1p(-lacking / size) > -7;
    // Alphabets leave out letters that look alike. One or two others are lost by a mistake.
    const bool is_meant = size > 16 && seen.size() >= 2 && !are_all_alike &&
                          (missing.size() >= 3 || is_made_of(missing, "0O1lIoi"));
    if (is_meant && !is_by_luck) pattern_.alphabet = seen;
    pattern_.ignores_case = size == 16;
    pattern_.assumptions.push_back(
        fmt::format("the alphabet {}; --alphabet declares another",
                    pattern_.alphabet == seen && is_meant
                        ? fmt::format("of the {} characters seen, {}", seen.size(), printable(seen))
                        : fmt::format("{} ({})", named->name, named->spans)));
  }

  /// A prefix, marks, and whole fields between marks. Any other constant character is stuck.
  void find_fixed() {
    const size_t length = seen_.size();
    size_t prefix = 0;
    while (prefix < length && is_constant(prefix)) ++prefix;
    const bool are_all_alike = prefix == length;
    const Characters alphabet = set_of(pattern_.alphabet);
    pattern_.prefix_length =
        are_all_alike ? 0 : std::min(prefix, pattern_.padded_at.value_or(prefix));
    for (size_t start = 0, end = 0; start < length; start = end + 1) {
      for (end = start; end < length && !is_mark(end);) ++end;
      bool is_fixed_field = !are_all_alike;
      for (size_t i = start; i < end; ++i) is_fixed_field = is_fixed_field && is_constant(i);
      for (size_t i = start; i <= end && i < length; ++i) {
        if (i == end || is_fixed_field || i < pattern_.prefix_length ||
            (is_constant(i) && (seen_[i] & alphabet).none()))
          pattern_.fixed[i] = first_[i];
      }
    }
  }

  void narrow(FreePosition& position, std::string alphabet, std::string_view why) {
    position.alphabet = std::move(alphabet);
    pattern_.assumptions.push_back(fmt::format("that character {} can take only {}, as {}",
                                               position.column + 1,
                                               count_of(position.alphabet.size(), "value"), why));
  }

  /// Base 64 and base 32 fill the last character up with zeros.
  void find_last_digit() {
    const size_t size = pattern_.alphabet.size();
    if (size != 32 && size != 64) return;
    const size_t bits = size == 32 ? 5 : 6;
    std::vector<FreePosition>& positions = pattern_.positions;
    // Of each field, and of the whole, whose prefix may be a part of what was encoded.
    for (size_t first = 0, end = 1; first < positions.size(); first = end++) {
      while (end < positions.size() && positions[end].column == positions[end - 1].column + 1)
        ++end;
      FreePosition& last = positions[end - 1];
      std::string best;
      for (const size_t digits : {end - first, end, last.column + 1}) {
        const size_t zeros = digits * bits % 8;
        std::string forms;
        for (size_t i = 0; zeros > 0 && zeros < bits && i < size;
             i += pow2(static_cast<int>(zeros)))
          forms += pattern_.alphabet[i];
        if (!forms.empty() && holds(forms, seen_[last.column]) &&
            (best.empty() || forms.size() < best.size()))
          best = forms;
      }
      if (!best.empty()) narrow(last, best, "the end of whole bytes");
    }
  }

  /// A number below 2^64, 2^96, ... does not fill its first digit, and leaves the next few uneven.
  void find_first_digits() {
    std::vector<FreePosition>& positions = pattern_.positions;
    const auto base = static_cast<double>(pattern_.alphabet.size());
    const double below = static_cast<double>(positions.size() - 1) * std::log2(base);
    const double bits = 32 * std::floor(below / 32 + 1);
    const auto forms =
        static_cast<size_t>(std::min(std::ceil(std::exp2(bits - below) - 1e-9), base + 1));
    const Characters& seen = seen_[positions[0].column];
    if (base == 16 || forms > pattern_.alphabet.size() ||
        (forms == pattern_.alphabet.size() && !pattern_.padded_at) ||
        (!pattern_.padded_at && !is_no_luck(forms)))
      return;
    // A counter has few forms of its first digit too, but zeros before it or few forms of the next.
    if (positions.size() < 8 ||
        (positions[0].column > 0 &&
         pattern_.fixed[positions[0].column - 1] == pattern_.alphabet[0]) ||
        static_cast<double>(seen_[positions[1].column].count()) < std::min(count_ / 4, 0.8 * base))
      return;
    std::string lowest = pattern_.alphabet.substr(0, forms);
    if (base == 62 && !holds(lowest, seen)) lowest = spelt_out("0-9a-zA-Z").substr(0, forms);
    if (!holds(lowest, seen) || (count_ > 50 * base && seen.count() + 2 < forms)) return;
    const std::string why = fmt::format("the start of a number of {} bits", bits);
    if (base == 32 || base == 64) return narrow(positions[0], lowest, why);
    const auto uneven = static_cast<size_t>(std::ceil(24 / std::log2(base))) + 1;
    if (positions.size() <= uneven) return;
    std::vector<size_t> columns;
    for (size_t i = 0; i < uneven; ++i) columns.push_back(positions[i].column);
    positions.erase(positions.begin(), positions.begin() + uneven);
    pattern_.assumptions.push_back(
        fmt::format("that {} are uneven, as {}; they are not tested", columns_text(columns), why));
  }

  /// Positions that hold only digits or only letters, as in ABC-1234.
  void find_classes() {
    if (pattern_.alphabet.size() <= 16) return;
    for (const std::string_view spans : {"0-9", "a-z", "A-Z", "A-Za-z"}) {
      const std::string part = within(pattern_.alphabet, set_of(spelt_out(spans)));
      std::vector<size_t> columns;
      std::vector<FreePosition>& positions = pattern_.positions;
      const auto keeps_to_part = [&](size_t i) {
        return positions[i].alphabet == pattern_.alphabet &&
               holds(part, seen_[positions[i].column]);
      };
      for (size_t first = 0, end = 0; part.size() >= 2 && first < positions.size();
           first = end + 1) {
        for (end = first; end < positions.size() && keeps_to_part(end);) ++end;
        for (size_t i = first; i < end && is_no_luck(part.size(), end - first); ++i) {
          positions[i].alphabet = part;
          columns.push_back(positions[i].column);
        }
      }
      if (!columns.empty())
        pattern_.assumptions.push_back(fmt::format("only {} in {}", spans, columns_text(columns)));
    }
  }

  void describe_fixed() {
    std::vector<std::string> parts;
    const std::string& fixed = pattern_.fixed;
    for (size_t first = 0, end = 0;
         (first = fixed.find_first_not_of(TokenPattern::free_mark, end)) != std::string::npos;) {
      end = std::min(fixed.find(TokenPattern::free_mark, first), fixed.size());
      const std::string text = quote(fixed.substr(first, end - first));
      parts.push_back(first == 0            ? "the prefix " + text
                      : end == fixed.size() ? "the ending " + text
                                            : fmt::format("{} at {}", text, first + 1));
    }
    if (!parts.empty()) pattern_.assumptions.push_back("that these are fixed: " + list_text(parts));
  }

  TokenPattern pattern_;
  std::vector<Characters> seen_;          // at each position
  std::vector<std::string_view> tokens_;  // the first of those of the usual length
  std::vector<size_t> labels_;            // columns that are neither fixed nor tested
  std::string first_;
  double count_ = 0;
};

}  // namespace

RecordShape TokenPattern::shape() const {
  return {.kind = RecordKind::token,
          .size = alphabet.size(),
          .width = positions.size(),
          .alphabet = alphabet,
          .positions = positions};
}

bool is_sorted_list(std::span<const std::string_view> tokens, const TokenPattern& pattern) {
  const auto& [column, alphabet] = pattern.positions.front();
  const bool follows_digits =
      column > 0 && alphabet.find(pattern.fixed[column - 1]) != std::string::npos &&
      (is_digit(pattern.fixed[column - 1]) || is_letter(pattern.fixed[column - 1]));
  const auto is_before = [](std::string_view a, std::string_view b) {
    return lower_case(a) < lower_case(b);
  };
  if (tokens.size() < 20 || follows_digits ||
      (!std::is_sorted(tokens.begin(), tokens.end()) &&
       !std::is_sorted(tokens.begin(), tokens.end(), is_before)))
    return false;
  Characters firsts;
  for (const std::string_view token : tokens)
    firsts.set(column < token.size() ? static_cast<u8>(token[column]) : 0);
  return firsts.count() >= std::min(alphabet.size() - 1, tokens.size() / 4) &&
         pattern.positions.size() >= 8;
}

TokenPattern find_token_pattern(std::span<const std::string_view> tokens,
                                const std::string& alphabet) {
  return PatternFinder(tokens, alphabet).find();
}

std::shared_ptr<const RecordShape> shape_of_hex_lines(const std::vector<std::string>& lines,
                                                      bool has_own_lines) {
  const size_t width = lines.empty() ? 0 : lines[0].size();
  if (lines.size() < 2 || width % 2 != 0 || width >= longest_token ||
      !std::all_of(lines.begin(), lines.end() - 1,
                   [&](const std::string& line) { return line.size() == width; }))
    return nullptr;
  TokenPattern pattern{.alphabet = spelt_out("0-9a-f")};
  for (size_t column = 0; column < width; ++column)
    pattern.positions.push_back({column, pattern.alphabet});
  RecordShape shape = pattern.shape();
  shape.has_own_lines = has_own_lines;
  return std::make_shared<const RecordShape>(std::move(shape));
}

}  // namespace rngauge
