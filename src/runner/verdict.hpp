#pragma once

#include "rngauge/report.hpp"

namespace rngauge {

/// A pass says which way it leans where it would have failed at this false-alarm rate.
constexpr double leaning_alpha = 0.05;

/// Fills in the verdict, its reason and worth, the amount tested and the fingerprint, from the
/// results and the passes alone.
void conclude(Report& report);

/// Whether a failure has shown the generator's own rule, or that it repeats.
bool has_explained_failure(const std::vector<TestResult>& results);

/// A failure, and those that only show its flaw again.
struct Finding {
  const TestResult* result = nullptr;
  std::vector<const TestResult*> echoes{};
};

/// The ranked failures, folded. Each test comes once.
std::vector<Finding> findings_of(const std::vector<TestResult>& results);

/// Whether it is a failure that a baseline excuses.
bool is_known(const TestResult& result);

/// The passing result that came nearest to failing, if one leans.
const TestResult* most_leaning(const Report& report);

/// Its spec, with the arrangement of the streams, the row and the seed where there are any. No
/// other result of the run has the same.
std::string test_label(const TestResult& result);

}  // namespace rngauge
