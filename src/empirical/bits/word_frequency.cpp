// The frequency of each pattern of `width` bits, at each position in the word separately. Catches
// uneven bytes and 16-bit words, modulo bias, and patterns that come too evenly.
// Multinomial, with at least five expected of each pattern.
// Source: Rossetti, Simulation Modeling using the Kotlin Simulation Library, B.6.1.
#include "empirical/common/histogram.hpp"
#include "empirical/test.hpp"
#include "stream/bit_view.hpp"

namespace rngauge {
namespace {

class WordFrequency final : public Test {
 public:
  WordFrequency(Params& params, const Domain& domain)
      : view_(params, domain, 64),
        width_(std::min(params.small_integer("width", 8, 1, 20), view_.bits())) {
    // The last position overlaps the one before where the width does not divide the word.
    for (int shift = 0; shift < view_.bits(); shift += width_) {
      positions_.push_back({std::min(shift, view_.bits() - width_), Histogram(pow2(width_))});
    }
  }

  void add(const Block& block) override {
    view_.read(block, [&](std::span<const u64> fields) {
      const u64 mask = low_mask(width_);
      for (Position& position : positions_) {
        u32* counters = position.histogram.counters_for(fields.size());
        const int shift = position.shift;

#pragma GCC unroll 8
        for (const u64 field : fields) ++counters[field >> shift & mask];
      }
    });
  }

  RawResult result(bool /*is_last*/) override {
    const double needed = least_expected_count * pow2(width_);
    if (positions_[0].histogram.total() < needed) return needs_values(view_.values_for(needed));
    Strongest strongest;
    for (const Position& position : positions_) {
      strongest.add(
          fit_result(fit_cells(position.histogram.counts()),
                     "the patterns of " + view_.name(position.shift, width_),
                     [](const Fit::Cell& cell) { return fmt::format("{:#x}", cell.first); }));
    }
    return strongest.result();
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = (12.0 * positions_.size() + 8) * pow2(width_) + 0x1p16,
            .nanoseconds_a_value = (width_ > 12 ? 0.7 : 0.4) * positions_.size()};
  }

  void keep(Archive& archive) override {
    archive(view_);
    for (Position& position : positions_) archive(position.histogram);
  }

  void sum(Sums& sums) override {
    for (Position& position : positions_) sums(position.histogram);
  }

 private:
  struct Position {
    int shift;
    Histogram histogram;
  };

  BitView view_;
  int width_;
  std::vector<Position> positions_;
};

}  // namespace

extern const TestKind word_frequency_test{
    .name = "word-frequency",
    .group = Group::bits,
    .summary = "the frequency of each byte or 16-bit word, by position",
    .endangers = "table look-ups and small integers cut from these bits",
    .basis = cell_counts_basis,
    .catches = "lcg69069",
    .make = make_test<WordFrequency>};

}  // namespace rngauge
