// The specific heat or the energy of the 2-D Ising model on a torus at its critical point, by
// Wolff's cluster updates.
// Catches shift register and lagged generators, whose related triples bias the clusters' growth.
// The truth is Kaufman's exact partition function. The means of 100 updates are close to
// independent normals, so the verdict rests on Student's t, with the margin of study.cpp.
// Source: Coddington, "Analysis of random number generators using Monte Carlo simulation" (1993).
#include <array>
#include <numbers>

#include "empirical/simulation/study.hpp"

namespace rngauge {
namespace {

using namespace simulation;

constexpr u64 batch = 100;
constexpr u64 warm_up = 200;
constexpr size_t longest_side = 32;

/// ln Z at the coupling K, for a side of L.
long double log_partition(long double coupling, size_t side) {
  std::array<long double, 4> products{1, 1, 1, 1};
  const long double sum = std::pow(std::cosh(2 * coupling), 2) / std::sinh(2 * coupling);
  for (size_t l = 0; l < 2 * side; ++l) {
    const long double gamma =
        l == 0 ? 2 * coupling + std::log(std::tanh(coupling))
               : std::acosh(sum - std::cos(std::numbers::pi_v<long double> * l / side));
    products[l % 2] *= 2 * std::cosh(side * gamma / 2);
    products[l % 2 + 2] *= 2 * std::sinh(side * gamma / 2);
  }
  return side * side * std::log(2 * std::sinh(2 * coupling)) / 2 +
         std::log((products[0] + products[1] + products[2] + products[3]) / 2);
}

const long double critical = std::asinh(1.0L) / 2;

/// Of a spin: the first and second derivatives of ln Z.
double exact_energy(size_t side) {
  constexpr long double step = 1e-7L;
  return static_cast<double>(
      (log_partition(critical - step, side) - log_partition(critical + step, side)) /
      (2 * step * side * side));
}

double exact_heat(size_t side) {
  constexpr long double step = 4e-6L;
  const long double bend = log_partition(critical - step, side) -
                           2 * log_partition(critical, side) + log_partition(critical + step, side);
  return static_cast<double>(bend * critical * critical / (step * step * side * side));
}

Design design(size_t side, bool is_heat) {
  const size_t sites = side * side;
  return {.quantity = fmt::format("the {0} of a spin of the {1}×{1} Ising model",
                                  is_heat ? "specific heat" : "energy", side),
          .runs = 25'000,
          .least_runs = 50,
          .most_draws = 2 + 2 * sites,
          .usual_draws = 2.2 * batch * std::pow(side, 1.75),
          .truth = is_heat ? exact_heat(side) : exact_energy(side)};
}

class Ising final : public Study {
 public:
  Ising(Params& params, const Domain& domain, size_t side, bool is_heat)
      : Study(params, domain, design(side, is_heat)),
        side_(side),
        is_heat_(is_heat),
        mean_energy_(exact_energy(side)),
        spins_(side * side) {
    for (size_t site = 0; site < spins_.size(); ++site) {
      const auto at = [&](size_t down, size_t right) {
        return static_cast<u16>((site / side + down) % side * side + (site + right) % side);
      };
      neighbours_.push_back({at(0, 1), at(1, 0), at(0, side - 1), at(side - 1, 0)});
    }
  }

  void keep(Archive& archive) override {
    Study::keep(archive);
    archive(spins_, updates_, sum_);
  }

 private:
  /// A draw decides each bond to a like neighbour that has not joined yet.
  void flip_cluster(Draws& draws) {
    constexpr auto join_below =
        static_cast<u32>((2 - std::numbers::sqrt2) * 0x1p32);  // 1 - e^(-2K)
    std::array<u16, longest_side * longest_side + 1> cluster;
    u16* spins = spins_.data();
    cluster[0] = static_cast<u16>(draws.below(spins_.size()));
    const u16 spin = spins[cluster[0]];
    spins[cluster[0]] ^= 1;
    const u32* next = draws.next;
    for (size_t done = 0, size = 1; done < size; ++done) {
      for (const u16 neighbour : neighbours_[cluster[done]]) {
        // Without branches, which would be a matter of chance.
        const auto is_like = static_cast<u16>(spins[neighbour] == spin);
        const u16 joins = is_like & static_cast<u16>(*next < join_below);
        next += is_like;
        spins[neighbour] ^= joins;
        cluster[size] = neighbour;
        size += joins;
      }
    }
    draws.next = next;
  }

  std::optional<double> run(Draws& draws) override {
    flip_cluster(draws);
    if (++updates_ <= warm_up) return std::nullopt;
    const size_t sites = spins_.size();
    const double energy = 2.0 * unlike_bonds() / sites - 2;
    sum_ += is_heat_ ? std::pow(static_cast<double>(critical) * (energy - mean_energy_), 2) * sites
                     : energy;
    if (updates_ % batch != 0) return std::nullopt;
    return std::exchange(sum_, 0) / batch;
  }

  /// In straight runs over the rows, with the bonds that wrap round put right.
  [[nodiscard]] int unlike_bonds() const {
    const u16* spins = spins_.data();
    const size_t last_row = spins_.size() - side_;
    u16 inner = 0;
    for (size_t site = 0; site < last_row; ++site)
      inner += (spins[site] ^ spins[site + side_]) + (spins[site] ^ spins[site + 1]);
    int unlike = inner;
    for (size_t i = 0; i < side_; ++i) {
      const u16* row = spins + i * side_;
      unlike += (spins[last_row + i] ^ spins[i]) + (row[side_ - 1] ^ row[0]);
      if (i + 1 < side_)
        unlike += (spins[last_row + i] ^ spins[last_row + i + 1]) - (row[side_ - 1] ^ row[side_]);
    }
    return unlike;
  }

  size_t side_;
  bool is_heat_;
  double mean_energy_;
  std::vector<u16> spins_;
  std::vector<std::array<u16, 4>> neighbours_;
  u64 updates_ = 0;
  double sum_ = 0;
};

TestPointer make_ising_test(Params& params, const Domain& domain) {
  const u64 side = params.integer("side", 16, 4, longest_side);
  return std::make_unique<Ising>(params, domain, side,
                                 params.choice("of", {"heat", "energy"}) == 0);
}

}  // namespace

extern const TestKind ising_test{
    .name = "ising",
    .group = Group::simulation,
    .summary = "the specific heat or energy of the 2-D Ising model, by Wolff's cluster updates",
    .endangers = "cluster algorithms in statistical physics",
    .basis = {BoundBasis::Kind::approximate,
              "Student's t on batch means, with a margin for their skew and correlation"},
    .catches = "r250",
    .make = make_ising_test};

}  // namespace rngauge
