// What the four predictors of sections 6.3.7 to 6.3.10 share. Guesses come 64 to a word, the first
// lowest.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "entropy/estimators.hpp"

namespace rngauge::entropy {

/// How many guesses were right, and the most in a row.
class Guesses {
 public:
  /// A guess that is neither right nor wrong was not made, and does not end a run.
  void add(u64 right, u64 wrong);

  /// `method` is the subject of "is right 30% of the time".
  [[nodiscard]] Estimate estimate(const Sequence& sequence, size_t guesses,
                                  const std::string& method) const;

 private:
  u64 right_ = 0;
  u64 run_ = 0;
  u64 longest_run_ = 0;
};

/// Follows whichever of several guessers has been right most often. Of equals, it takes the one
/// that drew level last.
class Scoreboard {
 public:
  explicit Scoreboard(size_t guessers) : scores_(guessers) {}

  /// A word for each guesser: where it was right, and where it made a guess at all.
  void add(std::span<const u64> right, std::span<const u64> made);

  [[nodiscard]] size_t leader() const { return leader_; }
  [[nodiscard]] const Guesses& guesses() const { return guesses_; }

 private:
  std::vector<u64> scores_;
  std::vector<size_t> rivals_;
  size_t leader_ = 0;
  Guesses guesses_;
};

/// The places of a word that lie from `first` up to, but not at, `end`.
u64 places_within(size_t word, size_t first, size_t end);

}  // namespace rngauge::entropy
