#include "report/phrases.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "runner/record_units.hpp"
#include "stream/domain.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// Of the results of one test, or of all if `test` is empty.
std::string cell_for(const Report& report, std::string_view test) {
  std::optional<u64> first_failure;
  TestVerdict verdict = TestVerdict::skipped;
  for (const TestResult& result : report.results) {
    if (!test.empty() && result.test != test) continue;
    if (result.failed_at) {
      first_failure = std::min(*result.failed_at, first_failure.value_or(~u64{0}));
    }
    if (verdict != TestVerdict::note && result.verdict != TestVerdict::skipped) {
      verdict = result.verdict;
    }
  }
  return first_failure ? "FAIL " + short_count(*first_failure) : std::string(to_string(verdict));
}

}  // namespace

std::string_view to_string(Verdict verdict) {
  return std::array{"pass", "fail", "incomplete"}[static_cast<size_t>(verdict)];
}

std::string_view to_string(TestVerdict verdict) {
  return std::array{"pass", "fail", "note", "skipped"}[static_cast<size_t>(verdict)];
}

std::string_view to_string(Change change) {
  return std::array{"none", "known", "new", "sooner", "later", "mended", "worse", "newly_seen"}
      [static_cast<size_t>(change)];
}

std::string_view to_string(Ending ending) {
  return std::array{
      "size", "input", "time", "failure", "satisfied", "interrupt", "running"}[static_cast<size_t>(
      ending)];
}

std::string source_text(const SourceInfo& source) {
  return printable(source.name) + (source.seed ? ", seed " + printable(*source.seed) : "");
}

std::string verdict_word(Verdict verdict) {
  return std::array{"PASS", "FAIL", "INCOMPLETE"}[static_cast<size_t>(verdict)];
}

std::string verdict_word(const TestResult& result) {
  if (result.verdict != TestVerdict::fail) return std::string(to_string(result.verdict));
  return result.change == Change::newly_seen ? "seen" : is_known(result) ? "known" : "FAIL";
}

std::vector<std::pair<std::string, std::string>> provenance(const Report& report) {
  return {{"version", report.version},
          {"battery", report.battery},
          {"seed", report.source.seed.value_or("")},
          {"alpha", fmt::format("{}", report.alpha)},
          {"values_tested", std::to_string(report.values_tested)},
          {"fingerprint", report.fingerprint},
          {"command", report.command}};
}

std::string long_count(const std::string& digits) {
  constexpr size_t longest = 60;
  if (digits.size() <= longest) return with_commas(digits);
  const double bits = std::log2(std::stod(digits.substr(0, 15))) +
                      static_cast<double>(digits.size() - 15) * std::log2(10);
  return fmt::format("a number of {} digits, about 2^{:.1f}", with_commas(digits.size()), bits);
}

std::string flaw_text(const TestResult& result) {
  return result.flaw ? describe(*result.flaw) : printable(result.finding);
}

std::string echoes_text(const Finding& finding) {
  std::vector<std::string> tests;
  for (const TestResult* echo : finding.echoes) tests.push_back(printable(echo->test));
  return tests.empty()
             ? ""
             : "Also failed, as that flaw would lead one to expect: " + join(tests, ", ") + ".";
}

std::vector<std::vector<std::string>> study_rows(const Report& report) {
  std::vector<std::vector<std::string>> rows{
      {"", "study", "estimate", "interval", "truth", "bias"}};
  for (const TestResult& result : report.results) {
    if (!result.detail("estimate")) continue;
    const auto detail = [&](std::string_view name) { return result.detail(name).value_or(0); };
    const auto figure = [&](std::string_view name) { return fmt::format("{:.5f}", detail(name)); };
    rows.push_back({verdict_word(result), test_label(result), figure("estimate"),
                    figure("interval_low") + " to " + figure("interval_high"),
                    (detail("truth_is_exact") > 0 ? "" : "~") + figure("truth"),
                    fmt::format("{:+.1f}", result.statistic)});
  }
  if (rows.size() == 1) rows.clear();
  return rows;
}

std::string evidence_text(const TestResult& result, const SourceInfo& source) {
  return fmt::format("(p ≤ {}, {})", p_value_text(result.log10_bound),
                     count_of(result.values_used, source));
}

std::string reading_text(const Report& report) {
  const SourceInfo& source = report.source;
  if (report.first_values.empty() ||
      (source.seed && source.extent == Extent::endless && !source.is_range_assumed))
    return "";
  constexpr size_t longest = 60;
  const bool are_rows = source.kind > RecordKind::symbols;
  std::string shown;
  for (const std::string& value : report.first_values) {
    if (shown.size() >= longest) break;
    const size_t cut =
        value.size() > longest ? std::min(value.rfind(' ', longest), longest) : value.size();
    shown += printable(value.substr(0, cut)) + (cut < value.size() ? " …" : "") +
             (are_rows ? "; " : ", ");
  }
  std::vector<std::string> names;
  for (const std::string& column : source.columns) names.push_back(quote(column));
  const std::string from =
      names.empty()
          ? ""
          : fmt::format(" from column{} {}", names.size() > 1 ? "s" : "", list_text(names, 4));
  return fmt::format("read{} as {}…", from, shown);
}

std::string conditions_text(const Report& report) {
  return fmt::format("{}; battery {}; false-alarm rate {:g}; {:.2f} s", range_text(report.source),
                     printable(report.battery), report.alpha, report.seconds);
}

std::string period_text(const PeriodReport& period) {
  if (!period.period)
    return period.bound > 0 ? "not known, but a search found no cycle of up to " +
                                  count_of(period.bound, "value")
                            : "not known";
  const std::string tail = fmt::format(
      " after a tail of {}{}", period.is_tail_exact ? "" : "at most ", with_commas(period.tail));
  return fmt::format("{}{}, by {}", long_count(*period.period), period.tail == 0 ? "" : tail,
                     period.is_from_theory ? "theory" : "search");
}

std::vector<GridRow> grid_rows(const Comparison& comparison) {
  std::vector<GridRow> rows;
  std::set<std::string> tests;
  // Sources of different kinds have different tests.
  for (const Comparison::Entry& each : comparison.entries) {
    for (const TestResult& result : each.report.results) {
      if (!tests.insert(result.test).second) continue;
      GridRow& row = rows.emplace_back(GridRow{result.test, {}});
      for (const Comparison::Entry& entry : comparison.entries)
        row.cells.push_back(cell_for(entry.report, result.test));
    }
  }
  return rows;
}

std::string verdict_cell(const Report& report) {
  return report.verdict == Verdict::fail ? cell_for(report, "")
                                         : std::string(to_string(report.verdict));
}

}  // namespace rngauge
