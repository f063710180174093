#pragma once

#include <algorithm>
#include <vector>

#include "empirical/sums.hpp"
#include "math/precondition.hpp"
#include "platform/aligned_vector.hpp"
#include "stream/archive.hpp"

namespace rngauge {

/// Counts that never overflow, kept in 32 bits while they are hot so that more fit in the cache.
class Histogram {
 public:
  explicit Histogram(size_t cells) : cells_(cells) {}

  /// The counters, ready for that many increments, which must be fewer than 2^32.
  u32* counters_for(u64 increments) {
    expects(increments <= low_mask(32));
    if (hot_.empty()) hot_.resize(cells_);
    if (unspilled_ + increments > low_mask(32)) {
      spilled_ = counts();
      std::fill(hot_.begin(), hot_.end(), 0);
      unspilled_ = 0;
    }
    unspilled_ += increments;
    total_ += increments;
    return hot_.data();
  }

  [[nodiscard]] size_t size() const { return cells_; }
  [[nodiscard]] u64 total() const { return total_; }

  [[nodiscard]] std::vector<u64> counts() const {
    std::vector<u64> all(hot_.begin(), hot_.end());
    all.resize(cells_);
    for (size_t i = 0; i < spilled_.size(); ++i) all[i] += spilled_[i];
    return all;
  }

  void keep(Archive& archive) { archive(hot_, spilled_, unspilled_, total_); }

  void sum(Sums& sums) {
    spilled_ = counts();
    hot_.clear();
    unspilled_ = 0;
    sums(total_, spilled_);
  }

 private:
  size_t cells_;
  AlignedVector<u32> hot_;
  std::vector<u64> spilled_;
  u64 unspilled_ = 0;
  u64 total_ = 0;
};

}  // namespace rngauge
