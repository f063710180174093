#pragma once

#include <array>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "math/integers.hpp"

struct XXH3_state_s;

namespace rngauge {

/// XXH3's 128-bit hash of values as 64-bit little-endian words. It tells an accidental change, and
/// is no defence against a forger.
class Hasher {
 public:
  Hasher();

  void add(std::span<const u64> values);
  void add_bytes(std::string_view bytes);

  /// Of all so far, in hexadecimal.
  [[nodiscard]] std::string digest() const;

 private:
  std::shared_ptr<XXH3_state_s> state_;
};

std::string digest_of(std::string_view text);

/// 128 bits that differ for values that differ, but for a chance of 2^-128.
std::array<u64, 2> hash_of_bytes(std::span<const std::byte> bytes);
inline std::array<u64, 2> hash_of(std::span<const u64> values) {
  return hash_of_bytes(std::as_bytes(values));
}

}  // namespace rngauge
