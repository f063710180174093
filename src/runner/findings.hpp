// From a result's flaw to its sentence, in the terms of the source.
#pragma once

#include <string>

#include "rngauge/report.hpp"

namespace rngauge {

/// Gives a failure its sentence. `streams` describes the arrangement that it was found in, if any.
void word_finding(TestResult& result, const std::string& streams, const SourceInfo& source);

}  // namespace rngauge
