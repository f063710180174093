// Follows the mean, the spread, the repeats, each bit and each value's share along the stream.
// Catches a burst, a change point, a drift and a swing, and says where they are.
// Four things are looked for in each of those features, and each p-value is multiplied by all the
// places looked at. A window of any length has its exact binomial tail, or Chernoff's bound. A
// slope or a wave over the whole stream is a weighted sum of independent terms, with Hoeffding's or
// Bernstein's bound. So is the sum of squares over a level's cells, once each square is capped.
#include "empirical/common/least_likely.hpp"
#include "empirical/local/overview_shapes.hpp"
#include "math/bounds.hpp"
#include "stream/windows.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr u64 least_drift_values = 12;

/// Windows are from 12 values long in this much of the stream, and from 48 or 192 after it.
constexpr u64 finely_scanned = pow2(20);

/// After this many, they are from 192 values long for any source.
constexpr u64 closely_scanned = pow2(25);

constexpr double windows_weight = 0.5;
constexpr double slope_weight = 0.3;
constexpr double wave_weight = 0.1;
constexpr double energy_weight = 0.1;

class Drift final : public Test {
 public:
  Drift(Params& /*params*/, const Domain& domain) : features_(domain), scan_(features_.columns()) {}

  void add(const Block& block) override {
    if (block.position != position_of(count_)) stretches_.emplace_back(count_, block.position);
    count_ += block.values.size();
    for (size_t at = 0; at < block.values.size();) {
      const size_t cell = WindowScan::cell_of(level_);
      const size_t left = block.values.size() - at;
      if (!rest_values_.empty() || left < cell) {
        rest_values_.push_back(block.values[at]);
        rest_uniforms_.push_back(block.uniforms[at++]);
        if (rest_values_.size() < cell) continue;
        take(rest_values_.data(), rest_uniforms_.data(), 1);
        rest_values_.clear();
        rest_uniforms_.clear();
        continue;
      }
      const size_t cells = std::min<u64>(left / cell, batch_cells - scanned_ / cell % batch_cells);
      take(&block.values[at], &block.uniforms[at], cells);
      at += cells * cell;
    }
  }

