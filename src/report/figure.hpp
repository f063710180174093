// Pictures as data, for a page or a terminal to draw.
#pragma once

#include <array>
#include <string>
#include <variant>
#include <vector>

#include "math/integers.hpp"

namespace rngauge {

struct Point {
  double x = 0;
  double y = 0;
};

struct Axis {
  double low = 0;
  double high = 1;
  std::string label{};
  std::vector<std::pair<double, std::string>> ticks{};

  /// With ticks at the ends and the middle.
  static Axis plain(double low, double high, std::string label);
};

struct Series {
  enum class Kind {
    line,
    faint_line,
    failing_line,  ///< thick, and ends in a cross
    ideal,         ///< dashed
    dots,
    bars,  ///< from Chart::base; one that leaves the scale ends in an arrowhead
    band,  ///< the outline of what chance explains
  };

  Kind kind = Kind::line;
  std::vector<Point> points{};
  std::string label{};
};

struct Chart {
  Axis x;
  Axis y;
  std::vector<Series> series{};
  double base = 0;
  bool is_square = false;
};

using Vector3 = std::array<double, 3>;

/// Points in the unit cube, which a page lets the reader turn.
struct Cloud {
  std::vector<Vector3> points{};
  /// The directions of the picture's right and top at first. They are unit vectors at right angles.
  std::array<Vector3, 2> view{};

  /// As first seen, in a square from -1 to 1, with the cube's edges.
  [[nodiscard]] Chart projected() const;
};

struct Bitmap {
  size_t width = 0;
  std::vector<bool> pixels{};  ///< row by row from the top; true is black
};

struct Figure {
  std::string title;
  std::string caption;
  std::variant<Chart, Cloud, Bitmap> picture;
};

/// Inline SVG, or an image. It needs the page's styles, and a cloud needs its script.
std::string to_html(const Figure& figure);

/// Lines of Braille dots. A bitmap gives none.
std::vector<std::string> to_lines(const Figure& figure, size_t width);

}  // namespace rngauge
