#pragma once

#include "rngauge/report.hpp"

namespace rngauge {

/// Fills in the verdict, its reason, the amount tested and the fingerprint, from the results and
/// the passes alone.
void conclude(Report& report);

/// The failures that count, the one that best explains the verdict first.
std::vector<const TestResult*> ranked_failures(const std::vector<TestResult>& results);

/// Its spec, with the arrangement of the streams, the row and the seed where there are any. No
/// other result of the run has the same.
std::string test_label(const TestResult& result);

}  // namespace rngauge
