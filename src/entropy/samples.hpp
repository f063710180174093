// From a source's values to samples of up to 8 bits.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "math/integers.hpp"
#include "rngauge/source.hpp"

namespace rngauge::entropy {

constexpr u64 usual_samples = 1'000'000;
constexpr u64 most_samples = 50'000'000;

struct Samples {
  std::vector<u8> values{};
  int bits = 1;
  std::vector<std::string> names{};  ///< of each value of so many bits
  SourceInfo source{};
};

/// Throws Error for what is no sample. For wider ones, that says which bits carry the entropy.
Samples read_samples(Source& source, std::optional<u64> count);

}  // namespace rngauge::entropy
