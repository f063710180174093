// The agreement of every bit with every other, within a word or in words `distance` apart. With
// neighbours=xor it is an avalanche test. Catches hashes and scramblers that mix too little.
// Each pair's agreements are binomial; the verdict rests on Hoeffding's bound over all pairs.
#include <cmath>

#include "empirical/test.hpp"
#include "kernels/bit_counts.hpp"
#include "math/bounds.hpp"
#include "math/tails.hpp"
#include "stream/bit_view.hpp"

namespace rngauge {
namespace {

constexpr size_t batch = 64 * kernels::pair_plane_words;

class BitPairs final : public Test {
 public:
  BitPairs(BitView field, size_t distance) : view_(std::move(field)), distance_(distance) {}

  void add(const Block& block) override {
    differences_.resize(static_cast<size_t>(bits_) * bits_);
    earlier_.resize(batch);
    later_.resize(batch);
    view_.read(block, [&](std::span<const u64> fields) {
      pending_.insert(pending_.end(), fields.begin(), fields.end());
      for (; pending_.size() >= batch + distance_; count_ += batch) {
        kernels::make_pair_planes(pending_.data(), earlier_.data());
        if (distance_ > 0) kernels::make_pair_planes(&pending_[distance_], later_.data());
        kernels::count_plane_differences(earlier_.data(),
                                         (distance_ > 0 ? later_ : earlier_).data(), bits_,
                                         differences_.data());
        pending_.erase(pending_.begin(), pending_.begin() + batch);
      }
    });
  }

  RawResult result(bool /*is_last*/) override {
    if (count_ == 0) return needs_values(view_.values_for(batch + distance_));
    const auto n = static_cast<double>(count_);
    double pairs = 0;
    double worst = 0;
    int first = 0;
    int second = 0;
    for (int i = 0; i < bits_; ++i) {
      for (int j = distance_ > 0 ? 0 : i + 1; j < bits_; ++j, ++pairs) {
        const double excess = n - 2.0 * differences_[i * bits_ + j];
        if (std::abs(excess) < std::abs(worst)) continue;
        worst = excess;
        first = i;
        second = j;
      }
    }
    const double z = worst / std::sqrt(n);
    return {.statistic = z,
            .log_p = log_least_of(
                log_normal_two_sided(std::max(0.0, std::abs(z) - 1 / std::sqrt(n))), pairs),
            .log_bound = log_union(log_hoeffding(z), pairs),
            .flaw = {.kind = FlawKind::bit_agreement,
                     .subject = view_.name(first, 1),
                     .part = view_.name(second, 1),
                     .identity = {{"lag", distance_}},
                     .observed = 0.5 + 0.5 * worst / n,
                     .expected = 0.5}};
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p19, .nanoseconds_a_value = 3.0 * bits_ * bits_ / 4096 + 0.5};
  }

  void keep(Archive& archive) override { archive(view_, pending_, differences_, count_); }

  void sum(Sums& sums) override {
    differences_.resize(static_cast<size_t>(bits_) * bits_);
    sums(differences_, count_);
  }

 private:
  BitView view_;
  size_t distance_;
  int bits_ = view_.bits();
  AlignedVector<u64> pending_;
  AlignedVector<u64> earlier_;
  AlignedVector<u64> later_;
  std::vector<u64> differences_;
  u64 count_ = 0;
};

TestPointer make_bit_pairs_test(Params& params, const Domain& domain) {
  BitView field(params, domain, 64);
  const u64 distance = params.integer("distance", 0, 0, 4096);
  if (field.bits() == 1 && distance == 0) return inapplicable("needs two bits, or a distance");
  return std::make_unique<BitPairs>(std::move(field), distance);
}

}  // namespace

extern const TestKind bit_pairs_test{
    .name = "bit-pairs",
    .group = Group::bits,
    .summary = "the agreement of every bit with every other",
    .endangers = "hashing, and work that takes several choices from one value",
    .basis = {BoundBasis::Kind::bounded, "Hoeffding's inequality, summed over the pairs"},
    .catches = "randu",
    .make = make_bit_pairs_test};

}  // namespace rngauge
