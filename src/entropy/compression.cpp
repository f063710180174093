// Section 6.3.4: Maurer's statistic on blocks of six bits, and the source with one favourite block
// that would give it.
#include <algorithm>
#include <cmath>

#include "entropy/estimators.hpp"
#include "text/refusal.hpp"

namespace rngauge::entropy {
namespace {

constexpr size_t block_bits = 6;
constexpr size_t block_kinds = 64;
constexpr size_t first_blocks = 1000;

/// log2 of each distance so far.
class Logarithms {
 public:
  double operator()(size_t distance) {
    while (known_.size() <= distance) known_.push_back(std::log2(known_.size()));
    return known_[distance];
  }

 private:
  std::vector<double> known_{0};
};

/// The standard's G: what a block of this chance adds to the mean, with the sum over places done.
double part_of_mean(double chance, size_t blocks, Logarithms& logarithm) {
  double sum = 0;
  double absent = 1 - chance;
  for (size_t distance = 2; distance <= blocks && absent > 1e-17; ++distance) {
    const auto places = static_cast<double>(blocks - std::max(distance, first_blocks));
    sum += logarithm(distance) * absent * (chance * places + (distance > first_blocks ? 1 : 0));
    absent *= 1 - chance;
  }
  return chance * sum / static_cast<double>(blocks - first_blocks);
}

}  // namespace

Estimate compression(const Sequence& sequence) {
  const size_t blocks = sequence.size() / block_bits;
  if (blocks < first_blocks + 2) return too_short(sequence, (first_blocks + 2) * block_bits);
  Logarithms logarithm;
  std::array<size_t, block_kinds> last{};
  double sum = 0;
  double squares = 0;
  const u8* bit = sequence.symbols.data();
  for (size_t place = 1; place <= blocks; ++place) {
    size_t block = 0;
    for (size_t i = 0; i < block_bits; ++i) block = 2 * block + *bit++;
    const size_t distance = place - std::exchange(last[block], place);
    const double length = place > first_blocks ? logarithm(distance) : 0;
    sum += length;
    squares += length * length;
  }
  const auto count = static_cast<double>(blocks - first_blocks);
  const double mean = sum / count;
  const double deviation = 0.5907 * std::sqrt(std::max(0.0, squares / (count - 1) - mean * mean));
  const double least = mean - confidence_z * deviation / std::sqrt(count);

  const auto expected = [&](double favourite) {
    return part_of_mean(favourite, blocks, logarithm) +
           (block_kinds - 1) * part_of_mean((1 - favourite) / (block_kinds - 1), blocks, logarithm);
  };
  double low = 1.0 / block_kinds;
  const double fair = expected(low);
  double high = least < fair ? 1 : low;
  while (high - low > 1e-11) {
    const double middle = (low + high) / 2;
    (expected(middle) > least ? low : high) = middle;
  }
  return {-std::log2(high) / block_bits,
          fmt::format("a group of six {}s comes again after a gap whose log2 averages {:.4f}, "
                      "where that is {:.4f} for fair ones",
                      sequence.noun, mean, fair)};
}

}  // namespace rngauge::entropy
