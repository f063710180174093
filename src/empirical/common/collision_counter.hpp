// Counts keys that repeat an earlier one, in successive samples from equally likely cells.
//
// The count is a sum of independent indicators with an exact mean, so
// Chernoff's bound holds in both tails, and Poisson's law gives a conservative p-value. The most
// frequent key is bounded separately, by the number of ways to choose its copies.
#pragma once

#include <span>
#include <string_view>
#include <variant>

#include "empirical/common/sample.hpp"
#include "empirical/test.hpp"
#include "stream/archive.hpp"

namespace rngauge {

class CollisionCounter {
 public:
  static constexpr u64 least_points = 256;

  /// Keys lie from 0 to `last_key`. A sample is cut to a quarter of the cells.
  CollisionCounter(u64 last_key, u64 points);

  void add(std::span<const u64> keys);

  /// Empty while there are fewer than `least_points` keys. `subject` is plural. After the first
  /// sample, an unfinished one is counted only when it is the last.
  std::optional<RawResult> result(std::string_view subject, bool is_last);

  [[nodiscard]] double bytes() const;

  void keep(Archive& archive) {
    std::visit(archive, sample_);
    archive(tally_);
  }

  void sum(Sums& sums);

 private:
  struct Tally {
    u64 collisions = 0;
    double expected = 0;
    u64 samples = 0;
    u64 most_copies = 1;
  };

  template <typename Key>
  void count(Sample<Key>& sample, Tally& tally) const;

  double cells_;
  std::variant<Sample<u32>, Sample<u64>> sample_;
  Tally tally_;
};

}  // namespace rngauge
