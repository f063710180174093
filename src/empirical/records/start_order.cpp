// Each deal against the order that the items had before the shuffle: items left in place, rising
// sequences, neighbours that stay together, cycles, and the parity of the swaps. Catches Sattolo's
// off-by-one, too few riffles, a sort with a random comparator, and a fixed number of swaps.
// Each score has an exact law. A deck of cards may have started in any of its usual orders; all are
// tried on the first deals, and the bound counts every one of them.
#include "empirical/records/order_scores.hpp"

namespace rngauge {
namespace {

class StartOrder final : public RecordTest {
 public:
  explicit StartOrder(const Domain& domain) : RecordTest(domain) {}

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p21 + 128.0 * shape_.size, .nanoseconds_a_value = 20};
  }

 private:
  static constexpr double rows_for_all_orders = 512;
  static constexpr size_t orders_kept = 3;

  struct Candidate {
    std::vector<u32> places;
    OrderScores scores;
    double weight;
    double log_bound = 0;
  };

  void add_record(std::span<const u32> items, u64 line) override {
    if (candidates_.empty()) start();
    if (count() == rows_for_all_orders && candidates_.size() > orders_kept) drop_unlikely_orders();
    for (Candidate& each : candidates_) each.scores.add(items, each.places, line);
  }

  void start() {
    const OrderScores blank(shape_.size);
    const auto others = static_cast<double>(shape_.starting_orders.size() - 1);
    for (const std::vector<u32>& order : shape_.starting_orders) {
      const double weight = others == 0 ? 1 : candidates_.empty() ? 0.5 : 0.5 / others;
      find_places(order, candidates_.emplace_back(Candidate{{}, blank, weight}).places);
    }
  }

  void drop_unlikely_orders() {
    for (Candidate& each : candidates_) each.log_bound = each.scores.result(1, {}).log_bound;
    std::stable_sort(
        candidates_.begin() + 1, candidates_.end(),
        [](const Candidate& a, const Candidate& b) { return a.log_bound < b.log_bound; });
    candidates_.erase(candidates_.begin() + orders_kept, candidates_.end());
  }

  void keep_own(Archive& archive) override {
    const size_t count = archive.count(candidates_.size());
    if (archive.is_loading()) candidates_.assign(count, Candidate{{}, OrderScores(shape_.size), 0});
    for (Candidate& each : candidates_) archive(each.places, each.scores, each.weight);
  }

  RawResult measure() override {
    RawResult least{.log_bound = 1};
    for (const Candidate& each : candidates_) {
      if (RawResult raw = each.scores.result(each.weight, {}); raw.log_bound < least.log_bound)
        least = std::move(raw);
    }
    return least;
  }

  std::vector<Candidate> candidates_;
};

TestPointer make_start_order_test(Params& /*params*/, const Domain& domain) {
  if (!has_records(domain, {RecordKind::shuffle})) return inapplicable("needs shuffles");
  return std::make_unique<StartOrder>(domain);
}

}  // namespace

extern const TestKind start_order_test{
    .name = "start-order",
    .group = Group::records,
    .summary = "what a shuffle keeps of the order that it started from",
    .endangers = "any game or trial in which someone knows the order before the shuffle",
    .basis = {BoundBasis::Kind::bounded,
              "Chernoff's bound on each score's exact law, and binomial tails"},
    .catches = "deal(chacha8,method=sattolo)",
    .make = make_start_order_test,
    .weight = 20,
    .since = 3};

}  // namespace rngauge
