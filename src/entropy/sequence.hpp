// What the estimators work on. Sections are those of NIST SP 800-90B.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "math/integers.hpp"

namespace rngauge::entropy {

/// Samples, or their bits, numbered from 0 in the order of their values.
struct Sequence {
  std::vector<u8> symbols{};
  std::vector<u8> values{};  ///< of each symbol
  std::vector<u64> counts{};
  std::vector<std::string> names{};  ///< of each symbol, for the user
  std::string noun = "sample";

  /// `names` has one for each value that the samples can have.
  static Sequence of(std::span<const u8> samples, const std::vector<std::string>& names);
  /// Each sample from its highest bit to its lowest.
  static Sequence bits_of(std::span<const u8> samples, int bits);

  [[nodiscard]] size_t size() const { return symbols.size(); }
  [[nodiscard]] size_t alphabet() const { return values.size(); }
  /// That bit of the 64 symbols from place 64 · word on, the first one lowest.
  [[nodiscard]] u64 plane(size_t bit, size_t word) const;
  [[nodiscard]] bool is_binary() const { return alphabet() <= 2; }
  /// The bits that a symbol's number takes.
  [[nodiscard]] int width() const;
};

}  // namespace rngauge::entropy
