// Whether the number of ones in a word depends on that in the words near it, and the same for
// groups of 2, 4, ... words, which reaches further. Catches sparse linear and add-rotate mixing.
// Each word or group becomes one bit, for more ones than zeros. One of its own bits breaks a tie,
// so by symmetry these are exactly fair coins, and the law of walsh_spectrum.hpp holds. Source:
// Blackman and Vigna, "A new test for Hamming-weight dependencies" (2022).
#include "empirical/common/walsh_spectrum.hpp"
#include "empirical/common/weight_levels.hpp"
#include "kernels/bitwise.hpp"
#include "text/refusal.hpp"

namespace rngauge {
namespace {

class HammingDependence final : public Test {
 public:
  HammingDependence(Params& params, const Domain& domain)
      : view_(params, domain, 64),
        first_level_(params.choice("pack", {"no", "yes"}) == 1 ? 6 : 0),
        packed_(params.integer("levels", 8, 1, 20)),
        levels_(packed_.size()) {
    if (first_level_ > 0 && view_.bits() != 1) {
      refuse("{} joins single bits; add bits=1", params.label("pack"));
    }
    const int window = params.small_integer("window", 16, 8, 22);
    spectra_.assign(packed_.size(), WalshSpectrum(window, 4, 1));
  }

  void add(const Block& block) override {
    const auto mark_piece = [&](auto words) { mark(words); };
    first_level_ > 0 ? for_each_piece(view_.read_packed(block), mark_piece)
                     : view_.read_at_least_width(block, mark_piece);
    count_from(batch_words);
  }

  RawResult result(bool /*is_last*/) override {
    count_from(0);
    Strongest strongest;
    for (size_t level = 0; level < spectra_.size(); ++level) {
      std::optional<WalshSpectrum::Peak> peak = spectra_[level].peak();
      if (!peak) break;
      std::vector<Term> places;
      for (int i = 0; peak->pattern >> i != 0; ++i) {
        if ((peak->pattern >> i & 1) != 0) places.push_back({.coefficient = 1, .offset = i});
      }
      peak->raw.flaw = {.kind = FlawKind::weights,
                        .subject = WeightLevels::name(view_, first_level_ + level),
                        .terms = places,
                        .observed = 0.5 + 0.5 * peak->bias,
                        .expected = 0.5};
      strongest.add(std::move(peak->raw));
    }
    return strongest.empty()
               ? needs_values(view_.values_for(spectra_[0].bits_needed() * (1 << first_level_)))
               : strongest.result();
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = spectra_[0].bytes(spectra_.size()) + 16.0 * batch_words * spectra_.size(),
            .nanoseconds_a_value = (first_level_ > 0 ? 0.2 : 0.7) / view_.values_for(1)};
  }

  void keep(Archive& archive) override {
    count_from(0);
    archive(view_, levels_);
    archive.each(spectra_);
  }

  void sum(Sums& sums) override {
    count_from(0);
    sums(spectra_);
  }

 private:
  /// A level's table is fetched into the cache once for so many words of marks.
  static constexpr size_t batch_words = pow2(13);

  void count_from(size_t least_words) {
    for (size_t level = 0; level < packed_.size(); ++level) {
      if (packed_[level].size() < least_words) continue;
      spectra_[level].add(packed_[level]);
      packed_[level].clear();
    }
  }

  template <typename Word>
  void mark(std::span<const Word> words) {
    levels_.add(words, [&](size_t level, std::span<const u32> weights) {
      std::vector<u64>& packed = packed_[level];
      const size_t at = packed.size();
      packed.resize(at + weights.size() / 64);
      kernels::mark_above(weights, view_.bits() << (first_level_ + level), &packed[at]);
    });
  }

  BitView view_;
  size_t first_level_;  // with pack, single bits come 64 to a word, which is 64 times less work
  std::vector<std::vector<u64>> packed_;
  WeightLevels levels_;
  std::vector<WalshSpectrum> spectra_;
};

}  // namespace

extern const TestKind hamming_dependence_test{
    .name = "hamming-dependence",
    .group = Group::bits,
    .summary = "dependence between numbers of ones, near and far",
    .endangers = "spin models, random walks and other sums of bits",
    .basis = {BoundBasis::Kind::bounded,
              "Hoeffding's inequality, summed over the patterns and levels"},
    .catches = "lcg69069",
    .make = make_test<HammingDependence>};

}  // namespace rngauge
