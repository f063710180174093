// The number of different cards in each hand. Catches short-range repetition, or too little of it.
// Multinomial, with the chances of the occupancy problem.
// Source: TestU01's user guide, sknuth_SimpPoker, after Knuth.
#include <bit>

#include "empirical/test.hpp"
#include "math/occupancy.hpp"
#include "stream/bit_view.hpp"

namespace rngauge {
namespace {

class Poker final : public Test {
 public:
  Poker(Params& params, const Domain& domain)
      : view_(params, domain, 4, 6), hand_(params.integer("hand", 8, 2, 256)), hands_(hand_) {}

  void add(const Block& block) override {
    view_.read(block, [&](std::span<const u64> piece) {
      hands_.add(piece, [&, hand = hand_](std::span<const u64> cards) {
        for (size_t at = 0; at < cards.size(); at += hand) {
          u64 seen = 0;
          for (const u64 card : cards.subspan(at, hand)) seen |= u64{1} << card;
          ++counts_[std::popcount(seen)];
        }
      });
    });
  }

  RawResult result(bool /*is_last*/) override {
    Occupancy occupancy(counts_.size() - 1);
    for (size_t i = 0; i < hand_; ++i) occupancy.draw();
    const std::optional<Fit> fit = fit_pooled(counts_, occupancy.chances());
    if (!fit) return needs_values(view_.values_for(values_to_pool(occupancy.chances()) * hand_));
    return fit_result(*fit, fmt::format("hands of {} made from {}", hand_, view_.name()),
                      [](const Fit::Cell& cell) {
                        return fmt::format("one with {} different cards",
                                           cell_span(cell.first, cell.last));
                      });
  }

  void keep(Archive& archive) override { archive(view_, hands_, counts_); }

  void sum(Sums& sums) override { sums(counts_); }

 private:
  BitView view_;
  size_t hand_;
  Groups<u64> hands_;
  std::vector<u64> counts_ = std::vector<u64>(pow2(view_.bits()) + 1);
};

}  // namespace

extern const TestKind poker_test{.name = "poker",
                                 .group = Group::classic,
                                 .summary = "the number of different cards in a hand",
                                 .endangers = "card games and sampling with replacement",
                                 .basis = cell_counts_basis,
                                 .catches = "additive",
                                 .make = make_test<Poker>};

}  // namespace rngauge
