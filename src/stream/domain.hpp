#pragma once

#include <string>

#include "input/given.hpp"
#include "input/kinds/shape.hpp"
#include "math/integers.hpp"
#include "rngauge/source.hpp"

namespace rngauge {

/// A declared range as the tests see it: values 0..last(), and the widths of the views of them.
class Domain {
 public:
  /// Throws Error for a range of fewer than two values.
  explicit Domain(const SourceInfo& info, GivenKind given = {});
  explicit Domain(Range range) : Domain(SourceInfo{.range = range}) {}

  /// How the source's integers map into [0, 1): its own scale, or else x / (max + 1) for a range
  /// that starts at 0 or 1, and (x - min) / size for any other.
  [[nodiscard]] const Scale& scale() const { return scale_; }

  [[nodiscard]] u64 min() const { return min_; }
  [[nodiscard]] u64 last() const { return last_; }
  [[nodiscard]] long double size() const { return static_cast<long double>(last_) + 1; }
  [[nodiscard]] bool is_power_of_two() const { return (last_ & (last_ + 1)) == 0; }

  /// Whether only the leading digit_bits() of a value can be trusted to be exactly uniform.
  [[nodiscard]] bool is_rounded() const { return is_rounded_; }

  /// Whether Block::given is filled, and the law of those numbers under a distribution.
  [[nodiscard]] const GivenKind& given() const { return given_; }
  [[nodiscard]] const StoredLaw* law() const { return given_.law.get(); }

  /// Null unless the source has symbols or records.
  [[nodiscard]] const RecordShape* shape() const { return shape_.get(); }
  [[nodiscard]] bool has_symbols() const { return shape_ && shape_->kind == RecordKind::symbols; }

  /// Whether the chance of each key is 1 / size(). Otherwise it is at most match_chance(), and
  /// under a distribution at most its own Given::chance.
  [[nodiscard]] bool has_even_keys() const { return !is_rounded_; }
  [[nodiscard]] double match_chance() const { return match_chance_; }

  /// Whether the auxiliary stream decides enough of each rank to blur what the numbers show.
  [[nodiscard]] bool is_blurred() const { return law() != nullptr && match_chance_ > 1.0 / 64; }

  /// Whether the auxiliary stream decides bits that the tests look at. Every source draws the same
  /// one, so the values of two such sources are not independent.
  [[nodiscard]] bool leans_on_auxiliary() const { return leans_on_auxiliary_; }

  /// At least the variance of Given::middle, on a scale of 0 to 1.
  [[nodiscard]] double middle_variance() const { return middle_variance_; }

  /// The user's number for a value, and the user's words for that and for a key.
  [[nodiscard]] long double number(u64 value) const;
  [[nodiscard]] std::string value_text(u64 value) const;

  /// "6", "a value from 40 to 59", "a value of 1.53 or more".
  [[nodiscard]] std::string span_text(u64 first, u64 last) const;

  /// Likewise for the values whose uniforms lie from `from` up to, but not at, `end`.
  [[nodiscard]] std::string uniforms_text(u64 from, u64 end) const;

  /// What the whole range spans in the user's units, with one step for its last value.
  [[nodiscard]] long double width() const { return (number(last_) - number(0)) / last_ * size(); }

  [[nodiscard]] std::string key_text(u64 key) const;
  [[nodiscard]] double key_number(u64 key) const;

  /// Whether the user's numbers are the integers of the range.
  [[nodiscard]] bool has_integers() const { return has_integers_; }
  [[nodiscard]] i128 integer(u64 value) const { return i128{min_} + value + offset_; }

  /// The range of Block::exact_values.
  [[nodiscard]] Domain exact_values() const {
    return is_rounded_ ? Domain(Range{0, low_mask(word_bits())}) : *this;
  }

  /// What a finding calls those.
  [[nodiscard]] std::string exact_values_name() const {
    return is_rounded_ && digits_per_word() > 1
               ? "words packed from " + std::to_string(digits_per_word()) + " values"
               : "values";
  }

  /// The bits needed to write last().
  [[nodiscard]] int value_bits() const { return value_bits_; }

  /// The exactly unbiased bits taken from a value. Where the size is no power of two, values from
  /// usable() up give none, and this is chosen so that they are few.
  [[nodiscard]] int digit_bits() const { return digit_bits_; }
  [[nodiscard]] u64 usable() const { return last_ + 1 - ((last_ + 1) & low_mask(digit_bits_)); }

  /// Narrow digits are packed into words of 17 to 32 bits. The first digit is the lowest, as
  /// in a little-endian file, but the first of single bits is the highest, as they are written.
  [[nodiscard]] int digits_per_word() const { return digit_bits_ > 16 ? 1 : 32 / digit_bits_; }
  [[nodiscard]] int word_bits() const { return digit_bits_ * digits_per_word(); }

  /// Whether each value is a word as it stands, so that a block needs no words of its own.
  [[nodiscard]] bool values_are_words() const {
    return is_power_of_two() && !is_rounded_ && digits_per_word() == 1;
  }

  /// About how many values it takes to make this many words.
  [[nodiscard]] double values_for_words(double words) const;

  /// value / size as a 32-bit fraction. It never decreases, and is off by less than 2^-31.
  [[nodiscard]] u32 uniform(u64 value) const {
    if (value_bits_ > 32 || is_power_of_two()) {
      return static_cast<u32>(is_power_of_two() ? value << (64 - value_bits_) >> 32
                                                : multiply_high(value, reciprocal_));
    }
    // Rounded up, so that a value on the edge of a bin falls in the upper one.
    return static_cast<u32>((value * reciprocal_ + low_mask(32)) >> 32);
  }

  /// The chance that a bit of the source's integers is 1.
  [[nodiscard]] double chance_of_one(int bit) const;

  /// The chance that uniform(value) < limit, exactly, for limits up to 2^32.
  [[nodiscard]] long double chance_below(u64 limit) const;

 private:
  Scale scale_;
  u64 min_;
  u64 last_;
  int value_bits_;
  int digit_bits_;
  bool is_rounded_;
  u64 reciprocal_ = 0;
  GivenKind given_;
  std::shared_ptr<const RecordShape> shape_;
  i64 offset_;
  bool has_integers_;
  double match_chance_;
  double middle_variance_ = 1.0 / 12;
  bool leans_on_auxiliary_ = false;
};

/// "range 1..2^31-2", "reals in steps of 1/2^53", "against normal(mean=0,sd=1)", "deals of 52
/// cards".
std::string range_text(const SourceInfo& info);

}  // namespace rngauge
