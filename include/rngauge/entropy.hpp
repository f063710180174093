// The min-entropy of a noise source, by the methods of NIST SP 800-90B.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <functional>
#include "rngauge/report.hpp"

namespace rngauge {

struct EntropyOptions {
  /// The run fails if the estimate is below so many bits a sample.
  std::optional<double> claim{};
  /// Tests whether the samples are independent and identically distributed, and if so, assesses
  /// them as such.
  bool iid = false;
  /// For the restart tests: 1,000 samples from each of 1,000 restarts, one restart after another.
  Source* restart = nullptr;
  /// How many samples to read. By default all of an input, or a million from an endless source.
  std::optional<std::uint64_t> values{};
  unsigned threads = 0;  ///< 0 is one for each core
  /// Called on the calling thread between the steps of the work. It may throw, which ends the run.
  std::function<void()> on_progress{};
};

struct EntropyEstimate {
  std::string estimator{};
  bool is_on_bits = false;              ///< of the samples written out as bits, and so for each bit
  std::optional<double> min_entropy{};  ///< empty where the estimator does not apply
  std::string finding{};                ///< what it saw, or why it does not apply
};

struct IidTest {
  std::string test{};
  TestVerdict verdict = TestVerdict::skipped;
  double statistic = 0;
  std::optional<double> p_value{};
  /// Of a permutation test: the shuffles that gave less, the same and more, until it was decided.
  std::uint64_t below = 0;
  std::uint64_t equal = 0;
  std::uint64_t above = 0;
  std::string finding{};  ///< why it failed, or was not run
};

struct IidTrack {
  bool passed = false;
  double min_entropy = 0;  ///< a sample, if they are independent
  std::vector<IidTest> tests{};
};

struct RestartTests {
  bool passed = false;
  std::uint64_t most_common = 0;  ///< the highest count of one value in a row or a column
  std::uint64_t cutoff = 0;       ///< the highest that the sanity check allows
  double row_entropy = 0;
  double column_entropy = 0;
};

/// The continuous tests of section 4.4, for a false-alarm rate of 2^-20.
struct HealthTests {
  double min_entropy = 0;  ///< that the cutoffs are for: the claim, or else the estimate
  std::uint64_t repetition_cutoff = 0;
  std::uint64_t repetition_alarms = 0;  ///< that these samples would have raised
  std::uint64_t proportion_window = 0;
  std::uint64_t proportion_cutoff = 0;
  std::uint64_t proportion_alarms = 0;
  std::uint64_t samples_for_256_bits = 0;  ///< of full entropy, from a vetted conditioner
};

struct EntropyReport {
  /// `fail` below the claim or after a failed restart test, and `incomplete` with an `error`.
  Verdict verdict = Verdict::incomplete;
  double min_entropy = 0;  ///< assessed, in bits a sample
  std::string reason{};    ///< which estimator binds, and why
  SourceInfo source{};
  int bits_per_sample = 0;
  std::uint64_t samples = 0;
  std::optional<double> claim{};
  double non_iid_min_entropy = 0;
  std::vector<EntropyEstimate> estimates{};
  std::optional<IidTrack> iid{};
  std::optional<RestartTests> restart{};
  std::optional<HealthTests> health{};     ///< empty where there is no entropy
  std::vector<std::uint64_t> histogram{};  ///< a count for each value of bits_per_sample bits
  std::vector<std::string> first_values{};
  std::vector<std::string> remarks{};
  double seconds = 0;
  std::string command{};
  std::string error{};  ///< why the command line could not go on; the library throws Error

  [[nodiscard]] bool passed() const { return verdict == Verdict::pass; }
};

/// Open a file for it with InputOptions::is_noise. Throws Error, also for samples of more than 8
/// bits.
EntropyReport assess_entropy(Source& source, const EntropyOptions& options = {});

std::string to_text(const EntropyReport& report);
std::string to_text(const EntropyReport& report, const TextStyle& style);
std::string to_json(const EntropyReport& report);
std::string to_html(const EntropyReport& report);
/// In the format of its extension: .json, .html, .xml, .md or .txt. Throws Error.
void write_report(const EntropyReport& report, const std::string& path);

}  // namespace rngauge
