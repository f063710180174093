// The tests of section 5, of whether samples are independent and identically distributed.
#pragma once

#include <vector>

#include "entropy/sequence.hpp"
#include "rngauge/entropy.hpp"
#include "runner/workers.hpp"

namespace rngauge::entropy {

/// Section 5.2: the two chi-square tests, and that of the longest repeated substring.
std::vector<IidTest> counting_tests(const Sequence& sequence);

/// Section 5.1. Each stops once its outcome is certain, and none starts once one has failed or
/// `is_settled`. The shuffles are fixed, so the results do not depend on the workers.
std::vector<IidTest> permutation_tests(const Sequence& sequence, bool is_settled, Workers& workers,
                                       const std::function<void()>& on_progress);

}  // namespace rngauge::entropy
