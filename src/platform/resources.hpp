// What the system lets this process use.
#pragma once

#include <filesystem>
#include <optional>

#include "math/integers.hpp"

namespace rngauge {

struct GroupLimits {
  std::optional<u64> bytes{};
  std::optional<double> cores{};
};

/// The tightest limits of the process's control groups and those above them, in either version of
/// Linux's interface. `root` is the top of the file system.
GroupLimits group_limits(const std::filesystem::path& root = "/");

/// The cores that it may run on, and that its quota pays for; at least 1.
unsigned usable_cores();

/// The least of the machine's memory and the limits of its groups and of its address space.
u64 usable_memory();

/// Has the system map the memory that any run of a battery needs in a few calls, which is cheaper
/// than a fault for each page. It is for a program's start, before there are threads.
void prepare_heap();

/// Gives what has been freed back to the system, where the allocator would keep it.
void release_freed_memory();

}  // namespace rngauge
