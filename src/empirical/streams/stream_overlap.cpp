// Looks for a stretch that occurs twice anywhere in the first `sample` values of `streams`
// interleaved streams. Catches seeds that give the same stream, or the same one a few steps on.
// Stretches of 128 bits or more are hashed and sorted, and equal hashes compared in full. Two given
// stretches of w values are equal with chance N^-w, which times the number of pairs bounds p.
// With `landmarks`, it takes the streams one after another instead; see shared_stretches.cpp.
#include <algorithm>
#include <bit>
#include <cmath>

#include "empirical/common/sample.hpp"
#include "empirical/streams/shared_stretches.hpp"
#include "empirical/test.hpp"
#include "kernels/sort.hpp"
#include "math/bounds.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr int index_bits = 24;

class StreamOverlap final : public Test {
 public:
  StreamOverlap(Params& params, const Domain& domain)
      : log_size_(static_cast<double>(std::log(domain.exact_values().size()) /
                                      (domain.is_rounded() ? domain.digits_per_word() : 1))),
        window_(std::lround(std::ceil(128 * std::numbers::ln2 / log_size_))),
        streams_(params.integer("streams", 16, 2, 65536)),
        sample_(streams_ * params.integer("sample",
                                          std::min<u64>(1024, pow2(index_bits) / streams_), 256,
                                          pow2(index_bits) / streams_)) {}

  void add(const Block& block) override { sample_.take(block.values); }
  [[nodiscard]] bool is_full() const override { return sample_.is_full(); }

  RawResult result(bool is_last) override {
    const size_t span = (window_ - 1) * streams_;
    if (sample_.size() < span + streams_) return needs_values(span + streams_);
    if (!is_last && !is_full()) return needs_values(sample_.capacity());
    const std::span<const u64> values = sample_.elements();
    AlignedVector<u64> keys(values.size() - span);
    for (size_t start = 0; start < keys.size(); ++start) {
      u64 hash = 0;
      for (size_t i = start; i <= start + span; i += streams_) {
        hash = (std::rotl(hash, 29) + values[i] + 1) * 0x9e3779b97f4a7c15;
      }
      keys[start] = (hash & ~low_mask(index_bits)) | start;
    }
    kernels::sort(keys);

    std::optional<std::pair<size_t, size_t>> earliest;
    for (size_t i = 1; i < keys.size(); ++i) {
      const std::pair<size_t, size_t> pair{keys[i - 1] & low_mask(index_bits),
                                           keys[i] & low_mask(index_bits)};
      bool is_equal = (keys[i - 1] ^ keys[i]) >> index_bits == 0 && (!earliest || pair < *earliest);
      for (size_t j = 0; is_equal && j <= span; j += streams_) {
        is_equal = values[pair.first + j] == values[pair.second + j];
      }
      if (is_equal) earliest = pair;
    }
    if (!earliest) return {.values_used = values.size()};
    const double log_p = log_union(-log_size_ * window_, std::pow(keys.size(), 2) / 2);
    return {.statistic = 1,
            .log_p = log_p,
            .log_bound = log_p,
            .flaw = describe(earliest->first, earliest->second),
            .values_used = values.size()};
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 16.0 * sample_.capacity() + 0x1p16,
            .nanoseconds_a_value = 0,
            .nanoseconds_once = 20.0 * sample_.capacity()};
  }

  void keep(Archive& archive) override { archive(sample_); }

 private:
  [[nodiscard]] Flaw describe(size_t first, size_t second) const {
    const size_t step = first / streams_;
    const size_t later_step = second / streams_;
    return {.kind = FlawKind::stream_overlap,
            .identity = {{"shift", later_step - step}},
            .figures = {{"stream", first % streams_ + 1},
                        {"other_stream", second % streams_ + 1},
                        {"from_value", step + 1}}};
  }

  double log_size_;
  size_t window_;
  size_t streams_;
  Sample<u64> sample_;
};

TestPointer make_stream_overlap_test(Params& params, const Domain& domain) {
  if (!params.text("landmarks")) return std::make_unique<StreamOverlap>(params, domain);
  return make_shared_stretches(domain, params.integer("landmarks", 0, 1024, pow2(30)));
}

}  // namespace

extern const TestKind stream_overlap_test{
    .name = "stream-overlap",
    .group = Group::streams,
    .summary = "interleaved streams that are identical or overlap",
    .endangers = "parallel simulations, which then repeat each other's work",
    .basis = {BoundBasis::Kind::exact,
              "the chance that two stretches match, times the number of pairs"},
    .catches = "lcg(a=5,c=1,m=2^32)",
    .make = make_stream_overlap_test};

}  // namespace rngauge
