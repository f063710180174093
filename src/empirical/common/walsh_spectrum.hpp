// Finds the most biased XOR of nearby bits in a sequence, among all that fit in a window.
//
// Windows are counted every `step` bits, and the Walsh-Hadamard transform of the counts gives every
// XOR's sum at once. The sums for one pattern at its different places in the window are added up.
// Its terms then each start at a bit of their own, so they are independent signs, and Hoeffding's
// bound holds exactly.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "empirical/common/histogram.hpp"
#include "empirical/sums.hpp"
#include "empirical/test.hpp"
#include "stream/archive.hpp"

namespace rngauge {

class WalshSpectrum {
 public:
  struct Peak {
    u64 pattern = 0;  ///< the bits that are XORed; the earliest is lowest
    double bias = 0;  ///< the mean of +1 for an even XOR and -1 for an odd one
    RawResult raw;    ///< over all patterns, without a flaw
  };

  /// The sequence is made of symbols of `symbol_bits`, which divides `step`, which divides 64.
  WalshSpectrum(int window, int step, int symbol_bits)
      : window_(window), step_(step), symbol_bits_(symbol_bits), histogram_(pow2(window)) {}

  void add(std::span<const u64> packed);

  /// Empty until there are enough windows.
  [[nodiscard]] std::optional<Peak> peak() const;

  [[nodiscard]] double bits_needed() const {
    return static_cast<double>(least_windows() * step_ + 64);
  }

  /// For this many of them, whose peaks are found in turn.
  [[nodiscard]] double bytes(size_t count) const {
    return static_cast<double>((12 * count + 8) * histogram_.size() + pow2(18));
  }

  void keep(Archive& archive) { archive(histogram_, previous_); }

  void sum(Sums& sums) { sums(histogram_); }

 private:
  /// Fewer would not repay the transform.
  [[nodiscard]] u64 least_windows() const { return std::max<u64>(256, histogram_.size() / 64); }

  int window_;
  int step_;
  int symbol_bits_;
  Histogram histogram_;
  std::optional<u64> previous_;
};

}  // namespace rngauge
