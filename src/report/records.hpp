// What the commands other than `test` find, as plain records for the reporters.
#pragma once

#include "math/integers.hpp"
#include "rngauge/report.hpp"
#include "theory/period_search.hpp"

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

Comparison redacted(Comparison comparison);

/// What stands for the message of an error, which may quote a value or a command.
constexpr std::string_view redacted_error =
    "there was an error, which --redact leaves out; run it without that to see it";

/// One line of `rngauge list`.
struct Listing {
  std::string name;
  std::string group;
  std::string summary;
  Parameters parameters{};
};

}  // namespace rngauge
