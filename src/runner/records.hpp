// What the commands other than `test` find, as plain records for the reporters.
#pragma once

#include "math/integers.hpp"
#include "rngauge/report.hpp"

namespace rngauge {

struct PeriodReport {
  SourceInfo source;
  std::optional<std::string> period{};  ///< in decimal; empty if no cycle was found
  u64 tail = 0;
  bool is_tail_exact = true;  ///< otherwise an upper bound
  bool is_from_theory = false;
  u64 values_read = 0;
  u64 bound = 0;  ///< without a cycle: the tail or the period is longer than this
};

/// The same battery on several sources.
struct Comparison {
  struct Entry {
    Report report;
    std::optional<PeriodReport> period{};
  };

  std::vector<Entry> entries{};
  /// Set where the sources are judged together, under one false-alarm budget.
  std::optional<Verdict> verdict{};
  double alpha = 0;
  std::string command{};

  [[nodiscard]] std::vector<const Report*> reports() const {
    std::vector<const Report*> all;
    all.reserve(entries.size());
    for (const Entry& entry : entries) all.push_back(&entry.report);
    return all;
  }
};

/// One line of `rngauge list`.
struct Listing {
  std::string name;
  std::string group;
  std::string summary;
  Parameters parameters{};
};

}  // namespace rngauge
