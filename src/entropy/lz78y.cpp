// Section 6.3.10: a dictionary of up to 65,536 contexts of 1 to 16 values guesses the follower with
// the highest count in any present context, and among equals that of the longest context.
//
// No context has seen a follower more often than its last value alone has. So only those counts are
// kept, each with the longer contexts that have shared every one of its cases, to break ties.
#include <algorithm>
#include <bit>
#include <unordered_set>

#include "entropy/prediction.hpp"

namespace rngauge::entropy {
namespace {

constexpr int longest_context = 16;
constexpr size_t most_contexts = 65'536;

/// The latest 16 symbols, the last one lowest. Sets of its lengths have bit 0 for the length 1.
using History = u128;

u32 lengths_shared(History a, History b) {
  const History difference = a ^ b;
  const auto low = static_cast<u64>(difference);
  const int bits =
      low != 0 ? std::countr_zero(low) : 64 + std::countr_zero(static_cast<u64>(difference >> 64));
  return static_cast<u32>(low_mask(bits / 8));
}

class Dictionary {
 public:
  /// Takes in the contexts that there is room for, the longest first.
  void add(History history) {
    for (int length = longest_context; length > 0 && size_ < most_contexts; --length) {
      if (!contexts_[length - 1].insert(cut(history, length)).second)
        return;  // with the shorter ones
      ++size_;
    }
  }

  [[nodiscard]] u32 lengths_held(History history) const {
    u32 lengths = 0;
    for (int length = 1;
         length <= longest_context && contexts_[length - 1].contains(cut(history, length));
         ++length)
      lengths = 2 * lengths + 1;
    return lengths;
  }

 private:
  struct Hash {
    size_t operator()(History history) const {
      return static_cast<u64>(history) + 0x9e3779b97f4a7c15 * static_cast<u64>(history >> 64);
    }
  };

  static History cut(History history, int length) {
    return history & ~History{0} >> (128 - 8 * length);
  }

  std::array<std::unordered_set<History, Hash>, longest_context> contexts_;
  size_t size_ = 0;
};

class Followers {
 public:
  explicit Followers(size_t alphabet)
      : alphabet_(alphabet),
        counts_(alphabet * alphabet),
        firsts_(counts_.size()),
        lengths_(counts_.size()),
        leads_(alphabet),
        unseen_(counts_.size()) {}

  /// -1 for none.
  [[nodiscard]] int guess(History history) const {
    const Lead& lead = leads_[static_cast<u8>(history)];
    if (!lead.is_tied) return lead.symbol;
    const size_t row = static_cast<u8>(history) * alphabet_;
    std::pair<u32, int> best{0, -1};
    for (size_t next = 0; next < alphabet_; ++next) {
      if (counts_[row + next] == lead.count)
        best = std::max(best, {lengths_[row + next] & lengths_shared(history, firsts_[row + next]),
                               static_cast<int>(next)});
    }
    return best.second;
  }

  void add(History history, u8 next) {
    // Once every pair has come, the dictionary has nothing more to decide.
    if (unseen_ > 0) dictionary_.add(history);
    const size_t pair = static_cast<u8>(history) * alphabet_ + next;
    if (counts_[pair] == 0) {
      lengths_[pair] = dictionary_.lengths_held(history);
      if (lengths_[pair] == 0) return;
      firsts_[pair] = history;
      --unseen_;
    }
    if (lengths_[pair] > 1) lengths_[pair] &= lengths_shared(history, firsts_[pair]);
    Lead& lead = leads_[static_cast<u8>(history)];
    const u32 count = ++counts_[pair];
    const bool is_ahead = count > lead.count;
    lead = {.count = std::max(count, lead.count),
            .symbol = is_ahead ? next : lead.symbol,
            .is_tied = static_cast<bool>((count == lead.count) | (lead.is_tied & !is_ahead))};
  }

 private:
  struct Lead {
    u32 count = 0;
    int symbol = -1;
    bool is_tied = false;
  };

  size_t alphabet_;
  // For each symbol and its follower:
  std::vector<u32> counts_;
  std::vector<History> firsts_;
  std::vector<u32> lengths_;
  std::vector<Lead> leads_;
  size_t unseen_;
  Dictionary dictionary_;
};

}  // namespace

Estimate lz78y(const Sequence& sequence) {
  const std::vector<u8>& s = sequence.symbols;
  constexpr size_t first_guess = longest_context + 1;
  if (s.size() < first_guess + 2) return too_short(sequence, first_guess + 2);
  Followers followers(sequence.alphabet());
  Guesses guesses;
  History history = 0;
  for (size_t word = 0; 64 * word < s.size(); ++word) {
    u64 right = 0;
    for (size_t at = 64 * word; at < std::min(s.size(), 64 * word + 64); ++at) {
      right |= u64{followers.guess(history) == s[at]} << at % 64;
      if (at >= longest_context) followers.add(history, s[at]);
      history = history << 8 | s[at];
    }
    guesses.add(right, places_within(word, first_guess, s.size()) & ~right);
  }
  return guesses.estimate(sequence, s.size() - first_guess,
                          "guessing from a dictionary of earlier patterns");
}

}  // namespace rngauge::entropy
