#include "sources/rank_map.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "kernels/chacha.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// Ranks have 32 bits, but a sampler in floats or on a 24-bit generator does not fill them all.
constexpr int exact_rank_bits = 16;

class RankMap final : public RealMap {
 public:
  RankMap(DistributionPointer distribution, std::span<const StoredReal> sample)
      : distribution_(std::move(distribution)) {
    int decimals = -1;
    for (const StoredReal& real : sample) {
      decimals = std::max(decimals, real.decimals);
      digits_ = std::max(digits_, real.digits);
    }
    if (decimals >= 0) least_step_ = std::pow(10.0, -decimals);
    if (digits_ >= 12) digits_ = -1;  // finer than the ranks
    are_floats_ =
        !sample.empty() && std::all_of(sample.begin(), sample.end(), [](const StoredReal& real) {
          return real.decimals < 0 &&
                 !(std::abs(real.value) <= 1e38 && static_cast<float>(real.value) != real.value);
        });
    if (decimals >= 0 && digits_ >= 0 && !distribution_->is_discrete()) {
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
    const double half_step = distribution_->is_discrete() ? 0 : step_at(x) / 2;
    if (!distribution_->can_give(x, half_step)) return false;
    Distribution::Step ranks = distribution_->cdf(x - half_step);
    if (half_step > 0) ranks.through = distribution_->cdf(x + half_step).through;
    const double rank =
        ranks.below +
        (ranks.through > ranks.below ? auxiliary() * (ranks.through - ranks.below) : 0);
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
    if (x != 0 && are_floats_) return std::ldexp(1, std::ilogb(x) - 23);
    if (x == 0 || digits_ < 0) return least_step_ > 1e-12 * std::abs(x) ? least_step_ : 0;
    return std::max(least_step_, std::pow(10.0, std::floor(std::log10(std::abs(x))) + 1 - digits_));
  }

  double auxiliary() {
    if (used_ % batch_.size() == 0) {
      // The key is the text "rngauge: ranks within one step".
      constexpr kernels::ChaChaKey key{0x61676e72, 0x3a656775, 0x6e617220, 0x7720736b,
                                       0x69687469, 0x6e6f206e, 0x74732065, 0x7065};
      kernels::chacha_blocks(key, used_ / 16, 8, batch_);
    }
    return (batch_[used_++ % batch_.size()] + 0.5) * 0x1p-32;
  }

  DistributionPointer distribution_;
  double least_step_ = 0;
  int digits_ = -1;
  bool are_floats_ = false;
  std::string assumption_;
  kernels::ChaChaBatch batch_{};
  u64 used_ = 0;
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
  const Scale scale = info.scale.value_or(Scale{-static_cast<long double>(info.offset), 1});
  auto next = [inner, scale, integers = std::vector<u64>()](std::span<double> reals) mutable {
    integers.resize(reals.size());
    const size_t count = inner->read(integers);
    for (size_t i = 0; i < count; ++i)
      reals[i] = static_cast<double>((integers[i] - scale.zero) / scale.denominator);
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
