// The leading keys of a stream, each with the most that its chance can be.
#pragma once

#include <cmath>
#include <vector>

#include "empirical/common/sample.hpp"
#include "stream/archive.hpp"
#include "stream/block.hpp"

namespace rngauge {

/// The most that the chance of the key at this place of a block can be.
inline double key_chance(const Domain& domain, const Block& block, size_t index) {
  return domain.law() != nullptr ? block.given[index].chance : domain.match_chance();
}

class KeySample {
 public:
  KeySample(const Domain& domain, size_t capacity)
      : has_own_chances_(domain.law() != nullptr),
        chance_(domain.match_chance()),
        keys_(capacity) {}

  void add(const Block& block) {
    keys_.take(block.keys);
    for (size_t i = 0; has_own_chances_ && chances_.size() < keys_.size(); ++i) {
      chances_.push_back(block.given[i].chance);
    }
  }

  [[nodiscard]] bool is_full() const { return keys_.is_full(); }
  [[nodiscard]] size_t size() const { return keys_.size(); }
  [[nodiscard]] std::span<const u64> keys() { return keys_.elements(); }
  [[nodiscard]] double chance(size_t index) const {
    return has_own_chances_ ? chances_[index] : chance_;
  }

  void keep(Archive& archive) { archive(keys_, chances_); }

 private:
  bool has_own_chances_;
  double chance_;
  Sample<u64> keys_;
  std::vector<float> chances_;
};

}  // namespace rngauge
