#include "empirical/twins/keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "text/words.hpp"

namespace rngauge::twins {
namespace {

constexpr std::array position_lengths{0, 4, 8, 12, 16};
constexpr std::array extra_lengths{-2, 0, 2, 5};

struct UnitCounts {
  int unit_bits;
  std::vector<int> counts;
};

const std::array<UnitCounts, 3>& unit_counts() {
  static const std::array<UnitCounts, 3> all{{{32, {1, 2, 3, 4, 5, 6, 7}},
                                              {16, {2, 3, 4, 5, 6, 8, 10, 14}},
                                              {8, {4, 5, 6, 8, 10, 12, 16, 24}}}};
  return all;
}

/// The elements on either side of `value`.
std::vector<int> beside(std::span<const int> values, int value) {
  const size_t at = std::find(values.begin(), values.end(), value) - values.begin();
  std::vector<int> near;
  if (at > 0) near.push_back(values[at - 1]);
  if (at + 1 < values.size()) near.push_back(values[at + 1]);
  return near;
}

/// The window as a row of units, numbered from the place on. The word before it has those below 0.
class Units {
 public:
  explicit Units(int bits) : bits_(bits), per_word_(32 / bits) {}

  [[nodiscard]] int first() const { return -per_word_; }
  [[nodiscard]] int end() const { return (window_words - 1) * per_word_; }
  [[nodiscard]] size_t word(int unit) const { return (unit + per_word_) / per_word_; }
  [[nodiscard]] u32 bit(int unit, int bit) const {
    return u32{1} << ((unit + per_word_) % per_word_ * bits_ + bit);
  }

  /// The lowest `depth` free bits from bit `from` up, in each of `count` units.
  [[nodiscard]] Window column(const Window& free, int start, int count, int depth, int from) const {
    Window column{};
    for (int unit = start; unit < std::min(start + count, end()); ++unit) {
      for (int place = from, left = depth; place < bits_ && left > 0; ++place) {
        const u32 one = free[word(unit)] & bit(unit, place);
        column[word(unit)] |= one;
        left -= one != 0 ? 1 : 0;
      }
    }
    return column;
  }

