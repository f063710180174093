// The tail and the cycle of a source.
#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "runner/records.hpp"

namespace rngauge {

struct PeriodSearch {
  u64 most_values = 0;
  std::optional<std::chrono::steady_clock::time_point> deadline{};
  /// Opens the same stream again from its start. Without it the tail is only bounded.
  std::function<std::unique_ptr<Source>()> reopen{};
  std::function<void(u64 values)> on_block{};
};

/// Walks the stream, unless theory knows of a cycle that would be slow to walk.
PeriodReport find_period(Source& source, const PeriodSearch& search);

}  // namespace rngauge
