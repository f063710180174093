// The lattice search: a spectral test that needs no parameters. It looks for small integers h such
// that sum h[j] u[n + j] is nearly constant modulo 1. Catches LCGs, also truncated or combined,
// multiply-with-carry and multiple recursive generators.
// Lattice reduction on a few differences proposes h, other values choose among the proposals, and
// the p-value comes from values that neither saw: the cosines of the changes of the sum form a
// martingale, since the newest value is uniform, and Hoeffding's bound holds.
// Source: the FindBias test in the guide to Google's Paranoid library, for a similar search.
#include <complex>
#include <numbers>

#include "empirical/common/fractions.hpp"
#include "empirical/structure/congruence.hpp"
#include "empirical/structure/lattice_relation.hpp"
#include "empirical/test.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

// A search takes a stretch: the first values propose, up to `chosen_by` choose, the rest confirm.
constexpr size_t stretch_size = 1024;
constexpr size_t chosen_by = 400;
constexpr size_t least_stretch = 640;
constexpr size_t far_down = past_seeding;
// A search in more dimensions takes a tenth of a second, and is made only far down.
constexpr size_t cheap_dimensions = 12;
constexpr double log_confirmed = -40;

/// About what a search in up to t dimensions takes.
double search_nanoseconds(size_t t) { return 1400 * std::pow(static_cast<double>(t), 3) + 1e5; }

/// From the values of a stretch that neither proposed nor chose.
double log_p_of(const LatticeRelation& relation, std::span<const u32> stretch) {
  return relation.log_p(stretch, chosen_by - relation.h.size(), stretch.size() - chosen_by, 1);
}

/// Over the changes of the sum whose newest value is one of u[from..to).
double steadiness_of(const LatticeRelation& relation, std::span<const u32> u, size_t from,
                     size_t to) {
  return relation.steadiness(u, from - relation.h.size(), to - from, 1);
}

class Lattice final : public Test {
 public:
  Lattice(Fractions fractions, size_t least_dimensions, size_t most_dimensions)
      : fractions_(std::move(fractions)),
        least_dimensions_(least_dimensions),
        most_dimensions_(most_dimensions) {}

  void add(const Block& block) override { fractions_.add(block); }
  [[nodiscard]] bool is_full() const override { return fractions_.is_full(); }

