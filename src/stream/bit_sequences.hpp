// The stream as sequences of single bits, in the order in which NIST's program reads a file: the
// bytes of each word from the lowest, and the bits of each byte from the highest. A value that is
// no whole number of bytes gives its unbiased bits from the highest.
#pragma once

#include <functional>
#include <vector>

#include "stream/archive.hpp"
#include "stream/block.hpp"
#include "stream/windows.hpp"

namespace rngauge {

constexpr u64 usual_sequence_bits = 1'000'000;

/// About how many values give this many bits; exactly, where the range is a power of two.
double values_for_bits(const Domain& domain, double bits);

/// A sequence within packed words, of which one more can be read after its end.
class Bits {
 public:
  Bits(const u64* words, size_t first, size_t size) : words_(words), first_(first), size_(size) {}

  [[nodiscard]] size_t size() const { return size_; }
  [[nodiscard]] Bits part(size_t first, size_t size) const {
    return {words_, first_ + first, size};
  }

  /// `count` bits from a place on, the first lowest. There are at most 64, and all within it.
  [[nodiscard]] u64 at(size_t place, int count = 1) const {
    const u64* word = words_ + (first_ + place) / 64;
    const int shift = static_cast<int>((first_ + place) % 64);
    return (word[0] >> shift | word[1] << 1 << (63 - shift)) & low_mask(count);
  }

  /// Calls visit(bits, count) for each 64 bits, and for the rest.
  template <typename Visit>
  void for_each_word(Visit&& visit) const {
    for (size_t place = 0; place < size_; place += 64) {
      const int count = static_cast<int>(std::min<size_t>(64, size_ - place));
      visit(at(place, count), count);
    }
  }

  /// Calls visit(bit), with 0 or 1.
  template <typename Visit>
  void for_each(Visit&& visit) const {
    for_each_word([&](u64 word, int count) {
      for (int i = 0; i < count; ++i) visit(static_cast<int>(word >> i & 1));
    });
  }

  [[nodiscard]] u64 ones() const;

 private:
  const u64* words_;
  size_t first_;
  size_t size_;
};

/// Cuts the blocks' bits into sequences of one length.
class BitSequences {
 public:
  BitSequences(const Domain& domain, size_t length) : domain_(domain), length_(length) {}

  void add(const Block& block, const std::function<void(const Bits&)>& visit);

  /// What has come of the next sequence.
  [[nodiscard]] Bits rest() const { return {words_.data(), first_, end_ - first_}; }

  void keep(Archive& archive) { archive(words_, first_, end_); }

 private:
  void append(std::span<const u64> fields, int bits);

  Domain domain_;
  size_t length_;
  std::vector<u64> words_ = std::vector<u64>(2);
  size_t first_ = 0;
  size_t end_ = 0;
};

}  // namespace rngauge
