#include "sources/domain.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "spec/number.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// The widest digit that wastes at most one value in 16; failing that, the most bits a value.
int choose_digit_bits(u64 size) {
  int best = 1;
  u128 best_yield = 0;
  for (int bits = std::bit_width(size) - 1; bits >= 1; --bits) {
    const u64 wasted = size & low_mask(bits);
    if (wasted <= size / 16) return bits;
    if (const u128 yield = u128{size - wasted} * bits; yield > best_yield) {
      best_yield = yield;
      best = bits;
    }
  }
  return best;
}

Scale unit_scale(const SourceInfo& info) {
  if (info.scale) return *info.scale;
  const auto zero = static_cast<long double>(info.range.min <= 1 ? 0 : info.range.min);
  return {zero, static_cast<long double>(info.range.max) - zero + 1};
}

}  // namespace

Domain::Domain(const SourceInfo& info)
    : scale_(unit_scale(info)),
      min_(info.range.min),
      last_(info.range.max - info.range.min),
      value_bits_(std::bit_width(last_)),
      digit_bits_(value_bits_),
      is_rounded_(info.exact_bits.value_or(64) < value_bits_) {
  if (info.range.max <= info.range.min) {
    refuse("the range {}..{} has fewer than two values, so there is nothing to test",
           info.range.min, info.range.max);
  }
  if (!is_power_of_two()) {
    digit_bits_ = choose_digit_bits(last_ + 1);
    reciprocal_ = static_cast<u64>((u128{1} << (value_bits_ > 32 ? 96 : 64)) / (last_ + 1));
  }
  digit_bits_ = std::clamp(info.exact_bits.value_or(64), 1, digit_bits_);
}

double Domain::values_for_words(double words) const {
  const long double kept = is_power_of_two() ? 1 : usable() / size();
  return static_cast<double>(words * digits_per_word() / kept);
}

long double Domain::chance_below(u64 limit) const {
  if (uniform(last_) < limit) return 1;
  u64 low = 0;  // ends as the first value that is not below
  for (u64 high = last_; low < high;) {
    const u64 middle = low + (high - low) / 2;
    if (uniform(middle) < limit) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low / size();
}

std::string range_text(const SourceInfo& info) {
  if (!info.distribution.empty()) return "against " + printable(info.distribution);
  if (info.scale && info.scale->denominator < 0x1p64L) {
    const std::string steps = number_text(static_cast<u64>(std::round(info.scale->denominator)));
    return fmt::format(steps.find('-') == std::string::npos
                           ? fmt::runtime("reals in steps of 1/{}")
                           : fmt::runtime("reals in steps of 1/({})"),
                       steps);
  }
  return fmt::format("range {}..{}", number_text(BigInt(info.range.min) + info.offset),
                     number_text(BigInt(info.range.max) + info.offset));
}

}  // namespace rngauge
