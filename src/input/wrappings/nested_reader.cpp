#include "input/wrappings/nested_reader.hpp"

#include <array>
#include <charconv>

#include "input/numeral.hpp"
#include "platform/encoding.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr std::array<bool, 256> ends_word = [] {
  std::array<bool, 256> ends{};
  for (const char c : std::string_view(" \t\r\n\v\f,;:=[]{}()\"'/#"))
    ends[static_cast<u8>(c)] = true;
  return ends;
}();

/// Without the letters that give a number its type, as in 12u, 0xffULL and 0.5f.
std::string_view without_type(std::string_view word) {
  if (!is_letter(word.back()) || (!is_digit(word[0]) && word[0] != '-' && word[0] != '.'))
    return word;
  const bool is_real = word.find('.') != std::string_view::npos;
  const std::string_view number =
      word.substr(0, word.find_last_not_of(is_real ? "fFdDL" : "uUlL") + 1);
  return read_integer(number, {}) || read_real(number, {}) ? number : word;
}

}  // namespace

void NestedReader::fail(const std::string& message) const {
  refuse("{}: {}", stream_.supply().place(line_), message);
}

char NestedReader::peek_mark() {
  for (std::string_view comment_end;;) {
    std::string_view text = stream_.peek(1);
    if (text.empty()) return 0;
    if (text[0] == '/' || text[0] == '*') text = stream_.peek(2);
    line_ += text[0] == '\n' ? 1 : 0;
    size_t length = 1;
    if (!comment_end.empty()) {
      if (text.starts_with(comment_end)) length = std::exchange(comment_end, {}).size();
    } else if (text[0] == '#' || text.starts_with("//")) {
      comment_end = "\n";
    } else if (text.starts_with("/*")) {
      comment_end = "*/";
      length = 2;
    } else if (!is_space(text[0]) && text[0] != 0) {
      return text[0];
    }
    stream_.consume(length);
  }
}

void NestedReader::read_word() {
  word_.clear();
  for (std::string_view text; !(text = stream_.peek(1)).empty();) {
    size_t length = word_.empty() ? 1 : 0;
    while (length < text.size() && !ends_word[static_cast<u8>(text[length])]) ++length;
    word_ += text.substr(0, length);
    stream_.consume(length);
    if (word_.size() > longest_string)
      fail(fmt::format("a value is past the limit of {} bytes", with_commas(longest_string)));
    if (length < text.size()) return;
  }
}

void NestedReader::read_string(char quote_mark) {
  word_.clear();
  stream_.consume(1);
  for (std::string_view text; !(text = stream_.peek(1)).empty();) {
    size_t length = 0;
    while (length < text.size() && text[length] != quote_mark && text[length] != '\\') ++length;
    word_ += text.substr(0, length);
    stream_.consume(length);
    if (word_.size() > longest_string)
      fail(fmt::format("a string is past the limit of {} bytes", with_commas(longest_string)));
    if (length == text.size()) continue;
    if (text[length] == quote_mark) return stream_.consume(1);
    text = stream_.peek(2);
    if (text.starts_with("\\u")) text = stream_.peek(6);
    u32 unit = 0;
    if (text.size() >= 6 && text[1] == 'u' &&
        std::from_chars(&text[2], text.data() + 6, unit, 16).ptr == text.data() + 6) {
      append_utf16_unit(word_, unit);
      stream_.consume(6);
    } else {
      if (text.size() > 1) word_ += is_letter(text[1]) ? ' ' : text[1];
      stream_.consume(std::min<size_t>(text.size(), 2));
    }
  }
}

void NestedReader::set_key(std::string_view key) {
  if (key.size() > longest_key)
    fail(fmt::format("a key is past the limit of {} bytes", with_commas(longest_key)));
  path_.resize(open_.empty() ? 0 : open_.back().path_length);
  path_.append(path_.empty() ? "" : ".") += key;
}

