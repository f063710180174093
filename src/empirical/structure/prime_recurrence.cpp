// Berlekamp-Massey modulo a prime, where the size of the range is one or lies near one. Catches
// multiple recursive and matrix generators, such as MIXMAX, of a degree below half the sample.
// A matrix generator of N words has a degree near N^2, but of N at a stride of its block.
// Given the past, only one residue agrees with the recurrence so far, so the chance of a run of
// values that agree is known. The bound is multiplied by the places where such a run can start.
#include <cmath>

#include "empirical/common/sample.hpp"
#include "empirical/structure/lattice_relation.hpp"
#include "empirical/test.hpp"
#include "math/bounds.hpp"
#include "math/prime_field.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr size_t least_terms = 64;
constexpr double log_enough = -500;

class PrimeRecurrence final : public Test {
 public:
  PrimeRecurrence(const Domain& domain, size_t capacity, u64 stride)
      : domain_(domain), sample_(capacity), stride_(stride) {}

  void add(const Block& block) override {
    const u64 end = seen_ + block.values.size();
    while (!is_full() && sample_.size() * stride_ < end)
      sample_.take(block.values.subspan(sample_.size() * stride_ - seen_, 1));
    seen_ = end;
  }

  [[nodiscard]] bool is_full() const override { return sample_.is_full(); }

  RawResult result(bool /*is_last*/) override {
    if (sample_.size() < least_terms)
      return needs_values(static_cast<double>(least_terms * stride_));
    Strongest strongest;
    for (const u64 prime : primes()) strongest.add(examine(prime));
    RawResult raw = strongest.result();
    raw.is_minor = raw.flaw.figure("harmless_modulus_bits").has_value();
    raw.values_used = sample_.size() * stride_;
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    const auto n = static_cast<double>(sample_.capacity());
    return {.bytes = 48 * n, .nanoseconds_a_value = 0, .nanoseconds_once = 2 * n * n};
  }

  void keep(Archive& archive) override { archive(sample_, seen_); }

 private:
  /// The largest that the range holds, and the size plus 1, since many generators never give 0.
  [[nodiscard]] std::vector<u64> primes() const {
    const u64 last = domain_.last();
    u64 below = last | 1;
    if (below - 1 > last) below -= 2;
    while (!is_prime(below)) below -= 2;
    if (last < ~u64{0} - 1 && is_prime(last + 2)) return {below, last + 2};
    return {below};
  }

  [[nodiscard]] RawResult examine(u64 prime) {
    std::vector<u64> residues;
    for (const u64 value : sample_.elements())
      residues.push_back(static_cast<u64>((u128{value} + domain_.min()) % prime));
    const u64 most_with_one_residue = domain_.last() / prime + 1;
    const double log_chance =
        std::log(static_cast<double>(most_with_one_residue) / static_cast<double>(domain_.size()));
    const FoundRecurrence recurrence =
        shortest_recurrence(residues, prime, static_cast<size_t>(log_enough / log_chance) + 1);
    const double log_p = log_union(static_cast<double>(recurrence.foretold) * log_chance,
                                   static_cast<double>(residues.size()));
    const auto degree = static_cast<double>(recurrence.degree);
    RawResult raw{.statistic = degree,
                  .log_p = log_p,
                  .log_bound = log_p,
                  .flaw = {.kind = FlawKind::prime_recurrence,
                           .subject = with_commas(prime),
                           .identity = {{"degree", degree}, {"stride", stride_}}}};
    // The values that it links lie on a lattice, however far apart they are. A cycle has one term.
    if (const double bits = static_cast<double>(recurrence.terms) * std::log2(prime);
        bits >= harmless_bits)
      raw.flaw.figures.emplace_back("harmless_modulus_bits", bits);
    return raw;
  }

  Domain domain_;
  Sample<u64> sample_;
  u64 stride_;
  u64 seen_ = 0;
};

TestPointer make_prime_recurrence(Params& params, const Domain& domain) {
  const u64 capacity = params.integer("sample", 1024, least_terms, pow2(17));
  const u64 stride = params.integer("stride", 1, 1, pow2(32));
  if (domain.is_rounded()) return inapplicable("needs exact values, and these are rounded");
  if (domain.last() < 4) return inapplicable("needs a range of 5 values or more");
  return std::make_unique<PrimeRecurrence>(domain, capacity, stride);
}

}  // namespace

extern const TestKind prime_recurrence_test{
    .name = "prime-recurrence",
    .group = Group::structure,
    .summary = "Berlekamp–Massey modulo a prime near the size of the range",
    .endangers = "integration and sampling in several dimensions",
    .basis = {BoundBasis::Kind::confirmed, "the chance of foretelling fresh values"},
    .catches = "minstd",
    .make = make_prime_recurrence,
    .since = 3};

}  // namespace rngauge
