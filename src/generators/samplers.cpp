// Textbook ways to make non-uniform numbers from a generator's uniforms.
// Source: Devroye, Non-Uniform Random Variate Generation (1986), chapters II, III and IX.
#include "generators/samplers.hpp"

#include <cmath>
#include <numbers>

#include "generators/feed.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// A rejection loop that fails this often in a row is given up, and the stream ends.
constexpr int most_rejections = 1000;

/// A generator's values as the middles of their steps, so never 0 or 1.
class Uniforms {
 public:
  explicit Uniforms(GeneratorPointer generator)
      : min_(generator->description.range.min),
        shift_(std::max<int>(
            0, static_cast<int>(std::bit_width(generator->description.range.max - min_)) - 52)),
        step_(1 / (static_cast<double>((generator->description.range.max - min_) >> shift_) + 1)),
        feed_(std::move(generator)) {}

  double operator()() {
    u64 value = min_;
    has_ended_ = has_ended_ || !feed_.next(value);
    return (static_cast<double>((value - min_) >> shift_) + 0.5) * step_;
  }

  void give_up() { has_ended_ = true; }
  [[nodiscard]] bool has_ended() const { return has_ended_; }

 private:
  u64 min_;
  int shift_;
  double step_;
  Feed feed_;
  bool has_ended_ = false;
};

template <typename Method>
class MethodSampler final : public Sampler {
 public:
  MethodSampler(GeneratorPointer generator, Method method)
      : uniforms_(std::move(generator)), method_(std::move(method)) {}

  size_t read_reals(std::span<double> reals) override {
    for (size_t i = 0; i < reals.size(); ++i) {
      reals[i] = method_(uniforms_);
      if (uniforms_.has_ended()) return i;
    }
    return reals.size();
  }

 private:
  Uniforms uniforms_;
  Method method_;
};

template <typename Method>
GeneratorPointer sampler(Setup& setup, std::string_view arguments, DistributionPointer claimed,
                         Method method) {
  GeneratorPointer inner = setup.only_part(fmt::format("{}(chacha8{})", setup.name, arguments));
  const double yield = inner->yield;
  auto result = std::make_unique<MethodSampler<Method>>(std::move(inner), std::move(method));
  result->claim(std::move(claimed));
  result->yield = yield;
  return result;
}

/// Shifts and stretches a standard normal or Laplace draw.
template <typename Method>
GeneratorPointer scaled(Setup& setup, std::string_view law, std::string_view centre_key,
                        std::string_view scale_key, Method method) {
  const double centre = setup.params.real(centre_key, 0, -1e100, 1e100);
  const double scale = setup.params.real(scale_key, 1, 1e-100, 1e100);
  return sampler(
      setup, "",
      parse_distribution(fmt::format("{}({}={},{}={})", law, centre_key, centre, scale_key, scale)),
      [=](Uniforms& uniform) mutable { return centre + scale * method(uniform); });
}

template <typename Method>
GeneratorPointer normal(Setup& setup, Method method) {
  return scaled(setup, "normal", "mean", "sd", method);
}

/// For a method that makes two at a time.
template <typename Method>
auto one_by_one(Method method) {
  return [method, pair = std::pair(0.0, 0.0), has_spare = false](Uniforms& uniform) mutable {
    has_spare = !has_spare;
    if (has_spare) pair = method(uniform);
    return has_spare ? pair.first : pair.second;
  };
}

GeneratorPointer box_muller(Setup& setup) {
  return normal(setup, one_by_one([](Uniforms& uniform) {
                  const double radius = std::sqrt(-2 * std::log(uniform()));
                  const double angle = 2 * std::numbers::pi * uniform();
                  return std::pair(radius * std::cos(angle), radius * std::sin(angle));
                }));
}

GeneratorPointer polar(Setup& setup) {
  return normal(setup, one_by_one([](Uniforms& uniform) {
                  for (int i = 0; i < most_rejections; ++i) {
                    const double x = 2 * uniform() - 1;
                    const double y = 2 * uniform() - 1;
                    const double s = x * x + y * y;
                    if (s >= 1 || s == 0) continue;
                    const double stretch = std::sqrt(-2 * std::log(s) / s);
                    return std::pair(x * stretch, y * stretch);
                  }
                  uniform.give_up();
                  return std::pair(0.0, 0.0);
                }));
}

/// The half-normal under an exponential envelope, with a random sign.
GeneratorPointer rejection(Setup& setup) {
  return normal(setup, [](Uniforms& uniform) {
    for (int i = 0; i < most_rejections; ++i) {
      const double x = -std::log(uniform());
      if (-2 * std::log(uniform()) >= (x - 1) * (x - 1)) return uniform() < 0.5 ? -x : x;
    }
    uniform.give_up();
    return 0.0;
  });
}

GeneratorPointer sum_of_twelve(Setup& setup) {
  return normal(setup, [](Uniforms& uniform) {
    double sum = -6;
    for (int i = 0; i < 12; ++i) sum += uniform();
    return sum;
  });
}

GeneratorPointer double_exponential(Setup& setup) {
  const bool reuses = setup.params.choice("uniform", {"fresh", "reused"}) == 1;
  return scaled(setup, "laplace", "location", "scale", [reuses](Uniforms& uniform) {
    const double u = uniform();
    // Within the half that chose the sign, u is uniform again. An odd range has a value on the
    // edge.
    const double size = -std::log(!reuses ? uniform() : u <= 0.5 ? 2 * u : 2 * u - 1);
    return u <= 0.5 ? -size : size;
  });
}

GeneratorPointer inversion(Setup& setup) {
  const DistributionPointer law = setup.distribution ? std::exchange(setup.distribution, nullptr)
                                                     : parse_distribution("exponential(rate=1)");
  return sampler(setup, ",exponential(rate=1)", law,
                 [law](Uniforms& uniform) { return law->quantile(uniform()); });
}

}  // namespace

Family sampler_family() {
  constexpr Standing standing = Standing::sampler;
  return {
      {"box-muller", standing, "box-muller(G,mean=0,sd=1): two normals from a radius and an angle",
       box_muller},
      {"polar", standing, "polar(G,mean=0,sd=1): two normals from a point in the unit circle",
       polar},
      {"rejection", standing,
       "rejection(G,mean=0,sd=1): normals by rejection from an exponential envelope", rejection},
      {"inversion", standing,
       "inversion(G,DISTRIBUTION): the quantile of a uniform; exponential by default, or a table, "
       "piecewise or any other",
       inversion},
      {"double-exponential", standing,
       "double-exponential(G,uniform=fresh,location=0,scale=1): Laplace; uniform=reused takes sign "
       "and size from one value",
       double_exponential},
      {"sum-of-twelve", standing,
       "sum-of-twelve(G,mean=0,sd=1): twelve uniforms minus 6 as a normal, from IBM's GAUSS; its "
       "tails are too thin",
       sum_of_twelve},
  };
}

}  // namespace rngauge
