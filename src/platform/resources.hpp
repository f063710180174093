// What the system lets this process use.
#pragma once

namespace rngauge {

/// The cores that it may run on; at least 1.
unsigned usable_cores();

}  // namespace rngauge
