// Section 6.3.7: guesses the most common value of a recent window, the latest one among equals.
#include <algorithm>

#include "entropy/prediction.hpp"
#include "kernels/bitwise.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::entropy {
namespace {

constexpr std::array<size_t, 4> window_lengths{63, 255, 1023, 4095};

class RecentMode {
 public:
  RecentMode(const Sequence& sequence, size_t length)
      : s_(sequence.symbols), length_(length), standings_(sequence.alphabet()) {}

  /// Where it is right among the places of the next word.
  u64 guess(size_t word) {
    const size_t end = std::min(s_.size(), 64 * word + 64);
    if (standings_.size() == 2) return guess_bits(64 * word, end);
    u64 right = 0;
    for (size_t at = 64 * word; at < end; ++at) {
      right |= u64{s_[at] == mode_} << at % 64;
      take(at);
    }
    return right;
  }

 private:
  static constexpr u64 once = pow2(32);

  /// The length is odd, so two values never tie.
  u64 guess_bits(size_t first, size_t end) {
    const u8* const s = s_.data();
    u64 wrong = 0;  // the latest place lowest
    i64 lead = lead_;
    const auto step = [&](u8 bit, u8 leaving) {
      wrong = 2 * wrong + (static_cast<u64>(lead) >> 63 ^ bit ^ 1);
      lead += bit - leaving;
    };
    size_t at = first;
    for (; at < std::min(end, length_); ++at) step(s[at], 0);
    for (; at < end; ++at) step(s[at], s[at - length_]);
    lead_ = lead;
    u64 right = ~wrong;
    kernels::reverse_bits({&right, 1}, &right);
    return right >> (64 - (end - first));
  }

  void take(size_t at) {
    if (at >= length_) standings_[s_[at - length_]] -= once;
    u64& own = standings_[s_[at]];
    own = (own / once + 1) * once + at;
    rival_ = std::max(rival_, s_[at] == mode_ ? 0 : own);
    if (standings_[mode_] > rival_) return;
    u64 best = 0;
    rival_ = 0;
    const auto weigh = [&](u64 standing) {
      rival_ = std::max(rival_, standing == best ? 0 : std::min(best, standing));
      best = std::max(best, standing);
    };
    if (length_ < standings_.size() / 2) {
      for (size_t i = at + 1 - std::min(at + 1, length_); i <= at; ++i) weigh(standings_[s_[i]]);
    } else {
      for (const u64 standing : standings_) weigh(standing);
    }
    mode_ = s_[best % once];
  }

  std::span<const u8> s_;
  size_t length_;
  std::vector<u64> standings_;  // of each symbol: its count, and below that its latest place
  u8 mode_ = 0;
  u64 rival_ = 0;                                  // no other symbol stands higher
  i64 lead_ = -static_cast<i64>(length_ / 2 + 1);  // the ones in the window, less a majority
};

}  // namespace

Estimate multi_mcw(const Sequence& sequence) {
  const size_t size = sequence.size();
  if (size <= window_lengths.back()) return too_short(sequence, window_lengths.back() + 1);
  std::vector<RecentMode> modes;
  modes.reserve(window_lengths.size());
  for (const size_t length : window_lengths) modes.emplace_back(sequence, length);
  Scoreboard board(modes.size());
  std::array<u64, window_lengths.size()> right{};
  std::array<u64, window_lengths.size()> made{};
  for (size_t word = 0; 64 * word < size; ++word) {
    for (size_t i = 0; i < modes.size(); ++i) {
      made[i] = places_within(word, window_lengths[i], size);
      right[i] = modes[i].guess(word) & made[i];
    }
    board.add(right, made);
  }
  return board.guesses().estimate(sequence, size - window_lengths.front(),
                                  "guessing the most common of the last " +
                                      count_of(window_lengths[board.leader()], sequence.noun));
}

}  // namespace rngauge::entropy
