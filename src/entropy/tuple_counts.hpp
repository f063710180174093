// How often the tuples of each length come again, from the suffixes in sorted order.
#pragma once

#include <vector>

#include "entropy/sequence.hpp"

namespace rngauge::entropy {

/// By length, from 0 up to that of the longest tuple that comes twice. Tuples may overlap.
struct TupleCounts {
  std::vector<u32> most{};   ///< the count of the most common tuple
  std::vector<u64> pairs{};  ///< the pairs of places with equal tuples

  [[nodiscard]] size_t longest() const { return most.size() - 1; }
};

/// For fewer than 2^31 symbols.
TupleCounts count_tuples(const Sequence& sequence);

}  // namespace rngauge::entropy
