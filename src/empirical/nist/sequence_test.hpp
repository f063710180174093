// What the tests of NIST SP 800-22 rev. 1a share: many sequences, and the assessment of
// section 4.2.
//
// Each sequence gives two accounts. One is the p-value of NIST's program, which the table shows.
// The other rests on the correct law and gives the verdict, in up to four ways:
//
//   - the worst single sequence, by a bound that holds far out;
//   - Fisher's sum over all, on the assumption that P(p <= t) <= t^(1/1.15) from t = 1e-4 up. A
//     smaller p counts as 1e-4, so that no tail is used that a simulation cannot reach;
//   - p-values that crowd into one tenth of their range, where at most a quarter belong;
//   - the sequences pooled, where the statistic is a sum of signs or a set of counts.
#pragma once

#include <array>
#include <optional>

#include "empirical/test.hpp"
#include "stream/bit_sequences.hpp"

namespace rngauge::nist {

/// One row's account of one sequence.
struct Measure {
  double statistic = 0;
  double log_p = 0;                    ///< as NIST's program has it
  std::optional<double> log_true_p{};  ///< by the correct law, where that differs
  double log_bound = 0;
  std::optional<double> sign_sum{};  ///< a sum of independent signs, over the root of their number
  std::vector<u64> counts{};         ///< of independent observations in classes
  std::vector<double> chances{};     ///< the classes' exact ones

  void keep(Archive& archive) {
    archive(statistic, log_p, log_true_p, log_bound, sign_sum, counts, chances);
  }
};

/// Pearson's test against the chances that NIST's program uses, and against the exact ones.
Measure class_measure(std::vector<u64> counts, std::span<const double> programs,
                      std::span<const double> exact);

/// A bound from a limit law, with half of its exponent granted.
constexpr double with_margin(double log_bound) { return log_bound / 2; }

/// Chernoff's bound on both tails of a chi-square law, with that margin.
double log_chi_square_bound(double statistic, double degrees_of_freedom);

constexpr BoundBasis limit_law_basis{
    BoundBasis::Kind::approximate,
    "Chernoff's bound on the limit law, with half of its exponent granted"};

class SequenceTest : public Test {
 public:
  /// Reads the parameters `bits`, the length of a sequence, and `sequences`, with 0 for all.
  SequenceTest(Params& params, const Domain& domain);

  void add(const Block& block) final;
  RawResult result(bool is_last) final;
  [[nodiscard]] bool is_full() const final;
  [[nodiscard]] Needs needs() const final;

  void keep(Archive& archive) override { archive(sequences_, taken_, tallies_); }

 protected:
  [[nodiscard]] size_t length() const { return length_; }

  /// The shortest sequence that the specification recommends.
  [[nodiscard]] virtual size_t least_bits() const = 0;

  /// One for each row, or none if the test does not apply to this sequence.
  virtual std::vector<Measure> measure(const Bits& bits) = 0;

  /// What is measured, as in "the number of ones".
  [[nodiscard]] virtual std::string subject(const Row& row) const = 0;

  /// Beyond the sequence itself, and for each of its bits.
  [[nodiscard]] virtual Needs own_needs() const {
    return {.bytes = 0x1p18, .nanoseconds_a_value = 1};
  }

 private:
  struct Tally {
    u64 sequences = 0;
    u64 passed = 0;
    std::array<u64, 10> tenths{};
    std::array<u64, 10> true_tenths{};
    double least_log_p = 0;
    double fisher_sum = 0;
    double sign_sum = 0;
    Measure worst{};
    u64 worst_number = 0;
    std::vector<u64> counts{};

    void add(Measure measure, u64 number);
    [[nodiscard]] RawResult assessment() const;
    void add_evidence(Strongest& strongest, const std::string& subject) const;

    void keep(Archive& archive) {
      archive(sequences, passed, tenths, true_tenths, least_log_p, fisher_sum, sign_sum, worst,
              worst_number, counts);
    }
  };

  void take(const Bits& bits);

  Domain domain_;
  bool is_length_given_;
  size_t length_;
  u64 most_sequences_;
  BitSequences sequences_;
  u64 taken_ = 0;
  std::vector<Tally> tallies_;
};

}  // namespace rngauge::nist
