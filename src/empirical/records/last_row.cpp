// Each record against the one before it. Catches a deck that is shuffled too little between deals,
// numbers that come again in the next draw or never do, and a clock or a counter in a token.
// Given the one before, a deal is a uniform permutation of it, the numbers that two draws share are
// hypergeometric, and the step from a token's character to the next token's is uniform.
#include "empirical/records/order_scores.hpp"

namespace rngauge {
namespace {

class LastRowTest : public RecordTest {
 public:
  using RecordTest::RecordTest;

 protected:
  virtual void compare(std::span<const u32> items, const std::vector<u32>& last, u64 line) = 0;
  virtual void keep_scores(Archive& archive) = 0;

 private:
  void add_record(std::span<const u32> items, u64 line) final {
    if (!last_.empty()) compare(items, last_, line);
    last_.assign(items.begin(), items.end());
  }
  void keep_own(Archive& archive) final {
    archive(last_);
    keep_scores(archive);
  }
  void forget_last() final { last_.clear(); }
  [[nodiscard]] u64 fewest_records() const final { return 2; }

  std::vector<u32> last_;
};

class LastDeal final : public LastRowTest {
 public:
  explicit LastDeal(const Domain& domain) : LastRowTest(domain), scores_(shape_.size) {}

 private:
  void compare(std::span<const u32> items, const std::vector<u32>& last, u64 line) override {
    find_places(last, places_);
    scores_.add(items, places_, line);
  }
  void keep_scores(Archive& archive) override { archive(scores_); }

  RawResult measure() override { return scores_.result(1, {{"lag", 1}}); }

  OrderScores scores_;
  std::vector<u32> places_;
};

class LastDraw final : public LastRowTest {
 public:
  explicit LastDraw(const Domain& domain)
      : LastRowTest(domain), shared_(hypergeometric_law(shape_.size, shape_.width, shape_.width)) {}

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p18 + shape_.size, .nanoseconds_a_value = 20};
  }

 private:
  void compare(std::span<const u32> items, const std::vector<u32>& last, u64 line) override {
    was_drawn_.resize(shape_.size);
    for (const u32 item : last) was_drawn_[item] = 1;
    size_t shared = 0;
    for (const u32 item : items) shared += was_drawn_[item];
    for (const u32 item : last) was_drawn_[item] = 0;
    shared_.add(shared, line);
  }
  void keep_scores(Archive& archive) override { archive(shared_); }

  RawResult measure() override {
    return shared_.result({.kind = FlawKind::row_mean, .subject = "items of the draw before"}, 1);
  }

  RowScore shared_;
  std::vector<u8> was_drawn_;
};

class LastToken final : public LastRowTest {
 public:
  explicit LastToken(const Domain& domain)
      : LastRowTest(domain),
        sizes_(shape_.choices()),
        steps_(shape_.width * shape_.size),
        early_counts_(steps_.size()) {}

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p16 + 16.0 * steps_.size(), .nanoseconds_a_value = 5};
  }

 private:
  void compare(std::span<const u32> items, const std::vector<u32>& last, u64 /*line*/) override {
    u64* steps = steps_.data();
    for (size_t i = 0, size = shape_.size; i < items.size(); ++i, steps += size) {
      const u32 step = items[i] - last[i];
      ++steps[step + (sizes_[i] & -(step >> 31))];
    }
    for (size_t i = 0; pairs_ < early_tokens && i < items.size(); ++i)
      ++early_counts_[i * shape_.size + items[i]];
    ++pairs_;
  }

  /// About how often a step would come if the position were only uneven.
  [[nodiscard]] double share_by_unevenness(size_t position) const {
    double sum = 0;
    for (size_t item = 0; item < shape_.size; ++item)
      sum += std::pow(static_cast<double>(early_counts_[position * shape_.size + item]) /
                          std::min(pairs_, early_tokens),
                      2);
    return sum;
  }

  void keep_scores(Archive& archive) override { archive(steps_, early_counts_, pairs_); }

  RawResult measure() override {
    LeastLikely counters;
    LeastLikely others;
    const double weight = 1 / static_cast<double>(shape_.width);
    for (size_t i = 0; i < shape_.width; ++i) {
      const Binomial law{pairs_, 1.0 / sizes_[i]};
      const double uneven = share_by_unevenness(i);
      for (size_t step = 0; step < sizes_[i]; ++step) {
        const auto seen = static_cast<double>(steps_[i * shape_.size + step]);
        const bool is_counter = seen / pairs_ > uneven + 0.25;
        (is_counter ? counters : others)
            .offer_count(seen, law, weight * (step == 0 ? 0.5 : 0.5 / sizes_[i]), [&] {
              return counted(
                  {.kind = is_counter ? FlawKind::counter : FlawKind::token_step,
                   .identity = {{"character", shape_.positions[i].column + 1}, {"step", step}}},
                  seen, law);
            });
      }
    }
    return plainest_of({counters.result(), others.result()});
  }

  static constexpr double early_tokens = 4096;

  std::vector<u32> sizes_;
  std::vector<u64> steps_;
  std::vector<u64> early_counts_;
  double pairs_ = 0;
};

TestPointer make_last_row_test(Params& /*params*/, const Domain& domain) {
  if (has_records(domain, {RecordKind::shuffle})) return std::make_unique<LastDeal>(domain);
  if (has_records(domain, {RecordKind::draw})) return std::make_unique<LastDraw>(domain);
  if (has_records(domain, {RecordKind::token})) return std::make_unique<LastToken>(domain);
  return inapplicable("needs shuffles, draws or tokens");
}

}  // namespace

extern const TestKind last_row_test{
    .name = "last-row",
    .group = Group::records,
    .summary = "each deal, draw or token against the one before",
    .endangers = "any use in which someone who has seen one outcome must not guess the next",
    .basis = {BoundBasis::Kind::bounded,
              "Chernoff's bound on each score's exact law, and binomial tails"},
    .catches = "token(chacha8,method=clock)",
    .make = make_last_row_test,
    .weight = 10,
    .since = 3};

}  // namespace rngauge
