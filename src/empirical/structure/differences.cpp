// Repeated differences of values that lie a power of two apart. Catches the leading bits of any map
// modulo 2^w in which no bit depends on a higher one, linear or not: in the state, the d-th
// difference at a stride of 2^k is a multiple of about 2^(dk), so the output's has only a carry in
// its low bits.
// The newest value of each difference is uniform, so the cosines of its low bits form a martingale,
// and Hoeffding's bound holds for each stride, order and number of bits.
// Source: Wikipedia, "T-function", for such maps, after Klimov and Shamir.
#include <bit>
#include <cmath>
#include <numbers>

#include "empirical/test.hpp"
#include "math/bounds.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr int window_bits = 10;
constexpr size_t window = pow2(window_bits);
constexpr size_t most_order = 7;
constexpr int most_bits = 16;

/// Only the leading bits of an angle are looked at, which keeps the cosines' mean at 0.
constexpr int angle_bits = 6;

class Differences final : public Test {
 public:
  Differences(Params& /*params*/, const Domain& domain) : domain_(domain) {
    for (size_t i = 0; i < cosines_.size(); ++i)
      cosines_[i] = std::cos(std::numbers::pi * std::ldexp(i, 1 - angle_bits));
  }

  void add(const Block& block) override {
    const u64 end = position_ + block.low_words.size();
    for (int shift = window_bits; pow2(shift) < 2 * std::max<u64>(end, window); ++shift) {
      if (strides_.size() <= static_cast<size_t>(shift - window_bits)) strides_.push_back({shift});
      take(strides_[shift - window_bits], block.low_words);
    }
    position_ = end;
  }

  RawResult result(bool /*is_last*/) override {
    if (trials_ == 0) return needs_values(domain_.values_for_words(2 * window));
    const double log_p = log_union(log_hoeffding(best_.sum / std::sqrt(window)), trials_);
    return {
        .statistic = best_.sum / window,
        .log_p = log_p,
        .log_bound = log_p,
        .flaw = {.kind = FlawKind::differences,
                 .observed = best_.sum / window,
                 .expected = 0,
                 .figures = {{"order", best_.order},
                             {"stride", pow2(best_.shift)},
                             {"modulus", pow2(best_.bits)},
                             {"only_first", position_ < past_seeding
                                                ? std::round(domain_.values_for_words(position_))
                                                : 0}}},
        .details = {{"stride", pow2(best_.shift)}, {"order", best_.order}, {"bits", best_.bits}}};
  }

  [[nodiscard]] Needs needs() const override { return {.bytes = 0x1p21, .nanoseconds_a_value = 0}; }

  void keep(Archive& archive) override { archive(best_, first_, strides_, position_, trials_); }

 private:
  /// The windows of words that start at multiples of 2^shift.
  struct Stride {
    int shift = 0;
    std::vector<u16> words{};
    std::vector<std::vector<u16>> diagonal{};  ///< the latest difference of each order, from 0

    void keep(Archive& archive) { archive(shift, words, diagonal); }
  };

  void take(Stride& stride, std::span<const u64> words) {
    if (stride.diagonal.empty() && stride.shift > window_bits) stride.diagonal.push_back(first_);
    while (stride.diagonal.size() <= most_order) {
      u64 wanted = (u64{stride.diagonal.size()} << stride.shift) + stride.words.size();
      for (; stride.words.size() < window && wanted < position_ + words.size(); ++wanted) {
        stride.words.push_back(static_cast<u16>(words[wanted - position_]));
      }
      if (stride.words.size() < window) return;
      if (first_.empty()) first_ = stride.words;
      std::vector<u16> latest = std::exchange(stride.words, {});
      for (std::vector<u16>& earlier : stride.diagonal) {
        for (size_t i = 0; i < window; ++i) latest[i] -= std::exchange(earlier[i], latest[i]);
      }
      if (!stride.diagonal.empty()) examine(latest, stride.shift, stride.diagonal.size());
      stride.diagonal.push_back(std::move(latest));
    }
  }

  void examine(const std::vector<u16>& differences, int shift, size_t order) {
    for (int bits = 1; bits <= most_bits; ++bits, ++trials_) {
      double sum = 0;
      for (const u32 difference : differences)
        sum += cosines_[difference << (32 - bits) >> (32 - angle_bits)];
      if (std::abs(sum) >= std::abs(best_.sum)) best_ = {sum, shift, order, bits};
    }
  }

  struct {
    double sum = 0;
    int shift = 0;
    size_t order = 0;
    int bits = 0;
  } best_;
  Domain domain_;
  std::array<double, pow2(angle_bits)> cosines_{};
  std::vector<u16> first_;
  std::vector<Stride> strides_;
  u64 position_ = 0;
  double trials_ = 0;
};

}  // namespace

extern const TestKind differences_test{
    .name = "differences",
    .group = Group::structure,
    .summary = "repeated differences of values a power of two apart",
    .endangers = "work that takes values at a fixed stride, such as sweeps over a grid",
    .basis = {BoundBasis::Kind::bounded,
              "Hoeffding's inequality, summed over the strides, orders and widths"},
    .catches = "lcg128",
    .make = make_test<Differences>};

}  // namespace rngauge
