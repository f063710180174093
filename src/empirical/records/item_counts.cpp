// How often each item came up in all: the numbers of draws, the characters of tokens, the values of
// a tally. Catches a number that is never drawn, a loaded face, and modulo bias.
// The count of one item is binomial. That of a stretch of items is binomial too, or in a draw a sum
// of hypergeometric counts, whose tails the binomial bounds. All counts together are weighed by
// their likelihood ratio, which drawing without replacement only makes smaller.
#include <numeric>

#include "empirical/common/count_result.hpp"
#include "empirical/records/record_test.hpp"

namespace rngauge {
namespace {

struct Stretch {
  size_t first = 0;
  size_t end = 0;
};

/// Offers each item, each stretch between up to 128 cuts, and all items together. An item can come
/// only once among `batch` of the counted ones. No chances are equal ones.
template <typename Describe>
LeastLikely weigh_counts(std::span<const u64> counts, std::vector<double> chances, double batch,
                         Describe&& describe) {
  const size_t size = counts.size();
  if (chances.empty()) chances.assign(size, 1 / static_cast<double>(size));
  const auto total = static_cast<double>(std::accumulate(counts.begin(), counts.end(), u64{0}));
  LeastLikely least;
  const auto offer = [&](Stretch stretch, double seen, const Binomial& law, double weight) {
    if (law.chance < 1)
      least.offer_count(seen, law, weight, [&] { return describe(stretch, seen, law); });
  };
  const auto law_of = [&](size_t item) { return Binomial{total / batch, chances[item] * batch}; };
  const size_t step = divide_up(size, 128);
  std::vector<std::pair<double, double>> before{{0, 0}};  // the count and the chance up to each cut
  for (size_t item = 0; item < size; ++item) {
    const auto seen = static_cast<double>(counts[item]);
    // Too few of one side of a coin is too many of the other.
    if (size > 2 || seen >= law_of(item).mean())
      offer({item, item + 1}, seen, law_of(item), size == 2 ? 1 : 0.5 / static_cast<double>(size));
    if (item % step == 0) before.push_back(before.back());
    before.back().first += static_cast<double>(counts[item]);
    before.back().second += chances[item];
  }
  if (size == 2) return least;
  const auto cuts = static_cast<double>(before.size());
  // A stretch that reaches the end is the rest of one from the start.
  for (size_t first = 0; first + 1 < before.size(); ++first) {
    for (size_t end = first + (step > 1 ? 1 : 2); end + 1 < before.size(); ++end) {
      const double chance = before[end].second - before[first].second;
      if (chance > 1e-6 && chance < 1 - 1e-6)
        offer({first * step, end * step}, before[end].first - before[first].first, {total, chance},
              0.5 / cuts / cuts);
    }
  }
  if (const std::optional<Fit> fit = fit_pooled(counts, chances)) {
    const Fit::Cell& worst = fit->worst;
    least.offer(fit->log_uneven, 0.2, [&] {
      return describe(Stretch{worst.first, worst.last + 1}, worst.observed,
                      worst.first == worst.last ? law_of(worst.first)
                                                : Binomial{total, worst.expected / total});
    });
    if (batch == 1 && fit->fault == Fit::Fault::too_even)
      least.offer(fit->log_bound, 0.05, [&] { return fit_result(*fit, "the counts", nullptr); });
  }
  return least;
}

class TallyCounts final : public Test {
 public:
  explicit TallyCounts(Domain domain) : domain_(std::move(domain)) {}

  void add(const Block& block) override {
    counts_.insert(counts_.end(), block.values.begin(), block.values.end());
  }

  RawResult result(bool /*is_last*/) override {
    const RecordShape& shape = *domain_.shape();
    if (counts_.size() < shape.size) return skipped("needs the whole tally");
    RawResult raw = weigh_counts(counts_, shape.chances, 1,
                                 [&](Stretch stretch, double seen, const Binomial& law) {
                                   const std::string first = shape.name_of(stretch.first);
                                   if (stretch.end == stretch.first + 1)
                                     return count_result(first, seen, law.trials, law.chance,
                                                         {{"value", stretch.first}});
                                   return count_result(fmt::format("a value from {} to {}", first,
                                                                   shape.name_of(stretch.end - 1)),
                                                       seen, law.trials, law.chance);
                                 })
                        .result();
    const double chance = 1 / static_cast<double>(shape.size);
    if (shape.chances.empty()) {
      raw.watched = {.kind = "bias",
                     .subject = "any one value",
                     .trials = static_cast<double>(shape.records),
                     .chance = chance,
                     .weight = chance * (shape.size == 2 ? 0.5 : 0.25)};
    }
    return raw;
  }

