// Works out from a sample how a text file is laid out: what separates its cells, how its numbers
// are written, where they start, and which columns hold them.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "input/format.hpp"
#include "input/numeral.hpp"
#include "input/recognisers.hpp"

namespace rngauge {

struct Layout {
  char delimiter = ' ';
  Notation notation{};
  /// 2, 10 or 16 where cells are strings of digits: each bit, digit or pair of hex digits is a
  /// value.
  int digit_base = 0;
  u64 first_line = 1;                   ///< what comes before is a title or a header
  std::vector<size_t> chosen{};         ///< in the order of --column; otherwise all are read
  std::vector<bool> is_left_out{};      ///< columns of labels or row numbers
  std::optional<int> declared_bits{};   ///< by dieharder's header
  std::optional<u64> declared_count{};  ///< likewise
  std::vector<size_t> columns{};        ///< those that are read, where they are few or wanted
  std::vector<std::string> names{};     ///< of those, where they have names or are wanted
  std::vector<std::string> values{};    ///< the sample's cells that are read
  std::vector<std::string> assumptions{};

  [[nodiscard]] bool reads(u64 line, size_t column) const {
    if (line < first_line) return false;
    return !chosen.empty() ? std::count(chosen.begin(), chosen.end(), column) > 0
                           : column >= is_left_out.size() || !is_left_out[column];
  }
};

/// Throws Error where the file is ambiguous or holds no numbers.
Layout find_layout(Opening& input);

}  // namespace rngauge
