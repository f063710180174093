// The rank over GF(2) of square matrices filled with the bits. Catches linear dependence among
// bits that lie within a row of each other, even where no single bit position is linear.
// The ranks are multinomial with exact chances; the lowest rank is bounded separately.
// Source: TestU01's user guide, smarsa_MatrixRank.
#include <cmath>

#include "empirical/test.hpp"
#include "kernels/gf2.hpp"
#include "math/bounds.hpp"
#include "stream/bit_view.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class MatrixRank final : public Test {
 public:
  MatrixRank(Params& params, const Domain& domain)
      : view_(params, domain, 64),
        size_(params.integer("size", 256, 32, 16384)),
        matrices_(size_ * size_ / 64) {
    if (size_ != 32 && size_ % 64 != 0) {
      refuse("matrix-rank: size must be 32 or a multiple of 64, not {}", size_);
    }
  }

  void add(const Block& block) override {
    matrices_.add(view_.read_packed(block), [&](std::span<const u64> words) {
      for_each_piece(
          words, [&](std::span<const u64> matrix) { count(matrix); }, size_ * size_ / 64);
    });
  }

  RawResult result(bool /*is_last*/) override {
    if (count_ == 0) return needs_values(view_.values_for(1.0 * size_ * size_ / view_.bits()));
    std::array<double, cells> chances{};
    for (size_t i = 0; i < cells; ++i) chances[i] = std::exp(log_rank_deficiency_chance(size_, i));
    // Each further step down is at most half as likely, so the tail is at most twice its first
    // term.
    const double log_lowest =
        worst_ == 0 ? 0 : log_union(log_rank_deficiency_chance(size_, worst_), 2.0 * count_);
    const std::string subject =
        fmt::format("{0}×{0} matrices filled with {1}", size_, view_.name());
    const std::optional<Fit> fit = fit_pooled(counts_, chances);
    Strongest strongest;
    strongest.add(
        !fit ? RawResult{.statistic = static_cast<double>(size_ - worst_), .log_p = log_lowest}
             : fit_result(*fit, "the ranks of " + subject, [](const Fit::Cell& cell) {
                 return "a shortfall of " + cell_span(cell.first, cell.last, cells - 1);
               }));
    strongest.add_evidence(log_lowest, {.kind = FlawKind::rank,
                                        .subject = subject,
                                        .observed = size_ - worst_,
                                        .expected = size_});
    return strongest.result();
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = size_ * size_ / 2.0 + 0x1p21,
            .nanoseconds_a_value =
                (20 + std::min(size_ / 4.0, 100 + size_ / 25.0)) * view_.bits() / 64};
  }

  void keep(Archive& archive) override { archive(view_, matrices_, counts_, worst_, count_); }

  void sum(Sums& sums) override { sums(counts_, count_); }

 private:
  static constexpr size_t cells = 8;

  void count(std::span<const u64> words) {
    matrix_.assign(words.begin(), words.end());
    if (size_ == 32) {
      for (size_t i = 0; i < words.size(); ++i) {
        matrix_[i] &= low_mask(32);
        matrix_.push_back(words[i] >> 32);
      }
    }
    const size_t deficiency = size_ - binary_rank(matrix_, divide_up(size_, 64));
    ++counts_[std::min(deficiency, cells - 1)];
    worst_ = std::max(worst_, deficiency);
    ++count_;
  }

  BitView view_;
  size_t size_;
  Groups<u64> matrices_;
  AlignedVector<u64> matrix_;
  std::array<u64, cells> counts_{};
  size_t worst_ = 0;
  u64 count_ = 0;
};

}  // namespace

extern const TestKind matrix_rank_test{
    .name = "matrix-rank",
    .group = Group::bits,
    .summary = "the rank of binary matrices",
    .endangers = "random binary matrices, codes and parity checks",
    .basis = cell_counts_basis,
    .catches = "r250",
    .make = make_test<MatrixRank>};

}  // namespace rngauge
