#pragma once

#include <algorithm>
#include <span>

#include "platform/aligned_vector.hpp"
#include "stream/archive.hpp"

namespace rngauge {

/// The leading elements of a stream, up to a fixed number.
template <typename T>
class Sample {
 public:
  explicit Sample(size_t capacity) : capacity_(capacity) {}

  /// Takes what fits, and returns the rest.
  template <typename U>
  std::span<const U> take(std::span<const U> elements) {
    // Pages that are reserved and never touched cost nothing, and growing would copy.
    if (elements_.size() + elements.size() > 16384) elements_.reserve(capacity_);
    const size_t count = std::min(elements.size(), capacity_ - elements_.size());
    elements_.insert(elements_.end(), elements.begin(), elements.begin() + count);
    return elements.subspan(count);
  }

  [[nodiscard]] size_t size() const { return elements_.size(); }
  [[nodiscard]] size_t capacity() const { return capacity_; }
  [[nodiscard]] double bytes() const { return static_cast<double>(capacity_ * sizeof(T)); }
  [[nodiscard]] bool is_full() const { return elements_.size() == capacity_; }
  [[nodiscard]] std::span<T> elements() { return elements_; }
  void clear() { elements_.clear(); }

  void keep(Archive& archive) {
    if (archive.is_loading()) elements_.reserve(capacity_);
    archive(elements_);
  }

 private:
  size_t capacity_;
  AlignedVector<T> elements_;
};

}  // namespace rngauge
