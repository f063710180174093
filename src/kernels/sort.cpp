#include "kernels/sort.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <bit>

namespace rngauge::kernels {

void sort(std::span<u32> keys) { hwy::Sorter()(keys.data(), keys.size(), hwy::SortAscending()); }

void sort(std::span<u64> keys) { hwy::Sorter()(keys.data(), keys.size(), hwy::SortAscending()); }

void sort(std::span<u128> keys) {
  static_assert(sizeof(hwy::uint128_t) == sizeof(u128) &&
                std::endian::native == std::endian::little);
  hwy::Sorter()(reinterpret_cast<hwy::uint128_t*>(keys.data()), keys.size(), hwy::SortAscending());
}

}  // namespace rngauge::kernels