  RawResult result(bool is_last) override {
    if (count_ < least_drift_values) return needs_values(least_drift_values);
    WindowScan scan = scan_;
    if (!rest_values_.empty()) {
      Features(features_).sum_up(rest_values_.data(), rest_uniforms_.data(), rest_values_.size(),
                                 scan.append(level_, 1));
    }
    scan.finish(level_);
    OverviewShapes shapes(scan.overview(), features_.columns(), count_);
    LeastLikely all;
    const auto levels = static_cast<double>(scan.levels().size() - 1);
    for (size_t level = 0; level + 1 < scan.levels().size(); ++level) {
      offer_window(all, scan.levels()[level], shapes, windows_weight / levels);
      offer_energy(all, scan.levels()[level], WindowScan::cell_of(level), energy_weight / levels);
    }
    for (size_t column = 0; column < features_.columns().size(); ++column) {
      if (features_.columns()[column].weight == 0) continue;
      offer_slope(all, column, shapes);
      // The transforms cost more than all the rest.
      if (is_last) offer_wave(all, column, shapes);
    }
    return all.result();
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p21 + 4e4 * static_cast<double>(features_.columns().size()),
            .nanoseconds_a_value = 1};
  }

  void keep(Archive& archive) override {
    archive(features_, scan_, level_, count_, scanned_, rest_values_, rest_uniforms_, stretches_);
  }

 private:
  static constexpr size_t batch_cells = 64;

  void take(const u64* values, const u32* uniforms, size_t cells) {
    const size_t cell = WindowScan::cell_of(level_);
    features_.sum_up(values, uniforms, cell, scan_.append(level_, cells));
    scan_.advance(level_);
    scanned_ += cells * cell;
    if (scanned_ != finely_scanned && scanned_ != closely_scanned) return;
    level_ = scanned_ == finely_scanned && features_.columns().size() <= 96 ? 2 : 4;
    scan_.rise_to(level_);
  }

  /// Where in the stream a value lies, given how many this test saw before it.
  [[nodiscard]] u64 position_of(u64 index) const {
    const auto after =
        std::partition_point(stretches_.begin(), stretches_.end(),
                             [&](const auto& stretch) { return stretch.first <= index; });
    return (after - 1)->second + index - (after - 1)->first;
  }

  void offer_window(LeastLikely& all, const WindowScan::Level& level, const OverviewShapes& shapes,
                    double weight) const {
    Window window = level.best;
    window.end = std::min(window.end, count_);
    if (window.end <= window.first) return;
    const Feature& feature = features_.columns()[window.column];
    const auto windows = static_cast<double>(level.cells * kernels::window_rows.size());
    all.offer(feature.log_p(window.deviation, static_cast<double>(window.end - window.first)),
              weight * feature.weight / windows,
              [&] { return describe(shapes.sharpened(window)); });
  }

  [[nodiscard]] Flaw flaw_in(FlawKind kind, const Feature& feature, double level,
                             Figures figures) const {
    figures.emplace_back("is_share", features_.is_share(feature));
    if (feature.kind == Feature::Kind::bit) figures.emplace_back("bit", feature.index);
    if (feature.kind == Feature::Kind::in_class) {
      const auto [first, last] = features_.classes().values(feature.index);
      figures.insert(figures.end(), {{"first_counted", first}, {"last_counted", last}});
    }
    return {.kind = kind,
            .subject = features_.name(feature),
            .observed = features_.shown(feature, level),
            .expected = features_.shown(feature, feature.mean),
            .figures = std::move(figures)};
  }

  [[nodiscard]] RawResult describe(const Window& window) const {
    const Feature& feature = features_.columns()[window.column];
    const auto count = static_cast<double>(window.end - window.first);
    const double level = feature.mean + window.deviation / count;
    const u64 first = position_of(window.first) + 1;
    const u64 last = position_of(window.end - 1) + 1;
    Flaw flaw = flaw_in(FlawKind::stretch, feature, level, {});
    flaw.place = Place{.first = first, .last = last};
    return {.statistic = window.deviation / std::sqrt(feature.variance * count),
            .flaw = std::move(flaw),
            .details = {{"first_value", first}, {"last_value", last}}};
  }

  void offer_energy(LeastLikely& all, const WindowScan::Level& level, u64 cell,
                    double weight) const {
    const auto cells = static_cast<double>(level.cells);
    for (size_t column = 0; column < level.energy.size(); ++column) {
      const Feature& feature = features_.columns()[column];
      if (feature.weight == 0) continue;
      const double variance = feature.variance * static_cast<double>(cell);
      const double excess = level.energy[column] / variance - cells;
      // The variance of a cell's square, in units of its mean.
      const double scatter =
          2 + (feature.is_count() ? std::max(0.0, 1 - 6 * feature.variance) / variance : 0);
      if (excess <= 0) continue;
      all.offer(log_bernstein(excess, scatter * cells, WindowScan::most_square - 1),
                weight * feature.weight, [&] {
                  return RawResult{.statistic = excess / std::sqrt(scatter * cells),
                                   .flaw = {.kind = FlawKind::unsteady,
                                            .subject = features_.name(feature),
                                            .observed = 1 + excess / cells,
                                            .expected = 1,
                                            .figures = {{"stretch", cell}}}};
                });
    }
  }

  void offer_slope(LeastLikely& all, size_t column, const OverviewShapes& shapes) const {
    const Feature& feature = features_.columns()[column];
    const Shape slope = shapes.slope(column);
    all.offer(slope.log_p, slope_weight * feature.weight, [&] {
      const double start = feature.mean + shapes.offset(column) - slope.size;
      const double end = start + 2 * slope.size;
      return RawResult{.statistic = slope.z,
                       .flaw = flaw_in(FlawKind::slope, feature, feature.mean + slope.size,
                                       {{"start", features_.shown(feature, start)},
                                        {"end", features_.shown(feature, end)},
                                        {"last_value", position_of(count_ - 1) + 1}})};
    });
  }

  void offer_wave(LeastLikely& all, size_t column, OverviewShapes& shapes) const {
    const Feature& feature = features_.columns()[column];
    const Shape wave = shapes.wave(column);
    all.offer(wave.log_p, wave_weight * feature.weight, [&] {
      const double low = feature.mean + shapes.offset(column) - wave.size;
      const double high = low + 2 * wave.size;
      return RawResult{.statistic = wave.z,
                       .flaw = flaw_in(FlawKind::wave, feature, feature.mean + wave.size,
                                       {{"low", features_.shown(feature, low)},
                                        {"high", features_.shown(feature, high)},
                                        {"period", wave.period}}),
                       .details = {{"period", wave.period}}};
    });
  }

  Features features_;
  WindowScan scan_;
  size_t level_ = 0;  // that new rows go to
  u64 count_ = 0;
  u64 scanned_ = 0;
  std::vector<u64> rest_values_;  // too few for a cell
  std::vector<u32> rest_uniforms_;
  /// For each stretch without a gap: the values seen before it, and its position.
  std::vector<std::pair<u64, u64>> stretches_{{0, 0}};
};

}  // namespace

extern const TestKind drift_test{
    .name = "drift",
    .group = Group::local,
    .summary = "bursts, change points, drifts and swings, at every scale",
    .endangers = "any use of a part of the stream",
    .basis = {BoundBasis::Kind::bounded,
              "binomial tails and the inequalities of Chernoff and Bernstein, summed over all the "
              "stretches"},
    .catches = "lcg(a=1,c=12345,m=2^32)",
    .make = make_test<Drift>,
    .weight = 16,
    .since = 2};

}  // namespace rngauge
