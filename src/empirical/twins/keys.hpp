// What twins agree in, which is the key, and where they are then compared, which is a target.
#pragma once

#include <compare>
#include <string>
#include <vector>

#include "empirical/twins/windows.hpp"

namespace rngauge::twins {

constexpr int target_bits = 16;

/// The low bits of some consecutive units, and of the place's position, which stands for any
/// counter in the generator's state.
struct KeyShape {
  int unit_bits = 32;  ///< 8, 16 or 32: a word may be several of the generator's own outputs
  int units = 1;
  int position_bits = 0;
  int extra_bits = 0;  ///< beyond the length that gives the most pairs for their cost

  auto operator<=>(const KeyShape&) const = default;
};

/// The shapes that a search starts with, in the order in which they are worth trying.
std::vector<KeyShape> first_shapes();

/// Those that differ from it a little in one respect.
std::vector<KeyShape> shapes_near(const KeyShape& shape);

/// How many shapes these two can ever give.
double shape_count();

/// `length` of the free bits, or all that the units have, taken from each unit in turn.
Window key_bits(const KeyShape& shape, const Window& free, int length);

/// Choices of up to target_bits among the free bits: parts of single words, and the same few bits
/// of several units. There are at most most_targets.
std::vector<Window> targets_for(const KeyShape& shape, const Window& free);
constexpr size_t most_targets = 96;

/// The bits of `target` that the ones of `pattern` stand for, the lowest of the first word first.
Window spread(u32 pattern, const Window& target);

/// "bits 0–3 of x[n] to x[n+2] and bit 0 of x[n+3]", with `shift` added to each bit's number.
std::string bits_text(const Window& bits, int shift);

}  // namespace rngauge::twins
