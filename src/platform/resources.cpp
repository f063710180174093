#include "platform/resources.hpp"

#include <sched.h>

#include <algorithm>
#include <thread>

namespace rngauge {

unsigned usable_cores() {
#ifdef __linux__
  if (cpu_set_t set; sched_getaffinity(0, sizeof set, &set) == 0) return CPU_COUNT(&set);
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace rngauge
