// Generators made of other generators.
#include <algorithm>
#include <cmath>

#include "generators/feed.hpp"
#include "spec/number.hpp"
#include "stream/block.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// A `reuse` may keep no smaller a share of the values underneath it, nested ones multiplied.
constexpr double least_kept_share = 0x1p-16;

Rational to_rational(long double value) {
  const auto leading = static_cast<double>(value);
  return Rational(leading) + Rational(static_cast<double>(value - leading));
}

/// Keeps the values that lie in a range. It ends when so many in a row do not that a sound
/// generator would do that with a chance below e^-100.
class Reuse final : public Generator {
 public:
  Reuse(GeneratorPointer inner, Range kept, double share)
      : inner_name_(inner->description.name),
        feed_(std::move(inner)),
        patience_(static_cast<u64>(std::max(100 / share, 65536.0))) {
    description.range = kept;
  }

  size_t read(std::span<u64> values) override {
    const Range kept = description.range;
    size_t filled = 0;
    for (u64 value = 0; filled < values.size() && misses_ < patience_ && feed_.next(value);) {
      const bool is_kept = value - kept.min <= kept.max - kept.min;
      values[filled] = value;
      filled += is_kept ? 1 : 0;
      misses_ = is_kept ? 0 : misses_ + 1;
    }
    has_given_ = has_given_ || filled > 0;
    if (!has_given_ && !values.empty()) {
      refuse(
          "{}: none of the first {} values of {} lies in the interval; choose another interval or "
          "seed",
          description.name, with_commas(misses_), inner_name_);
    }
    return filled;
  }

 private:
  std::string inner_name_;
  Feed feed_;
  u64 patience_;
  u64 misses_ = 0;
  bool has_given_ = false;
};

GeneratorPointer reuse(Setup& setup) {
  GeneratorPointer inner = setup.only_part("reuse(minstd,lo=0,hi=0.5)");
  Params& params = setup.params;
  const Rational lo = parse_number(params.text("lo").value_or("0"), params.label("lo"));
  const Rational hi = parse_number(params.text("hi").value_or("0.5"), params.label("hi"));
  if (lo < 0 || lo >= hi || hi > 1) {
    refuse("reuse needs 0 <= lo < hi <= 1, not lo={} and hi={}", lo.get_d(), hi.get_d());
  }
  const SourceInfo info = inner->info();
  const Scale scale = Domain(info).scale();
  const Rational zero = to_rational(scale.zero) + lo * to_rational(scale.denominator);
  const Rational width = (hi - lo) * to_rational(scale.denominator);
  const BigInt min = std::max(round_up(zero), BigInt(info.range.min));
  const BigInt max = std::min(BigInt(round_up(zero + width) - 1), BigInt(info.range.max));
  if (max <= min) {
    refuse("reuse: {} has fewer than two values from {} up to {}; widen the interval", info.name,
           lo.get_d(), hi.get_d());
  }
  const double share = Rational(hi - lo).get_d();
  const double yield = share * inner->yield;
  if (yield < least_kept_share) {
    refuse("reuse: this keeps one value in {}, past the limit of one in {}; widen the interval",
           amount(1 / yield), amount(1 / least_kept_share));
  }

  // Over an LCG that visits its whole range, each kept value comes once a period.
  auto theory = [inner_theory = inner->gives_state ? inner->theory : nullptr,
                 size = BigInt(BigInt(info.range.max) - info.range.min + 1),
                 kept = BigInt(max - min + 1)]() -> std::optional<Orbit> {
    const std::optional<Orbit> orbit = inner_theory ? inner_theory() : std::nullopt;
    if (!orbit || !orbit->is_exact || orbit->period != size) return std::nullopt;
    return Orbit{.tail = 0, .period = kept};
  };
  const bool gives_state = inner->gives_state;
  auto result = std::make_unique<Reuse>(std::move(inner), Range{min.get_ui(), max.get_ui()}, share);
  result->description.scale = Scale{to_long_double(zero), to_long_double(width)};
  result->theory = std::move(theory);
  result->gives_state = gives_state;
  result->yield = yield;
  return result;
}

/// Adds its parts on a grid of `size` points, onto which each is mapped by a scale and a shift.
class Sum final : public Generator {
 public:
  struct Part {
    GeneratorPointer generator;
    u64 min;
    u128 step;    ///< grid points for each value, as a 64.64 fixed-point number
    u128 origin;  ///< where the least value lies, likewise
  };

  Sum(std::vector<Part> parts, Range range, Scale scale) : parts_(std::move(parts)) {
    description.range = range;
    description.scale = scale;
  }

