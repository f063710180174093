#include "entropy/sequence.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace rngauge::entropy {

Sequence Sequence::of(std::span<const u8> samples, const std::vector<std::string>& names) {
  std::array<u64, 256> counts{};
  for (const u8 sample : samples) ++counts[sample];
  Sequence sequence;
  std::array<u8, 256> numbers{};
  for (size_t value = 0; value < counts.size(); ++value) {
    if (counts[value] == 0) continue;
    numbers[value] = static_cast<u8>(sequence.values.size());
    sequence.values.push_back(static_cast<u8>(value));
    sequence.counts.push_back(counts[value]);
    sequence.names.push_back(names[value]);
  }
  sequence.symbols.resize(samples.size());
  std::transform(samples.begin(), samples.end(), sequence.symbols.begin(),
                 [&](u8 sample) { return numbers[sample]; });
  return sequence;
}

Sequence Sequence::bits_of(std::span<const u8> samples, int bits) {
  Sequence sequence{.symbols = std::vector<u8>(samples.size() * bits),
                    .values = {0, 1},
                    .names = {"0", "1"},
                    .noun = "bit"};
  u8* next = sequence.symbols.data();
  u64 ones = 0;
  for (const u8 sample : samples) {
    for (int bit = bits - 1; bit >= 0; --bit) ones += * next++ = sample >> bit & 1;
  }
  sequence.counts = {sequence.size() - ones, ones};
  return sequence;
}

int Sequence::width() const {
  return std::max(1, static_cast<int>(std::bit_width(alphabet() - 1)));
}

}  // namespace rngauge::entropy
