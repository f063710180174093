// Finds the most biased linear combination of `window` consecutive words modulo 3 or 5. Rotation
// keeps such residues and addition nearly does, so this catches add-rotate generators.
// The Fourier transform of the counts of overlapping tuples gives every combination's character
// sum. With the newest word in it, each is a martingale with steps of size 1 and variance 1/2 in
// any direction, so the verdict rests on Bernstein's inequality over 32 directions.
// Source: PractRand's mod3 test, with a transform of the counts.
#include <complex>
#include <numbers>

#include "empirical/common/histogram.hpp"
#include "empirical/test.hpp"
#include "kernels/arithmetic.hpp"
#include "math/bounds.hpp"
#include "math/tails.hpp"
#include "stream/bit_view.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

using Complex = std::complex<double>;
using std::numbers::pi;

/// The discrete Fourier transform along every axis of a table with sides of an odd length m.
template <size_t m>
void transform(std::vector<Complex>& table) {
  std::array<Complex, m> roots;
  for (size_t i = 0; i < m; ++i) roots[i] = std::polar(1.0, 2 * pi * i / m);
  for (size_t stride = 1; stride < table.size(); stride *= m) {
    for (size_t start = 0; start < table.size(); start += stride * m) {
      for (Complex* line = &table[start]; line < &table[start] + stride; ++line) {
        std::array<Complex, m> in;
        for (size_t i = 0; i < m; ++i) in[i] = line[i * stride];
        for (size_t i = 1; i < m; ++i) line[0] += in[i];
        // Frequencies h and m - h share their cosine part and have opposite sine parts.
        for (size_t h = 1; h <= m / 2; ++h) {
          Complex even = in[0];
          Complex odd = 0;
          for (size_t i = 1; i <= m / 2; ++i) {
            even += roots[h * i % m].real() * (in[i] + in[m - i]);
            odd += roots[h * i % m].imag() * (in[i] - in[m - i]);
          }
          line[h * stride] = even + Complex(-odd.imag(), odd.real());
          line[(m - h) * stride] = even - Complex(-odd.imag(), odd.real());
        }
      }
    }
  }
}

template <u32 modulus>
class Residues final : public Test {
 public:
  Residues(BitView field, size_t window, size_t cells)
      : view_(std::move(field)), window_(window), overlaps_(window), histogram_(cells) {}

  void add(const Block& block) override {
    view_.read(block, [&](std::span<const u64> fields) {
      std::array<u8, piece_size> residues;
      kernels::residues(fields, modulus, residues.data());
      overlaps_.add({residues.data(), fields.size()}, [&](std::span<const u8> run) {
        const size_t window = window_;
        const auto cells = static_cast<u32>(histogram_.size());
        u32* counters = histogram_.counters_for(run.size() - window);
        u32 cell = 0;  // the newest residue is its lowest digit
        for (size_t i = 0; i < window; ++i) cell = cell * modulus + run[i];
        for (size_t i = window; i < run.size(); ++i) {
          cell = cell * modulus + (run[i] - run[i - window] * cells);
          ++counters[cell];
        }
      });
    });
  }

  RawResult result(bool /*is_last*/) override {
    constexpr u64 least_tuples = 2000;
    if (histogram_.total() < least_tuples) {
      return needs_values(view_.values_for(least_tuples + window_));
    }
    const auto n = static_cast<double>(histogram_.total());
    const std::vector<u64> counts = histogram_.counts();
    std::vector<Complex> sums(counts.begin(), counts.end());
    transform<modulus>(sums);
    // 2^bits is no multiple of the modulus. Only the sums over a single word feel that.
    const u64 surplus = (low_mask(view_.bits()) % modulus + 1) % modulus;
    for (u32 h = 1; h < modulus; ++h) {
      for (u64 r = 0; r < surplus; ++r) {
        sums[h] -= std::polar(std::ldexp(n, -view_.bits()), 2 * pi * h * r / modulus);
      }
    }

    // The newest word's coefficient is 1 to modulus / 2; the rest are conjugates or shifts.
    size_t worst = 1;
    double combinations = 0;
    for (size_t older = 0; older < sums.size(); older += modulus) {
      for (size_t h = older + 1; h <= older + modulus / 2; ++h, ++combinations) {
        if (std::norm(sums[h]) > std::norm(sums[worst])) worst = h;
      }
    }
    const double size = std::abs(sums[worst]);
    std::vector<Term> terms;
    for (i64 lag = 0, rest = static_cast<i64>(worst); rest != 0; ++lag, rest /= modulus) {
      terms.push_back(
          {.coefficient = (rest + modulus / 2) % modulus - modulus / 2, .offset = -lag});
    }
    constexpr double directions = 32;
    return {.statistic = size * size / n,
            .log_p = log_least_of(-size * size / n, combinations),
            .log_bound = log_union(log_bernstein(size * std::cos(pi / directions), n / 2, 1),
                                   combinations * directions / 2),
            .flaw = {.kind = FlawKind::residue_bias,
                     .subject = view_.name(),
                     .identity = {{"modulus", static_cast<double>(modulus)}},
                     .terms = terms,
                     .observed = size / n,
                     .expected = 0}};
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 40.0 * histogram_.size() + 0x1p16,
            .nanoseconds_a_value = 0.9 / view_.values_for(1)};
  }

  void keep(Archive& archive) override { archive(view_, overlaps_, histogram_); }

  void sum(Sums& sums) override { sums(histogram_); }

 private:
  BitView view_;
  size_t window_;
  Overlaps<u8> overlaps_;
  Histogram histogram_;
};

TestPointer make_residues_test(Params& params, const Domain& domain) {
  BitView field(params, domain, 64);
  const u64 modulus = params.integer("modulus", 3, 3, 5);
  if (modulus == 4) refuse("residues: modulus must be 3 or 5");
  const u64 window = params.integer("window", modulus == 3 ? 9 : 6, 1, modulus == 3 ? 14 : 9);
  if (field.bits() < 16) return inapplicable("needs words of 16 bits or more");
  const auto cells = static_cast<size_t>(std::llround(std::pow(modulus, window)));
  if (modulus == 3) return std::make_unique<Residues<3>>(std::move(field), window, cells);
  return std::make_unique<Residues<5>>(std::move(field), window, cells);
}

}  // namespace

extern const TestKind residues_test{
    .name = "residues",
    .group = Group::bits,
    .summary = "combinations of nearby words modulo 3 or 5",
    .endangers = "dice and other small choices made by remainder",
    .basis = {BoundBasis::Kind::bounded,
              "Bernstein's inequality for martingales, summed over the combinations"},
    .catches = "ara32",
    .make = make_residues_test};

}  // namespace rngauge
