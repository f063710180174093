// Pairs within one record: one item right after another in a deal, two numbers in the same draw,
// and two positions of a token that agree. Catches cards that stick together whatever order the
// deck started in, numbers that are drawn in clusters, and a part of a token that copies another.
// A given pair comes at most once in a record, with a known chance, so each count is binomial.
#include "empirical/records/record_test.hpp"

namespace rngauge {
namespace {

constexpr size_t most_paired_items = 1024;

class ItemPairs final : public RecordTest {
 public:
  explicit ItemPairs(const Domain& domain)
      : RecordTest(domain),
        side_(shape_.kind == RecordKind::token ? std::min(shape_.width, most_paired_items)
                                               : shape_.size) {}

  /// Every pair of a draw or a token is looked at, which is too slow for all of a long input.
  [[nodiscard]] bool is_full() const override {
    const auto width = static_cast<double>(std::min(shape_.width, side_));
    return shape_.kind != RecordKind::shuffle && count() * width * width > 0x1p27;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 8.0 * side_ * side_, .nanoseconds_a_value = 10};
  }

 private:
  void add_record(std::span<const u32> items, u64 /*line*/) override {
    counts_.resize(side_ * side_);
    u64* counts = counts_.data();
    const size_t side = side_;
    if (shape_.kind == RecordKind::shuffle) {
      for (size_t i = 1; i < items.size(); ++i) ++counts[items[i - 1] * side + items[i]];
      return;
    }
    for (size_t i = 1; i < std::min(items.size(), side); ++i) {
      if (shape_.kind == RecordKind::token) {
        for (size_t j = 0; j < i; ++j) counts[i * side + j] += items[i] == items[j] ? 1 : 0;
      } else {
        for (size_t j = 0; j < i; ++j)
          ++counts[std::max(items[i], items[j]) * side + std::min(items[i], items[j])];
      }
    }
  }

  [[nodiscard]] double chance_of(size_t a, size_t b) const {
    const auto size = static_cast<double>(shape_.size);
    const auto width = static_cast<double>(shape_.width);
    if (shape_.kind == RecordKind::shuffle) return 1 / size;
    if (shape_.kind == RecordKind::draw) return width * (width - 1) / (size * (size - 1));
    const std::string& alphabet = shape_.positions[a].alphabet;
    return alphabet == shape_.positions[b].alphabet ? 1 / static_cast<double>(alphabet.size()) : 1;
  }

  void keep_own(Archive& archive) override { archive(counts_); }

  RawResult measure() override {
    const bool is_shuffle = shape_.kind == RecordKind::shuffle;
    const double weight = (is_shuffle ? 1 : 2) / static_cast<double>(side_ * (side_ - 1));
    const auto name = [&](size_t i) {
      return shape_.kind == RecordKind::token ? std::to_string(shape_.positions[i].column + 1)
                                              : shape_.name_of(i);
    };
    LeastLikely least;
    for (size_t a = 0; a < side_; ++a) {
      for (size_t b = 0; b < (is_shuffle ? side_ : a); ++b) {
        const Binomial law{count(), chance_of(a, b)};
        const auto seen = static_cast<double>(counts_[a * side_ + b]);
        if (a == b || law.chance >= 1) continue;
        least.offer_count(seen, law, weight, [&] {
          return counted({.kind = FlawKind::item_pair, .subject = name(b), .part = name(a)}, seen,
                         law);
        });
      }
    }
    return least.result();
  }

  size_t side_;
  std::vector<u64> counts_;
};

TestPointer make_item_pairs_test(Params& /*params*/, const Domain& domain) {
  using enum RecordKind;
  if (!has_records(domain, {shuffle, draw, token}) || domain.shape()->width < 2)
    return inapplicable("needs shuffles, draws or tokens");
  if (domain.shape()->size > most_paired_items) return inapplicable("needs 1,024 items or fewer");
  return std::make_unique<ItemPairs>(domain);
}

}  // namespace

extern const TestKind item_pairs_test{
    .name = "item-pairs",
    .group = Group::records,
    .summary = "items that follow each other or are drawn together, and characters that agree",
    .endangers = "any use in which one part of an outcome must not tell of another",
    .basis = {BoundBasis::Kind::exact, "binomial tails, summed over all pairs"},
    .catches = "deal(chacha8,method=riffle,riffles=4)",
    .make = make_item_pairs_test,
    .weight = 5,
    .since = 3};

}  // namespace rngauge
