// What the Monte Carlo studies share: independent runs, whose mean is held against the truth.
//
// Where the truth is known, the verdict rests on the empirical Bernstein bound of Maurer and
// Pontil. A procedure that is only approximate even on perfect numbers is run on ChaCha8 as well,
// keyed by the stream's first values. The differences of the paired runs are then symmetric, and
// Efron's bound holds for their self-normalised sum.
#pragma once

#include <cmath>

#include "empirical/test.hpp"
#include "kernels/chacha.hpp"

namespace rngauge::simulation {

/// Uniform 32-bit fractions, of which a run takes as many as it needs.
struct Draws {
  const u32* next;

  u32 word() { return *next++; }
  double uniform() { return (word() + 0.5) * 0x1p-32; }
  double exponential() { return -std::log(uniform()); }
  size_t below(size_t count) { return u64{word()} * count >> 32; }
};

/// Welford's running mean and variance.
struct Mean {
  double count = 0;
  double mean = 0;
  double squares = 0;  ///< of the deviations

  void add(double x) {
    const double step = x - mean;
    mean += step / ++count;
    squares += step * (x - mean);
  }
  [[nodiscard]] double variance() const { return squares / (count - 1); }
  [[nodiscard]] double standard_error() const { return std::sqrt(variance() / count); }
};

struct Design {
  std::string quantity;  ///< what is estimated, as in "the mean wait"
  u64 runs = 0;          ///< the default of the parameter `runs`
  u64 least_runs = 0;
  size_t most_draws = 0;  ///< that one run can take
  double usual_draws =
      static_cast<double>(most_draws);  ///< somewhat more than a run takes on average
  std::optional<double> truth{};        ///< empty to compare with a sound generator
  /// With a truth, how far apart two runs' results can be. Empty for the batch means of a chain,
  /// which are close to independent normals.
  std::optional<double> span{};
};

constexpr BoundBasis known_truth_basis{BoundBasis::Kind::bounded,
                                       "the empirical Bernstein inequality for bounded runs"};
constexpr BoundBasis paired_basis{
    BoundBasis::Kind::bounded, "Efron's inequality for symmetric differences from runs on ChaCha8"};

class Study : public Test {
 public:
  Study(Params& params, const Domain& domain, Design design);

  void add(const Block& block) final;
  RawResult result(bool is_last) final;
  [[nodiscard]] bool is_full() const final {
    return results_.count >= static_cast<double>(design_.runs);
  }
  [[nodiscard]] Needs needs() const final;

  void keep(Archive& archive) override {
    archive(draws_, half_, used_, key_, sound_draws_, sound_used_, sound_batches_, results_,
            differences_);
  }

 protected:
  /// One run's result. Empty for a step towards one.
  virtual std::optional<double> run(Draws& draws) = 0;

 private:
  void take_draws(const Block& block);
  double sound_run();
  [[nodiscard]] double values_for(double draws) const;

  Domain domain_;
  Design design_;
  std::vector<u32> draws_;
  std::optional<u64> half_;  // a narrow word that waits for its partner
  double used_ = 0;
  std::optional<kernels::ChaChaKey> key_;
  std::vector<u32> sound_draws_;
  size_t sound_used_ = 0;
  u64 sound_batches_ = 0;
  Mean results_;
  Mean differences_;  // from the truth, or from the sound generator's runs
};

}  // namespace rngauge::simulation
