// The strongest correlation between any two of `streams` interleaved streams, on the first `sample`
// values of each. Catches seeds that give shifted, scaled or mirrored copies of one stream.
// Each pair is a sum of independent products, for which the bound of lagged_products.hpp holds.
#include "empirical/common/lagged_products.hpp"
#include "empirical/common/sample.hpp"
#include "empirical/test.hpp"
#include "kernels/arithmetic.hpp"
#include "math/tails.hpp"

namespace rngauge {
namespace {

class StreamCorrelation final : public Test {
 public:
  StreamCorrelation(Params& params, const Domain& domain)
      : domain_(domain),
        streams_(params.integer("streams", 16, 2, 4096)),
        sample_(streams_ * params.integer("sample", 1024, least_length, pow2(26) / streams_)) {}

  void add(const Block& block) override {
    std::vector<u32> middles;
    sample_.take(unblurred(domain_, block, middles));
  }

  [[nodiscard]] bool is_full() const override { return sample_.is_full(); }

  RawResult result(bool is_last) override {
    const size_t length = sample_.size() / streams_;
    if (length < least_length) return needs_values(least_length * streams_);
    if (!is_last && !is_full()) return needs_values(sample_.capacity());
    AlignedVector<u32> rows(streams_ * length);
    std::vector<u64> sums(streams_);
    for (size_t i = 0; i < rows.size(); ++i) {
      sums[i % streams_] += rows[i % streams_ * length + i / streams_] = sample_.elements()[i];
    }
    std::vector<u128> squares;
    for (size_t a = 0; a < streams_; ++a)
      squares.push_back(kernels::dot({&rows[a * length], length}, &rows[a * length]));
    LaggedProducts worst;
    double most = 0;
    std::pair<size_t, size_t> pair;
    for (size_t a = 0; a < streams_; ++a) {
      for (size_t b = a + 1; b < streams_; ++b) {
        const LaggedProducts products{
            .pairs = length,
            .sum_a = sums[a],
            .sum_b = sums[b],
            .sum_ab = kernels::dot({&rows[a * length], length}, &rows[b * length]),
            .squares_a = squares[a],
            .squares_b = squares[b]};
        const double size = std::abs(products.mean_product(domain_));
        if (size < most) continue;
        most = size;
        worst = products;
        pair = {a + 1, b + 1};
      }
    }
    const double r = worst.pearson();
    const double pairs = streams_ * (streams_ - 1.0) / 2;
    return {.statistic = r,
            .log_p = log_least_of(log_pearson_two_sided(r, length), pairs),
            .log_bound = log_union(worst.log_bound(domain_), pairs),
            .flaw = {.kind = FlawKind::stream_correlation,
                     .observed = r,
                     .expected = 0,
                     .figures = {{"stream", pair.first}, {"other_stream", pair.second}}},
            .values_used = rows.size()};
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 8.0 * sample_.capacity() + 0x1p16,
            .nanoseconds_a_value = 0,
            .nanoseconds_once = 0.05 * sample_.capacity() * streams_};
  }

  void keep(Archive& archive) override { archive(sample_); }

 private:
  static constexpr size_t least_length = 16;

  Domain domain_;
  size_t streams_;
  Sample<u32> sample_;
};

}  // namespace

extern const TestKind stream_correlation_test{
    .name = "stream-correlation",
    .group = Group::streams,
    .summary = "the strongest correlation between interleaved streams",
    .endangers = "parallel simulations, whose replications are then not independent",
    .basis = {BoundBasis::Kind::bounded,
              "an exponential inequality for sums of products, summed over the pairs"},
    .catches = "minstd",
    .make = make_test<StreamCorrelation>};

}  // namespace rngauge
