// Pulls the values out of JSON, and out of the literals of C, Java and Python, which differ from it
// in their quotes, brackets and comments. It holds one value at a time, however long the document.
#pragma once

#include "platform/byte_stream.hpp"

namespace rngauge {

constexpr size_t deepest_nesting = 64;
constexpr size_t longest_string = pow2(24);
constexpr size_t longest_key = 4096;

struct NestedValue {
  std::string_view text;  ///< lasts until the next is read
  u64 line = 0;
  bool is_in_list = false;
  u64 holder = 0;  ///< the number of the list or object that holds it
  u64 record = 0;  ///< that of the innermost object, or 0
};

class NestedReader {
 public:
  /// With `has_statements`, braces hold lists, and "name = " before one is its key.
  NestedReader(ByteStream& stream, bool has_statements)
      : stream_(stream), has_statements_(has_statements) {}

  /// False at the end. Throws Error past a limit, or for brackets that do not match.
  bool next(NestedValue& value);

  /// The keys that lead to the last value, with dots between them.
  [[nodiscard]] const std::string& path() const { return path_; }

  [[nodiscard]] bool is_within_brackets() const { return !open_.empty(); }

  /// What to say of an array that was declared with another length than it has; or nothing.
  [[nodiscard]] const std::string& length_remark() const { return length_remark_; }

 private:
  struct Bracket {
    char closer = 0;
    bool is_list = false;
    bool is_call = false;  ///< as in array(...), which holds nothing of its own
    size_t path_length = 0;
    u64 number = 0;
    u64 record = 0;
  };

  /// The next character that is no white space or comment; 0 at the end.
  char peek_mark();
  void read_word();
  void read_string(char quote_mark);
  void open(char mark, bool is_call);
  void close(char mark);
  void take_subscript();
  bool skip_cast();
  void set_key(std::string_view key);
  [[noreturn]] void fail(const std::string& message) const;

  ByteStream& stream_;
  bool has_statements_;
  std::vector<Bracket> open_;
  std::string path_;
  std::string word_;
  std::string last_name_;
  bool is_keyword_argument_ = false;
  u64 line_ = 1;
  u64 brackets_ = 0;
  std::optional<u64> declared_length_;
  u64 length_ = 0;
  std::string length_remark_;
};

}  // namespace rngauge
