// What `drift` follows along a stream. A feature is a number for each value, independent from one
// value to the next, with a known mean and variance.
#pragma once

#include <string>
#include <vector>

#include "empirical/common/classes.hpp"
#include "kernels/cells.hpp"
#include "stream/archive.hpp"

namespace rngauge {

struct Feature {
  enum class Kind {
    mean,     ///< the value's share of the range
    spread,   ///< that share's distance from the middle
    repeat,   ///< whether it equals one of a few recent values
    bit,      ///< one of its bits
    in_class  ///< whether it is in one class
  };

  Kind kind = Kind::mean;
  size_t index = 0;  ///< of the bit or the class
  double mean = 0;
  double variance = 0;
  double weight = 0;  ///< of the test's p-value; 0 for a column that only pads a row

  [[nodiscard]] bool is_count() const { return kind >= Kind::repeat; }

  /// Chernoff's exponent for a sum over `count` values that is `deviation` from its mean.
  [[nodiscard]] double divergence(double deviation, double count) const;

  /// ln of a two-sided p-value for that, which is exact for a count.
  [[nodiscard]] double log_p(double deviation, double count) const;

  /// The same for a sum with weights of at most `largest`, whose squares add up to `squares`.
  [[nodiscard]] double log_p_weighted(double deviation, double squares, double largest) const;
};

class Features {
 public:
  explicit Features(const Domain& domain);

  /// One for each column of a row.
  [[nodiscard]] const std::vector<Feature>& columns() const { return columns_; }
  [[nodiscard]] const Classes& classes() const { return classes_; }

  /// Writes a row for each `cell` values: each feature's sum over them, less its mean.
  void sum_up(const u64* values, const u32* uniforms, size_t cell, const kernels::Rows& rows);

  /// "the share of 6", "the mean".
  [[nodiscard]] std::string name(const Feature& feature) const;

  /// Whether its levels are shown as shares, and not in the user's units.
  [[nodiscard]] bool is_share(const Feature& feature) const {
    return feature.is_count() || domain_.law() != nullptr;
  }
  [[nodiscard]] double shown(const Feature& feature, double level) const;

  void keep(Archive& archive) { archive(recent_); }

 private:
  void add_bits();
  void add_repeats();
  void count_classes(const u64* values, const u32* uniforms, size_t cell, float* columns,
                     const kernels::Rows& rows) const;
  void count_repeats(const u64* values, const u32* uniforms, size_t cell, float* column,
                     const kernels::Rows& rows);

  Domain domain_;
  Classes classes_;
  std::vector<Feature> columns_;
  size_t bit_columns_ = 0;       // these come first, and then the mean, the spread and the repeats
  size_t class_columns_ = 0;     // these come last
  std::vector<u32> recent_;      // the last symbol with each pattern of low bits
  int symbol_bits_ = 0;          // the leading bits that stand for a rounded value
  std::vector<float> expected_;  // each column's sum over a cell of the latest size
  size_t expected_cell_ = 0;
};

}  // namespace rngauge
