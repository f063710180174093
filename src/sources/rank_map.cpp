#include "sources/rank_map.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "sources/auxiliary.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// Ranks have 32 bits, but a sampler in floats or on a 24-bit generator does not fill them all.
constexpr int exact_rank_bits = 16;

double float_step(double x) { return std::ldexp(1, std::ilogb(x) - 23); }

/// Whether each is as near a float as its precision allows, and that is no accident.
bool are_floats(std::span<const StoredReal> sample) {
  double log_chance = 0;
  for (const StoredReal& real : sample) {
    if (!(std::abs(real.value) <= 1e38) || real.value == 0) continue;
    if (std::abs(static_cast<float>(real.value) - real.value) > real.error()) return false;
    log_chance += std::min(0.0, std::log(2 * real.error() / float_step(real.value)));
  }
  return log_chance < -16;
}

class RankMap final : public RealMap {
 public:
  RankMap(DistributionPointer distribution, std::span<const StoredReal> sample)
      : distribution_(std::move(distribution)) {
    if (sample.empty() || distribution_->is_discrete()) return;
    sample = sample.first(std::min<size_t>(sample.size(), 8192));
    int decimals = -1;
    for (const StoredReal& real : sample) {
      decimals = std::max(decimals, real.decimals);
      digits_ = std::max(digits_, real.digits);
    }
    for (int places = 0; places < (decimals < 0 ? 12 : decimals) && sample.size() >= 8; ++places) {
      if (!are_rounded_to(sample, places)) continue;
      least_step_ = std::pow(10.0, -places);
      digits_ = -1;
      assumption_ = "numbers rounded to " + count_of(places, "decimal");
      return;
    }
    are_floats_ = are_floats(sample);
    if (are_floats_) assumption_ = "numbers rounded to floats";
    if (are_floats_ || digits_ >= 12) digits_ = -1;  // finer than the ranks
    if (decimals >= 0) least_step_ = std::pow(10.0, -decimals);
    if (digits_ >= 0) {
      assumption_ =
          fmt::format("numbers rounded to at most {} and {}", count_of(decimals, "decimal"),
                      count_of(digits_, "significant digit"));
    }
  }

  void describe(SourceInfo& info) const override {
    info.range = {0, low_mask(32)};
    info.scale = Scale{0, 0x1p32L};
    info.offset = 0;
    info.exact_bits = exact_rank_bits;
    info.distribution = distribution_->name;
    if (!assumption_.empty()) info.assumptions.push_back(assumption_);
  }

  bool map(double x, u64& value) override {
    if (are_floats_ && std::abs(x) <= 1e38) x = static_cast<float>(x);
    // At a power of the base, the step towards zero is the smaller one.
    const double down = step_at(x - 1e-13 * std::abs(x)) / 2;
    const double up = step_at(x + 1e-13 * std::abs(x)) / 2;
    if (!distribution_->can_give(x, std::max(down, up))) return false;
    Distribution::Step ranks = distribution_->cdf(x - down);
    if (up > 0) ranks.through = distribution_->cdf(x + up).through;
    const double rank =
        ranks.below +
        (ranks.through > ranks.below ? auxiliary_() * (ranks.through - ranks.below) : 0);
    value = std::min(static_cast<u64>(rank * 0x1p32), low_mask(32));
    return true;
  }

  [[nodiscard]] std::string complaint(double x) const override {
    return fmt::format("{} cannot come from {}; check --distribution and its parameters", x,
                       printable(distribution_->name));
  }

 private:
  /// How far apart the numbers that could have been stored are, near x.
  [[nodiscard]] double step_at(double x) const {
    if (x != 0 && are_floats_) return std::max(least_step_, float_step(x));
    if (x == 0 || digits_ < 0) return least_step_ > 1e-12 * std::abs(x) ? least_step_ : 0;
    return std::max(least_step_, std::pow(10.0, std::floor(std::log10(std::abs(x))) + 1 - digits_));
  }

  DistributionPointer distribution_;
  double least_step_ = 0;
  int digits_ = -1;
  bool are_floats_ = false;
  std::string assumption_;
  Auxiliary auxiliary_;
};

/// The ranks of numbers that `next` makes a block at a time.
class Draws final : public Source, RealSource {
 public:
  using Next = std::function<size_t(std::span<double>)>;

  Draws(SourceInfo info, Next next, DistributionPointer distribution)
      : info_(std::move(info)),
        next_(std::move(next)),
        map_(make_rank_map(std::move(distribution))) {
    map_->describe(info_);
  }

  [[nodiscard]] SourceInfo info() const override { return info_; }
  size_t read(std::span<u64> values) override {
    return read_ranks(*this, *map_, values, info_.name, count_);
  }

 private:
  size_t read_reals(std::span<double> reals) override { return next_(reals); }

  SourceInfo info_;
  Next next_;
  std::unique_ptr<RealMap> map_;
  u64 count_ = 0;
};

}  // namespace

std::unique_ptr<RealMap> make_rank_map(DistributionPointer distribution,
                                       std::span<const StoredReal> sample) {
  return std::make_unique<RankMap>(std::move(distribution), sample);
}

size_t read_ranks(RealSource& reals, RealMap& map, std::span<u64> values, std::string_view name,
                  u64& count) {
  std::array<double, 1024> buffer{};
  const size_t size =
      reals.read_reals(std::span(buffer).first(std::min(buffer.size(), values.size())));
  for (size_t i = 0; i < size; ++i) {
    const double x = buffer[i];
    if (std::isfinite(x) && map.map(x, values[i])) continue;
    refuse("{}: value {}: {}", printable(name), count + i + 1,
           std::isfinite(x) ? map.complaint(x)
                            : fmt::format("{} is not a finite number; check the sampler", x));
  }
  count += size;
  return size;
}

std::unique_ptr<Source> as_draws_from(std::unique_ptr<Source> source,
                                      DistributionPointer distribution) {
  const std::shared_ptr<Source> inner = std::move(source);
  const SourceInfo info = inner->info();
  if (!info.scale && !distribution->is_discrete()) {
    refuse(
        "{} gives whole numbers, which cannot follow {}; wrap it in a sampler, as in "
        "'box-muller(sfc64)'",
        printable(info.name), printable(distribution->name));
  }
  const Scale scale = info.scale.value_or(Scale{-static_cast<long double>(info.offset), 1});
  auto next = [inner, scale, integers = std::vector<u64>()](std::span<double> reals) mutable {
    integers.resize(reals.size());
    const size_t count = inner->read(integers);
    for (size_t i = 0; i < count; ++i) {
      reals[i] = static_cast<double>((integers[i] - scale.zero) / scale.denominator);
    }
    return count;
  };
  return std::make_unique<Draws>(info, std::move(next), std::move(distribution));
}

std::unique_ptr<Source> make_sampler(std::function<double()> draw, std::string_view distribution,
                                     std::string name) {
  auto next = [next_draw = std::move(draw)](std::span<double> reals) {
    for (double& x : reals) x = next_draw();
    return reals.size();
  };
  return std::make_unique<Draws>(SourceInfo{.name = std::move(name)}, std::move(next),
                                 parse_distribution(distribution));
}

}  // namespace rngauge
