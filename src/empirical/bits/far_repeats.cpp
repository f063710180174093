// The collision test for 64-bit values: whether values come again, however far apart, as often as
// they should. Catches a permutation of a counter, which never repeats, and a many-to-one hash of
// one, which repeats too often.
// Values whose low `filter` bits are zero fill a table, and are then only looked up in it. Each is
// found with a chance of the table's share of the range, whatever came before, so the count is a
// martingale about its exact mean, and the verdict rests on Chernoff's bound. The table keeps 32
// bits of each value; its place gives the rest.
// Source: O'Neill, "A birthday test: quickly failing some popular PRNGs" (2018).
#include <array>
#include <bit>
#include <cmath>

#include "empirical/common/repeated_keys.hpp"
#include "empirical/common/sift.hpp"
#include "empirical/test.hpp"
#include "math/bounds.hpp"
#include "math/occupancy.hpp"
#include "math/tails.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// With so many repeats expected, none at all fails a run of any length at the default alpha.
constexpr double telling_repeats = 36;

/// Before that, only this much evidence of too many is reported.
constexpr double log_early_evidence = -20;

using Bucket = std::array<u32, 32>;  // filled from the front, with 0 for a free place

class FarRepeats final : public Test {
 public:
  FarRepeats(const Domain& domain, int filter, u64 buckets)
      : domain_(domain),
        filter_(filter),
        buckets_(buckets),
        cells_(static_cast<double>(domain.exact_values().last() >> filter) + 1) {}

  void add(const Block& block) override {
    sift(block, filter_, [&](std::span<const u64> keys) {
      waiting_.insert(waiting_.end(), keys.begin(), keys.end());
    });
    // The first keys wait in a list, so that a short run does not pay for clearing the table.
    if (table_.empty() && waiting_.size() < most_listed()) return;
    table_.resize(buckets_);
    constexpr size_t lead = 16;
    for (size_t i = 0; i < waiting_.size() + lead; ++i) {
      if (i < waiting_.size()) {
        const Bucket& bucket = table_[waiting_[i] % buckets_];
        __builtin_prefetch(&bucket.front());
        __builtin_prefetch(&bucket.back());
      }
      if (i >= lead) look_up(waiting_[i - lead]);
    }
    waiting_.clear();
  }

  RawResult result(bool /*is_last*/) override {
    const auto repeats = static_cast<double>(repeats_ + listed_repeats());
    const double expected =
        static_cast<double>(pairs_) / cells_ + expected_collisions(waiting_.size(), cells_);
    const double log_bound = expected > 0 ? log_count_bound(repeats, expected) : 0;
    if (expected < telling_repeats && (repeats < expected || log_bound > log_early_evidence))
      return not_yet();
    return {.statistic = repeats,
            .log_p = log_poisson_two_sided(repeats, expected),
            .log_bound = log_bound,
            .flaw = {.kind = FlawKind::repeats,
                     .subject = domain_.exact_values_name(),
                     .observed = repeats,
                     .expected = expected},
            .details = {{"expected", expected}}};
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = static_cast<double>(buckets_ * sizeof(Bucket) + 24 * most_listed()) + 0x1p22,
            .nanoseconds_a_value = 0.2};
  }

  void keep(Archive& archive) override { archive(table_, waiting_, stored_, repeats_, pairs_); }

  void sum(Sums& sums) override {
    repeats_ += listed_repeats();
    pairs_ += static_cast<u128>(expected_collisions(waiting_.size(), cells_) * cells_);
    waiting_.clear();
    sums(repeats_, pairs_);
  }

 private:
  [[nodiscard]] u64 most_listed() const { return std::min(buckets_ / 8, pow2(21)); }

  [[nodiscard]] u64 listed_repeats() const {
    std::vector<u64> listed = waiting_;
    const std::span<u64> sorted = sort_repeated(listed);
    return sorted.end() - std::unique(sorted.begin(), sorted.end());
  }

  void look_up(u64 key) {
    Bucket& bucket = table_[key % buckets_];
    const auto mark = static_cast<u32>(key / buckets_ + 1);
    pairs_ += stored_;
    // A search that stops early would mispredict its end every time.
    u32 matches = 0;
    u32 taken = 0;
    for (const u32 each : bucket) {
      matches += each == mark ? 1 : 0;
      taken += each != 0 ? 1 : 0;
    }
    repeats_ += matches;
    if (matches != 0 || taken == bucket.size()) return;
    bucket[taken] = mark;
    ++stored_;
  }

  [[nodiscard]] RawResult not_yet() const {
    const auto room = static_cast<double>(buckets_ * Bucket().size());
    const double pairs = telling_repeats * cells_;
    const double keys =
        2 * pairs <= room * room ? std::sqrt(2 * pairs) : pairs / room + 0.52 * room;
    const double exact_values = std::ldexp(keys, filter_);
    RawResult raw =
        needs_values(domain_.is_rounded() ? domain_.values_for_words(exact_values) : exact_values);
    const int bytes = static_cast<int>(std::bit_ceil<unsigned>(domain_.value_bits())) / 8;
    raw.skip_reason +=
        fmt::format(" ({}) to tell whether values come again as often as they should{}",
                    size_text(raw.values_needed * bytes),
                    2 * pairs > room * room ? ", or fewer with more --memory" : "");
    return raw;
  }

  Domain domain_;
  int filter_;
  u64 buckets_;
  double cells_;
  AlignedVector<Bucket> table_;
  std::vector<u64> waiting_;
  u64 stored_ = 0;
  u64 repeats_ = 0;
  u128 pairs_ = 0;
};

TestPointer make_far_repeats_test(Params& params, const Domain& domain) {
  const int asked = params.small_integer("filter", 8, 0, 40);
  const u64 memory = params.integer("memory", pow2(31), pow2(16), pow2(62));
  const int bits = domain.exact_values().value_bits();
  if (bits - asked < 16)
    return inapplicable(fmt::format("needs a range of more than 2^{} values", asked + 15));
  // A table that would expect 500 repeats within itself is large enough.
  const u64 buckets = std::min(memory / sizeof(Bucket), pow2((bits - asked) / 2));
  const int filter = std::max(asked, bits - 30 - static_cast<int>(std::bit_width(buckets)));
  return std::make_unique<FarRepeats>(domain, filter, buckets);
}

}  // namespace

extern const TestKind far_repeats_test{
    .name = "far-repeats",
    .group = Group::bits,
    .summary = "values that come again, however far apart: the 64-bit collision test",
    .endangers = "identifiers, and any study that counts coincidences",
    .basis = {BoundBasis::Kind::bounded,
              "Chernoff's bound on a count whose every step has a known chance"},
    .catches = "splitmix(bits=40)",
    .make = make_far_repeats_test,
    .takes_memory = true};

}  // namespace rngauge
