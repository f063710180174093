// Whole records that come again, or their first or last halves. Catches a small seed behind a wide
// token or a deck, and workers that shared a seed.
// Among n records of m forms the number of repeats is a sum of independent indicators, so
// Chernoff's bound holds, and so does mean^k / k! for k or more. Records are compared by 88 bits of
// a hash, which counts towards the chance. When `memory` is full, the test starts afresh.
#include <cmath>

#include "empirical/records/record_test.hpp"
#include "kernels/sort.hpp"
#include "math/bounds.hpp"
#include "math/occupancy.hpp"
#include "math/tails.hpp"
#include "platform/aligned_vector.hpp"

namespace rngauge {
namespace {

constexpr int line_bits = 40;

enum class Part { whole, first, last };

double repeats_among(double records, double forms) {
  return records <= forms ? expected_collisions(records, forms)
                          : records + forms * std::expm1(-records / forms);
}

class RepeatedRows final : public RecordTest {
 public:
  RepeatedRows(const Domain& domain, Part part, u64 memory)
      : RecordTest(domain),
        part_(part),
        first_(part == Part::last ? shape_.width / 2 : 0),
        width_(part == Part::first ? shape_.width / 2 : shape_.width - first_),
        capacity_(part == Part::whole ? std::bit_floor(memory / 3 * 2 / sizeof(u128)) : pow2(20)) {
    const std::vector<u32> choices = shape_.choices();
    // The last half of a deal is as free as the first is.
    for (size_t i = 0; i < width_; ++i)
      bits_ += std::log2(choices[shape_.kind == RecordKind::token ? first_ + i : i]);
    if (!shape_.is_ordered) bits_ = shape_.bits();
    forms_ = 1 / (std::exp2(-bits_) + std::exp2(line_bits - 128));
  }

  /// Past as many records as there are forms, the tests of their numbers say more.
  [[nodiscard]] bool is_full() const override {
    return count() + 1 > forms_ || (part_ != Part::whole && keys_.size() == capacity_);
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 1.5 * sizeof(u128) * std::min(static_cast<double>(capacity_), 2 * forms_),
            .nanoseconds_a_value = 15};
  }

 private:
  struct Repeats {
    double count = 0;
    double expected = 0;
    std::pair<u64, u64> lines{};  ///< of the first
  };

  [[nodiscard]] u64 fewest_records() const override { return 2; }

  void add_record(std::span<const u32> items, u64 line) override {
    if (keys_.size() == capacity_) {
      earlier_ = repeats();
      keys_.clear();
    }
    const auto [low, high] = hash_of_bytes(std::as_bytes(items.subspan(first_, width_)));
    keys_.push_back(u128{high} << 64 | (low & ~low_mask(line_bits)) | (line & low_mask(line_bits)));
  }

  Repeats repeats() {
    kernels::sort(keys_);
    Repeats all = earlier_;
    all.expected += repeats_among(static_cast<double>(keys_.size()), forms_);
    for (size_t i = 1; i < keys_.size(); ++i) {
      if ((keys_[i] ^ keys_[i - 1]) >> line_bits != 0) continue;
      const u64 line = static_cast<u64>(keys_[i]) & low_mask(line_bits);
      if (all.count++ == 0 || line < all.lines.second)
        all.lines = {static_cast<u64>(keys_[i - 1]) & low_mask(line_bits), line};
    }
    return all;
  }

  /// The bits of a source that would give so many repeats on average.
  [[nodiscard]] double bits_suggested(double repeats) const {
    const double records = std::min(count(), static_cast<double>(capacity_));
    double low = 0;
    double high = 128;
    for (int step = 0; step < 20; ++step) {
      const double middle = (low + high) / 2;
      (repeats_among(records, std::exp2(middle)) * count() / records > repeats ? low : high) =
          middle;
    }
    return low;
  }

  void keep_own(Archive& archive) override {
    archive(keys_, earlier_.count, earlier_.expected, earlier_.lines);
  }

  RawResult measure() override {
    const auto [seen, expected, lines] = repeats();
    double log_p = seen == 0 ? -expected : -poisson_divergence(seen, expected);
    if (seen > expected) log_p = std::min(log_p, seen * std::log(expected) - log_gamma(seen + 1));
    log_p = log_union(log_p, seen > expected ? 1 / 0.9 : 10);
    Flaw flaw{.kind = FlawKind::repeated_row,
              .part = std::array{"", "first half", "last half"}[static_cast<size_t>(part_)],
              .observed = seen,
              .expected = expected,
              .figures = {{"trials", count()}, {"bits", bits_}}};
    if (seen > 0)
      flaw.figures.insert(flaw.figures.end(), {{"line", lines.first},
                                               {"other_line", lines.second},
                                               {"bits_suggested", bits_suggested(seen)}});
    RawResult raw{.statistic = seen,
                  .log_p = log_p,
                  .log_bound = log_p,
                  .flaw = flaw,
                  .details = {{"expected", expected}}};
    if (count() > static_cast<double>(capacity_))
      raw.details.emplace_back("records_compared", capacity_);
    return raw;
  }

  Part part_;
  size_t first_;
  size_t width_;
  size_t capacity_;
  double bits_ = 0;
  double forms_ = 0;
  AlignedVector<u128> keys_;
  Repeats earlier_;
};

TestPointer make_repeated_rows_test(Params& params, const Domain& domain) {
  using enum RecordKind;
  const auto part = static_cast<Part>(params.choice("part", {"whole", "first", "last"}));
  const u64 memory = params.integer("memory", pow2(29), pow2(12), pow2(50));
  if (!has_records(domain, {shuffle, draw, token}))
    return inapplicable("needs shuffles, draws or tokens");
  if (part != Part::whole &&
      (!domain.shape()->is_ordered || domain.shape()->bits() < 48 || domain.shape()->width < 2))
    return inapplicable("needs records of 48 bits or more, in their own order");
  return std::make_unique<RepeatedRows>(domain, part, memory);
}

}  // namespace

extern const TestKind repeated_rows_test{
    .name = "repeated-rows",
    .group = Group::records,
    .summary = "whole deals, draws or tokens that come again",
    .endangers = "identifiers that must be unique, and secrets or deals that must not be guessed",
    .basis = {BoundBasis::Kind::bounded, "Chernoff's bound on a sum of indicators"},
    .catches = "token(chacha8,seed-bits=24)",
    .make = make_repeated_rows_test,
    .takes_memory = true,
    .weight = 10,
    .since = 3};

}  // namespace rngauge
