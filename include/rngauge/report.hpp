#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "rngauge/source.hpp"

namespace rngauge {

enum class Verdict { pass, fail, incomplete };

/// `note` is a confirmed structure too fine to matter to a simulation.
enum class TestVerdict { pass, fail, note, skipped };

using ParameterValue = std::variant<std::int64_t, double, std::string>;
using Parameters = std::vector<std::pair<std::string, ParameterValue>>;

/// One test at the checkpoint where it failed, or else at its last.
struct TestResult {
  std::string test{};
  std::string spec{};       ///< as it was asked for; --test takes it
  std::string streams{};    ///< how several streams were arranged for it; empty for a single one
  Parameters parameters{};  ///< all of them, defaults included
  TestVerdict verdict = TestVerdict::skipped;
  std::uint64_t values_used = 0;
  std::optional<std::uint64_t> failed_at{};  ///< the checkpoint, in values of the stream
  double statistic = 0;
  double log10_p = 0;      ///< of the textbook p-value, before any correction
  double log10_bound = 0;  ///< of the conservative, two-sided p-value that the verdict rests on
  std::vector<std::pair<std::string, double>> details{};
  std::string finding{};  ///< what is wrong, or why the test was skipped
};

struct Report {
  Verdict verdict = Verdict::incomplete;
  std::string reason{};  ///< the verdict's cause, in a sentence
  SourceInfo source{};
  std::string battery{};
  double alpha = 0;
  std::uint64_t values_tested = 0;
  double seconds = 0;
  std::vector<std::string> remarks{};
  std::vector<TestResult> results{};

  [[nodiscard]] bool passed() const { return verdict == Verdict::pass; }
};

std::string_view to_string(Verdict verdict);
std::string_view to_string(TestVerdict verdict);

/// The report as the command line prints it.
std::string to_text(const Report& report);

/// The report in the format of reports/report.schema.json.
std::string to_json(const Report& report);

std::string_view version();

}  // namespace rngauge
