// Figures in a page.
#include <algorithm>
#include <cmath>
#include <set>

#include "report/figure.hpp"
#include "report/formats.hpp"
#include "text/base64.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr int picture_width = 1000;

class Svg {
 public:
  explicit Svg(const Chart& chart) : chart_(chart) {
    if (!chart.x.ticks.empty()) {
      left_ = 190;
      right_ = 950;
      top_ = 110;
      bottom_ = chart.is_square ? 870 : 670;
      height_ = bottom_ + 140;
    }
  }

  std::string draw(const std::string& description, const std::string& attributes) {
    text_ = fmt::format(R"(<svg viewBox="0 0 {} {}" role="img" aria-label="{}"{}>)", picture_width,
                        height_, markup_text(description), attributes);
    if (!chart_.x.ticks.empty()) draw_axes();
    for (const Series& series : chart_.series) draw_series(series);
    return text_ + "</svg>";
  }

 private:
  static long along(double value, const Axis& axis, int from, int to) {
    return std::lround(
        std::lerp(from, to, std::clamp((value - axis.low) / (axis.high - axis.low), 0.0, 1.0)));
  }
  [[nodiscard]] long x_of(double x) const { return along(x, chart_.x, left_, right_); }
  [[nodiscard]] long y_of(double y) const { return along(y, chart_.y, bottom_, top_); }

  void add_text(long x, long y, std::string_view anchor, const std::string& text) {
    text_ += fmt::format(R"(<text x="{}" y="{}" text-anchor="{}">{}</text>)", x, y, anchor,
                         markup_text(text));
  }

  void add_path(std::string_view style, const std::string& path, const std::string& label = "") {
    if (path.empty()) return;
    text_ +=
        fmt::format(R"(<path class="{}" d="{}"{})", style, path,
                    label.empty() ? "/>" : "><title>" + markup_text(label) + "</title></path>");
  }

  void draw_axes() {
    std::string path = fmt::format("M{} {}V{}H{}", left_, top_, bottom_, right_);
    for (const auto& [x, text] : chart_.x.ticks) {
      path += fmt::format("M{} {}v14", x_of(x), bottom_);
      add_text(x_of(x), bottom_ + 64, "middle", text);
    }
    for (const auto& [y, text] : chart_.y.ticks) {
      path += fmt::format("M{} {}h-14", left_, y_of(y));
      add_text(left_ - 22, y_of(y) + 16, "end", text);
    }
    add_path("axis", path);
    add_text((left_ + right_) / 2, bottom_ + 126, "middle", chart_.x.label);
    add_text(10, 50, "start", chart_.y.label);
  }

  void draw_bars(const Series& series) {
    const long width =
        std::max<long>((right_ - left_) * 7 / 10 / static_cast<long>(series.points.size()), 2);
    std::string bars;
    std::string arrows;
    for (const auto& [x, y] : series.points) {
      bars += fmt::format("M{0} {1}V{2}h{3}V{1}z", x_of(x) - width / 2, y_of(chart_.base), y_of(y),
                          width);
      if (y > chart_.y.high || y < chart_.y.low)
        arrows += fmt::format("M{} {}l14 {}l14 {}z", x_of(x) - 14, y_of(y),
                              y > chart_.y.high ? -26 : 26, y > chart_.y.high ? 26 : -26);
    }
    add_path("bars", bars);
    add_path("beyond", arrows);
  }

  void draw_series(const Series& series) {
    using enum Series::Kind;
    if (series.points.empty()) return;
    if (series.kind == bars) return draw_bars(series);
    std::string path;
    std::set<std::pair<long, long>> drawn;
    for (const auto& [x, y] : series.points) {
      if (series.kind == dots && !drawn.emplace(x_of(x), y_of(y)).second) continue;
      path += fmt::format("{}{} {}{}", series.kind == dots || path.empty() ? "M" : " ", x_of(x),
                          y_of(y), series.kind == dots ? "h0" : "");
    }
    if (series.kind == failing_line) path += "m-18-18l36 36m0-36l-36 36";
    constexpr std::array classes{"line", "faint", "failing", "ideal", "dots", "bars", "band"};
    constexpr size_t few = 100;
    add_path(series.kind == dots && drawn.size() <= few ? "dots few"
                                                        : classes[static_cast<size_t>(series.kind)],
             path, series.label);
  }

  const Chart& chart_;
  int left_ = 0;
  int right_ = picture_width;
  int top_ = 0;
  int bottom_ = picture_width;
  int height_ = picture_width;
  std::string text_;
};

/// The script reads two digits, or 12 bits, for each coordinate.
std::string cloud_html(const Cloud& cloud, const std::string& description) {
  std::string digits;
  for (const Vector3& point : cloud.points) {
    for (const double coordinate : point) {
      const auto step = std::min<size_t>(static_cast<size_t>(coordinate * 4096), 4095);
      digits += {base64_digits[step / 64], base64_digits[step % 64]};
    }
  }
  std::vector<std::string> view;
  for (const Vector3& axis : cloud.view) {
    for (const double entry : axis) view.push_back(fmt::format("{:.6f}", entry));
  }
  return Svg(cloud.projected())
      .draw(description,
            fmt::format(R"( class="cloud" tabindex="0" data-view="{}" data-points="{}")",
                        join(view, " "), digits));
}

/// A BMP file of one bit a pixel. The width is a multiple of 32.
std::string bitmap_html(const Bitmap& bitmap, const std::string& description) {
  const size_t height = bitmap.pixels.size() / bitmap.width;
  const size_t bytes = bitmap.pixels.size() / 8;
  constexpr size_t head = 62;
  std::string file = "BM";
  const std::array<size_t, 15> fields{
      head + bytes, 0, head, 40, bitmap.width, height, 0x10001, 0, bytes, 0, 0, 2, 0, 0xffffff, 0};
  for (const size_t field : fields) {
    for (int shift = 0; shift < 32; shift += 8) file += static_cast<char>(field >> shift);
  }
  for (size_t row = height; row-- > 0;) {
    for (size_t column = 0; column < bitmap.width; ++column) {
      if (column % 8 == 0) file += '\0';
      if (bitmap.pixels[row * bitmap.width + column])
        file.back() = static_cast<char>(file.back() | 0x80 >> column % 8);
    }
  }
  const std::string encoded = to_base64(file);
  return fmt::format(R"(<img width="{}" height="{}" alt="{}" src="data:image/bmp;base64,{}">)",
                     bitmap.width, height, markup_text(description), encoded);
}

}  // namespace

std::string to_html(const Figure& figure) {
  const std::string description = figure.title + ". " + figure.caption;
  const auto* chart = std::get_if<Chart>(&figure.picture);
  const auto* cloud = std::get_if<Cloud>(&figure.picture);
  return fmt::format(
      "<figure><h3>{}</h3>{}{}</figure>\n", markup_text(figure.title),
      chart != nullptr   ? Svg(*chart).draw(description, "")
      : cloud != nullptr ? cloud_html(*cloud, description)
                         : bitmap_html(std::get<Bitmap>(figure.picture), description),
      figure.caption.empty() ? "" : "<figcaption>" + markup_text(figure.caption) + "</figcaption>");
}

}  // namespace rngauge
