// Section 6.3.9: Markov models of the orders 1 to 16, each of which guesses what has most often
// followed the latest values, the highest among equals. Each holds 100,000 counters at most.
#include <algorithm>

#include "entropy/prediction.hpp"
#include "kernels/bitwise.hpp"
#include "text/refusal.hpp"

namespace rngauge::entropy {
namespace {

constexpr size_t most_order = 16;
constexpr size_t most_counters = 100'000;

/// What one order did, a bit for each place.
struct OrderGuesses {
  std::vector<u64> right;
  std::vector<u64> made;

  explicit OrderGuesses(size_t size) : right(divide_up(size, 64)), made(right.size()) {}
};

/// For orders so low that every pattern finds room. Several run side by side, since each waits for
/// its own table.
template <size_t Count>
void guess_bits_freely(const Sequence& sequence, size_t first_order,
                       std::vector<OrderGuesses>& orders) {
  const std::span<const u8> s = sequence.symbols;
  // For each context, 1 plus twice the lead of the ones over the zeros; 0 until it has come.
  std::array<std::vector<std::int32_t>, Count> leads;
  for (size_t i = 0; i < Count; ++i) {
    leads[i].resize(pow2(static_cast<int>(first_order + i)));
    orders.emplace_back(s.size());
  }
  const std::span<OrderGuesses> own = std::span(orders).last(Count);
  size_t history = 0;
  for (size_t word = 0; 64 * word < s.size(); ++word) {
    std::array<u64, Count> zeros{};  // where it guesses 0, the latest place lowest
    std::array<u64, Count> unmade{};
    const size_t end = std::min(s.size(), 64 * word + 64);
    for (size_t at = 64 * word; at < end; ++at) {
      const std::int32_t step = 4 * s[at] - 2;
#pragma GCC unroll 8
      for (size_t i = 0; i < Count; ++i) {
        std::int32_t& lead = leads[i][history & (leads[i].size() - 1)];
        zeros[i] = 2 * zeros[i] + (lead < 0 ? 1 : 0);
        if (lead == 0) [[unlikely]] {
          unmade[i] |= pow2(at % 64);
          if (at < first_order + i) continue;
          lead = 1;
        }
        lead += step;
      }
      history = 2 * history + s[at];
    }
    const u64 bits = sequence.plane(0, word);
    std::array<u64, Count> in_order = zeros;
    kernels::reverse_bits(in_order, in_order.data());
    for (size_t i = 0; i < Count; ++i) {
      own[i].made[word] = places_within(word, 0, end) & ~unmade[i];
      own[i].right[word] = own[i].made[word] & (bits ^ in_order[i] >> (64 - end % 64) % 64);
    }
  }
}

OrderGuesses guess_bits(std::span<const u8> s, size_t order) {
  OrderGuesses guesses(s.size());
  std::vector<u32> table(pow2(static_cast<int>(order) + 1));
  const size_t mask = table.size() - 1;
  size_t counters = 0;
  size_t pattern = 0;  // the context, and below it the bit that follows
  for (size_t at = 0; at < order; ++at) pattern = 2 * pattern + s[at];
  for (size_t at = order; at < s.size();) {
    const size_t word = at / 64;
    const size_t end = std::min(s.size(), 64 * word + 64);
    u64 right = 0;
    u64 made = 0;
    for (; at < end; ++at) {
      pattern = (2 * pattern + s[at]) & mask;
      const u32 own = table[pattern];
      const u32 other = table[pattern ^ 1];
      right = right >> 1 | u64{own + s[at] > other} << 63;
      made = made >> 1 | u64{(own | other) != 0} << 63;
      const bool is_new = own == 0;
      const bool is_counted = !is_new | (counters < most_counters);
      counters += static_cast<size_t>(is_new & is_counted);
      table[pattern] = own + static_cast<u32>(is_counted);
    }
    guesses.made[word] = made >> (64 - end % 64) % 64;
    guesses.right[word] = (right & made) >> (64 - end % 64) % 64;
  }
  return guesses;
}

/// From a number and a symbol to a number, in the room that one order can need.
class PairTable {
 public:
  struct Slot {
    u32 key = 0;
    u32 value = 0;  ///< 0 while the slot is free
  };

  /// Its own, or the free one that it would take.
  Slot& slot(u32 number, u8 symbol) {
    const u32 key = number << 8 | symbol;
    size_t at = key * 0x9e3779b97f4a7c15 >> (64 - bits);
    while (slots_[at].value != 0 && slots_[at].key != key) at = (at + 1) % slots_.size();
    slots_[at].key = key;
    return slots_[at];
  }

 private:
  static constexpr int bits = 18;
  std::vector<Slot> slots_ = std::vector<Slot>(pow2(bits));
};

/// `contexts` numbers the context of each place in the order below, with 0 for one that is not
/// held, and is brought up to this order. A context is not held unless its shorter one is.
OrderGuesses guess_symbols(std::span<const u8> s, size_t order, std::vector<u32>& contexts) {
  OrderGuesses guesses(s.size());
  PairTable numbers;
  PairTable counts;
  std::vector<u64> favourites{0};  // of each context: the highest count, and below it its symbol
  size_t counters = 0;
  for (size_t at = order; at < s.size(); ++at) {
    const bool has_room = counters < most_counters;
    if (contexts[at] == 0) {
      counters += has_room ? 1 : 0;
      continue;
    }
    u32& context = numbers.slot(contexts[at], s[at - order]).value;
    if (context != 0) {
      guesses.made[at / 64] |= pow2(at % 64);
      guesses.right[at / 64] |= u64{static_cast<u8>(favourites[context]) == s[at]} << at % 64;
    } else if (has_room) {
      context = static_cast<u32>(favourites.size());
      favourites.push_back(0);
    }
    contexts[at] = context;
    if (context == 0) continue;
    u32& count = counts.slot(context, s[at]).value;
    if (count == 0 && !has_room) continue;
    counters += count == 0 ? 1 : 0;
    favourites[context] = std::max(favourites[context], u64{++count} << 8 | s[at]);
  }
  return guesses;
}

}  // namespace

Estimate multi_mmc(const Sequence& sequence) {
  const size_t size = sequence.size();
  if (size < 4) return too_short(sequence, 4);
  std::vector<OrderGuesses> orders;
  std::vector<u32> contexts(sequence.is_binary() ? 0 : size, 1);
  if (sequence.is_binary() && size >= most_order + 2) {
    static_assert(pow2(most_order) <= most_counters);
    for (size_t order = 1; order < most_order; order += 3)
      guess_bits_freely<3>(sequence, order, orders);
  }
  for (size_t order = orders.size() + 1; order <= std::min(most_order, size - 2); ++order)
    orders.push_back(sequence.is_binary() ? guess_bits(sequence.symbols, order)
                                          : guess_symbols(sequence.symbols, order, contexts));
  Scoreboard board(orders.size());
  std::vector<u64> right(orders.size());
  std::vector<u64> made(orders.size());
  for (size_t word = 0; 64 * word < size; ++word) {
    for (size_t i = 0; i < orders.size(); ++i) {
      right[i] = orders[i].right[word];
      made[i] = orders[i].made[word];
    }
    board.add(right, made);
  }
  return board.guesses().estimate(sequence, size - 2,
                                  board.leader() == 0
                                      ? "guessing what usually follows the last " + sequence.noun
                                      : fmt::format("guessing what usually follows the last {} {}s",
                                                    board.leader() + 1, sequence.noun));
}

}  // namespace rngauge::entropy
