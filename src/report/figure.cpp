// Figures in a terminal.
#include "report/figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "report/page.hpp"

namespace rngauge {
namespace {

/// A character holds 2 by 4 dots.
class Canvas {
 public:
  Canvas(const Chart& chart, size_t columns, size_t rows)
      : chart_(chart), columns_(columns), cells_(rows, std::vector<u8>(columns)) {}

  void draw(const Series& series) {
    using enum Series::Kind;
    // More points than this would fill the picture.
    const size_t count = series.kind == dots
                             ? std::min(series.points.size(), columns_ * cells_.size() * 3 / 2)
                             : series.points.size();
    for (size_t i = 0; i < count; ++i) {
      const Point point = series.points[i];
      const Point from = series.kind == bars             ? Point{point.x, chart_.base}
                         : series.kind == dots || i == 0 ? point
                                                         : series.points[i - 1];
      stroke(from, point, series.kind == ideal || series.kind == band ? 3 : 1);
    }
  }

  [[nodiscard]] std::string row(size_t number) const {
    std::string text;
    for (const u8 cell : cells_[number]) {
      text += cell == 0 ? " "
                        : std::string{'\xe2', static_cast<char>(0xa0 | cell >> 6),
                                      static_cast<char>(0x80 | (cell & 63))};
    }
    return text;
  }

  [[nodiscard]] Point place(Point point) const {
    const auto share = [](double value, const Axis& axis) {
      return std::clamp((value - axis.low) / (axis.high - axis.low), 0.0, 1.0);
    };
    return {share(point.x, chart_.x) * (2.0 * columns_ - 1),
            (1 - share(point.y, chart_.y)) * (4.0 * cells_.size() - 1)};
  }

 private:
  void stroke(Point from, Point to, int spacing) {
    constexpr std::array<u8, 8> dots{0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80};
    from = place(from);
    to = place(to);
    const int steps =
        1 + static_cast<int>(std::max(std::abs(to.x - from.x), std::abs(to.y - from.y)));
    for (int step = 0; step <= steps; step += spacing) {
      const size_t x = std::lround(std::lerp(from.x, to.x, 1.0 * step / steps));
      const size_t y = std::lround(std::lerp(from.y, to.y, 1.0 * step / steps));
      cells_[y / 4][x / 2] |= dots[y % 4 * 2 + x % 2];
    }
  }

  const Chart& chart_;
  size_t columns_;
  std::vector<std::vector<u8>> cells_;
};

std::vector<std::string> chart_lines(const Chart& chart, size_t width) {
  constexpr size_t margin = 9;
  const size_t columns = std::min<size_t>(width - margin - 6, chart.is_square ? 48 : 64);
  const size_t rows = chart.is_square ? columns / 2 : 10;
  Canvas canvas(chart, columns, rows);
  for (const Series& series : chart.series) canvas.draw(series);
  std::vector<std::string> labels(rows);
  for (const auto& [y, text] : chart.y.ticks)
    labels[std::lround(canvas.place({0, y}).y) / 4] = text;
  std::vector<std::string> lines;
  if (!chart.y.label.empty()) lines.push_back("  " + chart.y.label);
  const bool has_axes = !chart.x.ticks.empty();
  for (size_t i = 0; i < rows; ++i) {
    lines.push_back(std::string(margin - 1 - std::min(margin - 1, display_width(labels[i])), ' ') +
                    labels[i] + (has_axes ? "│" : " ") + canvas.row(i));
  }
  if (!has_axes) return lines;
  std::string ticks;
  for (const auto& [x, text] : chart.x.ticks) {
    const size_t column = margin + std::lround(canvas.place({x, 0}).x) / 2 - text.size() / 2;
    if (column > ticks.size()) ticks.append(column - ticks.size(), ' ') += text;
  }
  lines.push_back(ticks);
  lines.push_back(
      std::string(margin + (columns - std::min(columns, display_width(chart.x.label))) / 2, ' ') +
      chart.x.label);
  return lines;
}

}  // namespace

Axis Axis::plain(double low, double high, std::string label) {
  Axis axis{.low = low, .high = high, .label = std::move(label)};
  for (const double tick : {low, (low + high) / 2, high})
    axis.ticks.emplace_back(tick, fmt::format("{:.4g}", tick));
  return axis;
}

Chart Cloud::projected() const {
  const auto seen = [&](const Vector3& point) {
    const auto along = [&](const Vector3& axis) {
      return std::inner_product(axis.begin(), axis.end(), point.begin(),
                                -(axis[0] + axis[1] + axis[2]) / 2) *
             1.14;
    };
    return Point{along(view[0]), along(view[1])};
  };
  Chart chart{.x = {.low = -1, .high = 1},
              .y = {.low = -1, .high = 1},
              .series = {{Series::Kind::dots}, {Series::Kind::faint_line}},
              .is_square = true};
  for (const Vector3& point : points) chart.series[0].points.push_back(seen(point));
  // A walk over the corners that takes in all twelve edges.
  for (const int corner : {0, 1, 3, 2, 0, 4, 5, 1, 5, 7, 3, 7, 6, 2, 6, 4}) {
    chart.series[1].points.push_back(
        seen({1.0 * (corner & 1), 1.0 * (corner >> 1 & 1), 1.0 * (corner >> 2)}));
  }
  return chart;
}

std::vector<std::string> to_lines(const Figure& figure, size_t width) {
  if (const auto* chart = std::get_if<Chart>(&figure.picture)) return chart_lines(*chart, width);
  if (const auto* cloud = std::get_if<Cloud>(&figure.picture))
    return chart_lines(cloud->projected(), width);
  return {};
}

}  // namespace rngauge
