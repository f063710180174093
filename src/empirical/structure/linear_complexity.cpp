// Berlekamp-Massey on each of the low or high bits of the first `sample` values. Catches anything
// linear over GF(2) with a degree below half the sample, and the periodic low bits of LCGs.
// Of the 2^n sequences of n bits, (2·4^L + 1) / 3 have a complexity of at most L <= n/2, and
// (4^(n-L+1) - 1) / 3 have one of at least L > n/2. The bits are the values' own, so where the
// range makes one of them biased, each sequence is given the chance of the likeliest.
// Source: LfsrCount in Google's Paranoid library, for the counts.
#include <bit>
#include <cmath>
#include <numbers>

#include "empirical/test.hpp"
#include "kernels/bitwise.hpp"
#include "kernels/gf2.hpp"
#include "math/bounds.hpp"
#include "stream/windows.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr u64 least_bit_sample = 128;

class LinearComplexity final : public Test {
 public:
  LinearComplexity(Params& params, const Domain& domain)
      : domain_(domain.exact_values()),
        values_per_exact_(domain.is_rounded() ? domain.values_for_words(1) : 1) {
    const int width = std::bit_width(domain_.min() + domain_.last());
    const bool is_high = params.choice("view", {"low", "high"}) == 1;
    const int bits = std::min(params.small_integer("bits", 1, 1, 64), width);
    const int skip = std::min(params.small_integer("skip", 0, 0, 63), width - bits);
    first_bit_ = is_high ? width - bits - skip : skip;
    planes_.resize(bits);
    stride_ = params.integer("stride", 1, 1, 64);
    groups_ = Groups<u64>(64 * stride_);
    capacity_ = params.integer("sample", pow2(16), least_bit_sample, pow2(24)) / 64 * 64;
  }

  /// The same search on a sample of another size.
  LinearComplexity(const LinearComplexity& other, size_t capacity)
      : domain_(other.domain_),
        values_per_exact_(other.values_per_exact_),
        first_bit_(other.first_bit_),
        stride_(other.stride_),
        capacity_(capacity),
        groups_(64 * stride_),
        planes_(other.planes_.size()) {}

  void add(const Block& block) override {
    groups_.add(block.exact_values, [&](std::span<const u64> values) {
      std::vector<u64> integers(std::min(values.size() / stride_, capacity_ - length_));
      if (integers.empty()) return;
      for (size_t i = 0; i < integers.size(); ++i) {
        integers[i] = values[i * stride_] + domain_.min();
      }
      for (size_t i = 0; i < planes_.size(); ++i) {
        planes_[i].resize((length_ + integers.size()) / 64);
        kernels::bit_plane(integers, first_bit_ + static_cast<int>(i), &planes_[i][length_ / 64]);
      }
      length_ += integers.size();
    });
  }

  [[nodiscard]] bool is_full() const override { return length_ == capacity_; }

  RawResult result(bool /*is_last*/) override {
    if (length_ < least_bit_sample) return needs_values(values_for(least_bit_sample));
    Strongest strongest;
    for (size_t i = 0; i < planes_.size(); ++i) {
      strongest.add(examine(planes_[i], first_bit_ + static_cast<int>(i)));
    }
    return strongest.result();
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = (planes_.size() / 4.0 + 1) * capacity_ + 0x1p20,
            .nanoseconds_a_value = 0,
            .nanoseconds_once = 0.04 * std::pow(capacity_, 1.6) * planes_.size()};
  }

  /// A recurrence shows only where it holds for most of the sample, so the looks are of many sizes.
  [[nodiscard]] std::vector<Look> looks(const LookRoom& room) const override {
    std::vector<Look> looks;
    for (size_t length = 2 * least_bit_sample; length <= capacity_; length *= 2) {
      const auto n = static_cast<double>(length);
      const auto values = static_cast<u64>(values_for(length) * (values_per_exact_ > 1 ? 1.1 : 1));
      const double nanoseconds = (6e-4 * n + 11) * n * static_cast<double>(planes_.size());
      if (nanoseconds > room.nanoseconds || values > room.values) break;
      looks.insert(looks.begin(), {std::make_unique<LinearComplexity>(*this, length), values});
    }
    return looks;
  }

  void keep(Archive& archive) override { archive(length_, groups_, planes_); }

 private:
  [[nodiscard]] double values_for(size_t length) const {
    return static_cast<double>(length * stride_) * values_per_exact_;
  }

  [[nodiscard]] RawResult examine(std::span<const u64> plane, int bit) const {
    const size_t degree = linear_complexity(plane, length_, [this] { check_time(); });
    const auto n = static_cast<double>(length_);
    const bool is_low = 2 * degree <= length_;
    const double log2_share =
        is_low ? 2.0 * degree - n + std::log2((2 + std::exp2(-2.0 * degree)) / 3)
               : n - 2.0 * degree + std::log2((4 - std::exp2(2 * (degree - n))) / 3);
    const double log_p =
        log_union(log2_share * std::numbers::ln2 +
                      n * std::log(1 + std::abs(2 * domain_.chance_of_one(bit) - 1)),
                  2);
    RawResult raw{.statistic = static_cast<double>(degree),
                  .log_p = log_p,
                  .log_bound = log_p,
                  .values_used = std::llround(values_for(length_)),
                  .details = {{"bit", bit}}};
    const std::string name = fmt::format(
        "bit {}{}", bit, stride_ == 1 ? "" : fmt::format(" of one value in every {}", stride_));
    if (degree <= 1) {
      raw.flaw = {.kind = FlawKind::stuck_bit,
                  .subject = name,
                  .identity = {{"bit", bit}},
                  .observed = plane.back() & 1,
                  .expected = 0.5};
    } else {
      raw.flaw = {.kind = FlawKind::recurrence,
                  .subject = name,
                  .identity = {{"bit", bit}, {"degree", is_low ? degree : length_ + 1 - degree}}};
      if (!is_low) raw.flaw.figures = {{"is_left", 1}};
    }
    return raw;
  }

  Domain domain_;
  double values_per_exact_;
  int first_bit_ = 0;
  size_t stride_ = 1;
  size_t capacity_ = 0;
  size_t length_ = 0;
  Groups<u64> groups_{64};
  std::vector<std::vector<u64>> planes_;
};

}  // namespace

extern const TestKind linear_complexity_test{
    .name = "linear-complexity",
    .group = Group::structure,
    .summary = "Berlekamp–Massey on single bit positions",
    .endangers = "binary matrices, parities and coin flips taken from this bit",
    .basis = {BoundBasis::Kind::exact, "the number of sequences with each complexity"},
    .catches = "mt19937",
    .make = make_test<LinearComplexity>,
    .is_search = true};

}  // namespace rngauge
