#include "entropy/sequence.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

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

u64 Sequence::plane(size_t bit, size_t word) const {
  static_assert(std::endian::native == std::endian::little);
  std::array<u64, 8> bytes{};
  std::memcpy(bytes.data(), &symbols[64 * word], std::min<size_t>(64, size() - 64 * word));
  u64 bits = 0;
  // The product gathers the lowest bit of each byte in its highest byte.
  for (size_t i = 0; i < bytes.size(); ++i)
    bits |= (bytes[i] >> bit & 0x0101010101010101) * 0x0102040810204080 >> 56 << 8 * i;
  return bits;
}

}  // namespace rngauge::entropy
