#include "entropy/prediction.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::entropy {
namespace {

/// ln of the chance that so many guesses have no run of this length, by Feller's approximation.
long double log_no_run(long double chance, long double run, long double guesses) {
  const long double factor = (1 - chance) * std::pow(chance, run);
  long double excess = 0;  // of the root x over 1
  for (int step = 0; step < 66; ++step) excess = factor * std::exp((run + 1) * std::log1p(excess));
  return std::log1p(-chance * excess / (1 - chance)) - std::log1p(-run * excess) -
         (guesses + 1) * std::log1p(excess);
}

/// The chance of a right guess, from `low` up, at which so long a run comes once in 100 times.
double local_chance(double low, u64 run, size_t guesses) {
  const auto is_too_low = [&](double chance) {
    return log_no_run(chance, run, guesses) > std::log(0.99L);
  };
  if (low >= 1 || !is_too_low(low)) return low;
  for (double high = 1; high - low > 1e-13;) {
    const double middle = (low + high) / 2;
    (is_too_low(middle) ? low : high) = middle;
  }
  return low;
}

}  // namespace

u64 places_within(size_t word, size_t first, size_t end) {
  const auto below = [&](size_t place) {
    return low_mask(static_cast<int>(std::clamp(place, 64 * word, 64 * word + 64) - 64 * word));
  };
  return below(end) & ~below(first);
}

void Guesses::add(u64 right, u64 wrong) {
  right_ += std::popcount(right);
  if ((right | wrong) == ~u64{0} && wrong != 0) {
    longest_run_ = std::max(longest_run_, run_ + std::countr_one(right));
    run_ = std::countl_one(right);
    u64 inner = 0;
    for (u64 rest = right; rest != 0; rest &= rest << 1) ++inner;
    longest_run_ = std::max(longest_run_, inner);
    return;
  }
  for (; wrong != 0; wrong &= wrong - 1) {
    const u64 before = (wrong & -wrong) - 1;
    longest_run_ = std::max(longest_run_, std::exchange(run_, 0) + std::popcount(right & before));
    right &= ~before;
  }
  longest_run_ = std::max(longest_run_, run_ += std::popcount(right));
}

Estimate Guesses::estimate(const Sequence& sequence, size_t guesses,
                           const std::string& method) const {
  const double share = static_cast<double>(right_) / static_cast<double>(guesses);
  const double global = std::max(right_ == 0 ? 1 - std::pow(0.01, 1 / static_cast<double>(guesses))
                                             : upper_share(share, guesses),
                                 1 / static_cast<double>(sequence.alphabet()));
  const double local = local_chance(global, longest_run_ + 1, guesses);
  return {-std::log2(local),
          local > global
              ? fmt::format("{} is once right {} in a row", method, count_of(longest_run_, "time"))
              : fmt::format("{} is right {:.3g}% of the time", method, 100 * share)};
}

void Scoreboard::add(std::span<const u64> right, std::span<const u64> made) {
  // Only one that can reach the leader's present score within the word can take the lead.
  rivals_.clear();
  const u64 lead = scores_[leader_];
  for (size_t i = 0; i < scores_.size(); ++i) {
    const u64 score = scores_[i] + std::popcount(right[i]);
    if (score >= lead) {
      rivals_.push_back(i);
    } else {
      scores_[i] = score;
    }
  }
  // Where all the rivals are right at the same places, and level, the last of them leads.
  if (std::all_of(rivals_.begin(), rivals_.end(), [&](size_t i) {
        return right[i] == right[leader_] && made[i] == made[leader_];
      })) {
    const u64 own = right[leader_];
    guesses_.add(own, made[leader_] & ~own);
    for (const size_t i : rivals_) {
      if (scores_[i] == lead && own != 0) leader_ = i;
      scores_[i] += std::popcount(own);
    }
    return;
  }
  u64 was_right = 0;
  u64 was_made = 0;
  for (int place = 0; place < 64; ++place) {
    was_right |= right[leader_] & pow2(place);
    was_made |= made[leader_] & pow2(place);
    for (const size_t i : rivals_) {
      const u64 hit = right[i] >> place & 1;
      scores_[i] += hit;
      leader_ = (hit & static_cast<u64>(scores_[i] >= scores_[leader_])) != 0 ? i : leader_;
    }
  }
  guesses_.add(was_right, was_made & ~was_right);
}

}  // namespace rngauge::entropy
