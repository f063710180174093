#include "entropy/health.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "math/binomial_tails.hpp"

namespace rngauge::entropy {
namespace {

constexpr double alarm_bits = 20;
/// A vetted conditioner gives full entropy from 64 bits more than it puts out.
constexpr double bits_for_256 = 256 + 64;

double upper_tail(size_t trials, double chance, u64 count) {
  if (chance <= 0 || chance >= 1 || count > trials) return chance >= 1 && count <= trials ? 1 : 0;
  return std::exp(
      Binomial{static_cast<double>(trials), chance}.log_upper(static_cast<double>(count)));
}

u64 whole_up(double count) { return static_cast<u64>(std::min(std::ceil(count), 0x1p53)); }

}  // namespace

HealthTests health_tests(std::span<const u8> samples, bool is_binary, double min_entropy) {
  HealthTests health{.min_entropy = min_entropy,
                     .repetition_cutoff = 1 + whole_up(alarm_bits / min_entropy),
                     .proportion_window = is_binary ? 1024U : 512U,
                     .proportion_cutoff = 1,
                     .samples_for_256_bits = whole_up(bits_for_256 / min_entropy)};
  const size_t window = health.proportion_window;
  while (upper_tail(window, std::exp2(-min_entropy), health.proportion_cutoff) >
         std::exp2(-alarm_bits))
    ++health.proportion_cutoff;
  u64 run = 0;
  for (size_t i = 0; i < samples.size(); ++i) {
    run = i > 0 && samples[i] == samples[i - 1] ? run + 1 : 1;
    health.repetition_alarms += run == health.repetition_cutoff ? 1 : 0;
  }
  for (; samples.size() >= window; samples = samples.subspan(window)) {
    const auto count = static_cast<u64>(
        std::count(samples.begin(), samples.begin() + static_cast<i64>(window), samples.front()));
    health.proportion_alarms += count >= health.proportion_cutoff ? 1 : 0;
  }
  return health;
}

/// The standard takes the tail of one value's count, but any value can be the most common. So the
/// tails are added up over the source of this entropy that has the most values of the highest
/// chance.
u64 restart_cutoff(double min_entropy) {
  const double alpha = -std::expm1(std::log(0.99) / (2 * restart_side));
  const double chance = std::exp2(-min_entropy);
  const double values = std::floor(1 / chance);
  u64 cutoff = 1;
  while (values * upper_tail(restart_side, chance, cutoff + 1) +
             upper_tail(restart_side, 1 - values * chance, cutoff + 1) >=
         alpha)
    ++cutoff;
  return cutoff;
}

u64 most_common_in_lines(std::span<const u8> samples) {
  u64 most = 0;
  for (; !samples.empty(); samples = samples.subspan(restart_side)) {
    std::array<u64, 256> counts{};
    for (const u8 sample : samples.first(restart_side)) most = std::max(most, ++counts[sample]);
  }
  return most;
}

}  // namespace rngauge::entropy
