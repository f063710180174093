#include "spec/spec.hpp"

#include <algorithm>
#include <cctype>

#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class SpecParser {
 public:
  explicit SpecParser(std::string_view text) : text_(text) {}

  Spec parse() {
    if (text_.size() > longest_spec) {
      refuse("{} is longer than the limit of {} characters for a spec", quote(text_),
             with_commas(longest_spec));
    }
    Spec result = spec(name(), 1);
    if (at_ != text_.size()) fail("the end");
    return result;
  }

 private:
  [[noreturn]] void fail(std::string_view expected) const {
    refuse("{}: expected {} at character {}; a spec looks like name or name(key=value,key=value)",
           quote(text_), expected, at_ + 1);
  }

  void skip_spaces() { at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size()); }

  bool take(char c) {
    if (at_ == text_.size() || text_[at_] != c) return false;
    ++at_;
    skip_spaces();
    return true;
  }

  std::string name() {
    skip_spaces();
    const size_t start = at_;
    while (at_ < text_.size() && (std::isalnum(static_cast<unsigned char>(text_[at_])) != 0 ||
                                  text_[at_] == '-' || text_[at_] == '_')) {
      ++at_;
    }
    if (at_ == start) fail("a name");
    std::string result(text_.substr(start, at_ - start));
    skip_spaces();
    return result;
  }

  /// Up to the next comma or parenthesis, or a whole [list].
  std::string value() {
    const size_t start = at_;
    if (take('[')) {
      at_ = std::min(text_.find(']', at_), text_.size());
      if (!take(']')) fail("']'");
    } else {
      at_ = std::min(text_.find_first_of(",()=", at_), text_.size());
    }
    const std::string_view result = trim(text_.substr(start, at_ - start));
    if (result.empty()) fail("a value");
    return std::string(result);
  }

  Spec spec(std::string spec_name, int depth) {
    if (depth > deepest_spec) {
      refuse("{} is nested past the limit of {} levels", quote(text_), deepest_spec);
    }
    Spec result{.name = std::move(spec_name), .parts = {}, .parameters = {}};
    if (!take('(') || take(')')) return result;
    do {
      std::string word = name();
      if (!take('=')) {
        result.parts.push_back(spec(std::move(word), depth + 1));
        continue;
      }
      for (const auto& parameter : result.parameters) {
        if (same_name(parameter.first, word)) refuse("{}: {} is given twice", quote(text_), word);
      }
      result.parameters.emplace_back(std::move(word), value());
    } while (take(','));
    if (!take(')')) fail("',' or ')'");
    return result;
  }

  std::string_view text_;
  size_t at_ = 0;
};

}  // namespace

Spec parse_spec(std::string_view text) { return SpecParser(text).parse(); }

std::string to_string(const Spec& spec) {
  std::vector<std::string> arguments;
  arguments.reserve(spec.parts.size() + spec.parameters.size());
  for (const Spec& part : spec.parts) arguments.push_back(to_string(part));
  for (const auto& [key, value] : spec.parameters) {
    arguments.push_back(fmt::format("{}={}", key, value));
  }
  return arguments.empty() ? spec.name : fmt::format("{}({})", spec.name, join(arguments, ","));
}

bool same_name(std::string_view a, std::string_view b) {
  const auto fold = [](char c) { return c == '_' ? '-' : std::tolower(static_cast<u8>(c)); };
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [&](char x, char y) { return x == y || fold(x) == fold(y); });
}

}  // namespace rngauge
