// Cycle detection on bare output, in constant memory.
//
// This is Brent's method, on windows instead of states: a stretch is remembered at the start and at
// each power of two, and the stream is searched for its first 192 bits or more. A match is a
// candidate, which must then hold: on every lap the remembered stretch is compared, and so are the
// sums of the first 2^k values and of the whole lap. A candidate that breaks is dropped.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "stream/archive.hpp"
#include "stream/domain.hpp"

namespace rngauge {

struct Repeat {
  u64 start = 0;     ///< where the remembered stretch begins, from 0; the tail is at most this
  u64 length = 0;    ///< how much later it comes again
  u64 compared = 0;  ///< values compared one by one and found equal
  u64 held = 0;      ///< values since it came again
};

class CycleFinder {
 public:
  /// Two values of a sound stream are equal with this chance, which is at most 0.9.
  explicit CycleFinder(double match_chance);

  void add(std::span<const u64> values);

  /// The repeat that holds up to the last value, if any.
  [[nodiscard]] std::optional<Repeat> cycle() const;

  /// The repeat with the most values compared, whether or not it still holds.
  [[nodiscard]] std::optional<Repeat> longest_repeat() const;

  /// How many values must match to make a candidate.
  [[nodiscard]] size_t window() const { return window_; }

  /// Every cycle up to this length, entered within this many values, would have been found.
  [[nodiscard]] u64 bound() const;

  void keep(Archive& archive) { archive(position_, seam_, trackers_, broken_); }

 private:
  struct Tracker {
    u64 start = 0;
    u64 next = 1;  ///< the first position not yet searched or checked
    std::vector<u64> stretch{};
    std::optional<Repeat> candidate{};
    u64 sum = 0;                        ///< of all values from the start
    std::array<u64, 64> prefix_sums{};  ///< of the first 2^k of them
    u64 first_lap_sum = 0;
    u64 lap_sum = 0;

    void keep(Archive& archive) {
      archive(start, next, stretch, candidate, sum, prefix_sums, first_lap_sum, lap_sum);
    }
  };

  void advance(Tracker& tracker, std::span<const u64> fresh, u64 fresh_sum);
  bool search(Tracker& tracker) const;
  bool check(Tracker& tracker) const;
  [[nodiscard]] std::span<const u64> recent_from(u64 position) const;

  size_t window_;
  u64 position_ = 0;
  std::vector<u64> seam_;        // the last window's worth of values that add() has had
  std::span<const u64> recent_;  // within add(): the latest piece, and at least a window before it
  std::array<Tracker, 2> trackers_;  // one stays at the start, one moves on
  std::optional<Repeat> broken_;
};

}  // namespace rngauge
