// How often any two of `streams` interleaved streams have the same value, or the same bit, at the
// same place, on the first `sample` values of each. Catches near copies, such as two chips whose
// start-up patterns differ only by noise.
// For one pair each count is binomial, and its tails are multiplied by the number of pairs.
#include "empirical/common/least_likely.hpp"
#include "empirical/common/sample.hpp"
#include "kernels/arithmetic.hpp"
#include "kernels/bit_counts.hpp"

namespace rngauge {
namespace {

class StreamAgreement final : public Test {
 public:
  StreamAgreement(Params& params, const Domain& domain)
      : bits_(domain.is_rounded()        ? std::min(domain.digit_bits(), 8)
              : domain.is_power_of_two() ? domain.value_bits()
                                         : 0),
        is_rounded_(domain.is_rounded()),
        chance_(is_rounded_ ? std::ldexp(1, -bits_) : domain.match_chance()),
        streams_(params.integer("streams", 16, 2, 4096)),
        sample_(streams_ * params.integer("sample", 1024, 1, pow2(26) / streams_)) {}

  void add(const Block& block) override {
    std::vector<u64> leading;
    if (is_rounded_) leading.assign(block.uniforms.begin(), block.uniforms.end());
    for (u64& value : leading) value >>= 32 - bits_;
    sample_.take(is_rounded_ ? std::span<const u64>(leading) : block.values);
  }

  [[nodiscard]] bool is_full() const override { return sample_.is_full(); }

  RawResult result(bool is_last) override {
    const size_t length = sample_.size() / streams_;
    if (length == 0) return needs_values(streams_);
    if (!is_last && !is_full()) return needs_values(sample_.capacity());
    const size_t words = divide_up(length * bits_, 64) + 1;
    AlignedVector<u64> rows(streams_ * length);
    std::vector<u64> packed(streams_ * words);
    for (size_t i = 0; i < rows.size(); ++i) {
      const u64 value = rows[i % streams_ * length + i / streams_] = sample_.elements()[i];
      const size_t bit = i / streams_ * bits_;
      const u128 shifted = bits_ > 0 ? u128{value} << bit % 64 : 0;
      packed[i % streams_ * words + bit / 64] |= static_cast<u64>(shifted);
      if (bits_ > 0) packed[i % streams_ * words + bit / 64 + 1] |= static_cast<u64>(shifted >> 64);
    }
    const auto common = [&](size_t a, size_t b) {
      return static_cast<double>(
          kernels::count_common_bits({&packed[a * words], words}, &packed[b * words]));
    };
    std::vector<double> ones(streams_);
    for (size_t a = 0; a < streams_; ++a) ones[a] = common(a, a);
    LeastLikely least;
    const double weight = 1 / static_cast<double>(streams_ * (streams_ - 1));
    for (size_t a = 0; a < streams_; ++a) {
      for (size_t b = a + 1; b < streams_; ++b) {
        const auto offer = [&](double count, const Binomial& law, bool are_bits) {
          least.offer_count(count, law, weight, [&] {
            return RawResult{.statistic = count / law.trials,
                             .flaw = {.kind = FlawKind::stream_agreement,
                                      .observed = count / law.trials,
                                      .expected = law.chance,
                                      .figures = {{"stream", a + 1},
                                                  {"other_stream", b + 1},
                                                  {"trials", law.trials},
                                                  {"are_bits", are_bits}}}};
          });
        };
        offer(static_cast<double>(
                  kernels::count_equal({&rows[a * length], length}, &rows[b * length])),
              {static_cast<double>(length), chance_}, false);
        const auto bits = static_cast<double>(length * bits_);
        if (bits_ > 1) offer(bits - ones[a] - ones[b] + 2 * common(a, b), {bits, 0.5}, true);
      }
    }
    RawResult raw = least.result();
    raw.values_used = rows.size();
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 24.0 * sample_.capacity() + 0x1p16,
            .nanoseconds_a_value = 0,
            .nanoseconds_once = 0.1 * sample_.capacity() * streams_};
  }

  void keep(Archive& archive) override { archive(sample_); }

 private:
  int bits_;  // of each value that are compared; 0 where they are not even
  bool is_rounded_;
  double chance_;
  size_t streams_;
  Sample<u64> sample_;
};

}  // namespace

extern const TestKind stream_agreement_test{
    .name = "stream-agreement",
    .group = Group::streams,
    .summary = "interleaved streams that have the same values or bits too often",
    .endangers = "parallel simulations, and identifiers or keys that must differ between devices",
    .basis = {BoundBasis::Kind::exact, "binomial tails, summed over the pairs"},
    .catches = "lcg(a=69069,c=1,m=2^32)",
    .make = make_test<StreamAgreement>,
    .since = 3};

}  // namespace rngauge
