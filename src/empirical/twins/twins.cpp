// Twins are two places of a stream that agree in a slice of several consecutive values. In a
// generator that adds, rotates and XORs, the states behind them are related, and bits outside the
// slice agree or differ too often. Catches small chaotic generators.
// The search tries many keys and targets on a few pairs each, spends all pairs on the promising
// targets, and then varies the promising keys. Under the null hypothesis each target is uniform and
// independent from pair to pair, so Hoeffding's and Chernoff's bounds hold. They are multiplied by
// the number of all that the search could have tried, so how it chose does not matter.
#include <bit>
#include <cmath>
#include <map>

#include "empirical/test.hpp"
#include "empirical/twins/pairs.hpp"
#include "math/bounds.hpp"
#include "text/words.hpp"

namespace rngauge::twins {
namespace {

constexpr u64 least_words = pow2(11);
constexpr size_t least_pairs = 32;
constexpr size_t promising_targets = 3;
constexpr size_t promising_keys = 2;

/// Evidence that no budget can ask more than.
constexpr double log_beyond_doubt = -120;

struct Find {
  KeyShape shape{};
  Window key{};
  Likeness likeness{.log_p = INFINITY};
};

class Search {
 public:
  Search(const WindowSample& sample, const Test& owner) : sample_(sample), owner_(owner) {}

  /// Tries so many keys, and a third as many near the best of them.
  Find run(size_t keys) {
    const std::vector<KeyShape> shapes = first_shapes();
    for (const KeyShape& shape : std::span(shapes).first(std::min(keys, shapes.size())))
      attempt(shape);
    for (size_t left = keys / 3; left > 0 && !is_over(); --left) {
      const std::optional<KeyShape> next = most_promising();
      if (!next) break;
      attempt(*next);
    }
    return finds_.front();
  }

 private:
  [[nodiscard]] bool is_over() const {
    return !finds_.empty() &&
           (finds_.front().likeness.log_p < log_beyond_doubt || owner_.is_out_of_time());
  }

  [[nodiscard]] std::optional<KeyShape> most_promising() const {
    for (const Find& find : std::span(finds_).first(std::min(promising_keys, finds_.size()))) {
      for (const KeyShape& shape : shapes_near(find.shape)) {
        if (std::none_of(finds_.begin(), finds_.end(),
                         [&](const Find& tried) { return tried.shape == shape; }))
          return shape;
      }
    }
    return std::nullopt;
  }

  void attempt(const KeyShape& shape) {
    if (is_over()) return;
    // With about as many keys as windows, a quarter of the windows find an earlier twin.
    const auto length = static_cast<int>(std::lround(std::log2(sample_.windows().size() + 1)));
    Window free = sample_.free_bits();
    Find find{.shape = shape,
              .key = key_bits(shape, free, length + shape.extra_bits - shape.position_bits)};
    for (size_t word = 0; word < window_words; ++word) free[word] &= ~find.key[word];
    pairs_.find(sample_, find.key, static_cast<u32>(low_mask(shape.position_bits)),
                shape.unit_bits);
    if (pairs_.size() >= least_pairs) find.likeness = best_among(targets_for(shape, free));
    finds_.insert(std::upper_bound(finds_.begin(), finds_.end(), find,
                                   [](const Find& a, const Find& b) {
                                     return a.likeness.log_p < b.likeness.log_p;
                                   }),
                  find);
  }

  Likeness best_among(std::vector<Window> targets) {
    // A transform costs as much as 30,000 pairs do, and a few pairs would not repay many.
    targets.resize(std::min(targets.size(), 8 + pairs_.size() / 128));
    const size_t few = std::min(pairs_.size(), std::max<size_t>(pow2(15), pairs_.size() / 8));
    std::vector<Likeness> tried;
    for (const Window& target : targets) {
      for (const Comparison comparison : {Comparison::exclusive_or, Comparison::difference})
        tried.push_back(pairs_.measure(target, comparison, few));
    }
    const auto is_stronger = [](const Likeness& a, const Likeness& b) { return a.log_p < b.log_p; };
    std::stable_sort(tried.begin(), tried.end(), is_stronger);
    tried.resize(std::min(tried.size(), promising_targets));
    for (Likeness& each : tried) {
      if (few < pairs_.size()) each = pairs_.measure(each.target, each.comparison, pairs_.size());
    }
    return tried.empty() ? Find{}.likeness
                         : *std::min_element(tried.begin(), tried.end(), is_stronger);
  }

