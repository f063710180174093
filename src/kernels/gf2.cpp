#include "kernels/gf2.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <vector>

#include "kernels/bitwise.hpp"

namespace rngauge {
namespace {

size_t narrow_rank(std::span<u64> rows) {
  size_t rank = 0;
  for (size_t i = 0; i < rows.size(); ++i) {
    const u64 row = rows[i];
    if (row == 0) continue;
    ++rank;
    const int pivot = std::countr_zero(row);
    for (u64& later : rows.subspan(i + 1)) later ^= row & (0 - (later >> pivot & 1));
  }
  return rank;
}

}  // namespace

size_t binary_rank(std::span<u64> matrix, size_t row_words) {
  if (row_words == 1) return narrow_rank(matrix);
  std::vector<const u64*> pivots(64 * row_words);  // the row whose lowest bit is in each column
  size_t rank = 0;
  for (u64* row = matrix.data(); row < matrix.data() + matrix.size(); row += row_words) {
    for (size_t word = 0; word < row_words;) {
      if (row[word] == 0) {
        ++word;
        continue;
      }
      const u64*& pivot = pivots[64 * word + std::countr_zero(row[word])];
      if (pivot == nullptr) {
        pivot = row;
        ++rank;
        break;
      }
      const size_t from = word / 8 * 8;  // whole vectors; both rows are zero up to `word`
      kernels::xor_into({row + from, row_words - from}, pivot + from);
    }
  }
  return rank;
}

double log_rank_deficiency_chance(size_t size, size_t deficiency) {
  // 2^(-d^2) times the product over i from d + 1 to n of (1 - 2^-i)^2 / (1 - 2^-(i - d)).
  const auto d = static_cast<int>(deficiency);
  double log_chance = -std::numbers::ln2 * d * d;
  for (int i = d + 1; i <= std::min(static_cast<int>(size), d + 60); ++i) {
    log_chance += 2 * std::log1p(-std::ldexp(1, -i)) - std::log1p(-std::ldexp(1, d - i));
  }
  return log_chance;
}

}  // namespace rngauge
