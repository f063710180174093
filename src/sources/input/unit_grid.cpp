#include "sources/input/unit_grid.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <vector>

#include "math/lattice_reduction.hpp"
#include "sources/auxiliary.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// Coarser grids are not assumed: reals with so few bits are a flaw unless they are declared.
constexpr u64 coarsest_assumed = pow2(23) - 1;

/// x = floor(u · denominator + rounding) >> dropped, where `wraps` takes 1 for 0. Rounding to the
/// nearest gives both ends half a share, so together they are as likely as any other step.
struct Grid {
  u64 denominator = 1;
  double rounding = 0.5;
  int dropped = 0;
  bool wraps = true;
  bool is_float = false;  ///< printed floats, to be rounded back to float first
  bool splits_ties = false;
  std::optional<int> exact_bits{};
  std::optional<IntegerRange> declared{};
};

class UnitGrid final : public RealMap {
 public:
  UnitGrid(const Grid& grid, std::string assumption)
      : grid_(grid), assumption_(std::move(assumption)) {}

  void describe(SourceInfo& info) const override {
    info.range = {0, (grid_.denominator >> grid_.dropped) - (grid_.wraps ? 1 : 0)};
    if (grid_.declared) grid_.declared->describe(info);
    info.scale = Scale{0, static_cast<long double>(grid_.denominator >> grid_.dropped)};
    info.exact_bits = grid_.exact_bits;
    if (!assumption_.empty()) info.assumptions.push_back(assumption_);
  }

  bool map(double x, u64& value) override {
    if (!(x >= 0 && x <= 1)) return false;
    const double scaled =
        (grid_.is_float ? static_cast<float>(x) : x) * static_cast<double>(grid_.denominator);
    auto whole = static_cast<i64>(scaled);
    // Apart from the whole part, because near 2^53 a double has no room for the rounding.
    const double past_edge = scaled - static_cast<double>(whole) + grid_.rounding - 1;
    whole += past_edge >= 0 ? 1 : 0;
    // A small value printed with one more digit, a 5, was as likely just below the edge as above.
    if (grid_.splits_ties && std::abs(past_edge - 0.001) < 0.001 && auxiliary_() < 0.5) --whole;
    value =
        grid_.wraps && static_cast<u64>(whole) >= grid_.denominator ? 0 : whole >> grid_.dropped;
    return !grid_.declared || grid_.declared->holds(value);
  }

  [[nodiscard]] std::string complaint(double x) const override {
    if (x >= 0 && x <= 1) {
      return fmt::format(
          "{} is no fraction of an integer in --range; widen the range or leave it out", x);
    }
    return fmt::format(
        "{} lies outside 0 to 1; say what the values should follow with --distribution, as in "
        "'uniform(a=0,b=10)' or 'normal(mean=0,sd=1)'",
        x);
  }

 private:
  Grid grid_;
  std::string assumption_;
  Auxiliary auxiliary_;
};

/// A value, and how far storing it may have moved it.
struct Point {
  double value;
  double error;
};

using Points = std::span<const Point>;

bool lies_on(Points points, u64 denominator, long double offset = 0) {
  return std::all_of(points.begin(), points.end(), [&](const Point& point) {
    const long double scaled = point.value * static_cast<long double>(denominator) - offset;
    return std::abs(scaled - std::rint(scaled)) <=
           static_cast<long double>(point.error) * denominator;
  });
}

/// The same, where it would be no accident.
bool shows(Points points, u64 denominator) {
  if (!lies_on(points, denominator)) return false;
  double log_chance = 0;
  for (const Point& point : points) {
    log_chance += std::min(0.0, std::log(2 * point.error * static_cast<double>(denominator)));
  }
  return log_chance < -16;
}

/// The common denominator of precise fractions, by simultaneous Diophantine approximation.
std::optional<u64> find_denominator(Points points) {
  constexpr size_t count = 12;
  if (points.size() < 2 * count) return std::nullopt;
  IntegerRows rows(count + 1, std::vector<i64>(count + 1));
  rows[count][count] = 1;
  for (size_t i = 0; i < count; ++i) {
    rows[i][i] = i64{1} << 53;
    rows[count][i] = std::llround(std::ldexp(points[i * points.size() / count].value, 53));
  }
  const u64 found = std::abs(reduce_lattice(rows).front().back());
  // The few values may all have shared a small factor with it.
  for (u64 denominator = found; found > 1 && denominator <= 4 * found && denominator < pow2(50);
       denominator += found) {
    if (shows(points, denominator)) return denominator;
  }
  return std::nullopt;
}

std::unique_ptr<RealMap> assumed(const Grid& grid, std::string_view what) {
  return std::make_unique<UnitGrid>(grid, fmt::format("reals from 0 to 1 with {}", what));
}

std::unique_ptr<RealMap> binary_grid(Points points, int bits) {
  const std::string what = fmt::format("{} random bits", bits);
  if (lies_on(points, pow2(bits))) return assumed({.denominator = pow2(bits)}, what);
  // Wider integers were rounded to the format. Ties went to even, which biases the last bit.
  return assumed({.denominator = pow2(bits), .dropped = 1, .is_float = bits == 24},
                 what + ", the last of them spoilt by rounding and left out");
}

