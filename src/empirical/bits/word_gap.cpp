// How long ago each 16-bit word last occurred. Catches lagged generators, small states and loops
// of any length up to the horizon of four times the number of words.
// Past that horizon from the start, each gap is exactly geometric. The gaps of one word add up to
// the length of the stream, so the multinomial law is slightly conservative. Gaps of different
// words depend on each other through the one word at each place, which matters below 4 bits.
// Source: PractRand's Gap16, which applies the gap test to all words at once.
#include <bit>
#include <cmath>

#include "empirical/common/histogram.hpp"
#include "empirical/test.hpp"
#include "stream/bit_view.hpp"

namespace rngauge {
namespace {

// A gap's cell is the exponent and five leading bits of it as a float: 32 cells to an octave.
constexpr int dropped_bits = 23 - 5;
constexpr u32 first_cell = std::bit_cast<u32>(1.0F) >> dropped_bits;

constexpr u32 cell_of(u32 gap) {
  return (std::bit_cast<u32>(static_cast<float>(static_cast<int>(gap))) >> dropped_bits) -
         first_cell;
}

u64 least_gap_in(size_t cell) {
  return std::lround(
      std::ceil(std::bit_cast<float>(static_cast<u32>(cell + first_cell) << dropped_bits)));
}

class WordGap final : public Test {
 public:
  explicit WordGap(BitView field) : view_(std::move(field)) {}

  void add(const Block& block) override {
    if (last_seen_.empty()) last_seen_.assign(pow2(view_.bits()), -horizon_);
    view_.read(block, [&](std::span<const u64> words) {
      std::array<u32, piece_size> gaps;
      u32* last_seen = last_seen_.data();
      auto now = static_cast<u32>(count_);

#pragma GCC unroll 8
      for (size_t i = 0; i < words.size(); ++i, ++now) {
        gaps[i] = now - std::exchange(last_seen[words[i]], now);
      }
      const size_t warm_up = count_ < horizon_ ? std::min<u64>(words.size(), horizon_ - count_) : 0;
      const u32 horizon = horizon_;
      for (size_t i = warm_up; i < words.size(); ++i) {
        gaps[i] = cell_of(std::min(gaps[i] - 1, horizon - 1) + 1);
      }
      u32* counters = histogram_.counters_for(words.size() - warm_up);

#pragma GCC unroll 8
      for (size_t i = warm_up; i < words.size(); ++i) ++counters[gaps[i]];
      count_ += words.size();
    });
  }

  RawResult result(bool /*is_last*/) override {
    const double needed = 2.0 * horizon_ + 1000;
    if (static_cast<double>(count_) < needed) return needs_values(view_.values_for(needed));
    const double log_miss = std::log1p(-std::ldexp(1, -view_.bits()));
    std::vector<double> chances(histogram_.size());
    for (size_t cell = 0; cell < chances.size(); ++cell) {
      const u64 least = least_gap_in(cell);
      const double within =
          -std::expm1(static_cast<double>(least_gap_in(cell + 1) - least) * log_miss);
      chances[cell] = std::exp(static_cast<double>(least - 1) * log_miss) *
                      (cell + 1 < chances.size() ? within : 1);
    }
    const std::optional<Fit> fit = fit_pooled(histogram_.counts(), chances);
    if (!fit) return needs_values(view_.values_for(2 * needed));
    return fit_result(
        *fit, "the gaps between repeats of " + view_.name(), [&](const Fit::Cell& cell) {
          return "a gap of " +
                 cell_span(least_gap_in(cell.first), least_gap_in(cell.last + 1) - 1, horizon_);
        });
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = horizon_ + 0x1p17, .nanoseconds_a_value = 1.2 / view_.values_for(1)};
  }

  void keep(Archive& archive) override { archive(view_, last_seen_, histogram_, count_); }

  void sum(Sums& sums) override { sums(histogram_, count_); }

 private:
  BitView view_;
  u32 horizon_ = u32{4} << view_.bits();
  AlignedVector<u32> last_seen_;
  Histogram histogram_{cell_of(horizon_) + size_t{1}};
  u64 count_ = 0;
};

TestPointer make_word_gap_test(Params& params, const Domain& domain) {
  BitView field(params, domain, 64, 20, 16);
  if (field.bits() < 4) return inapplicable("needs words of 4 bits or more");
  return std::make_unique<WordGap>(std::move(field));
}

}  // namespace

extern const TestKind word_gap_test{.name = "word-gap",
                                    .group = Group::bits,
                                    .summary = "the gaps between repeats of each 16-bit word",
                                    .endangers = "waiting times, caches and hash tables",
                                    .basis = cell_counts_basis,
                                    .catches = "lcg69069",
                                    .make = make_word_gap_test};

}  // namespace rngauge
