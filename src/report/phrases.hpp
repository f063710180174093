// Wording and selection that all reporters share.
#pragma once

#include "report/records.hpp"
#include "runner/verdict.hpp"

namespace rngauge {

/// "minstd, seed 1"
std::string source_text(const SourceInfo& source);

/// "PASS", "FAIL", "INCOMPLETE"
std::string verdict_word(Verdict verdict);

/// "FAIL", "known", "seen", "pass", "note", "skipped"
std::string verdict_word(const TestResult& result);

/// What it takes to repeat a run, by name: the version, battery, seed, command and so on.
std::vector<std::pair<std::string, std::string>> provenance(const Report& report);

/// A number in decimal, with commas, or by its size where that would fill lines.
std::string long_count(const std::string& digits);

/// The finding of a test, without what it endangers.
std::string flaw_text(const TestResult& result);

/// A sentence that names the tests that are folded under it; empty if there are none.
std::string echoes_text(const Finding& finding);

/// A table of the results that are estimates, with its head. Empty if there are none.
std::vector<std::vector<std::string>> study_rows(const Report& report);

constexpr std::string_view study_key =
    "The interval is the 95% one, and the bias is in standard errors. It takes about 7 to fail, "
    "and more in a short run. A truth marked ~ is what "
    "ChaCha8 gives in as many runs.";

/// "(p ≤ 1e-868, 2,200 values)"
std::string evidence_text(const TestResult& result, const SourceInfo& source);

/// "column 'roll' begins 3, 1, 6, …"; empty for a generator, whose seed says as much.
std::string reading_text(const Report& report);

/// The range, battery, false-alarm rate and time, on one line.
std::string conditions_text(const Report& report);

/// "2,147,483,646", "4 after a tail of 47", "not known".
std::string period_text(const PeriodReport& period);

/// A comparison as a grid, in which all the tests of one name make one row.
struct GridRow {
  std::string test;
  std::vector<std::string> cells;  ///< "pass", "note", "skipped", or "FAIL" and the values it took
};

std::vector<GridRow> grid_rows(const Comparison& comparison);

/// "FAIL 16K"
std::string verdict_cell(const Report& report);

}  // namespace rngauge
