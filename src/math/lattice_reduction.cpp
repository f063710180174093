#include "math/lattice_reduction.hpp"

// svpcvp.h needs gso_interface.h before it.
#include <fplll/gso_interface.h>
#include <fplll/svpcvp.h>
#include <fplll/wrapper.h>

#include <algorithm>
#include <mutex>
#include <stdexcept>

namespace rngauge {
namespace {

/// fplll's careful methods keep scratch numbers that are global to the process.
std::mutex scratch;

}  // namespace

IntegerRows reduce_lattice(const IntegerRows& rows) {
  const auto height = static_cast<int>(rows.size());
  const auto width = static_cast<int>(rows.front().size());
  fplll::ZZ_mat<mpz_t> basis(height, width);
  for (int i = 0; i < height; ++i) {
    for (int j = 0; j < width; ++j) basis[i][j] = rows[i][j];
  }
  IntegerRows reduced = rows;
  const std::lock_guard lock(scratch);
  if (fplll::lll_reduction(basis) != fplll::RED_SUCCESS) return reduced;
  for (int i = 0; i < height; ++i) {
    for (int j = 0; j < width; ++j) reduced[i][j] = basis[i][j].get_si();
  }
  return reduced;
}

std::vector<BigInt> shortest_vector(const std::vector<std::vector<BigInt>>& rows) {
  const auto size = static_cast<int>(rows.size());
  fplll::ZZ_mat<mpz_t> basis(size, size);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) mpz_set(basis[i][j].get_data(), rows[i][j].get_mpz_t());
  }
  std::vector<fplll::Z_NR<mpz_t>> weights;
  const std::lock_guard lock(scratch);
  if (fplll::lll_reduction(basis) != fplll::RED_SUCCESS ||
      fplll::shortest_vector(basis, weights, fplll::SVPM_PROVED) != fplll::RED_SUCCESS) {
    throw std::runtime_error("fplll could not find a shortest vector");
  }
  std::vector<BigInt> vector(size);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j)
      vector[j] += BigInt(weights[i].get_data()) * BigInt(basis[i][j].get_data());
  }
  return vector;
}

}  // namespace rngauge
