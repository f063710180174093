// The LLL algorithm in whole numbers alone, which is exact, and quick enough for a few dimensions.
#include "math/lattice_reduction.hpp"

#include <algorithm>
#include <span>

namespace rngauge {
namespace {

using BigRow = std::vector<BigInt>;

BigInt dot_product(const BigRow& a, const BigRow& b) {
  BigInt sum = 0;
  for (size_t i = 0; i < a.size(); ++i) sum += a[i] * b[i];
  return sum;
}

/// For a positive divisor.
BigInt nearest_quotient(const BigInt& dividend, const BigInt& divisor) {
  BigInt quotient = 2 * dividend + divisor;
  mpz_fdiv_q(quotient.get_mpz_t(), quotient.get_mpz_t(), BigInt(2 * divisor).get_mpz_t());
  return quotient;
}

class ReducedBasis {
 public:
  explicit ReducedBasis(std::vector<BigRow> rows)
      : rows_(std::move(rows)), volumes_(rows_.size() + 1, 1), shares_(rows_.size()) {
    for (size_t k = 0; k < rows_.size(); ++k) {
      for (size_t j = 0; j <= k; ++j) {
        BigInt entry = dot_product(rows_[k], rows_[j]);
        for (size_t i = 0; i < j; ++i)
          entry = (volumes_[i + 1] * entry - shares_[k][i] * shares_[j][i]) / volumes_[i];
        (j < k ? shares_[k].emplace_back() : volumes_[k + 1]) = entry;
      }
    }
    for (size_t k = 1; k < rows_.size();) {
      reduce(k, k - 1);
      if (swap(k)) {
        k = std::max<size_t>(k - 1, 1);
        continue;
      }
      for (size_t j = k - 1; j-- > 0;) reduce(k, j);
      ++k;
    }
  }

  [[nodiscard]] const std::vector<BigRow>& rows() const { return rows_; }

  [[nodiscard]] BigRow shortest() const {
    BigRow best = rows_.front();
    std::vector<BigInt> weights(rows_.size());
    enumerate(rows_.size(), 0, weights, best);
    return best;
  }

 private:
  void reduce(size_t k, size_t j) {
    const BigInt multiple = nearest_quotient(shares_[k][j], volumes_[j + 1]);
    if (multiple == 0) return;
    for (size_t i = 0; i < rows_[k].size(); ++i) rows_[k][i] -= multiple * rows_[j][i];
    for (size_t i = 0; i < j; ++i) shares_[k][i] -= multiple * shares_[j][i];
    shares_[k][j] -= multiple * volumes_[j + 1];
  }

  /// Swaps rows k - 1 and k if that shrinks the volume up to the first by Lovász's factor.
  bool swap(size_t k) {
    const BigInt share = shares_[k][k - 1];
    const BigInt volume = (volumes_[k - 1] * volumes_[k + 1] + share * share) / volumes_[k];
    if (100 * volume >= 99 * volumes_[k]) return false;
    std::swap(rows_[k], rows_[k - 1]);
    std::swap_ranges(shares_[k - 1].begin(), shares_[k - 1].end(), shares_[k].begin());
    for (BigRow& later : std::span(shares_).subspan(k + 1)) {
      const BigInt old = later[k];
      later[k] = (volumes_[k + 1] * later[k - 1] - share * old) / volumes_[k];
      later[k - 1] = (volume * old + share * later[k]) / volumes_[k + 1];
    }
    volumes_[k] = volume;
    return true;
  }

  /// Tries all weights of the first `free` rows that could beat `best`. The later rows' weights are
  /// set, and give a squared length of `length` across the first ones.
  void enumerate(size_t free, const mpq_class& length, std::vector<BigInt>& weights,
                 BigRow& best) const {
    if (free == 0) {
      if (length == 0) return;
      std::fill(best.begin(), best.end(), 0);
      for (size_t k = 0; k < rows_.size(); ++k) {
        for (size_t i = 0; i < best.size(); ++i) best[i] += weights[k] * rows_[k][i];
      }
      return;
    }
    const size_t j = free - 1;
    BigInt centre = 0;
    for (size_t k = free; k < rows_.size(); ++k) centre -= weights[k] * shares_[k][j];
    const BigInt nearest = nearest_quotient(centre, volumes_[free]);
    for (const int step : {1, -1}) {
      for (weights[j] = step > 0 ? nearest : nearest - 1;; weights[j] += step) {
        const BigInt miss = weights[j] * volumes_[free] - centre;
        const mpq_class longer =
            length + mpq_class(miss * miss) / mpq_class(volumes_[free] * volumes_[j]);
        if (longer >= dot_product(best, best)) break;
        enumerate(j, longer, weights, best);
      }
    }
  }

  std::vector<BigRow> rows_;
  std::vector<BigInt> volumes_;  // the Gram determinant of the first so many rows
  std::vector<BigRow> shares_;   // Gram-Schmidt's coefficient [k][j], times volumes_[j + 1]
};

}  // namespace

IntegerRows reduce_lattice(const IntegerRows& rows) {
  std::vector<BigRow> big;
  for (const std::vector<i64>& row : rows) big.emplace_back(row.begin(), row.end());
  const ReducedBasis basis(std::move(big));
  IntegerRows reduced;
  for (const BigRow& row : basis.rows()) {
    std::vector<i64>& entries = reduced.emplace_back();
    for (const BigInt& entry : row) entries.push_back(entry.get_si());
  }
  return reduced;
}

std::vector<BigInt> shortest_vector(const std::vector<std::vector<BigInt>>& rows) {
  return ReducedBasis(rows).shortest();
}

}  // namespace rngauge
