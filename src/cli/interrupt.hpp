#pragma once

#include <atomic>

namespace rngauge::cli {

/// From the first call on, Ctrl-C and SIGTERM set this flag. One that comes a second or more after
/// the first ends the program at once.
const std::atomic<bool>* interrupt_flag();

}  // namespace rngauge::cli
