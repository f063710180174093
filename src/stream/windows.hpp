// Helpers that make a test independent of where the blocks happen to be cut.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "math/integers.hpp"
#include "stream/archive.hpp"

namespace rngauge {

/// Regroups a stream into spans that hold whole groups of `size` elements.
template <typename T>
class Groups {
 public:
  explicit Groups(size_t size) : size_(size) {}

  template <typename Visit>
  void add(std::span<const T> elements, Visit&& visit) {
    if (!pending_.empty()) {
      const size_t taken = std::min(size_ - pending_.size(), elements.size());
      pending_.insert(pending_.end(), elements.begin(), elements.begin() + taken);
      elements = elements.subspan(taken);
      if (pending_.size() < size_) return;
      visit(std::span<const T>(pending_));
    }
    const size_t whole = elements.size() - elements.size() % size_;
    if (whole != 0) visit(elements.first(whole));
    pending_.assign(elements.begin() + whole, elements.end());
  }

  void keep(Archive& archive) { archive(pending_); }

 private:
  size_t size_;
  std::vector<T> pending_;
};

/// Pairs each element with the one `lag` before it: visit(earlier, later) gets equal spans.
template <typename T>
class LaggedPairs {
 public:
  explicit LaggedPairs(size_t lag) : lag_(lag) {}

  template <typename Visit>
  void add(std::span<const T> elements, Visit&& visit) {
    // The last `lag` elements stand in a ring, with the oldest at oldest_.
    size_t done = std::min(lag_ - ring_.size(), elements.size());
    ring_.insert(ring_.end(), elements.begin(), elements.begin() + done);
    const size_t from_ring = std::min(lag_, elements.size());
    while (done < from_ring) {
      const size_t count = std::min(from_ring - done, lag_ - oldest_);
      visit(std::span<const T>(ring_).subspan(oldest_, count), elements.subspan(done, count));
      std::copy_n(elements.begin() + done, count, ring_.begin() + oldest_);
      oldest_ = (oldest_ + count) % lag_;
      done += count;
    }
    if (elements.size() <= lag_) return;
    visit(elements.first(elements.size() - lag_), elements.subspan(lag_));
    std::copy(elements.end() - lag_, elements.end(), ring_.begin());
    oldest_ = 0;
  }

  void keep(Archive& archive) { archive(oldest_, ring_); }

 private:
  size_t lag_;
  size_t oldest_ = 0;
  std::vector<T> ring_;
};

/// Shows every run of `history + 1` consecutive elements exactly once, within longer spans. Each
/// span is longer than `history`, and begins with the last `history` elements of the one before.
template <typename T>
class Overlaps {
 public:
  explicit Overlaps(size_t history) : history_(history) {}

  template <typename Visit>
  void add(std::span<const T> elements, Visit&& visit) {
    seam_.insert(seam_.end(), elements.begin(),
                 elements.begin() + std::min(history_, elements.size()));
    if (seam_.size() > history_) visit(std::span<const T>(seam_));
    if (elements.size() > history_) {
      visit(elements);
      seam_.assign(elements.end() - history_, elements.end());
    } else if (seam_.size() > history_) {
      seam_.erase(seam_.begin(), seam_.end() - history_);
    }
  }

  void keep(Archive& archive) { archive(seam_); }

 private:
  size_t history_;
  std::vector<T> seam_;
};

/// Cuts a span into pieces that stay in the first-level cache.
constexpr size_t piece_size = 2048;

template <typename T, typename Visit>
void for_each_piece(std::span<const T> elements, Visit&& visit, size_t size = piece_size) {
  for (size_t at = 0; at < elements.size(); at += size) {
    visit(elements.subspan(at, std::min(size, elements.size() - at)));
  }
}

/// Joins fields of `bits` bits into a packed sequence, the first field lowest.
class BitPacker {
 public:
  /// Appends the words that the fields complete to `out`.
  void add(std::span<const u64> fields, int bits, std::vector<u64>& out) {
    if (filled_ == 0 && bits == 1) fields = add_whole_words<1>(fields, out);
    if (filled_ == 0 && bits == 2) fields = add_whole_words<2>(fields, out);
    if (filled_ == 0 && bits == 4) fields = add_whole_words<4>(fields, out);
    u64 word = word_;
    int filled = filled_;
    for (const u64 field : fields) {
      word |= field << filled;
      filled += bits;
      if (filled < 64) continue;
      out.push_back(word);
      filled -= 64;
      word = filled == 0 ? 0 : field >> (bits - filled);
    }
    word_ = word;
    filled_ = filled;
  }

 private:
  /// Returns the fields that are left over.
  template <size_t bits>
  static std::span<const u64> add_whole_words(std::span<const u64> fields, std::vector<u64>& out) {
    for (; fields.size() >= 64 / bits; fields = fields.subspan(64 / bits)) {
      u64 word = 0;
#pragma GCC unroll 64
      for (size_t i = 0; i < 64 / bits; ++i) word |= fields[i] << (i * bits);
      out.push_back(word);
    }
    return fields;
  }

  u64 word_ = 0;
  int filled_ = 0;
};

}  // namespace rngauge
