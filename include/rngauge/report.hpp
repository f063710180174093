#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "rngauge/flaw.hpp"
#include "rngauge/source.hpp"

namespace rngauge {

enum class Verdict { pass, fail, incomplete };

/// `note` is a confirmed structure too fine to matter to a simulation.
enum class TestVerdict { pass, fail, note, skipped };

/// How a result stands against a baseline. A failure that is `known`, `later` or `newly_seen` does
/// not fail the run.
enum class Change { none, known, new_failure, sooner, later, mended, worse, newly_seen };

/// Why the reading of a stream stopped.
enum class Ending { size, input, time, failure, tests_satisfied, interrupt, running };

using ParameterValue = std::variant<std::int64_t, double, std::string>;
using Parameters = std::vector<std::pair<std::string, ParameterValue>>;

/// A test at one checkpoint. It fails where its bound is at most the limit.
struct Evidence {
  std::uint64_t values = 0;
  double log10_bound = 0;
  double log10_limit = 0;
};

/// Evidence that fell short of a failure.
struct Leaning {
  Flaw flaw{};
  std::uint64_t values = 0;            ///< at which it was strongest
  std::uint64_t values_to_settle = 0;  ///< about how many would fail it, if it is real
};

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
  std::string finding{};     ///< what is wrong, or why the test was skipped
  std::string row{};         ///< which of them, where a test gives several results
  std::string seed{};        ///< which of them, in a run of several replicas
  std::uint64_t number = 0;  ///< the test's place in the whole run, from 0
  std::vector<Evidence> history{};
  Change change = Change::none;
  std::optional<Flaw> flaw{};  ///< of a failure or a note; reports of version 0.1.0 have none
  std::optional<double> log10_least_alpha{};  ///< the least alpha at which it would have failed
  std::optional<Leaning> leaning{};           ///< of a pass whose least alpha is below 0.05
  std::optional<Sensitivity> sensitivity{};   ///< of a pass, where the test knows its own
  std::string stream{};                       ///< which of them, in a run of streams side by side

  [[nodiscard]] std::optional<double> detail(std::string_view name) const;
};

/// The hash of a stream's leading values, in hexadecimal.
struct Fingerprint {
  std::uint64_t values = 0;
  std::string hash{};

  bool operator==(const Fingerprint&) const = default;
};

/// One stream that a run read: the source, a replica of it, or an arrangement of its seeds.
struct Pass {
  std::uint64_t number = 0;  ///< its place in the whole run, from 0
  std::string streams{};     ///< as in TestResult
  std::string seed{};
  std::uint64_t values = 0;
  std::uint64_t values_required = 0;  ///< if the input ends before this, the run is incomplete
  Ending ending = Ending::running;
  std::vector<Fingerprint> fingerprints{};  ///< at each checkpoint
  std::string stream{};                     ///< as in TestResult
};

/// One of the parts that a run is cut into.
struct Shard {
  unsigned number = 1;  ///< from 1
  unsigned count = 1;
};

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): programs rely on the fields' order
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

  std::string version{};         ///< of the rngauge that made it
  std::string command{};         ///< repeats the run; empty for one made through the library
  std::string fingerprint{};     ///< of all the values that were read
  std::string battery_digest{};  ///< differs between batteries that differ in any way
  std::optional<std::uint64_t> values_planned{};  ///< for each replica, if known in advance
  bool is_strict = false;
  bool keeps_going = false;
  unsigned replicas = 1;
  std::optional<Shard> shard{};
  std::vector<unsigned> missing_shards{};  ///< of a merged report: absent, or cut short
  bool has_baseline = false;
  std::string stream_change{};  ///< how the stream differs from a baseline that it had to match
  std::vector<Pass> passes{};
  /// The leading values, less the range's minimum, for plots. JSON does not hold them.
  std::vector<std::uint64_t> sample{};
  std::optional<double> run_p_value{};  ///< the least alpha at which it would have failed, up to 1
  std::optional<std::uint64_t> values_to_settle{};  ///< on a pass whose run_p_value is below 0.05
  std::vector<Sensitivity> sensitivity{};           ///< on a pass: the least flaw of each kind
  std::vector<std::string> first_values{};          ///< the first few records, as they were read

  std::vector<std::string> parallel_streams{};  ///< their names, in a run of test_parallel

  /// Why the run could not go on. The command line records that; the library throws Error.
  std::string error{};
  bool is_redacted = false;
  /// Of a shard with replicas: their counts, in a form that only this release's `merge` reads.
  std::string pool{};

  [[nodiscard]] bool passed() const { return verdict == Verdict::pass; }
};

std::string_view to_string(Verdict verdict);
std::string_view to_string(TestVerdict verdict);
std::string_view to_string(Change change);
std::string_view to_string(Ending ending);

/// The report as the command line prints it.
std::string to_text(const Report& report);

/// The report without values, seeds, commands and fingerprints, as --redact gives it.
Report redacted(Report report);

/// The report in the format of reports/report.schema.json.
std::string to_json(const Report& report);

/// The report as a whole page.
std::string to_html(const Report& report);

/// Writes a file in one step, in the format of its extension, as --report does. Throws Error.
void write_report(const Report& report, const std::string& path);

/// A JSON report of this release or of any earlier one. Throws Error.
Report read_report(const std::string& path);

/// The same from its text.
Report parse_report(std::string_view text);

std::string_view version();

struct TextStyle {
  std::size_t width = 80;
  bool has_colour = false;
  bool shows_all = false;  ///< every test, however many screens that takes
};

std::string to_text(const Report& report, const TextStyle& style);

/// The failures that count, the one that best explains the verdict first. They point into
/// `results`.
std::vector<const TestResult*> ranked_failures(const std::vector<TestResult>& results);

/// Notes why a run could not go on, and concludes again, so that the report is no pass.
void record_error(Report& report, std::string error);

/// Marks how each result stands against an earlier report, and concludes again. A run does that
/// itself for Options::baseline. Throws Error if the baseline is of another kind of run.
void apply_baseline(Report& report, const Report& baseline, bool needs_same_stream);

}  // namespace rngauge
