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
  // Machine numbers need no lock, and for small entries are nearly always enough.
  const bool is_small = std::all_of(rows.begin(), rows.end(), [](const std::vector<i64>& row) {
    return std::all_of(row.begin(), row.end(),
                       [](i64 entry) { return std::abs(entry) <= i64{1} << 32; });
  });
  if (is_small && reduce_as<long>(reduced, fplll::LM_HEURISTIC, fplll::FT_DOUBLE)) return reduced;
  // fplll's careful method keeps scratch numbers that are global to the process.
  static std::mutex scratch;
  const std::lock_guard lock(scratch);
  reduce_as<mpz_t>(reduced, fplll::LM_WRAPPER, fplll::FT_DEFAULT);
  return reduced;
}

}  // namespace rngauge
