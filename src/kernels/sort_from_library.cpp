// VQSort as Highway's library has it; cmake/Highway.cmake says when.
#include <hwy/contrib/sort/vqsort.h>

#include <bit>

#include "kernels/sort.hpp"

namespace rngauge::kernels {

void sort(std::span<u32> keys) { hwy::Sorter()(keys.data(), keys.size(), hwy::SortAscending()); }
void sort(std::span<u64> keys) { hwy::Sorter()(keys.data(), keys.size(), hwy::SortAscending()); }

void sort(std::span<u128> keys) {
  static_assert(std::endian::native == std::endian::little);
  hwy::Sorter()(reinterpret_cast<hwy::uint128_t*>(keys.data()), keys.size(), hwy::SortAscending());
}

}  // namespace rngauge::kernels