  RawResult result(bool is_last) override {
    const std::span<const u32> u = fractions_.values();
    const bool is_cheap = least_dimensions_ <= cheap_dimensions;
    const size_t needed = is_last && is_cheap ? least_stretch : far_down;
    if (u.size() < needed) return needs_values(fractions_.values_for(needed));
    const std::span<const u32> latest = u.last(std::min(u.size(), stretch_size));
    const std::optional<LatticeRelation> found = search(latest);
    RawResult raw = examine(found, latest);
    if (found && u.size() >= 2 * stretch_size &&
        log_p_of(*found, u.first(stretch_size)) > log_confirmed)
      raw.flaw.place = fractions_.place_from(u.size() - stretch_size);
    if (raw.log_bound > log_confirmed && is_cheap && u.size() >= 2 * stretch_size) {
      const std::span<const u32> first = u.first(stretch_size);
      const std::optional<LatticeRelation> relation = search(first);
      if (relation && log_p_of(*relation, first) <= log_confirmed) {
        raw = examine(relation, latest);
        if (raw.log_bound > log_confirmed) {
          raw = examine(relation, first);
          raw.is_minor = true;
          raw.flaw.figures.emplace_back("gone_after",
                                        std::round(fractions_.values_for(u.size() - stretch_size)));
        }
      }
    }
    if (u.size() < far_down && !raw.is_minor && raw.flaw.figure("exact_share") != 1)
      raw.flaw.figures.emplace_back("only_first", std::round(fractions_.values_for(u.size())));
    raw.log_p = raw.log_bound = std::min(0.0, raw.log_bound + std::log(3));
    raw.values_used = std::llround(fractions_.values_for(u.size()));
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p20,
            .nanoseconds_a_value = 0,
            .nanoseconds_once = 8e4 * most_dimensions_ * most_dimensions_};
  }

  [[nodiscard]] std::vector<Look> looks(const LookRoom& room) const override {
    size_t most = 0;
    for (size_t t = least_dimensions_; t <= most_dimensions_; t *= 2) {
      if (search_nanoseconds(t) <= room.nanoseconds) most = t;
    }
    const u64 values =
        fractions_.values_with(least_dimensions_ <= cheap_dimensions ? stretch_size : far_down);
    std::vector<Look> looks;
    // The search is made at the end of its sample, so one that is still filling needs no other.
    if (room.is_past_sample && most > 0 && values <= room.values) {
      looks.push_back({std::make_unique<Lattice>(fractions_, least_dimensions_, most), values});
    }
    return looks;
  }

  void keep(Archive& archive) override { archive(fractions_); }

 private:
  /// The coarsest relation that holds on the values that choose.
  [[nodiscard]] std::optional<LatticeRelation> search(std::span<const u32> stretch) const {
    const auto bits = static_cast<int>(std::lround(std::log2(fractions_.steps())));
    std::optional<LatticeRelation> best;
    for (size_t t = least_dimensions_; t <= most_dimensions_; t *= 2) {
      // Fewer bits forgive a generator that is only close to a lattice, and keep large t cheap.
      const int most = std::min(bits, t <= 6 ? 32 : t <= cheap_dimensions ? 24 : 16);
      for (int s = most; s == most || (t <= 6 && s >= 16); s -= 8) {
        for (const LatticeRelation& relation :
             propose_relations(stretch, t, 1, s, fractions_.steps())) {
          if (best && relation.modulus_bits() >= best->modulus_bits()) continue;
          if (steadiness_of(relation, stretch, 2 * t + 1, chosen_by) > 0.3) best = relation;
        }
      }
      if (best && best->modulus_bits() < harmless_bits) break;
    }
    return best;
  }

  [[nodiscard]] RawResult examine(const std::optional<LatticeRelation>& relation,
                                  std::span<const u32> stretch) const {
    if (!relation) return {};
    const double bits = relation->modulus_bits();
    RawResult raw{.statistic = bits,
                  .log_bound = log_p_of(*relation, stretch),
                  .flaw = describe(*relation, stretch),
                  .is_minor = bits >= harmless_bits,
                  .details = {{"dimensions", relation->h.size()}, {"modulus_bits", bits}}};
    for (size_t j = 0; j < relation->h.size(); ++j) {
      raw.details.emplace_back(fmt::format("h{}", j), relation->h[j]);
    }
    if (raw.is_minor) raw.flaw.figures.emplace_back("harmless_modulus_bits", bits);
    return raw;
  }

  [[nodiscard]] Flaw describe(const LatticeRelation& relation, std::span<const u32> stretch) const {
    const size_t t = relation.h.size();
    const size_t count = stretch.size() - t;
    std::complex<double> direction = 0;
    for (size_t n = 0; n < count; ++n) {
      direction += std::polar(1.0, radians * relation.sum_at(stretch, n));
    }
    const double turn = std::arg(direction) / (2 * std::numbers::pi);
    const auto middle = static_cast<u32>(std::llround(turn * 0x1p32));
    double near = 0;
    for (size_t n = 0; n < count; ++n) {
      near += relation.sum_at(stretch, n) - middle + near_reach <= 2 * near_reach ? 1 : 0;
    }
    Flaw flaw{.kind = FlawKind::lattice,
              .subject = fractions_.name(),
              .observed = near / static_cast<double>(count),
              .expected = near_reach * 0x1p-31,
              .figures = {{"dimensions", t}}};
    u64 planes = 0;
    for (size_t j = 0; j < t; ++j) {
      if (relation.h[j] != 0)
        flaw.terms.push_back({.coefficient = relation.h[j], .offset = static_cast<i64>(j)});
      planes += std::abs(relation.h[j]);
    }
    const bool is_general = std::abs(direction) > 0.95 * static_cast<double>(count);
    const bool is_through_zero = std::abs(turn) < 0.0005;
    if (is_general && planes == 3 && flaw.terms.size() == 3 && is_through_zero) {
      Flaw sum = flaw;
      sum.kind = FlawKind::lag_relation;
      add_congruence(sum, fractions_, stretch, std::nullopt);
      if (sum.figure("near_share") > 0.99) return sum;
    }
    add_congruence(flaw, fractions_, stretch, turn);
    if (is_general) {
      // Two of the planes through whole numbers only touch a corner of the cube.
      flaw.figures.emplace_back("planes", is_through_zero && planes > 1 ? planes - 1 : planes);
    } else if (steadiness_of(relation, stretch, t + 1, stretch.size()) > 0.95) {
      flaw.figures.emplace_back("is_slow", 1);
    }
    return flaw;
  }

  Fractions fractions_;
  size_t least_dimensions_;
  size_t most_dimensions_;
};

TestPointer make_lattice_test(Params& params, const Domain& domain) {
  const u64 least = params.integer("from", 3, 2, 64);
  const u64 most = params.integer("to", std::max<u64>(least, 12), least, 64);
  Fractions fractions(params, domain, far_down);
  if (fractions.steps() < 100) return inapplicable("needs a range of 100 values or more");
  return std::make_unique<Lattice>(std::move(fractions), least, most);
}

}  // namespace

extern const TestKind lattice_test{
    .name = "lattice",
    .group = Group::structure,
    .summary = "searches for planes that all tuples lie on",
    .endangers = "integration and sampling in several dimensions",
    .basis = {BoundBasis::Kind::confirmed,
              "Hoeffding's inequality on values that the search never saw"},
    .catches = "randu",
    .make = make_lattice_test,
    .is_search = true};

}  // namespace rngauge
