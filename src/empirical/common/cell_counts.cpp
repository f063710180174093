#include "empirical/common/cell_counts.hpp"

#include <array>
#include <bit>
#include <cmath>

#include "empirical/common/count_result.hpp"
#include "empirical/common/histogram.hpp"
#include "kernels/arithmetic.hpp"
#include "stream/windows.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class CellCounts final : public Test {
 public:
  CellCounts(const Domain& domain, size_t dimensions, u32 bins)
      : domain_(domain),
        dimensions_(dimensions),
        bins_(bins),
        groups_(dimensions),
        histogram_(static_cast<size_t>(std::llround(std::pow(bins, dimensions)))) {
    long double below = 0;
    for (u64 bin = 1; bin <= bins; ++bin) {
      const long double next = domain.chance_below(divide_up(bin << 32, bins));
      bin_chances_.push_back(static_cast<double>(next - below));
      if (next > below) least_chance_ = std::min(least_chance_, bin_chances_.back());
      below = next;
    }
  }

  void add(const Block& block) override {
    if (dimensions_ == 1 && bins_ > 1 && std::has_single_bit(bins_))
      return count_top_bits(block.uniforms);
    for_each_piece(block.uniforms, [&](std::span<const u32> piece) {
      std::array<u32, piece_size> bins;
      kernels::scale_to_bins(piece, bins_, bins.data());
      groups_.add({bins.data(), piece.size()}, [&](std::span<const u32> tuples) { count(tuples); });
    });
  }

  RawResult result(bool /*is_last*/) override {
    const double needed =
        std::ceil(least_expected_count / std::pow(least_chance_, dimensions_) - 1e-6);
    if (static_cast<double>(histogram_.total()) < needed) return needs_values(needed * dimensions_);

    std::vector<double> chances{1};
    for (size_t dimension = 0; dimension < dimensions_; ++dimension) {
      std::vector<double> finer;
      for (const double outer : chances) {
        for (const double inner : bin_chances_) finer.push_back(outer * inner);
      }
      chances = std::move(finer);
    }
    // With about as many bins as values, rounding can leave a bin that no value falls in.
    std::vector<u64> counts = histogram_.counts();
    std::vector<size_t> cells;
    for (size_t cell = 0; cell < chances.size(); ++cell) {
      if (chances[cell] == 0) continue;
      chances[cells.size()] = chances[cell];
      counts[cells.size()] = counts[cell];
      cells.push_back(cell);
    }
    const Fit fit = fit_cells({counts.data(), cells.size()}, {chances.data(), cells.size()});
    const auto name = [&](const Fit::Cell& cell) { return name_cell(cells[cell.first]); };
    RawResult raw = dimensions_ == 1
                        ? values_fit_result(fit, histogram_.total(), name)
                        : fit_result(fit, fmt::format("{}-tuples of values", dimensions_), name);
    raw.values_used = histogram_.total() * dimensions_;
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 48.0 * histogram_.size() + 0x1p16, .nanoseconds_a_value = 0.4};
  }

  void keep(Archive& archive) override { archive(groups_, histogram_); }

  void sum(Sums& sums) override { sums(histogram_); }

 private:
  /// The commonest case, which sees every value of a long run, needs no list of bins.
  void count_top_bits(std::span<const u32> uniforms) {
    const int shift = 32 - std::countr_zero(bins_);
    u32* counters = histogram_.counters_for(uniforms.size());
#pragma GCC unroll 8
    for (const u32 uniform : uniforms) ++counters[uniform >> shift];
  }

  void count(std::span<const u32> tuples) {
    const size_t dimensions = dimensions_;
    const u32 bins = bins_;
    u32* counters = histogram_.counters_for(tuples.size() / dimensions);
    if (dimensions == 1) {
#pragma GCC unroll 8
      for (const u32 bin : tuples) ++counters[bin];
      return;
    }
    for (size_t at = 0; at < tuples.size(); at += dimensions) {
      u32 cell = tuples[at] * bins + tuples[at + 1];
      for (size_t i = 2; i < dimensions; ++i) cell = cell * bins + tuples[at + i];
      ++counters[cell];
    }
  }

  [[nodiscard]] std::string name_cell(size_t cell) const {
    std::vector<std::string> bins(dimensions_);
    for (size_t i = dimensions_; i-- > 0; cell /= bins_) {
      const u64 bin = cell % bins_;
      bins[i] =
          domain_.uniforms_text(divide_up(bin << 32, bins_), divide_up((bin + 1) << 32, bins_));
    }
    return join(bins, " followed by ");
  }

  Domain domain_;
  size_t dimensions_;
  u32 bins_;
  Groups<u32> groups_;
  Histogram histogram_;
  std::vector<double> bin_chances_;
  double least_chance_ = 1;
};

}  // namespace

TestPointer make_cell_counts(const Domain& domain, int dimensions, u64 bins) {
  if (std::pow(bins, dimensions) > most_cells) {
    refuse(
        "uniformity: {} bins in {} dimensions are past the limit of {} cells; lower bins or "
        "dimensions",
        bins, dimensions, with_commas(most_cells));
  }
  return std::make_unique<CellCounts>(domain, dimensions, std::min(bins - 1, domain.last()) + 1);
}

}  // namespace rngauge
