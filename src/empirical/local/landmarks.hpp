// Remembers some windows of a stream, in fixed memory, and tells when one comes again.
//
// A window is a landmark if a hash of its own content is small, so that a copy has its landmarks in
// the same places. One window in 4 is one at first, and one in 64 from 4 million values on.
// Each slot of the table keeps its latest landmark, and the one with the smallest hash of all.
#pragma once

#include <functional>

#include "stream/archive.hpp"
#include "stream/block.hpp"
#include "stream/windows.hpp"

namespace rngauge {

class Landmarks {
 public:
  /// Gets the positions at which the two windows end.
  using OnMatch = std::function<void(u64 earlier_end, u64 later_end)>;

  static constexpr size_t slots = pow2(17);
  static constexpr double bytes = 64.0 * slots;

  explicit Landmarks(const Domain& domain);

  /// In keys.
  [[nodiscard]] size_t window() const { return window_; }

  /// Two windows match if their 128-bit hashes do.
  void add(std::span<const u64> keys, u64 position, const OnMatch& on_match);

  void keep(Archive& archive) { archive(overlaps_, seen_, rolling_, is_rolling_, table_); }

 private:
  struct Mark {
    std::array<u64, 2> hash{};
    u64 end = 0;  ///< 0 for none
    u64 priority = 0;
  };

  struct Slot {
    Mark lasting;
    Mark latest;
  };

  /// Each key after the first window() ends a window. `end` is the position after the last.
  void choose(std::span<const u64> keys, u64 end);
  template <typename Roll>
  void choose_by(Roll roll, std::span<const u64> keys, u64 first_end, double rate);
  void mark_below(std::span<const u64> priorities, u64 limit, const u64* keys, u64 first_end);
  void enter(const Mark& mark, const OnMatch& on_match);

  size_t window_;
  double values_;  // how many there are, where one value alone can choose a landmark; else 0
  int shift_;      // the bits of a value, where all are equally likely; else 0
  Overlaps<u64> overlaps_;
  u64 seen_ = 0;
  u64 rolling_ = 0;
  bool is_rolling_ = false;
  std::vector<Mark> chosen_;
  AlignedVector<Slot> table_;
};

}  // namespace rngauge
