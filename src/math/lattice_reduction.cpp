#include "math/lattice_reduction.hpp"

#include <fplll/wrapper.h>

#include <algorithm>
#include <mutex>

namespace rngauge {
namespace {

template <typename Integer>
bool reduce_as(IntegerRows& rows, fplll::LLLMethod method, fplll::FloatType float_type) {
  const auto height = static_cast<int>(rows.size());
  const auto width = static_cast<int>(rows.front().size());
  fplll::ZZ_mat<Integer> basis(height, width);
  for (int i = 0; i < height; ++i) {
    for (int j = 0; j < width; ++j) basis[i][j] = rows[i][j];
  }
  if (fplll::lll_reduction(basis, fplll::LLL_DEF_DELTA, fplll::LLL_DEF_ETA, method, float_type) !=
      fplll::RED_SUCCESS) {
    return false;
  }
  for (int i = 0; i < height; ++i) {
    for (int j = 0; j < width; ++j) rows[i][j] = basis[i][j].get_si();
  }
  return true;
}

}  // namespace

IntegerRows reduce_lattice(const IntegerRows& rows) {
  IntegerRows reduced = rows;
  // Machine numbers are twenty times as fast, and for small entries nearly always enough.
  const bool is_small = std::all_of(rows.begin(), rows.end(), [](const std::vector<i64>& row) {
    return std::all_of(row.begin(), row.end(),
                       [](i64 entry) { return std::abs(entry) <= i64{1} << 32; });
  });
  if (is_small && reduce_as<long>(reduced, fplll::LM_FAST, fplll::FT_DOUBLE)) return reduced;
  // fplll's careful method sets a precision that is global to the process.
  static std::mutex precision;
  const std::lock_guard lock(precision);
  reduce_as<mpz_t>(reduced, fplll::LM_WRAPPER, fplll::FT_DEFAULT);
  return reduced;
}

}  // namespace rngauge
