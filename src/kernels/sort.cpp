#include "kernels/sort.hpp"

#include <hwy/contrib/sort/vqsort.h>

namespace rngauge::kernels {

void sort(std::span<u32> keys) { hwy::Sorter()(keys.data(), keys.size(), hwy::SortAscending()); }

void sort(std::span<u64> keys) { hwy::Sorter()(keys.data(), keys.size(), hwy::SortAscending()); }

}  // namespace rngauge::kernels