void NestedReader::open(char mark, bool is_call) {
  if (open_.size() == deepest_nesting)
    fail(fmt::format("the nesting is past the limit of {} levels", deepest_nesting));
  stream_.consume(1);
  const Bracket outer = open_.empty() ? Bracket{} : open_.back();
  Bracket inner{.closer = mark == '('   ? ')'
                          : mark == '[' ? ']'
                                        : '}',
                .is_list = is_call ? outer.is_list : mark != '{' || has_statements_,
                .is_call = is_call,
                .path_length = path_.size(),
                .number = is_call ? outer.number : ++brackets_,
                .record = outer.record};
  if (!inner.is_list && !is_call) inner.record = inner.number;
  open_.push_back(inner);
}

void NestedReader::close(char mark) {
  if (open_.empty() || open_.back().closer != mark)
    fail(fmt::format("this {} closes no bracket; correct the file", mark));
  stream_.consume(1);
  path_.resize(open_.back().path_length);
  open_.pop_back();
  is_keyword_argument_ = false;
  if (!open_.empty() || length_ == 0) return;
  if (declared_length_ && declared_length_ != length_) {
    length_remark_ = fmt::format("The array {} is declared with {}, and lists {}.", quote(path_),
                                 count_of(*declared_length_, "value"), with_commas(length_));
  }
  declared_length_.reset();
  length_ = 0;
}

/// Of a declaration, as in table[256].
void NestedReader::take_subscript() {
  const std::string_view text = stream_.peek(128).substr(0, 128);
  const size_t end = text.find(']');
  if (end == std::string_view::npos) return stream_.consume(1);
  if (const std::optional<i128> length = read_integer(trim(text.substr(1, end - 1)), {}))
    declared_length_ = declared_length_.value_or(1) * static_cast<u64>(*length);
  stream_.consume(end + 1);
}

bool NestedReader::skip_cast() {
  const std::string_view text = stream_.peek(32).substr(0, 32);
  const size_t end = text.find(')');
  const bool is_cast = end != std::string_view::npos && end > 1 && is_letter(text[1]) &&
                       text.substr(0, end).find(',') == std::string_view::npos;
  if (is_cast) stream_.consume(end + 1);
  return is_cast;
}

bool NestedReader::next(NestedValue& value) {
  for (char mark = 0; (mark = peek_mark()) != 0;) {
    if (mark == '(' && has_statements_ && skip_cast()) continue;
    if (mark == '[' || mark == '{' || mark == '(') {
      open(mark, false);
    } else if (mark == ']' || mark == '}' || mark == ')') {
      close(mark);
    } else if (mark == ',' || mark == ';' || mark == ':' || mark == '=') {
      if (mark == '=' && open_.empty()) set_key(last_name_);
      if (mark == ';' && open_.empty()) declared_length_.reset();
      is_keyword_argument_ = mark == '=' && !open_.empty() && open_.back().is_call;
      stream_.consume(1);
    } else {
      const bool is_string = mark == '"' || mark == '\'';
      const u64 line = line_;
      is_string ? read_string(mark) : read_word();
      if (const std::string_view after = stream_.peek(1); !is_string && after.starts_with('(')) {
        open('(', word_ != "c");  // R's c() makes a list
        continue;
      }
      if (open_.empty()) {
        last_name_ = word_;
        while (stream_.peek(1).starts_with('[')) take_subscript();
        continue;
      }
      const char following = peek_mark();
      if (following == ':' && !open_.back().is_list) set_key(word_);
      if ((following == ':' && !open_.back().is_list) || following == '=' || is_keyword_argument_)
        continue;
      if (following == 0 && stream_.was_cut_short()) return false;
      ++length_;
      value = {.text = is_string ? std::string_view(word_) : without_type(word_),
               .line = line,
               .is_in_list = open_.back().is_list,
               .holder = open_.back().number,
               .record = open_.back().record};
      return true;
    }
  }
  return false;
}

}  // namespace rngauge
