#pragma once

#include "empirical/test.hpp"

namespace rngauge {

/// stream-overlap for streams that come one after another, each with its Block::stream.
TestPointer make_shared_stretches(const Domain& domain, size_t most_landmarks);

}  // namespace rngauge
