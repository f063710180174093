// How often each item stands at each place. Catches a shuffle that swaps with any place, a sort
// with a random comparator, and a character of a token that is stuck or does not fill its alphabet.
// Each count is binomial. All of them together are weighed by their likelihood ratio. The places of
// a deal depend on each other, but the mean of a product over them is at most the product of the
// root mean squares, so half of the logarithm of the bound for independent places holds. Past 256
// items or places, neighbours are counted together, which makes the binomial tails a bound.
#include "empirical/records/record_test.hpp"
#include "math/bounds.hpp"

namespace rngauge {
namespace {

class Places final : public RecordTest {
 public:
  explicit Places(const Domain& domain)
      : RecordTest(domain),
        is_token_(shape_.kind == RecordKind::token),
        item_shift_(shift_for(shape_.size)),
        place_shift_(is_token_ ? 0 : shift_for(shape_.width)),
        columns_(((shape_.size - 1) >> item_shift_) + 1),
        counts_((((shape_.width - 1) >> place_shift_) + 1) * columns_) {}

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 40.0 * counts_.size(), .nanoseconds_a_value = 6};
  }

 private:
  static int shift_for(size_t count) {
    return std::max(0, static_cast<int>(std::bit_width(count - 1)) - 8);
  }

  void add_record(std::span<const u32> items, u64 /*line*/) override {
    u64* counts = counts_.data();
    const size_t columns = columns_;
    const int item_shift = item_shift_;
    const int place_shift = place_shift_;
    for (size_t i = 0; i < items.size(); ++i)
      ++counts[(i >> place_shift) * columns + (items[i] >> item_shift)];
  }

  struct Cell {
    size_t place;
    size_t item;
    size_t places;
    size_t items;
    double seen;
    Binomial law;
  };

  [[nodiscard]] std::vector<Cell> cells() const {
    std::vector<Cell> all;
    for (size_t place = 0; place < shape_.width; place += pow2(place_shift_)) {
      const size_t size = is_token_ ? shape_.positions[place].alphabet.size() : shape_.size;
      const size_t places = std::min<size_t>(pow2(place_shift_), shape_.width - place);
      for (size_t item = 0; item < size; item += pow2(item_shift_)) {
        const size_t items = std::min<size_t>(pow2(item_shift_), size - item);
        all.push_back({.place = place,
                       .item = item,
                       .places = places,
                       .items = items,
                       .seen = static_cast<double>(
                           counts_[(place >> place_shift_) * columns_ + (item >> item_shift_)]),
                       .law = {count() * static_cast<double>(places),
                               static_cast<double>(items) / static_cast<double>(size)}});
      }
    }
    return all;
  }

  [[nodiscard]] RawResult describe(const Cell& cell) const {
    Flaw flaw{.kind = FlawKind::item_place};
    if (is_token_) {
      flaw.subject = std::string(1, shape_.positions[cell.place].alphabet[cell.item]);
      flaw.figures = {{"place", shape_.positions[cell.place].column + 1}};
    } else {
      flaw.subject = shape_.name_of(cell.item);
      if (cell.items > 1)
        flaw.subject = fmt::format("one of {} to {}", flaw.subject,
                                   shape_.name_of(cell.item + cell.items - 1));
      flaw.figures = {{"place", cell.place + 1}, {"places", cell.places}, {"width", shape_.width}};
    }
    return counted(std::move(flaw), cell.seen, cell.law);
  }

  void keep_own(Archive& archive) override { archive(counts_); }

  void sum(Sums& sums) override { sum_with_count(sums, counts_); }

  RawResult measure() override {
    const std::vector<Cell> all = cells();
    LeastLikely least;
    std::vector<u64> counts;
    std::vector<double> chances;
    bool is_enough = true;
    for (const Cell& cell : all) {
      least.offer_count(cell.seen, cell.law, 0.5 / static_cast<double>(all.size()),
                        [&] { return describe(cell); });
      counts.push_back(static_cast<u64>(cell.seen));
      chances.push_back(cell.law.mean() / count() / static_cast<double>(shape_.width));
      is_enough = is_enough && cell.law.mean() >= (is_token_ ? least_expected_count : 2);
    }
    if (is_enough) offer_all(least, all, counts, chances);
    RawResult raw = least.result();
    if (!is_token_ && item_shift_ == 0) {
      raw.watched = {.kind = "bias",
                     .subject = "any one item at any one place",
                     .trials = count(),
                     .chance = all.front().law.chance,
                     .weight = 0.25 / static_cast<double>(all.size())};
    }
    return raw;
  }

  void offer_all(LeastLikely& least, const std::vector<Cell>& all, const std::vector<u64>& counts,
                 const std::vector<double>& chances) const {
    const Fit fit = fit_cells(counts, chances);
    least.offer(fit.log_uneven / (is_token_ ? 1 : 2), 0.5, [&] {
      RawResult raw = describe(all[fit.worst.first]);
      if (fit.fault == Fit::Fault::uneven) raw.flaw.figures.emplace_back("is_one_of_many", 1);
      return raw;
    });
  }

  bool is_token_;
  int item_shift_;
  int place_shift_;
  size_t columns_;
  std::vector<u64> counts_;
};

TestPointer make_places_test(Params& /*params*/, const Domain& domain) {
  using enum RecordKind;
  if (!has_records(domain, {shuffle, draw, token}) || !domain.shape()->is_ordered)
    return inapplicable("needs shuffles, tokens, or draws as they were drawn");
  return std::make_unique<Places>(domain);
}

}  // namespace

extern const TestKind places_test{
    .name = "places",
    .group = Group::records,
    .summary = "how often each item or character stands at each place",
    .endangers = "any use, since some outcomes are favoured",
    .basis =
        {BoundBasis::Kind::approximate,
         "binomial tails, and the bound for counts in cells, whose logarithm is halved for a deal"},
    .catches = "deal(chacha8,method=any-place)",
    .make = make_places_test,
    .weight = 20,
    .since = 3};

}  // namespace rngauge
