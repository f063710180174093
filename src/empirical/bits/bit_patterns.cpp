// Joins 1, 2, 4 or 8 bits of each word into one sequence, and finds the most biased XOR within
// `window` bits. Catches weak low bits, and any short relation that is nearly linear.
// The law is in walsh_spectrum.hpp.
#include <bit>

#include "empirical/common/walsh_spectrum.hpp"
#include "kernels/bitwise.hpp"
#include "stream/bit_view.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class BitPatterns final : public Test {
 public:
  BitPatterns(Params& params, const Domain& domain)
      : view_(params, domain, 1, 8),
        spectrum_(params.small_integer("window", 16, 8, 24), std::max(4, view_.bits()),
                  view_.bits()) {
    if (!std::has_single_bit(static_cast<unsigned>(view_.bits()))) {
      refuse("bit-patterns takes 1, 2, 4 or 8 bits at a time, not {}", view_.bits());
    }
  }

  void add(const Block& block) override { spectrum_.add(view_.read_packed(block)); }

  RawResult result(bool /*is_last*/) override {
    std::optional<WalshSpectrum::Peak> peak = spectrum_.peak();
    if (!peak) return needs_values(view_.values_for(spectrum_.bits_needed() / view_.bits()));
    std::vector<Term> terms;
    const u64 mask = low_mask(view_.bits());
    for (int i = 0; peak->pattern >> (i * view_.bits()) != 0; ++i) {
      const u64 taken = peak->pattern >> (i * view_.bits()) & mask;
      if (taken != 0) terms.push_back({.coefficient = static_cast<i64>(taken), .offset = i});
    }
    peak->raw.flaw = {.kind = FlawKind::parity,
                      .subject = view_.name(),
                      .terms = terms,
                      .observed = 0.5 + 0.5 * peak->bias,
                      .expected = 0.5,
                      .figures = {{"bits", view_.bits()}}};
    return peak->raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = spectrum_.bytes(1), .nanoseconds_a_value = 0.9};
  }

  void keep(Archive& archive) override { archive(view_, spectrum_); }

  void sum(Sums& sums) override { sums(spectrum_); }

 private:
  BitView view_;
  WalshSpectrum spectrum_;
};

}  // namespace

extern const TestKind bit_patterns_test{
    .name = "bit-patterns",
    .group = Group::bits,
    .summary = "the most biased XOR of nearby bits",
    .endangers = "coin flips and small integers taken from these bits",
    .basis = {BoundBasis::Kind::bounded, "Hoeffding's inequality, summed over the patterns"},
    .catches = "additive",
    .make = make_test<BitPatterns>};

}  // namespace rngauge
