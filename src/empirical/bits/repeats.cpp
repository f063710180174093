// Values that repeat a recent one. Catches a stuck stretch and says where it is, a stale buffer,
// and a generator that avoids repeats.
// Equal neighbours are binomial with chance 1/N. A table keeps the last value with each pattern of
// low bits; it always holds S different values, so hits on it are binomial with chance S/N.
// With `filter`, only the values whose low bits are zero meet the table, which is cheaper and
// reaches further back.
#include <bit>
#include <cmath>
#include <numeric>

#include "empirical/common/sift.hpp"
#include "empirical/test.hpp"
#include "kernels/arithmetic.hpp"
#include "math/binomial_tails.hpp"
#include "math/bounds.hpp"
#include "stream/windows.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class Repeats final : public Test {
 public:
  Repeats(Params& params, const Domain& domain)
      : subject_(domain.exact_values_name()),
        chance_(static_cast<double>(1 / domain.exact_values().size())),
        values_per_exact_(domain.is_rounded() ? domain.digits_per_word() : 1),
        filter_(params.small_integer("filter", 0, 0, 40)) {
    const u64 last_key = domain.exact_values().last() >> filter_;
    const u64 slots =
        std::bit_floor(std::min(params.integer("recent", 2048, 1, pow2(20)), last_key / 16));
    recent_.resize(slots > 1 ? slots : 0);
    // Any values with the right low bits would do. These are not the ones that a program tends to
    // print.
    const u64 start = last_key / 19 * 11 / std::max<u64>(slots, 1) * slots;
    std::iota(recent_.begin(), recent_.end(), start);
  }

  void add(const Block& block) override {
    for_each_piece(block.exact_values, [&](std::span<const u64> piece) {
      const bool continues = count_ > 0 && piece.front() == previous_;
      const size_t start = piece.data() - block.exact_values.data();
      size_t equal = continues ? 1 : 0;
      block.at_least_width(block.exact_values, [&](auto values) {
        equal += kernels::count_equal(values.subspan(start + 1, piece.size() - 1), &values[start]);
      });
      equal_ += equal;
      if (equal == 0) run_ = 0;
      if (equal > 0) follow_runs(piece, block.position + start * values_per_exact_);
      previous_ = piece.back();
      count_ += piece.size();
    });
    if (recent_.empty()) return;
    sift(block, filter_, [&](std::span<const u64> keys) { hits_ += look_up(keys); });
  }

  RawResult result(bool /*is_last*/) override {
    if (count_ < 30) return needs_values(30.0 * values_per_exact_);
    const auto n = static_cast<double>(count_);
    Strongest strongest;
    const double stuck = log_union(static_cast<double>(longest_run_) * std::log(chance_), n);
    const RawResult neighbours = count_result(equal_, n - streams_, chance_, "the one before");
    // A long run is many equal neighbours too, and the more telling account of them.
    const bool is_one_run = 2 * longest_run_ > equal_ && longest_run_ > 1;
    const Flaw run{.kind = FlawKind::streak,
                   .observed = (longest_run_ + 1) * values_per_exact_,
                   .place = Place{.first = longest_run_end_ - longest_run_ * values_per_exact_ + 1,
                                  .last = longest_run_end_ + values_per_exact_}};
    strongest.add(neighbours);
    strongest.add_evidence(stuck, run);
    if (!recent_.empty()) {
      strongest.add(count_result(hits_, n, chance_ * recent_.size(), "a recent one"));
    }
    RawResult raw = strongest.result();
    if (is_one_run && stuck < -20) raw.flaw = run;
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 8.0 * recent_.size() + 0x1p16, .nanoseconds_a_value = 0.7};
  }

  void keep(Archive& archive) override {
    archive(recent_, count_, previous_, equal_, hits_, run_, longest_run_, longest_run_end_);
  }

  void sum(Sums& sums) override { sums(count_, streams_, equal_, hits_); }

 private:
  [[nodiscard]] RawResult count_result(double count, double trials, double chance,
                                       std::string_view what) const {
    const double mean = trials * chance;
    return {.statistic = count,
            .log_p = Binomial{trials, chance}.log_two_sided(count),
            .log_bound = log_union({log_excess_bound(count, trials, chance),
                                    log_excess_bound(trials - count, trials, 1 - chance)}),
            .flaw = {.kind = FlawKind::repeats,
                     .subject = subject_,
                     .part = std::string(what),
                     .observed = count,
                     .expected = mean},
            .details = {{"expected", mean}}};
  }

  u64 look_up(std::span<const u64> keys) {
    u64* recent = recent_.data();
    const u64 mask = recent_.size() - 1;
    u64 hits = 0;
#pragma GCC unroll 8
    for (const u64 key : keys) hits += std::exchange(recent[key & mask], key) == key ? 1 : 0;
    return hits;
  }

  void follow_runs(std::span<const u64> piece, u64 position) {
    const auto run_from = [&](size_t first) {
      return std::find_if(piece.begin() + first, piece.end(),
                          [&](u64 x) { return x != piece[first]; }) -
             piece.begin();
    };
    const auto note = [&](u64 run, size_t end) {
      if (run <= longest_run_) return;
      longest_run_ = run;
      longest_run_end_ = position + (end - 1) * values_per_exact_;
    };
    const u64 carried = count_ > 0 && piece.front() == previous_ ? run_ + 1 : 0;
    size_t first = run_from(0);
    note(run_ = carried + first - 1, first);
    if (first == piece.size()) return;
    // A longer run that starts at `first` would reach this far, so look there and work backwards.
    while (first + longest_run_ + 1 < piece.size()) {
      const size_t last = first + longest_run_ + 1;
      size_t start = last;
      while (start > first && piece[start - 1] == piece[last]) --start;
      if (start > first) {
        first = start;
        continue;
      }
      first = run_from(last);
      note(first - start - 1, first);
    }
    run_ = std::find_if(piece.rbegin(), piece.rend(), [&](u64 x) { return x != piece.back(); }) -
           piece.rbegin() - 1;
  }

  std::string subject_;
  double chance_;
  u64 values_per_exact_;
  int filter_;
  std::vector<u64> recent_;
  u64 count_ = 0;
  double streams_ = 1;
  u64 previous_ = 0;
  u64 equal_ = 0;
  u64 hits_ = 0;
  u64 run_ = 0;  // in repeats, so one less than its length
  u64 longest_run_ = 0;
  u64 longest_run_end_ = 0;
};

}  // namespace

extern const TestKind repeats_test{
    .name = "repeats",
    .group = Group::bits,
    .summary = "stuck stretches, and values that repeat a recent one",
    .endangers = "identifiers, keys and anything that needs fresh values",
    .basis = {BoundBasis::Kind::bounded,
              "Chernoff's bound on binomial counts, and the chance of the longest run"},
    .catches = "middle-square",
    .make = make_test<Repeats>};

}  // namespace rngauge
