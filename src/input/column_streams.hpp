// The columns of one table, each as a source of its own.
#pragma once

#include "input/reading.hpp"

namespace rngauge {

/// Reads the whole table, or `most_rows` of it. Throws Error if that takes more than `memory`
/// bytes.
std::vector<std::unique_ptr<Source>> read_columns(std::unique_ptr<ByteSupply> supply,
                                                  const InputOptions& options,
                                                  std::optional<u64> most_rows, u64 memory);

}  // namespace rngauge
