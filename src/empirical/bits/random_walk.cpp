// Walks of `length` steps, up for a one and down for a zero: where each ends, how high it gets, how
// long it stays above zero and how often it returns. Catches drift and long-range dependence.
// All four have exact laws, so their counts are multinomial.
// Source: TestU01's user guide, swalk_RandomWalk1.
#include <cmath>
#include <numbers>

#include "empirical/test.hpp"
#include "math/binomial.hpp"
#include "stream/bit_view.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// What eight steps do to a walk that starts at a given height.
struct Stretch {
  signed char rise = 0;
  signed char peak = 0;  // above the start
  u8 steps_above = 0;
  u8 returns = 0;
};

constexpr int reach = 9;  // from further away, eight steps cannot get to zero

std::vector<Stretch> make_stretches() {
  std::vector<Stretch> stretches;
  for (int start = -reach; start <= reach; ++start) {
    for (unsigned steps = 0; steps < 256; ++steps) {
      Stretch& stretch = stretches.emplace_back();
      for (int i = 0; i < 8; ++i) {
        const int before = start + stretch.rise;
        stretch.rise += (steps >> i & 1) != 0 ? 1 : -1;
        stretch.peak = std::max(stretch.peak, stretch.rise);
        stretch.steps_above += before + start + stretch.rise > 0 ? 1 : 0;
        stretch.returns += start + stretch.rise == 0 ? 1 : 0;
      }
    }
  }
  return stretches;
}

class RandomWalk final : public Test {
 public:
  RandomWalk(Params& params, const Domain& domain)
      : view_(params, domain, 1),
        length_(params.integer("length", 256, 64, 65536)),
        walks_(length_ / 64) {
    if (length_ % 64 != 0) refuse("random-walk: length must be a multiple of 64, not {}", length_);
    counts_.fill(std::vector<u64>(length_ + 1));
  }

  void add(const Block& block) override {
    if (stretches_.empty()) stretches_ = make_stretches();
    walks_.add(view_.read_packed(block), [&](std::span<const u64> words) {
      for_each_piece(
          words, [&](std::span<const u64> steps) { walk(steps); }, length_ / 64);
    });
  }

  RawResult result(bool /*is_last*/) override {
    constexpr std::array<std::string_view, 4> names{"numbers of steps up", "greatest heights",
                                                    "times spent above zero",
                                                    "numbers of returns to zero"};
    const std::array<std::vector<double>, 4> chances = laws();
    Strongest strongest;
    for (size_t i = 0; i < names.size(); ++i) {
      const std::optional<Fit> fit = fit_pooled(counts_[i], chances[i]);
      if (!fit) continue;
      strongest.add(fit_result(
          *fit, fmt::format("in {}-step walks on {}, the {}", length_, view_.name(), names[i]),
          [](const Fit::Cell& cell) { return cell_span(cell.first, cell.last); }));
    }
    return strongest.empty() ? needs_values(view_.values_for(24.0 * length_ / view_.bits()))
                             : strongest.result();
  }

  void keep(Archive& archive) override { archive(view_, walks_, counts_); }

  void sum(Sums& sums) override { sums(counts_); }

 private:
  void walk(std::span<const u64> words) {
    int height = 0;
    int peak = 0;
    int above = 0;
    int returns = 0;
    for (const u64 word : words) {
      for (int shift = 0; shift < 64; shift += 8) {
        const u64 steps = word >> shift & 0xff;
        const Stretch& here = stretches_[(std::clamp(height, -reach, reach) + reach) * 256 + steps];
        above += here.steps_above;
        returns += here.returns;
        peak = std::max(peak, height + here.peak);
        height += stretches_[steps].rise;  // the same in every row, and this load need not wait
      }
    }
    ++counts_[0][(length_ + height) / 2];
    ++counts_[1][peak];
    ++counts_[2][above];
    ++counts_[3][returns];
  }

  [[nodiscard]] std::array<std::vector<double>, 4> laws() const {
    const size_t half = length_ / 2;
    std::array<std::vector<double>, 4> chances;
    chances.fill(std::vector<double>(length_ + 1));
    chances[0] = fair_binomial(length_);
    for (size_t peak = 0; peak <= length_; ++peak) {
      chances[1][peak] = chances[0][half + (peak + 1) / 2];
    }
    std::vector<double> at_zero{1};  // after 0, 2, 4, ... steps
    for (size_t i = 1; i <= half; ++i) at_zero.push_back(at_zero.back() * (1 - 0.5 / i));
    double returns = at_zero[half];  // C(2m - r, m) / 2^(2m - r)
    for (size_t i = 0; i <= half; ++i) {
      chances[2][2 * i] = at_zero[i] * at_zero[half - i];
      chances[3][i] = returns;
      returns *= 2.0 * (half - i) / (length_ - i);
    }
    return chances;
  }

  BitView view_;
  size_t length_;
  Groups<u64> walks_;
  std::vector<Stretch> stretches_;
  std::array<std::vector<u64>, 4> counts_;
};

}  // namespace

extern const TestKind random_walk_test{
    .name = "random-walk",
    .group = Group::bits,
    .summary = "the end, height, sojourn and returns of random walks",
    .endangers = "diffusion, finance and other random walks",
    .basis = cell_counts_basis,
    .catches = "middle-square(digits=8)",
    .make = make_test<RandomWalk>};

}  // namespace rngauge
