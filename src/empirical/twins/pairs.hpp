// Pairs the windows that agree in a key, and measures how their other bits are related.
//
// Each window is paired with the latest earlier one that has its key, so the pairs form a forest,
// which the keys alone decide. The later window's free bits are then fresh in every pair, and the
// XORs and the differences of the pairs are independent and uniform.
#pragma once

#include <cstdint>
#include <vector>

#include "empirical/twins/keys.hpp"

namespace rngauge::twins {

enum class Comparison { exclusive_or, difference };

/// What stands out most in a target.
struct Likeness {
  Window target{};
  Comparison comparison = Comparison::exclusive_or;
  bool is_cell = false;  ///< one outcome is too common; otherwise a parity is biased
  u32 pattern = 0;       ///< that outcome, or the bits of that parity
  double observed = 0;   ///< pairs with the outcome, or with an even parity
  double expected = 0;
  double pairs = 0;
  double log_p = 0;  ///< over all of the target's outcomes and parities
};

class Pairs {
 public:
  /// Forgets the earlier ones. `position_mask` chooses the bits of the position that are in the
  /// key.
  void find(const WindowSample& sample, const Window& key, u32 position_mask, int unit_bits);

  [[nodiscard]] size_t size() const { return pairs_.size(); }

  /// On the first `count` pairs. The target must lie outside the key.
  Likeness measure(const Window& target, Comparison comparison, size_t count);

  [[nodiscard]] static double bytes_for(size_t windows);

 private:
  void compare_up_to(size_t count);
  void count_outcomes(const Window& target, Comparison comparison, size_t count);

  std::span<const Window> windows_;
  u32 unit_tops_ = 0;
  AlignedVector<u32> latest_;  // by the key's hash: more bits of that, and the window's number
  std::vector<std::pair<u32, u32>> pairs_;
  size_t compared_ = 0;
  std::array<std::array<AlignedVector<u32>, window_words>, 2> columns_;  // by comparison and word
  AlignedVector<std::int32_t> counts_;
};

}  // namespace rngauge::twins