std::unique_ptr<RealMap> declared_grid(Points points, const IntegerRange& range) {
  if (range.min < 0 || range.max >= pow2(53)) {
    refuse(
        "--range says which integers the reals were made from, and must then lie within 0..2^53-1");
  }
  const auto max = static_cast<u64>(range.max);
  const bool is_over_max = !lies_on(points, max + 1) && lies_on(points, max);
  const bool is_exact = is_over_max || lies_on(points, max + 1);
  // Reals that are finer than the range are cut down to it.
  const Grid grid{.denominator = is_over_max ? max : max + 1,
                  .rounding = is_exact ? 0.5 : 0,
                  .wraps = !is_over_max,
                  .declared = range};
  return std::make_unique<UnitGrid>(grid, "");
}

std::unique_ptr<RealMap> decimal_grid(int decimals, const std::string& hint) {
  // A hair over one half, so that a tie is seen as one whichever way its double was rounded.
  Grid grid{.denominator = static_cast<u64>(std::llround(std::pow(10.0, decimals))),
            .rounding = 0.501,
            .splits_ties = decimals <= 12};
  // A generator of 24 or 32 bits does not fill so fine a grid evenly.
  if (decimals >= 6 && decimals <= 11) grid.exact_bits = decimals <= 7 ? 14 : 24;
  return assumed(grid, count_of(decimals, "decimal") + hint);
}

}  // namespace

std::unique_ptr<RealMap> find_unit_grid(std::span<const StoredReal> sample,
                                        const std::optional<IntegerRange>& declared) {
  std::vector<Point> points;
  int decimals = 1;
  bool is_printed = false;
  sample = sample.first(std::min<size_t>(sample.size(), 8192));
  for (const StoredReal& real : sample) {
    if (!(real.value >= 0 && real.value <= 1)) continue;  // refused when it is read
    is_printed = real.decimals >= 0;
    // Zeros at the end may have been dropped, and small values may have more places.
    if (real.value >= 0.1) decimals = std::max(decimals, real.decimals);
    points.push_back({real.value, real.error()});
  }
  const bool is_full_precision = !is_printed || decimals >= 16;
  std::sort(points.begin(), points.end(),
            [](const Point& a, const Point& b) { return a.value > b.value; });
  points.erase(std::unique(points.begin(), points.end(),
                           [](const Point& a, const Point& b) { return a.value == b.value; }),
               points.end());

  // A float is coarsest from 1/2 up, so that is where its resolution shows.
  const Points upper(points.begin(), std::find_if(points.begin(), points.end(),
                                                  [](const Point& p) { return p.value < 0.5; }));
  // Digits that are coarser than a grid may hint at it, but cannot give its values back.
  const double printed_steps = is_full_precision ? 0x1p53 : std::pow(10.0, decimals);
  const bool are_floats = printed_steps > 0x1p24 && shows(upper, pow2(24));
  // A range that is finer than the stored numbers says nothing about them.
  const double stored_steps = are_floats ? 0x1p24 : printed_steps;
  if (declared && declared->max > 1 && (declared->max < stored_steps || points.size() < 8)) {
    return declared_grid(points, *declared);
  }

  std::optional<u64> denominator;
  for (int bits = 2; bits <= 50 && pow2(bits) < printed_steps && !denominator; ++bits) {
    if (bits == 24 ? are_floats : shows(points, pow2(bits))) denominator = pow2(bits);
    if (shows(points, pow2(bits) - 1)) denominator = pow2(bits) - 1;
  }
  // Values that were rounded to a few decimals and then stored with more.
  const bool may_be_decimal =
      points.size() >= 8 && (!denominator || !lies_on(points, *denominator));
  for (int places = 1; may_be_decimal && places < (is_printed ? std::min(decimals, 15) : 15);
       ++places) {
    if (are_rounded_to(sample, places)) return decimal_grid(places, "");
  }
  if (!denominator && (is_full_precision || decimals >= 12)) denominator = find_denominator(points);

  std::string hint;
  if (denominator && *denominator < coarsest_assumed) {
    hint = fmt::format(
        ", though all are multiples of 1/{}; if that is all the generator claims, pass --range "
        "0..{}",
        *denominator, *denominator - (std::has_single_bit(*denominator + 1) ? 0 : 1));
  } else if (denominator && std::has_single_bit(*denominator)) {
    const int bits = std::countr_zero(*denominator);
    if (!lies_on(points, *denominator / 2, 0.5)) return binary_grid(points, bits);
    return assumed({.denominator = *denominator / 2, .rounding = 0},
                   fmt::format("{} random bits, in the middle of their steps", bits - 1));
  } else if (denominator) {
    return assumed({.denominator = *denominator, .wraps = !std::has_single_bit(*denominator + 1)},
                   fmt::format("steps of 1/{}", *denominator));
  }
  if (!is_full_precision) return decimal_grid(decimals, hint);
  if (!hint.empty()) return assumed({.denominator = pow2(24)}, "24 random bits" + hint);
  for (Point& point : points) point.error = 0;
  return binary_grid(points, lies_on(points, pow2(51)) ? 51 : lies_on(points, pow2(52)) ? 52 : 53);
}

}  // namespace rngauge
