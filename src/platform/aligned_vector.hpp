#pragma once

#include <cstdint>
#include <cstdlib>
#include <new>
#include <vector>

#include "math/integers.hpp"

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

namespace rngauge {

constexpr size_t cache_line = 64;

/// Aligns to cache lines, and asks for huge pages under large blocks: with small ones, page faults
/// and TLB misses cost more than the tests that use the memory.
template <typename T>
struct AlignedAllocator {
  using value_type = T;

  AlignedAllocator() = default;
  template <typename U>
  explicit AlignedAllocator(const AlignedAllocator<U>& /*other*/) {}

  T* allocate(size_t count) {
    constexpr size_t huge_page = pow2(21);
    const size_t alignment = count * sizeof(T) >= 2 * huge_page ? huge_page : cache_line;
    const size_t bytes = (count * sizeof(T) + alignment - 1) / alignment * alignment;
    if (bytes > PTRDIFF_MAX) throw std::bad_alloc();
    void* memory = std::aligned_alloc(alignment, bytes);
    if (memory == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (alignment == huge_page) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return static_cast<T*>(memory);
  }

  void deallocate(T* memory, size_t /*count*/) { std::free(memory); }

  bool operator==(const AlignedAllocator& /*other*/) const = default;
};

template <typename T>
using AlignedVector = std::vector<T, AlignedAllocator<T>>;

}  // namespace rngauge
