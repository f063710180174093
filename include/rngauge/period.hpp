// The tail and the cycle of a source, by search and by theory.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "rngauge/report.hpp"
#include "rngauge/source.hpp"

namespace rngauge {

struct PeriodReport {
  SourceInfo source;
  std::optional<std::string> period{};  ///< in decimal; empty if no cycle was found
  std::uint64_t tail = 0;
  bool is_tail_exact = true;  ///< otherwise an upper bound
  bool is_from_theory = false;
  std::uint64_t values_read = 0;
  std::uint64_t bound = 0;  ///< without a cycle: the tail or the period is longer than this
};

struct PeriodSearch {
  std::uint64_t most_values = std::uint64_t{1} << 30;
  std::optional<std::chrono::steady_clock::time_point> deadline{};
  /// Opens the same stream again from its start. Without it the tail is only bounded.
  std::function<std::unique_ptr<Source>()> reopen{};
  std::function<void(std::uint64_t values)> on_block{};
};

/// Walks the stream, unless theory knows of a cycle that would be slow to walk.
PeriodReport find_period(Source& source, const PeriodSearch& search = {});

std::string to_text(const PeriodReport& period);
std::string to_text(const PeriodReport& period, const TextStyle& style);
std::string to_json(const PeriodReport& period);

/// What a generator's parameters tell.
struct AnalysisReport {
  std::optional<std::string> period{};  ///< in decimal, where theory gives it exactly
  std::string text{};                   ///< as `rngauge analyze` prints it
  std::string json{};
};

/// For a built-in generator such as "lcg(a=23,c=0,m=100)". Throws Error if it has no such theory.
AnalysisReport analyze(std::string_view spec, std::optional<std::uint64_t> seed = std::nullopt);

/// The same for a seed of up to 128 bits, written as on the command line.
AnalysisReport analyze(std::string_view spec, const std::optional<std::string>& seed,
                       const TextStyle& style);

}  // namespace rngauge
