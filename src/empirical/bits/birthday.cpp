// Birthday spacings: n points are sorted, and the spacings that occur more than once are counted.
// Catches lattices and additive relations; with a stride, also the low bits of large LCGs.
// In k cells the count is close to Poisson with mean n^3 / 4k. The mean used here also has the
// terms in 1/n and n^2/k, which matter when many samples are added up, and the verdict grants the
// size of the terms after those. It needs 2^20 cells.
// Source: TestU01's user guide, smarsa_BirthdaySpacings, for the mean's leading term.
#include <cmath>
#include <numeric>

#include "empirical/common/repeated_keys.hpp"
#include "empirical/common/sample.hpp"
#include "empirical/test.hpp"
#include "kernels/sort.hpp"
#include "math/bounds.hpp"
#include "math/tails.hpp"
#include "stream/bit_view.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr u64 least_points = 64;

template <typename Key>
class Birthday final : public Test {
 public:
  Birthday(Tuples tuples, size_t points) : tuples_(std::move(tuples)), sample_(points) {}

  void add(const Block& block) override {
    tuples_.read(block, [&](std::span<const u64> keys) {
      while (!keys.empty()) {
        keys = sample_.take(keys);
        if (!sample_.is_full()) continue;
        count(sample_.elements(), tally_);
        sample_.clear();
      }
    });
  }

  RawResult result(bool is_last) override {
    // An unfinished sample has its own law. A small one has too little power to be worth a sort.
    const size_t needed = std::max<u64>(least_points, sample_.capacity() / (is_last ? 256 : 8));
    Tally tally = tally_;
    if (sample_.size() >= needed && (is_last || tally.mean == 0)) {
      AlignedVector<Key> copy(sample_.elements().begin(), sample_.elements().end());
      count(copy, tally);
    }
    if (tally.mean == 0) return needs_values(tuples_.values_for(needed));
    const auto [repeats, mean, slack] = tally;
    return {.statistic = repeats,
            .log_p = log_poisson_two_sided(repeats, mean),
            .log_bound = log_count_bound(repeats, std::clamp(repeats, mean - slack, mean + slack)),
            .flaw = {.kind = FlawKind::spacings,
                     .subject = tuples_.name(),
                     .observed = repeats,
                     .expected = mean},
            .details = {{"expected", mean}}};
  }

  [[nodiscard]] Needs needs() const override {
    return {2.0 * sizeof(Key) * sample_.capacity() +
                bytes_to_sort_repeated<Key>(sample_.capacity()) + 0x1p17,
            0.05 + 2.0 * sizeof(Key) / tuples_.values_for(1)};
  }

  void keep(Archive& archive) override { archive(tuples_, sample_, tally_); }

  void sum(Sums& sums) override {
    if (sample_.size() >= least_points) count(sample_.elements(), tally_);
    sample_.clear();
    sums(tally_.repeats, tally_.mean, tally_.slack);
  }

 private:
  struct Tally {
    double repeats = 0;
    double mean = 0;
    double slack = 0;  ///< how far the mean may be off
  };

  /// The year is a circle. Overwrites the points.
  u64 count_repeated_spacings(std::span<Key> points) const {
    kernels::sort(points);
    const auto around =
        static_cast<Key>((points.front() - points.back()) & low_mask(tuples_.key_bits()));
    for (size_t i = 0; i + 1 < points.size(); ++i) points[i] = points[i + 1] - points[i];
    points.back() = around;
    points = sort_repeated(points);
    u64 repeats = 0;
    for (size_t i = 1; i < points.size(); ++i) repeats += points[i] == points[i - 1] ? 1 : 0;
    return repeats;
  }

  void count(std::span<Key> points, Tally& tally) const {
    const auto n = static_cast<double>(points.size());
    const double k = std::ldexp(1, tuples_.key_bits());
    const double a = n * n / k;
    const double mean = n * (n - 1) * (n - 1) / (4 * k) * (1 - 2 * a / 9 + a * a / 24);
    tally.repeats += static_cast<double>(count_repeated_spacings(points));
    tally.mean += mean;
    tally.slack += mean * (4 * a / n + a * a * a);
  }

  Tuples tuples_;
  Sample<Key> sample_;
  Tally tally_;
};

TestPointer make_birthday_test(Params& params, const Domain& domain) {
  Tuples tuples(params, domain, 2, 48);
  const int bits = tuples.key_bits();
  // By default 8 to 32 repeats a sample. Never more points than n^2 / k = 1/4 allows.
  const u64 asked = params.integer("points", std::max(least_points, pow2((bits + 7) / 3)),
                                   least_points, pow2(26));
  if (bits < 20) {
    return inapplicable(fmt::format("needs points of 20 bits, and these have {}", bits));
  }
  const u64 points = std::min(asked, pow2(bits / 2 - 1));
  if (bits <= 32) return std::make_unique<Birthday<u32>>(std::move(tuples), points);
  return std::make_unique<Birthday<u64>>(std::move(tuples), points);
}

}  // namespace

extern const TestKind birthday_test{
    .name = "birthday",
    .group = Group::bits,
    .summary = "Marsaglia's birthday spacings",
    .endangers = "integration and sampling in several dimensions, where the points form a grid",
    .basis = {BoundBasis::Kind::approximate,
              "Chernoff's bound on Poisson's law, with the error of its mean granted"},
    .catches = "minstd",
    .make = make_birthday_test};

}  // namespace rngauge
