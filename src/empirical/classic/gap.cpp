// The gaps between values that fall in [lo, hi). Catches hits that cluster or keep a rhythm, and
// an interval that is avoided for too long. Gaps are independent and geometric, so their counts
// are multinomial; the longest, finished or not, is bounded separately.
// Source: TestU01's user guide, sknuth_Gap, after Knuth.
#include <cmath>

#include "empirical/common/runs_common.hpp"
#include "empirical/test.hpp"
#include "math/bounds.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class Gap final : public Test {
 public:
  Gap(const Domain& domain, u64 first, u64 last)
      : first_(first),
        last_(last),
        reaches_top_(last == domain.last()),
        chance_(static_cast<double>((last - first + 1.0L) / domain.size())),
        interval_(domain.span_text(first, last)) {
    while (std::ldexp(cells * chance_, shift_) < 16) ++shift_;
  }

  void add(const Block& block) override {
    block.at_least_width(block.values, [&](auto values) { take(values); });
  }

  template <typename Word>
  void take(std::span<const Word> values) {
    for_each_piece(values, [&](std::span<const Word> piece) {
      PieceMarks hits;
      PieceMarks too_low{};
      hits.fill(~u64{0});
      if (!reaches_top_) kernels::mark_below(piece, static_cast<Word>(last_ + 1), hits.data());
      if (first_ > 0) kernels::mark_below(piece, static_cast<Word>(first_), too_low.data());
      for (size_t i = 0; i < hits.size(); ++i) hits[i] &= ~too_low[i];
      u64 position = position_;
      u64 start = gap_start_;
      u64 longest = longest_;
      for_each_word(hits, piece.size(), [&, shift = shift_](u64 word, int bits) {
        for (word &= low_mask(bits); word != 0; word &= word - 1) {
          const u64 hit = position + std::countr_zero(word);
          ++counts_[std::min<u64>((hit - start) >> shift, cells - 1)];
          longest = std::max(longest, hit - start);
          start = hit + 1;
        }
        position += bits;
      });
      position_ = position;
      gap_start_ = start;
      longest_ = longest;
    });
  }

  RawResult result(bool /*is_last*/) override {
    const double hits = static_cast<double>(position_) * chance_;
    const double least_hits = 100 * for_cut_ends(streams_);
    if (hits < least_hits) return needs_values(least_hits / chance_);
    const double log_miss = std::log1p(-chance_);
    const double cell_log_miss = std::ldexp(log_miss, shift_);
    std::vector<double> chances(cells);
    for (size_t i = 0; i < cells; ++i) {
      chances[i] = std::exp(i * cell_log_miss) * (i + 1 < cells ? -std::expm1(cell_log_miss) : 1);
    }
    Strongest strongest;
    const std::optional<Fit> fit = fit_pooled(counts_, chances);
    const u64 longest = std::max(longest_, position_ - gap_start_);
    const double log_longest = log_union(longest * log_miss, hits + 1);
    strongest.add(!fit ? RawResult{.statistic = static_cast<double>(longest), .log_p = log_longest}
                       : fit_result(*fit, "the waits for " + interval_, [&](const Fit::Cell& cell) {
                           return "a wait of " + cell_span(cell.first << shift_,
                                                           ((cell.last + 1) << shift_) - 1,
                                                           (cells - 1) << shift_);
                         }));
    strongest.add_evidence(log_longest, {.kind = FlawKind::gap,
                                         .subject = interval_,
                                         .observed = longest,
                                         .expected = 1 / chance_});
    return strongest.result();
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p17, .nanoseconds_a_value = 0.15 + chance_};
  }

  void keep(Archive& archive) override { archive(counts_, position_, gap_start_, longest_); }

  void sum(Sums& sums) override {
    sums(counts_, position_, streams_);
    gap_start_ = position_;
  }

 private:
  static constexpr u64 cells = 1024;

  u64 first_;
  u64 last_;
  bool reaches_top_;
  double chance_;
  std::string interval_;
  int shift_ = 0;
  std::vector<u64> counts_ = std::vector<u64>(cells);
  u64 position_ = 0;
  u64 gap_start_ = 0;
  u64 longest_ = 0;
  double streams_ = 1;
};

TestPointer make_gap_test(Params& params, const Domain& domain) {
  const double lo = params.real("lo", 0, 0, 1);
  const double hi = params.real("hi", 0.125, 0, 1);
  if (hi - lo < 0x1p-32 || hi - lo > 0.5) {
    refuse("gap: the interval from lo={} to hi={} must be from 2^-32 to 0.5 long", lo, hi);
  }
  const long double first = std::ceil(lo * domain.size());
  const long double end = std::ceil(hi * domain.size());
  if (end <= first) return inapplicable("no value of the range lies in the interval");
  return std::make_unique<Gap>(domain, static_cast<u64>(first), static_cast<u64>(end - 1));
}

}  // namespace

extern const TestKind gap_test{.name = "gap",
                               .group = Group::classic,
                               .summary = "the gaps between visits to an interval",
                               .endangers = "waiting times and rare events",
                               .basis = cell_counts_basis,
                               .catches = "additive",
                               .make = make_gap_test};

}  // namespace rngauge
