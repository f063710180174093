// Looks for lags r and s up to `lags` such that x[n] ± x[n - r] ± x[n - s] is biased modulo 3.
// Catches lagged generators that rotate their words, which hides them from the lag search. With
// of=thirds, x is the third of the range that a word lies in, and it catches a lag relation that an
// added generator only blurs.
// The first half of the sample picks the lags, the signs and the favoured residue. In the second
// half each new word gives that residue with a chance of 1/3, whatever came before.
#include <array>

#include "empirical/common/sample.hpp"
#include "empirical/test.hpp"
#include "kernels/arithmetic.hpp"
#include "kernels/bit_counts.hpp"
#include "kernels/bitwise.hpp"
#include "math/bounds.hpp"
#include "stream/bit_view.hpp"

namespace rngauge {
namespace {

/// Three packed sequences one after the other, which mark the residues 0, 1 and 2; then 0 and 1
/// again, so that starting one or two sequences in subtracts 1 or 2.
class Planes {
 public:
  template <typename Residue>
  Planes(size_t count, Residue&& residue) : words_(count / 64), bits_(5 * words_) {
    std::vector<u32> residues(count);
    for (size_t i = 0; i < count; ++i) residues[i] = residue(i);
    kernels::mark_above(residues, 0, plane(1));
    kernels::mark_above(residues, 1, plane(2));
    for (size_t i = 0; i < words_; ++i) {
      plane(3)[i] = plane(0)[i] = ~plane(1)[i];
      plane(4)[i] = plane(1)[i] ^= plane(2)[i];
    }
  }

  /// At how many places this minus the other is `difference`, modulo 3.
  [[nodiscard]] u64 matches(const Planes& other, size_t difference) const {
    return kernels::count_common_bits({&bits_[difference * words_], 3 * words_},
                                      other.bits_.data());
  }

 private:
  u64* plane(size_t residue) { return &bits_[residue * words_]; }

  size_t words_;
  AlignedVector<u64> bits_;
};

u32 mod3(u32 below_nine) { return below_nine - 3 * (below_nine * 11 >> 5); }

class ResidueLags final : public Test {
 public:
  ResidueLags(BitView field, bool takes_thirds, size_t lags, size_t half)
      : view_(std::move(field)),
        takes_thirds_(takes_thirds),
        lags_(lags),
        half_(half),
        sample_(lags + 2 * half) {}

  void add(const Block& block) override {
    view_.read(block, [&](std::span<const u64> fields) {
      std::array<u8, piece_size> residues;
      if (takes_thirds_) {
        for (size_t i = 0; i < fields.size(); ++i) {
          residues[i] = multiply_high(fields[i] << (64 - view_.bits()), 3);
        }
      } else {
        kernels::residues(fields, 3, residues.data());
      }
      sample_.take(std::span<const u8>(residues.data(), fields.size()));
    });
  }

  [[nodiscard]] bool is_full() const override { return sample_.is_full(); }

  RawResult result(bool /*is_last*/) override {
    if (!is_full()) return needs_values(view_.values_for(sample_.capacity()));
    const u8* x = sample_.elements().data() + lags_;
    const Relation relation = search(x);
    double hits = 0;
    for (const u8* now = x + half_; now < x + 2 * half_; ++now) {
      const int sum =
          *now + relation.near * *(now - relation.r) + relation.far * *(now - relation.s);
      hits += (sum + 6) % 3 == relation.residue ? 1 : 0;
    }
    const double log_p = log_excess_bound(hits, half_, 1.0 / 3 + std::ldexp(1, -view_.bits()));
    return {.statistic = hits,
            .log_p = log_p,
            .log_bound = log_p,
            .flaw = {.kind = FlawKind::residue_share,
                     .subject = takes_thirds_
                                    ? "the third of the range that holds each of " + view_.name()
                                    : view_.name(),
                     .identity = {{"residue", relation.residue}},
                     .terms = {{.coefficient = 1, .offset = 0},
                               {.coefficient = relation.near, .offset = -relation.r},
                               {.coefficient = relation.far, .offset = -relation.s}},
                     .observed = hits / half_,
                     .expected = 1.0 / 3},
            .values_used = std::llround(view_.values_for(sample_.size())),
            .details = {{"short_lag", relation.r}, {"long_lag", relation.s}}};
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = (16.0 + 2 * lags_) * half_ + 0x1p18,
            .nanoseconds_a_value = 0,
            .nanoseconds_once = 0.02 * lags_ * lags_ * half_};
  }

  void keep(Archive& archive) override { archive(view_, sample_); }

 private:
  /// x[n] + near · x[n - r] + far · x[n - s] = residue
  struct Relation {
    i64 r = 1;
    i64 s = 2;
    int near = 1;
    int far = 1;
    int residue = 0;
  };

  [[nodiscard]] Relation search(const u8* x) const {
    const auto lags = static_cast<i64>(lags_);
    std::vector<Planes> negated;  // -far · x[n - s], for far = 1 and then -1
    for (i64 s = 0; s <= lags; ++s) {
      negated.emplace_back(half_, [at = x - s](size_t n) { return mod3(3 - at[n]); });
      negated.emplace_back(half_, [at = x - s](size_t n) { return at[n]; });
    }
    Relation best;
    u64 most = 0;
    for (i64 r = 1; r < lags; ++r) {
      for (const int near : {1, -1}) {
        const Planes partial(
            half_, [x, near, at = x - r](size_t n) { return mod3(3 + x[n] + near * at[n]); });
        for (size_t other = 2 * r + 2; other < negated.size(); ++other) {
          std::array<u64, 3> counts{partial.matches(negated[other], 0),
                                    partial.matches(negated[other], 1)};
          counts[2] = half_ - counts[0] - counts[1];
          const auto* top = std::max_element(counts.begin(), counts.end());
          if (*top <= most) continue;
          most = *top;
          best = {.r = r,
                  .s = static_cast<i64>(other / 2),
                  .near = near,
                  .far = other % 2 == 0 ? 1 : -1,
                  .residue = static_cast<int>(top - counts.begin())};
        }
      }
    }
    return best;
  }

  BitView view_;
  bool takes_thirds_;
  size_t lags_;
  size_t half_;
  Sample<u8> sample_;
};

TestPointer make_residue_lags_test(Params& params, const Domain& domain) {
  BitView field(params, domain, 64);
  const bool takes_thirds = params.choice("of", {"words", "thirds"}) == 1;
  const u64 lags = params.integer("lags", 128, 2, 4096);
  const u64 sample = params.integer("sample", 3072, 1024, pow2(18));
  return std::make_unique<ResidueLags>(std::move(field), takes_thirds, lags, sample / 128 * 64);
}

}  // namespace

extern const TestKind residue_lags_test{
    .name = "residue-lags",
    .group = Group::structure,
    .summary = "searches for two earlier words that bias each new one modulo 3",
    .endangers = "dice and other small choices made by remainder",
    .basis = {BoundBasis::Kind::confirmed, "Chernoff's bound on values that the search never saw"},
    .catches = "ranrot32",
    .make = make_residue_lags_test};

}  // namespace rngauge