  size_t read(std::span<u64> values) override {
    const u64 min = description.range.min;
    const u64 last = description.range.max - min;
    std::fill(values.begin(), values.end(), 0);
    for (Part& part : parts_) {
      buffer_.resize(values.size());
      values = values.first(read_fully(*part.generator, buffer_));
      for (size_t i = 0; i < values.size(); ++i) {
        const u128 total = values[i] + (((buffer_[i] - part.min) * part.step + part.origin) >> 64);
        values[i] = static_cast<u64>(total > last ? total - last - 1 : total);
      }
    }
    for (u64& value : values) value += min;
    return values.size();
  }

 private:
  std::vector<Part> parts_;
  std::vector<u64> buffer_;
};

/// The least common denominator, if it fits in 64 bits and the sum is uniform over it.
std::optional<BigInt> exact_grid(const std::vector<GeneratorPointer>& parts) {
  BigInt grid = 1;
  for (const GeneratorPointer& part : parts) {
    const Range range = part->description.range;
    const Scale scale = Domain(part->description).scale();
    const bool is_whole = scale.zero == 0 && scale.denominator == range.max + 1.0L;
    // A missing 0, as in MINSTD, leaves no trace when the range is this large.
    if (!is_whole || range.min > (range.max >= pow2(30) ? 1 : 0)) return std::nullopt;
    grid = lcm(grid, BigInt(range.max) + 1);
  }
  return grid <= big_pow2(64) ? std::optional(grid) : std::nullopt;
}

/// A sum repeats when all its parts do. It repeats no sooner if their moduli share no factor.
void add_theory(Generator& sum, const std::vector<std::function<std::optional<Orbit>()>>& theories,
                const std::vector<std::function<Structure()>>& structures) {
  sum.structure = [structures] {
    Structure all;
    for (const auto& structure : structures) {
      const std::vector<Component> components =
          structure ? structure().components : std::vector<Component>();
      if (components.empty()) return Structure{};
      all.components.insert(all.components.end(), components.begin(), components.end());
    }
    return all;
  };
  sum.theory = [theories, structure = sum.structure] {
    std::optional<Orbit> orbit = Orbit{.tail = 0, .period = 1};
    for (const auto& theory : theories)
      orbit = joint_orbit(orbit, theory ? theory() : std::nullopt);
    BigInt product = 1;
    bool is_coprime = true;
    for (const Component& component : structure().components) {
      const auto* lcg = std::get_if<SeededLcg>(&component);
      const BigInt& m = lcg != nullptr ? lcg->lcg.m : std::get<LaggedSum>(component).m;
      is_coprime = is_coprime && gcd(product, m) == 1;
      product *= m;
    }
    if (orbit && (!is_coprime || product == 1)) orbit->is_exact = false;
    return orbit;
  };
}

GeneratorPointer sum(Setup& setup) {
  std::vector<GeneratorPointer>& generators = setup.parts;
  if (generators.size() < 2) refuse("sum takes two generators or more, as in sum(minstd,as183)");
  // Without an exact grid the others are rounded to that of the finest, which keeps it uniform.
  const std::optional<BigInt> grid = exact_grid(generators);
  const Generator* finest =
      std::max_element(generators.begin(), generators.end(), [](const auto& a, const auto& b) {
        return Domain(a->description.range).last() < Domain(b->description.range).last();
      })->get();
  const Range range = grid ? Range{0, BigInt(*grid - 1).get_ui()} : finest->description.range;
  const Scale scale = grid ? Scale{0, range.max + 1.0L} : Domain(finest->description).scale();

  const Rational size(BigInt(BigInt(range.max - range.min) + 1));
  const auto fixed_point = [](const Rational& x) { return to_u128(BigInt(x * big_pow2(64))); };
  std::vector<Sum::Part> parts;
  double yield = 1;
  std::vector<std::function<std::optional<Orbit>()>> theories;
  std::vector<std::function<Structure()>> structures;
  for (GeneratorPointer& generator : generators) {
    theories.push_back(generator->theory);
    structures.push_back(generator->structure);
    const u64 min = generator->description.range.min;
    const Scale own = Domain(generator->description).scale();
    const bool is_grid = !grid && generator.get() == finest;
    const Rational step = is_grid ? Rational(1) : Rational(size / to_rational(own.denominator));
    const Rational origin =
        is_grid ? Rational(0) : Rational((BigInt(min) - to_rational(own.zero)) * step);
    yield = std::min(yield, generator->yield);
    parts.push_back({.generator = std::move(generator),
                     .min = min,
                     .step = fixed_point(step),
                     .origin = fixed_point(origin)});
  }
  auto result = std::make_unique<Sum>(std::move(parts), range, scale);
  add_theory(*result, theories, structures);
  result->yield = yield;
  return result;
}

}  // namespace

Family combinator_family() {
  using enum Standing;
  return {
      {"reuse", combinator,
       "reuse(G,lo=0,hi=0.5): G's u where lo ≤ u < hi, stretched back to 0..1; shrinks the period "
       "and the set of values",
       reuse},
      {"sum", combinator, "sum(G,H,…): (u + v + …) mod 1, the repair for reuse", sum},
  };
}

}  // namespace rngauge
