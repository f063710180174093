// Section 6.3.8: guesses the value of 1 to 128 places before.
#include <algorithm>

#include "entropy/prediction.hpp"
#include "text/refusal.hpp"

namespace rngauge::entropy {

Estimate lag(const Sequence& sequence) {
  constexpr size_t lags = 128;
  const size_t size = sequence.size();
  if (size < 3) return too_short(sequence, 3);
  // For each bit of the symbols, the words before last, last and present.
  std::vector<std::array<u64, 3>> planes(sequence.width());
  Scoreboard board(lags);
  std::array<u64, lags> right{};
  std::array<u64, lags> made{};
  for (size_t word = 0; 64 * word < size; ++word) {
    if (word <= lags / 64 || 64 * word + 64 > size) {
      for (size_t i = 0; i < lags; ++i) made[i] = places_within(word, i + 1, size);
    }
    right = made;
    for (size_t bit = 0; bit < planes.size(); ++bit) {
      const u64 now = sequence.plane(bit, word);
      std::array<u64, 3>& plane = planes[bit];
      plane = {plane[1], plane[2], now};
      for (size_t half = 0; half < 2; ++half) {
        u64 later = plane[2 - half];
        u64 earlier = plane[1 - half];
        for (size_t i = 0; i < 64; ++i, earlier <<= 1) {
          later = later << 1 | earlier >> 63;
          right[64 * half + i] &= ~(now ^ later);
        }
      }
    }
    board.add(right, made);
  }
  return board.guesses().estimate(
      sequence, size - 1,
      board.leader() == 0
          ? "repeating the last " + sequence.noun
          : fmt::format("repeating the {} of {} places before", sequence.noun, board.leader() + 1));
}

}  // namespace rngauge::entropy
