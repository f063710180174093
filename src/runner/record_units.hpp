// Users count a source's records, and the tests count the values that stand for them.
#pragma once

#include "rngauge/rngauge.hpp"
#include "runner/battery.hpp"
#include "stream/block.hpp"

namespace rngauge {

/// The battery with the source's own tests in front. For a tally, only those.
Battery fitted_to(Battery battery, const SourceInfo& source);

void count_in_records(Pass& pass, const SourceInfo& source);
void count_in_records(TestResult& result, const SourceInfo& source);

/// "5,000 deals", "1 value".
std::string count_of(u64 records, const SourceInfo& source);

/// The first few records of a source, from its first values.
std::vector<std::string> first_values_of(const SourceInfo& source, const Domain& domain,
                                         const Block& block);

}  // namespace rngauge
