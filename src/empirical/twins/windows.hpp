// The places of a stream among which twins are sought.
//
// Only places whose first few key bits are all zero are kept, so that any two of them already agree
// in those. This sieve gets one bit finer whenever the stream has grown fourfold, and with every
// doubling once the sample is at its size. Windows do not overlap, and whether one is kept depends
// on the sieve's bits alone, so all their other bits are independent and uniform.
#pragma once

#include <array>
#include <span>

#include "math/integers.hpp"
#include "platform/aligned_vector.hpp"
#include "stream/archive.hpp"

namespace rngauge::twins {

/// A place is the word before it and seven words from it on.
constexpr int window_words = 8;

/// The words of a window, or a choice among their bits.
using Window = std::array<u32, window_words>;

class WindowSample {
 public:
  /// Words have `bits` bits, at most 32, which start at bit `shift` of what add() is given.
  WindowSample(int shift, int bits, size_t size);

  template <typename Word>
  void add(std::span<const Word> words);

  [[nodiscard]] std::span<const Window> windows() const { return windows_; }

  /// For each window, the low bits of the number of words before it.
  [[nodiscard]] std::span<const u32> positions() const { return positions_; }

  [[nodiscard]] u64 words_seen() const { return words_seen_; }

  /// The bits that are zero in every window.
  [[nodiscard]] Window sieve() const;

  /// The bits that are uniform. The sieve's bits of the word before a place are not: had they been
  /// zero, the window would have started there.
  [[nodiscard]] Window free_bits() const;

  [[nodiscard]] size_t capacity() const { return size_ + size_ / 8; }

  void keep(Archive& archive) {
    if (archive.is_loading()) {
      windows_.reserve(capacity());
      positions_.reserve(capacity());
    }
    archive(sieve_bits_, words_seen_, windows_, positions_);
  }

 private:
  void refine(int sieve_bits);

  int shift_;
  int bits_;
  size_t size_;
  int sieve_bits_ = 0;
  u64 words_seen_ = 0;
  AlignedVector<Window> windows_;
  AlignedVector<u32> positions_;
  std::vector<u64> marks_;
};

}  // namespace rngauge::twins