 private:
  int bits_;
  int per_word_;
};

std::string word_name(int word) {
  return word == 0 ? "x[n−1]" : word == 1 ? "x[n]" : fmt::format("x[n+{}]", word - 1);
}

std::string mask_text(u32 mask, int shift) {
  std::vector<std::string> runs;
  for (u64 rest = mask; rest != 0;) {
    const int low = std::countr_zero(rest);
    const int length = std::countr_one(rest >> low);
    runs.push_back(length == 1 ? std::to_string(low + shift)
                               : fmt::format("{}–{}", low + shift, low + shift + length - 1));
    rest &= ~low_mask(low + length);
  }
  return (std::has_single_bit(mask) ? "bit " : "bits ") + list_text(runs, 16);
}

}  // namespace

std::vector<KeyShape> first_shapes() {
  // Each kind of key comes once before any comes again in other lengths.
  std::vector<KeyShape> shapes{{32, 6, 0}, {16, 6, 4}, {8, 16, 0},  {32, 3, 0}, {16, 4, 16},
                               {16, 2, 8}, {16, 4, 0}, {32, 4, 0},  {16, 2, 0}, {32, 2, 0},
                               {8, 12, 4}, {32, 7, 0}, {32, 3, 16}, {32, 1, 4}, {16, 3, 4},
                               {8, 6, 4},  {16, 8, 0}, {32, 4, 4}};
  // A key of one or two words gains much from every further bit.
  shapes.insert(shapes.end(),
                {{16, 2, 0, 2}, {16, 3, 0, 2}, {8, 5, 0, 2}, {32, 2, 8, -2}, {16, 2, 8, 2}});
  for (const int position_bits : {0, 4, 8, 16}) {
    for (const auto& [unit_bits, counts] : unit_counts()) {
      for (const int units : counts) {
        const KeyShape shape{unit_bits, units, position_bits};
        if (std::find(shapes.begin(), shapes.end(), shape) == shapes.end()) shapes.push_back(shape);
      }
    }
  }
  return shapes;
}

std::vector<KeyShape> shapes_near(const KeyShape& shape) {
  std::vector<KeyShape> near;
  for (const int bits : beside(extra_lengths, shape.extra_bits))
    near.emplace_back(shape).extra_bits = bits;
  for (const int bits : beside(position_lengths, shape.position_bits))
    near.emplace_back(shape).position_bits = bits;
  for (const auto& [unit_bits, counts] : unit_counts()) {
    if (unit_bits != shape.unit_bits) continue;
    for (const int units : beside(counts, shape.units)) near.emplace_back(shape).units = units;
  }
  return near;
}

double shape_count() {
  size_t count = 0;
  for (const UnitCounts& each : unit_counts()) count += each.counts.size();
  return static_cast<double>(count * position_lengths.size() * extra_lengths.size());
}

Window key_bits(const KeyShape& shape, const Window& free, int length) {
  const Units units(shape.unit_bits);
  Window key{};
  for (int place = 0; place < shape.unit_bits; ++place) {
    for (int unit = 0; unit < shape.units && length > 0; ++unit) {
      const u32 one = free[units.word(unit)] & units.bit(unit, place);
      key[units.word(unit)] |= one;
      length -= one != 0 ? 1 : 0;
    }
  }
  return key;
}

std::vector<Window> targets_for(const KeyShape& shape, const Window& free) {
  const Units units(shape.unit_bits);
  std::vector<Window> targets;
  const auto add = [&](const Window& target) {
    if (target != Window{} && targets.size() < most_targets &&
        std::find(targets.begin(), targets.end(), target) == targets.end())
      targets.push_back(target);
  };
  // Carries move upwards, so the bits next above the key's and the low ones beside it come first.
  for (int depth = 1; depth <= std::min(8, shape.unit_bits); depth *= 2) {
    const int count = target_bits / depth;
    if (count > units.end() - units.first()) continue;
    const int step = std::max(count / 2, shape.units / 4);
    for (int start = -1; start <= shape.units; start += step)
      add(units.column(free, std::min(start, units.end() - count), count, depth, 0));
  }
  // A rotation can take the likeness anywhere in a word.
  const size_t last = std::min<size_t>(units.word(shape.units - 1) + 1, window_words - 1);
  for (size_t word = 0; word <= last; ++word) {
    if (word > 1 && word + 2 < last) continue;
    for (const u32 half : {0xffffU, 0xffff0000U}) {
      Window target{};
      target[word] = free[word] & half;
      add(target);
    }
  }
  const int count = std::clamp<int>(std::bit_ceil<unsigned>(shape.units + 1), 4, target_bits);
  const int depth = target_bits / count;
  for (int from = depth; from < shape.unit_bits; from += depth)
    add(units.column(free, -1, count, depth, from));
  return targets;
}

Window spread(u32 pattern, const Window& target) {
  Window bits{};
  for (size_t word = 0; word < window_words; ++word) {
    for (u32 rest = target[word]; rest != 0; rest &= rest - 1, pattern >>= 1)
      bits[word] |= (pattern & 1) << std::countr_zero(rest);
  }
  return bits;
}

std::string bits_text(const Window& bits, int shift) {
  std::vector<std::string> parts;
  for (int first = 0, last = 0; first < window_words; first = ++last) {
    while (last + 1 < window_words && bits[last + 1] == bits[first]) ++last;
    if (bits[first] == 0) continue;
    parts.push_back(mask_text(bits[first], shift) + " of " + word_name(first) +
                    (last == first ? "" : " to " + word_name(last)));
  }
  return list_text(parts);
}

}  // namespace rngauge::twins
