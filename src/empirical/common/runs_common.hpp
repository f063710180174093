// What the three runs tests share.
#pragma once

#include <array>
#include <bit>

#include "empirical/sums.hpp"
#include "kernels/arithmetic.hpp"
#include "stream/archive.hpp"
#include "stream/block.hpp"
#include "stream/windows.hpp"

namespace rngauge {

using PieceMarks = std::array<u64, piece_size / 64>;

/// Calls visit(word, bits) for each word of a packed sequence of `count` marks.
template <typename Visit>
void for_each_word(const PieceMarks& marks, size_t count, Visit&& visit) {
  for (size_t at = 0; at < count; at += 64) {
    visit(marks[at / 64], static_cast<int>(std::min<size_t>(64, count - at)));
  }
}

/// Marks each step of the stream that strictly rises, or strictly falls.
class Steps {
 public:
  explicit Steps(bool marks_falls = false) : marks_falls_(marks_falls) {}

  template <typename Visit>
  void add(const Block& block, Visit&& visit) {
    overlaps_.add(block.values, [&](std::span<const u64> window) {
      for_each_piece(window.subspan(1), [&](std::span<const u64> later) {
        const std::span<const u64> earlier(later.data() - 1, later.size());
        PieceMarks marks;
        kernels::mark_less(marks_falls_ ? later : earlier, (marks_falls_ ? earlier : later).data(),
                           marks.data());
        for_each_word(marks, later.size(), visit);
      });
    });
  }

  void keep(Archive& archive) { archive(overlaps_); }

 private:
  bool marks_falls_;
  Overlaps<u64> overlaps_{1};
};

/// Counts the marks, and the runs of marks and of blanks.
struct RunCount {
  u64 length = 0;
  u64 marks = 0;
  u64 runs = 0;
  u64 previous = 0;
  u64 streams = 1;  ///< that were added up

  void operator()(u64 word, int bits) {
    if (length == 0) previous = ~word & 1;
    runs += std::popcount((word ^ (word << 1 | previous)) & low_mask(bits));
    marks += std::popcount(word);
    length += bits;
    previous = word >> (bits - 1);
  }

  void sum(Sums& sums) { sums(length, marks, runs, streams); }
};

/// The chance that `count` values from a range strictly rise: C(N, count) / N^count.
inline double chance_of_rise(const Domain& domain, int count) {
  long double chance = 1;
  for (int i = 1; i < count; ++i) chance *= std::max(0.0L, 1 - i / domain.size()) / (i + 1);
  return static_cast<double>(chance);
}

}  // namespace rngauge
