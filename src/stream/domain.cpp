#include "stream/domain.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "input/stored_law.hpp"
#include "spec/number.hpp"
#include "text/refusal.hpp"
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

Domain::Domain(const SourceInfo& info, GivenKind given)
    : scale_(unit_scale(info)),
      min_(info.range.min),
      last_(info.range.max - info.range.min),
      value_bits_(std::bit_width(last_)),
      digit_bits_(value_bits_),
      is_rounded_(info.exact_bits.value_or(64) < value_bits_),
      given_(std::move(given)),
      shape_(info.shape),
      offset_(info.offset),
      has_integers_(!info.scale) {
  if (info.range.max <= info.range.min) {
    refuse("the range {}..{} has fewer than two values, so there is nothing to test",
           info.range.min, info.range.max);
  }
  if (!is_power_of_two()) {
    digit_bits_ = choose_digit_bits(last_ + 1);
    reciprocal_ = static_cast<u64>((u128{1} << (value_bits_ > 32 ? 96 : 64)) / (last_ + 1));
  }
  digit_bits_ = std::clamp(info.exact_bits.value_or(64), 1, digit_bits_);
  match_chance_ = is_rounded_ ? std::ldexp(1, -digit_bits_) : static_cast<double>(1 / size());
  leans_on_auxiliary_ = is_rounded_ && digit_bits_ < 20;
  if (law() == nullptr) return;
  const std::vector<double> chances = law()->largest_chances();
  match_chance_ = std::max(chances.front(), match_chance_);
  leans_on_auxiliary_ = chances.front() > 0x1p-20;
  // The ranks within a number's own interval have the rest of the variance.
  for (const double chance : chances) {
    middle_variance_ -= std::pow(std::max(0.0, chance - 2 * StoredLaw::granted_chance), 3) / 12;
  }
}

long double Domain::number(u64 value) const {
  if (law() != nullptr) return law()->number_at((static_cast<double>(value) + 0.5) * 0x1p-32);
  if (has_integers_) return static_cast<long double>(integer(value));
  return (static_cast<long double>(min_) + value - scale_.zero) / scale_.denominator;
}

std::string Domain::value_text(u64 value) const {
  if (has_symbols()) return shape_->name_of(static_cast<size_t>(number(value)));
  if (has_integers_) return fmt::format("{}", integer(value));
  if (law() == nullptr) return fmt::format("{:.15g}", static_cast<double>(number(value)));
  // A rank beside that of 0, such as the median's, stands for 0.
  const bool is_zero =
      number(value - std::min<u64>(value, 8)) < 0 && number(std::min(value + 8, last_)) > 0;
  return fmt::format("{:.6g}", is_zero ? 0 : static_cast<double>(number(value)));
}

std::string Domain::span_text(u64 first, u64 last) const {
  const bool has_law = law() != nullptr;
  // The ranks at the very edge of a number's interval may round to its neighbour.
  const u64 inset = has_law ? std::min<u64>(4, (last - first) / 2) : 0;
  std::string low = value_text(first + inset);
  const std::string high = value_text(last - inset);
  if (low == high) return low;
  if (has_symbols()) return fmt::format("a symbol from {} to {}", low, high);
  if (has_law && first == 0) return fmt::format("a value of {} or less", high);
  if (has_law && last == last_) return fmt::format("a value of {} or more", low);
  if (has_integers_) return fmt::format("a value from {} to {}", low, high);
  const auto from = static_cast<double>(number(first + inset));
  const auto to = static_cast<double>(number(last - inset));
  return fmt::format("a value from {} to {}", distinct_text(from, to), distinct_text(to, from));
}

std::string Domain::uniforms_text(u64 from, u64 end) const {
  const auto values_below = [&](u64 limit) { return std::round(chance_below(limit) * size()); };
  const long double first = std::min<long double>(values_below(from), last_);
  return span_text(static_cast<u64>(first),
                   static_cast<u64>(std::max(first, values_below(end) - 1)));
}

std::string Domain::key_text(u64 key) const {
  if (has_symbols()) return shape_->name_of(static_cast<size_t>(key_number(key)));
  return given_.is_present && is_rounded_ ? fmt::format("{}", std::bit_cast<double>(key))
                                          : value_text(key);
}

double Domain::key_number(u64 key) const {
  return given_.is_present && is_rounded_ ? std::bit_cast<double>(key)
                                          : static_cast<double>(number(key));
}

double Domain::values_for_words(double words) const {
  const long double kept = is_power_of_two() ? 1 : usable() / size();
  return static_cast<double>(words * digits_per_word() / kept);
}

double Domain::chance_of_one(int bit) const {
  const auto ones_below = [bit](u128 end) {
    const u128 half = u128{1} << bit;
    return end / (2 * half) * half + std::max(end % (2 * half), half) - half;
  };
  const u128 ones = ones_below(u128{min_} + last_ + 1) - ones_below(min_);
  return static_cast<double>(static_cast<long double>(ones) / size());
}

long double Domain::chance_below(u64 limit) const {
  if (uniform(last_) < limit) return 1;
  if (is_power_of_two() && value_bits_ >= 32) return limit * 0x1p-32L;
  if (is_power_of_two()) return divide_up(limit, pow2(32 - value_bits_)) / size();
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
  if (!info.distribution.empty())
    return (info.records.empty() ? "" : printable(info.records) + ", ") + "against " +
           printable(info.distribution);
  if (!info.records.empty()) return printable(info.records);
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
