// Rows of words, for the kinds of record that are not numbers. Unlike CellReader, it gives no
// meaning to the brackets, slashes and hashes that a token may hold.
#pragma once

#include <map>
#include "input/columns.hpp"
#include "input/recognisers.hpp"

namespace rngauge {

using Words = std::vector<std::string_view>;

struct RowLayout {
  /// How the cells that are read are cut further.
  enum class Parts { none, words, characters, pairs };

  char delimiter = ' ';  ///< a space stands for any white space, and 0 for none
  bool has_quotes = false;
  u64 first_line = 1;
  std::vector<size_t> chosen{};  ///< if there are none, all but those left out
  std::vector<size_t> left_out{};
  Parts parts = Parts::none;

  /// All the cells of a line, empty ones included. None for a comment.
  void cut(std::string_view line, Words& cells) const;

  /// Keeps those that are read and not empty, and cuts them into their parts.
  void select(Words& cells, Words& scratch) const;
};

class RowReader {
 public:
  RowReader(ByteStream& stream, RowLayout layout) : lines_(stream), layout_(std::move(layout)) {}

  /// The next row that is not empty. False at the end.
  bool next();

  [[nodiscard]] const Words& row() const { return row_; }
  [[nodiscard]] u64 line() const { return lines_.number(); }

 private:
  LineReader lines_;
  RowLayout layout_;
  Words row_;
  Words scratch_;
};

/// The start of an input as a table. It points into the sample.
struct RowTable {
  RowLayout layout{};
  Headers headers{};
  std::vector<std::string_view> lines{};  ///< after the titles, without comments and empty ones
  std::vector<Words> cells{};             ///< of each of those
  size_t width = 0;                       ///< that most rows have
  bool is_even = false;                   ///< nearly all rows have that width
  bool has_titles = false;
  bool is_whole = false;

  /// The cells of each row that the layout reads.
  [[nodiscard]] std::vector<Words> rows() const;

  /// Of up to a thousand rows.
  [[nodiscard]] Words column(size_t number) const;

  [[nodiscard]] std::vector<size_t> columns_read() const;
};

/// Finds the delimiter and the titles. It looks at no more than `most_lines`.
RowTable read_row_table(const TextSample& sample, bool has_titles, size_t most_lines);

/// Applies --column, or else leaves out row numbers, times and labels. Throws Error.
void pick_columns(RowTable& table, const Opening& input);

/// Notes the titles and the columns in `input`.
void describe_table(const RowTable& table, Opening& input);

/// Whether nearly all of them are numbers, in any of the notations of plain tables.
bool are_numbers(const Words& cells);

/// How often each different one comes.
std::map<std::string_view, u64> count_words(const std::vector<Words>& rows);

/// Finds names quickly.
class NameIndex {
 public:
  static constexpr u32 none = ~u32{0};

  explicit NameIndex(std::vector<std::string> names);

  [[nodiscard]] u32 find(std::string_view name) const {
    const u64 key = key_of(name);
    for (size_t at = key * multiplier >> shift_;; at = (at + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[at];
      if (slot.number == none ||
          (slot.key == key && (name.size() < 8 || names_[slot.number] == name)))
        return slot.number;
    }
  }

 private:
  static constexpr u64 multiplier = 0x9e3779b97f4a7c15;

  struct Slot {
    u64 key = 0;
    u32 number = none;
  };

  /// A name of up to 7 bytes is its own key.
  static u64 key_of(std::string_view name) {
    if (name.size() >= 8) return std::hash<std::string_view>()(name) | pow2(63);
    u64 key = 1;
    for (const char c : name) key = key << 8 | static_cast<u8>(c);
    return key;
  }

  std::vector<std::string> names_;
  std::vector<Slot> slots_;
  int shift_;
};

}  // namespace rngauge
