// Wording and selection that all reporters share.
#pragma once

#include "runner/records.hpp"

namespace rngauge {

/// "minstd, seed 1"
std::string source_text(const SourceInfo& source);

/// With a capital and a full stop, unless it starts with a formula.
std::string sentence(std::string text);

/// Its spec, after the arrangement of the streams if there is one.
std::string test_label(const TestResult& result);

/// "(p ≤ 1e-868, 2,200 values)"
std::string evidence_text(const TestResult& result);

/// The range, battery, false-alarm rate and time, on one line.
std::string conditions_text(const Report& report);

/// "2,147,483,646", "4 after a tail of 47", "over 8,388,600".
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
