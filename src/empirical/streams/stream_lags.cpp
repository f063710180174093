// The strongest correlation between any two of `streams` interleaved streams at any offset but 0,
// on the first `sample` values of each. Catches a noisy or scaled copy that starts later.
// Given one stream, a sum of products is a weighted sum of independent uniforms, whose tails are at
// most a Gaussian's of the same variance. That is multiplied by the pairs and the offsets.
#include "empirical/common/least_likely.hpp"
#include "empirical/common/sample.hpp"
#include "math/bounds.hpp"
#include "math/fourier.hpp"

namespace rngauge {
namespace {

class StreamLags final : public Test {
 public:
  StreamLags(Params& params, const Domain& domain)
      : size_(domain.size()),
        streams_(params.integer("streams", 16, 2, 4096)),
        sample_(streams_ * params.integer("sample", 1024, least_length, pow2(24) / streams_)) {}

  void add(const Block& block) override { sample_.take(block.values); }
  [[nodiscard]] bool is_full() const override { return sample_.is_full(); }

  RawResult result(bool is_last) override {
    const size_t length = sample_.size() / streams_;
    if (length < least_length) return needs_values(least_length * streams_);
    if (!is_last && !is_full()) return needs_values(sample_.capacity());
    CrossProducts products(length);
    // Of each stream's first 0, 1, ... values, which have a variance of 1.
    std::vector<std::vector<double>> squares(streams_, {0});
    const long double scale = std::sqrt(12 / (size_ * size_ - 1));
    for (size_t stream = 0; stream < streams_; ++stream) {
      std::vector<double> series(length);
      for (size_t i = 0; i < length; ++i) {
        series[i] = static_cast<double>(
            (sample_.elements()[i * streams_ + stream] - (size_ - 1) / 2) * scale);
        squares[stream].push_back(squares[stream].back() + series[i] * series[i]);
      }
      products.add(series);
    }
    RawResult raw;
    double most = 0;
    for (size_t a = 0; a < streams_; ++a) {
      for (size_t b = a + 1; b < streams_; ++b) {
        const std::vector<double>& sums = products.of(a, b);
        for (size_t shift = 1; shift + least_length / 2 <= length; ++shift) {
          for (const auto& [first, second, sum] :
               {std::tuple(a, b, sums[shift]), std::tuple(b, a, sums[sums.size() - shift])}) {
            // The 1 keeps the transform's rounding from counting where all of one side is near 0.
            const double variance = squares[first][length - shift] + 1;
            if (sum * sum <= most * variance) continue;
            most = sum * sum / variance;
            raw.statistic =
                sum / std::sqrt(variance * (squares[second][length] - squares[second][shift] + 1));
            raw.flaw = {.kind = FlawKind::stream_correlation,
                        .identity = {{"shift", shift}},
                        .observed = raw.statistic,
                        .expected = 0,
                        .figures = {{"stream", first + 1}, {"other_stream", second + 1}}};
          }
        }
      }
    }
    raw.log_p = raw.log_bound = log_union(log_hoeffding(std::sqrt(most)),
                                          static_cast<double>(streams_ * (streams_ - 1) * length));
    raw.values_used = streams_ * length;
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 48.0 * sample_.capacity() + 192.0 * sample_.capacity() / streams_,
            .nanoseconds_a_value = 0,
            .nanoseconds_once = 20.0 * sample_.capacity() * streams_};
  }

  void keep(Archive& archive) override { archive(sample_); }

 private:
  static constexpr size_t least_length = 64;

  long double size_;
  size_t streams_;
  Sample<u64> sample_;
};

}  // namespace

extern const TestKind stream_lags_test{
    .name = "stream-lags",
    .group = Group::streams,
    .summary = "the strongest correlation between interleaved streams at an offset",
    .endangers = "parallel simulations, whose replications are then not independent",
    .basis = {BoundBasis::Kind::bounded,
              "Hoeffding's inequality given one stream, summed over the pairs and offsets"},
    .catches = "lcg(a=5,c=1,m=2^32)",
    .make = make_test<StreamLags>,
    .since = 3};

}  // namespace rngauge