  const WindowSample& sample_;
  const Test& owner_;
  Pairs pairs_;
  std::vector<Find> finds_;  // the strongest first
};

class Twins final : public Test {
 public:
  Twins(Params& params, const Domain& domain)
      : domain_(domain),
        shift_(params.choice("view", {"low", "high"}) == 1 ? std::max(0, domain.word_bits() - 32)
                                                           : 0),
        sample_(shift_, std::min(32, domain.word_bits()),
                std::bit_floor(params.integer("sample", pow2(20), pow2(12), pow2(24)))) {}

  void add(const Block& block) override {
    block.at_least_width(block.low_words, [&](auto words) { sample_.add(words); });
  }

  RawResult result(bool is_last) override {
    const u64 words = sample_.words_seen();
    if (words < least_words) return needs_values(domain_.values_for_words(least_words));
    // A search is costly, and is made again once the stream has grown eightfold.
    if (words < (is_last ? searched_at_ + searched_at_ / 4 : 8 * searched_at_)) return raw_;
    searched_at_ = words;
    raw_ = result_of(Search(sample_, *this).run(keys_for(words)));
    raw_.values_used = std::llround(domain_.values_for_words(static_cast<double>(words)));
    return raw_;
  }

  [[nodiscard]] Needs needs() const override {
    const size_t windows = sample_.capacity();
    return {.bytes = (sizeof(Window) + 4.0) * windows + Pairs::bytes_for(windows),
            .nanoseconds_a_value = 2};
  }

  void keep(Archive& archive) override { archive(sample_, searched_at_, raw_); }

 private:
  /// This keeps the search to a small part of the time that a battery takes on so many words.
  static size_t keys_for(u64 words) {
    return static_cast<size_t>(std::max(2.0, std::sqrt(static_cast<double>(words)) / 400));
  }

  [[nodiscard]] RawResult result_of(const Find& find) const {
    const Likeness& likeness = find.likeness;
    if (likeness.pairs == 0) return {};
    Window key = sample_.sieve();
    for (size_t word = 0; word < window_words; ++word) key[word] |= find.key[word];
    const Window bits =
        likeness.is_cell ? likeness.target : spread(likeness.pattern, likeness.target);
    const double log_p = log_union(likeness.log_p, 2 * most_targets * shape_count());
    Flaw flaw{.kind = FlawKind::twins,
              .subject = bits_text(key, shift_),
              .part = bits_text(bits, shift_),
              .observed = likeness.observed / likeness.pairs,
              .expected = likeness.expected / likeness.pairs,
              .figures = {{"trials", likeness.pairs}}};
    if (find.shape.position_bits > 0)
      flaw.figures.emplace_back("spacing", pow2(find.shape.position_bits));
    if (likeness.comparison == Comparison::difference)
      flaw.figures.emplace_back("subtracted_bits", find.shape.unit_bits);
    if (likeness.is_cell) flaw.figures.emplace_back("outcome", likeness.pattern);
    if (!domain_.values_are_words()) flaw.figures.emplace_back("word_bits", domain_.word_bits());
    return {.statistic = (likeness.observed - likeness.expected) /
                         std::sqrt(likeness.expected * (1 - likeness.expected / likeness.pairs)),
            .log_p = log_p,
            .log_bound = log_p,
            .flaw = std::move(flaw),
            .details = {{"pairs", likeness.pairs},
                        {"unit_bits", find.shape.unit_bits},
                        {"units", find.shape.units}}};
  }

  Domain domain_;
  int shift_;
  WindowSample sample_;
  u64 searched_at_ = 0;
  RawResult raw_;
};

}  // namespace
}  // namespace rngauge::twins

namespace rngauge {

extern const TestKind twins_test{
    .name = "twins",
    .group = Group::structure,
    .summary = "searches for places that agree in some bits, and then in others too often",
    .endangers = "long runs, in which similar states recur and their futures stay alike",
    .basis = {BoundBasis::Kind::bounded,
              "Hoeffding's and Chernoff's bounds, summed over all keys, targets and masks"},
    .catches = "tumble32",
    .make = make_test<twins::Twins>,
    .since = 3};

}  // namespace rngauge
