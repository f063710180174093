#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <optional>

#include "empirical/common/sample.hpp"
#include "empirical/test.hpp"
#include "stream/archive.hpp"
#include "stream/bit_view.hpp"

namespace rngauge {

/// The leading 32-bit fractions of a stream, for the searches that work modulo 1. They are the
/// uniforms, or with a `view` parameter the fields of that view.
class Fractions {
 public:
  Fractions(Params& params, const Domain& domain, size_t capacity)
      : domain_(domain),
        steps_(domain.is_rounded() ? std::ldexp(1, domain.digit_bits())
                                   : std::min(0x1p32, static_cast<double>(domain.size()))),
        is_binary_(domain.is_power_of_two() && !domain.is_rounded()),
        sample_(capacity) {
    if (!params.text("view")) return;
    view_.emplace(params, domain, 64);
    steps_ = std::ldexp(1, std::min(32, view_->bits()));
    is_binary_ = true;
  }

  void add(const Block& block) {
    if (!view_) {
      sample_.take(block.uniforms);
      return;
    }
    view_->read(block, [&, shift = 64 - view_->bits()](std::span<const u64> fields) {
      std::array<u32, piece_size> fractions;
      for (size_t i = 0; i < fields.size(); ++i) {
        fractions[i] = static_cast<u32>(fields[i] << shift >> 32);
      }
      sample_.take(std::span<const u32>(fractions.data(), fields.size()));
    });
  }

  [[nodiscard]] std::span<const u32> values() { return sample_.elements(); }
  [[nodiscard]] size_t capacity() const { return sample_.capacity(); }
  [[nodiscard]] bool is_full() const { return sample_.is_full(); }

  /// How many different fractions there are, and whether their bits are the stream's own.
  [[nodiscard]] double steps() const { return steps_; }
  [[nodiscard]] bool is_binary() const { return is_binary_; }

  /// Of the whole numbers that the fractions were made from.
  [[nodiscard]] Domain domain() const {
    return view_ ? Domain(Range{0, low_mask(view_->bits())}) : domain_;
  }

  [[nodiscard]] std::string name() const { return view_ ? view_->name() : "the values"; }
  [[nodiscard]] double values_for(double count) const {
    return view_ ? view_->values_for(count) : count;
  }

  /// The values from which the fractions came, from this one to the last so far.
  [[nodiscard]] Place place_from(size_t first) const {
    const auto values = [&](size_t count) {
      return static_cast<u64>(values_for(static_cast<double>(count)));
    };
    return {.first = values(first) + 1, .last = values(sample_.size())};
  }

  /// The most fractions, a power of two, that a look can have at this cost for each; 0 for none.
  [[nodiscard]] size_t affordable(const LookRoom& room, double nanoseconds_each) const {
    size_t count = std::bit_floor(capacity());
    while (count > 0 && (static_cast<double>(count) * nanoseconds_each > room.nanoseconds ||
                         values_with(count) > room.values)) {
      count /= 2;
    }
    return count;
  }

  /// Values that are nearly sure to make this many fractions.
  [[nodiscard]] u64 values_with(size_t count) const {
    const double values = values_for(static_cast<double>(count));
    return static_cast<u64>(
        std::ceil(values + (values > static_cast<double>(count) ? 6 * std::sqrt(values) + 64 : 0)));
  }

  void keep(Archive& archive) {
    if (view_) archive(*view_);
    archive(sample_);
  }

 private:
  Domain domain_;
  std::optional<BitView> view_;
  double steps_;
  bool is_binary_;
  Sample<u32> sample_;
};

}  // namespace rngauge
