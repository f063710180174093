// Several runs side by side, and the shards of one run together.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rngauge/period.hpp"
#include "rngauge/rngauge.hpp"

namespace rngauge {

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

/// Tests each in turn with the whole of `alpha`, and keeps going past failures. Throws Error.
Comparison compare(const std::vector<StreamOpener>& sources, const Options& options = {});

/// A source of a comparison whose run the caller makes, as to show its progress.
struct ComparedSource {
  std::function<Report(const Options&)> run;
  StreamOpener reopen{};      ///< gives the same stream again; with it, the period is looked for
  bool is_generator = false;  ///< whether that search may go past the values that were tested
};

Comparison compare_runs(const std::vector<ComparedSource>& sources, const Options& options = {});

std::string to_text(const Comparison& comparison);
std::string to_text(const Comparison& comparison, const TextStyle& style);
std::string to_json(const Comparison& comparison);
/// As a whole page.
std::string to_html(const Comparison& comparison);
void write_report(const Comparison& comparison, const std::string& path);

/// The report that one machine would give for these shards. Throws Error if they are of different
/// runs.
Report merge(std::vector<Report> shards);

/// The same for their JSON files, which takes less memory.
Report merge_files(const std::vector<std::string>& paths);

}  // namespace rngauge
