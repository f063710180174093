// Compares the first words with those a power of two later. Catches generators whose state is a map
// modulo 2^w in which no bit depends on a higher one, through an output that rotates or XORs it:
// the low k bits of such a state repeat after 2^k steps. It looks for a bit that agrees too often
// or too seldom, for an XOR of bits that always does, and for a correlation between the numbers of
// ones. The later word is fresh, so Hoeffding's bound holds for the first and the last, and the
// chance of the second is counted.
#include <bit>
#include <cmath>
#include <numbers>

#include "empirical/common/sample.hpp"
#include "empirical/test.hpp"
#include "kernels/bit_counts.hpp"
#include "kernels/bitwise.hpp"
#include "math/bounds.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr size_t parity_words = 256;

/// Bits whose XOR is the same in all the words; 0 if there are none.
u64 constant_parity(std::span<const u64> words, int bits) {
  std::vector<u64> masks;
  masks.reserve(bits);
  for (int bit = 0; bit < bits; ++bit) masks.push_back(pow2(bit));
  for (const u64 word : words) {
    const auto is_odd = [&](u64 mask) { return std::popcount(mask & (word ^ words.front())) % 2; };
    const auto odd = std::find_if(masks.begin(), masks.end(), is_odd);
    if (odd == masks.end()) continue;
    const u64 pivot = *odd;
    masks.erase(odd);
    for (u64& mask : masks) mask ^= is_odd(mask) != 0 ? pivot : 0;
  }
  return masks.empty() ? 0 : masks.front();
}

std::string parity_name(u64 mask) {
  std::vector<std::string> bits;
  for (; mask != 0; mask &= mask - 1) bits.push_back(std::to_string(std::countr_zero(mask)));
  return (bits.size() == 1 ? "bit " : "the XOR of bits ") + list_text(bits, 64);
}

class FarLags final : public Test {
 public:
  FarLags(Params& params, const Domain& domain)
      : domain_(domain),
        first_(params.integer("sample", pow2(18), parity_words, pow2(24))),
        lag_(std::bit_ceil(params.integer("from", pow2(16), parity_words, pow2(60)))) {}

  void add(const Block& block) override {
    std::span<const u64> words = block.low_words;
    first_.take(words);
    while (position_ + words.size() > lag_ + changes_.size()) {
      const size_t start = lag_ + changes_.size() - position_;
      const size_t length = std::min<u64>(lag_, first_.capacity());
      const size_t had = changes_.size();
      changes_.resize(std::min(length, had + words.size() - start));
      kernels::xor_words(words.subspan(start, changes_.size() - had), &first_.elements()[had],
                         &changes_[had]);
      if (changes_.size() < length) break;
      examine();
      changes_.clear();
      lag_ *= 2;
    }
    position_ += words.size();
  }

  RawResult result(bool /*is_last*/) override {
    if (!strongest_.empty()) return strongest_.result();
    return needs_values(domain_.values_for_words(lag_ + std::min<u64>(lag_, first_.capacity())));
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 3 * first_.bytes(), .nanoseconds_a_value = 0};
  }

  void keep(Archive& archive) override { archive(first_, lag_, changes_, position_, strongest_); }

 private:
  void note(double log_p, std::string subject, double observed, double expected) {
    Flaw flaw{.kind = FlawKind::far_lag,
              .subject = std::move(subject),
              .identity = {{"lag", lag_}},
              .observed = observed,
              .expected = expected};
    if (!domain_.values_are_words()) flaw.figures.emplace_back("word_bits", domain_.word_bits());
    strongest_.add({.statistic = observed,
                    .log_p = log_p,
                    .log_bound = log_p,
                    .flaw = std::move(flaw),
                    .details = {{"lag", lag_}}});
  }

  void examine() {
    const int bits = domain_.word_bits();
    const auto count = static_cast<double>(changes_.size());
    std::array<u64, 64> flips{};
    kernels::count_bit_positions(changes_, flips);
    const auto z_of = [&](u64 flipped) {
      return std::abs(2.0 * flipped - count) / std::sqrt(count);
    };
    const auto* worst = std::max_element(flips.begin(), flips.begin() + bits,
                                         [&](u64 a, u64 b) { return z_of(a) < z_of(b); });
    note(log_union(log_hoeffding(z_of(*worst)), bits), parity_name(pow2(worst - flips.begin())),
         1 - *worst / count, 0.5);

    if (const u64 mask = constant_parity(std::span(changes_).first(parity_words), bits)) {
      note((bits + 1.0 - parity_words) * std::numbers::ln2, parity_name(mask),
           1 - std::popcount(mask & changes_.front()) % 2, 0.5);
    } else {
      strongest_.add_evidence(0, {});
    }
    examine_weights();
  }

  void examine_weights() {
    const int bits = domain_.word_bits();
    i64 products = 0;
    i64 squares = 0;
    std::array<u64, 1024> later;
    std::array<std::array<u32, later.size()>, 2> weights;
    for (size_t start = 0; start < changes_.size(); start += later.size()) {
      const size_t size = std::min(later.size(), changes_.size() - start);
      const std::span<const u64> earlier = first_.elements().subspan(start, size);
      kernels::xor_words(earlier, &changes_[start], later.data());
      kernels::weights(earlier, weights[0].data());
      kernels::weights(std::span(later).first(size), weights[1].data());
      for (size_t i = 0; i < size; ++i) {
        const i64 excess = i64{weights[0][i] & ~1U} - bits;
        products += excess * (i64{weights[1][i] & ~1U} - bits);
        squares += excess * excess;
      }
    }
    const double z = products / std::sqrt(std::max<double>(1, squares) * bits);
    note(log_hoeffding(z), "the number of ones", z / std::sqrt(changes_.size()), 0);
  }

  Domain domain_;
  Sample<u64> first_;
  u64 lag_;
  std::vector<u64> changes_;  // the XOR of the first words and those lag_ later
  u64 position_ = 0;
  Strongest strongest_;
};

}  // namespace

extern const TestKind far_lags_test{
    .name = "far-lags",
    .group = Group::structure,
    .summary = "the bits of the first values against those of values a power of two later",
    .endangers = "work that splits one stream into long parts, as for parallel runs",
    .basis = {BoundBasis::Kind::bounded,
              "Hoeffding's inequality and a count of linear relations, summed over the lags"},
    .catches = "lcg69069",
    .make = make_test<FarLags>,
    .since = 3};

}  // namespace rngauge
