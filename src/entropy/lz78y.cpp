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
        unseen_(counts_.size()),
        unsettled_(counts_.size()) {}

  /// -1 for none.
  [[nodiscard]] int guess(History history) const {
    const Lead& lead = leads_[static_cast<u8>(history)];
    if (lead.symbols.size() == 1) return lead.symbols[0];
    const size_t row = static_cast<u8>(history) * alphabet_;
    std::pair<u32, int> best{0, -1};
    for (const u8 next : lead.symbols)
      best = std::max(best,
                      {lengths_[row + next] & lengths_shared(history, firsts_[row + next]), next});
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
    if (counts_[pair] == 0 || lengths_[pair] > 1) {
      lengths_[pair] &= lengths_shared(history, firsts_[pair]);
      if (lengths_[pair] == 1) --unsettled_;
    }
    Lead& lead = leads_[static_cast<u8>(history)];
    const u32 count = ++counts_[pair];
    if (count < lead.count) return;
    if (count > lead.count) lead.symbols.clear();
    lead.count = count;
    lead.symbols.push_back(next);
  }

  /// Whether only the counts matter from now on.
  [[nodiscard]] bool is_settled() const { return unsettled_ == 0; }

  /// Guesses all from that word on, once it is settled.
  void finish(std::span<const u8> s, size_t first_word, Guesses& guesses) {
    std::vector<u64> favourites(alphabet_);  // the highest count, and below it its symbol
    for (size_t pair = 0; pair < counts_.size(); ++pair)
      favourites[pair / alphabet_] =
          std::max(favourites[pair / alphabet_], u64{counts_[pair]} << 8 | pair % alphabet_);
    for (size_t word = first_word; 64 * word < s.size(); ++word) {
      u64 right = 0;
      for (size_t at = 64 * word; at < std::min(s.size(), 64 * word + 64); ++at) {
        u64& favourite = favourites[s[at - 1]];
        right |= u64{static_cast<u8>(favourite) == s[at]} << at % 64;
        favourite = std::max(favourite, u64{++counts_[s[at - 1] * alphabet_ + s[at]]} << 8 | s[at]);
      }
      guesses.add(right, places_within(word, 0, s.size()) & ~right);
    }
  }

 private:
  struct Lead {
    u32 count = 0;
    std::vector<u8> symbols{};  // all that have that count
  };

  size_t alphabet_;
  // For each symbol and its follower:
  std::vector<u32> counts_;
  std::vector<History> firsts_;
  std::vector<u32> lengths_;
  std::vector<Lead> leads_;
  size_t unseen_;
  size_t unsettled_;  // the pairs that are unseen, or that have a longer context left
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
  size_t word = 0;
  for (; 64 * word < s.size() && !followers.is_settled(); ++word) {
    u64 right = 0;
    for (size_t at = 64 * word; at < std::min(s.size(), 64 * word + 64); ++at) {
      right |= u64{followers.guess(history) == s[at]} << at % 64;
      if (at >= longest_context) followers.add(history, s[at]);
      history = history << 8 | s[at];
    }
    guesses.add(right, places_within(word, first_guess, s.size()) & ~right);
  }
  followers.finish(s, word, guesses);
  return guesses.estimate(sequence, s.size() - first_guess,
                          "guessing from a dictionary of earlier patterns");
}

}  // namespace rngauge::entropy