  void keep(Archive& archive) override { archive(counts_); }

 private:
  Domain domain_;
  std::vector<u64> counts_;
};

class DrawCounts final : public RecordTest {
 public:
  using RecordTest::RecordTest;

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p16 + 48.0 * shape_.size, .nanoseconds_a_value = 10};
  }

 private:
  void add_record(std::span<const u32> items, u64 /*line*/) override {
    counts_.resize(shape_.size);
    for (const u32 item : items) ++counts_[item];
  }

  void keep_own(Archive& archive) override { archive(counts_); }

  void sum(Sums& sums) override {
    counts_.resize(shape_.size);
    sum_with_count(sums, counts_);
  }

  RawResult measure() override {
    const auto width = static_cast<double>(shape_.width);
    RawResult raw =
        weigh_counts(counts_, {}, width, [&](Stretch stretch, double seen, const Binomial& law) {
          Flaw flaw{.kind = FlawKind::item_count,
                    .subject = shape_.name_of(stretch.first),
                    .figures = {{"draws", count()}}};
          if (stretch.end > stretch.first + 1) flaw.part = shape_.name_of(stretch.end - 1);
          return counted(std::move(flaw), seen, law);
        }).result();
    const auto size = static_cast<double>(shape_.size);
    if (width < size)
      raw.watched = {.kind = "bias",
                     .subject = "any one item",
                     .trials = count(),
                     .chance = width / size,
                     .weight = 0.25 / size};
    return raw;
  }

  std::vector<u64> counts_;
};

class CharacterCounts final : public RecordTest {
 public:
  explicit CharacterCounts(const Domain& domain) : RecordTest(domain), counts_(shape_.size) {
    for (size_t i = 0; i < shape_.width; ++i) {
      if (shape_.positions[i].alphabet == shape_.alphabet) full_.push_back(i);
    }
  }

  [[nodiscard]] bool is_full() const override { return full_.empty() && count() > 0; }

 private:
  void add_record(std::span<const u32> items, u64 /*line*/) override {
    u64* counts = counts_.data();
    for (const size_t position : full_) ++counts[items[position]];
  }

  void keep_own(Archive& archive) override { archive(counts_); }

  void sum(Sums& sums) override { sum_with_count(sums, counts_); }

  RawResult measure() override {
    if (full_.empty()) return skipped("needs positions that have the whole alphabet");
    RawResult raw =
        weigh_counts(counts_, {}, 1, [&](Stretch stretch, double seen, const Binomial& law) {
          // Of two ways to say it, the one that names the favoured characters.
          if (seen < law.mean() && stretch.first == 0 && stretch.end > 1)
            return described({stretch.end, shape_.size}, law.trials - seen,
                             {law.trials, 1 - law.chance});
          return described(stretch, seen, law);
        }).result();
    const double chance = 1 / static_cast<double>(shape_.size);
    raw.watched = {.kind = "bias",
                   .subject = "any one character",
                   .trials = count() * static_cast<double>(full_.size()),
                   .chance = chance,
                   .weight = 0.25 * chance};
    return raw;
  }

  [[nodiscard]] RawResult described(Stretch stretch, double seen, const Binomial& law) const {
    return counted(
        {.kind = FlawKind::character_share,
         .subject = shape_.alphabet.substr(stretch.first, 1),
         .part = shape_.alphabet.substr(stretch.end - 1, 1),
         .figures = {{"characters", stretch.end - stretch.first}, {"alphabet", shape_.size}}},
        seen, law);
  }

  std::vector<u64> counts_;
  std::vector<size_t> full_;
};

TestPointer make_item_counts_test(Params& /*params*/, const Domain& domain) {
  if (has_records(domain, {RecordKind::tally})) return std::make_unique<TallyCounts>(domain);
  if (has_records(domain, {RecordKind::draw})) return std::make_unique<DrawCounts>(domain);
  if (has_records(domain, {RecordKind::token})) return std::make_unique<CharacterCounts>(domain);
  return inapplicable("needs draws, tokens or a tally");
}

}  // namespace

extern const TestKind item_counts_test{
    .name = "item-counts",
    .group = Group::records,
    .summary = "how often each number, character or value of a tally came up",
    .endangers = "any use, since some outcomes are favoured",
    .basis = {BoundBasis::Kind::approximate, "binomial tails, and the bound for counts in cells"},
    .catches = "token(chacha8,method=modulo)",
    .make = make_item_counts_test,
    .weight = 30,
    .since = 3};

}  // namespace rngauge
