// Whether the number of ones in a word depends on that in the words near it, and the same for
// groups of 2, 4, ... words, which reaches further. Catches sparse linear and add-rotate mixing.
// Each word or group becomes one bit, for more ones than zeros. One of its own bits breaks a tie,
// so by symmetry these are exactly fair coins, and the law of walsh_spectrum.hpp holds. Source:
// Blackman and Vigna, "A new test for Hamming-weight dependencies" (2022).
#include "empirical/bits/walsh_spectrum.hpp"
#include "empirical/bits/weight_levels.hpp"

namespace rngauge {
namespace {

class HammingDependence final : public Test {
 public:
  HammingDependence(Params& params, const Domain& domain)
      : field_(params, domain, 64),
        packed_(params.integer("levels", 8, 1, 20)),
        levels_(packed_.size()) {
    const int window = params.small_integer("window", 16, 8, 22);
    spectra_.assign(packed_.size(), WalshSpectrum(window, 4, 1));
  }

  void add(const Block& block) override {
    field_.read(block, [&](std::span<const u64> fields) {
      levels_.add(fields, [&](size_t level, std::span<const u32> weights) {
        std::vector<u64>& packed = packed_[level];
        const size_t at = packed.size();
        packed.resize(at + weights.size() / 64);
        kernels::mark_above(weights, field_.bits() << level, &packed[at]);
      });
    });
    for (size_t level = 0; level < packed_.size(); ++level) {
      spectra_[level].add(packed_[level]);
      packed_[level].clear();
    }
  }

  Outcome result(bool /*is_last*/) override {
    Strongest strongest;
    for (size_t level = 0; level < spectra_.size(); ++level) {
      std::optional<WalshSpectrum::Peak> peak = spectra_[level].peak();
      if (!peak) break;
      std::vector<std::string> places;
      for (int i = 0; peak->pattern >> i != 0; ++i) {
        if ((peak->pattern >> i & 1) != 0) places.push_back(i == 0 ? "n" : fmt::format("n+{}", i));
      }
      peak->outcome.finding = fmt::format(
          "the numbers of ones in {} are {}: of those at {}, an even number have more ones than "
          "zeros {:.4f}% of the time, not 50%",
          WeightLevels::name(field_, level), places.size() > 1 ? "related" : "biased",
          join(places, ", "), 50 + 50 * peak->bias);
      strongest.add(std::move(peak->outcome));
    }
    return strongest.empty() ? needs_values(field_.values_for(spectra_[0].bits_needed()))
                             : strongest.result();
  }

  [[nodiscard]] Needs needs() const override {
    return {spectra_[0].bytes(spectra_.size()), 0.7 / field_.values_for(1)};
  }

 private:
  Field field_;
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
    .tail = {Tail::Basis::bounded, "Hoeffding's inequality, summed over the patterns and levels"},
    .catches = "lcg69069",
    .make = make_test<HammingDependence>};

}  // namespace rngauge
