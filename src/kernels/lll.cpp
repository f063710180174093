// The basis is held in its own orthogonal frame, where it is triangular, and a Givens rotation
// mends that after each swap. Sweeps reduce each row against its neighbour only, and the costly
// reduction against all earlier rows waits until the entries have grown.
#include "kernels/lll.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/lll.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngauge::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Each row is its `kept` integers and then its coordinates in the frame.
struct Basis {
  double** rows;
  size_t size;
  size_t kept;
  bool is_exact = true;

  [[nodiscard]] double& at(size_t row, size_t column) const { return rows[row][kept + column]; }

  /// Takes from row k the multiple of row j that leaves least along j, and returns its size.
  HWY_INLINE double reduce(size_t k, size_t j) const {
    if (std::abs(at(k, j)) <= 0.51 * std::abs(at(j, j))) return 0;
    const hn::CappedTag<double, 8> d;
    const auto multiple = hn::Round(hn::Set(d, at(k, j) / at(j, j)));
    double* HWY_RESTRICT target = rows[k];
    const double* HWY_RESTRICT source = rows[j];
    for (size_t i = 0; i <= kept + j; i += hn::Lanes(d)) {
      hn::Store(hn::Sub(hn::Load(d, target + i), hn::Mul(multiple, hn::Load(d, source + i))), d,
                target + i);
    }
    return std::abs(hn::GetLane(multiple));
  }

  void reduce_all() {
    for (size_t k = 1; k < size; ++k) {
      is_exact = is_exact && std::all_of(rows[k], rows[k] + kept,
                                         [](double entry) { return std::abs(entry) < 0x1p50; });
      for (size_t j = k; j-- > 0;) reduce(k, j);
    }
  }

  /// If that shortens row k - 1 in the frame by Lovász's factor.
  [[nodiscard]] HWY_INLINE bool swap(size_t k, double delta) const {
    const double x = at(k, k - 1);
    const double y = at(k, k);
    if (!(x * x + y * y < delta * at(k - 1, k - 1) * at(k - 1, k - 1))) return false;
    std::swap(rows[k - 1], rows[k]);
    const double length = std::sqrt(x * x + y * y);
    const double cosine = x / length;
    const double sine = y / length;
    for (size_t row = k; row < size; ++row) {
      double* pair = &at(row, k - 1);
      const double first = pair[0];
      pair[0] = cosine * first + sine * pair[1];
      pair[1] = cosine * pair[1] - sine * first;
    }
    at(k - 1, k - 1) = length;
    at(k - 1, k) = 0;
    return true;
  }
};

bool ReduceTriangular(double** rows, size_t size, size_t kept) {
  constexpr double most_growth = 0x1p12;
  Basis basis{rows, size, kept};
  // A rough pass first leaves the fine one little to do.
  for (const double delta : {0.6, 0.8, 0.99}) {
    double growth = most_growth;
    size_t sweeps_left = 200 * size + 1000;
    for (bool has_swapped = true; has_swapped && basis.is_exact && sweeps_left > 0; --sweeps_left) {
      if (growth >= most_growth) {
        basis.reduce_all();
        growth = 1;
      }
      has_swapped = false;
      double largest = 0;
      for (const size_t first : {1, 2}) {
        for (size_t k = first; k < size; k += 2) {
          largest = std::max(largest, basis.reduce(k, k - 1));
          has_swapped = basis.swap(k, delta) || has_swapped;
        }
      }
      growth *= 1 + largest / 2;
    }
  }
  basis.reduce_all();
  return basis.is_exact;
}

}  // namespace rngauge::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngauge::kernels {

HWY_EXPORT(ReduceTriangular);
std::vector<std::vector<i64>> reduce_triangular(const std::vector<std::vector<i64>>& rows,
                                                size_t kept) {
  const size_t size = rows.size();
  // An odd number of cache lines, so that a column is spread over the cache.
  const size_t width = 8 * (divide_up(kept + size, 8) | 1);
  std::vector<double> storage(size * width + 8);
  void* aligned = storage.data();
  size_t bytes = sizeof(double) * storage.size();
  auto* entries = static_cast<double*>(std::align(64, bytes - 64, aligned, bytes));
  std::vector<double*> starts;
  for (const std::vector<i64>& row : rows) {
    double* start = starts.emplace_back(&entries[starts.size() * width]);
    std::copy(row.begin(), row.end(), std::copy(row.end() - kept, row.end(), start));
  }
  std::vector<std::vector<i64>> reduced;
  if (!HWY_DYNAMIC_DISPATCH(ReduceTriangular)(starts.data(), size, kept)) return reduced;
  for (const double* start : starts) {
    if (!std::all_of(start, start + kept, [](double entry) { return std::abs(entry) < 0x1p50; }))
      return {};
    reduced.emplace_back(start, start + kept);
  }
  return reduced;
}

}  // namespace rngauge::kernels
#endif
