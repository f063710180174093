#include <cmath>

#include <algorithm>
#include "report/formats.hpp"
#include "report/phrases.hpp"
#include "report/worth.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// A spreadsheet would run a cell that starts like a formula; an apostrophe makes it text. Some
/// split lines at semicolons, whatever the quotes, so a formula after one gets an apostrophe too.
std::string text_cell(std::string_view text) {
  std::string cell = "\"";
  bool is_at_start = true;
  for (const char c : printable(text)) {
    if (is_at_start && std::string_view("=+-@").find(c) != std::string_view::npos) cell += '\'';
    is_at_start = c == ';' || (is_at_start && (c == ' ' || c == '"'));
    cell.append(c == '"' ? 2 : 1, c);
  }
  return text.empty() ? "" : cell + '"';
}

std::string result_cells(const TestResult& result) {
  const bool is_measured = result.verdict != TestVerdict::skipped;
  const auto number = [&](double value) {
    return is_measured ? fmt::format("{}", value + 0.0) : "";
  };
  return join({text_cell(result.test), text_cell(test_label(result)),
               std::string(to_string(result.verdict)), std::to_string(result.values_used),
               result.failed_at ? std::to_string(*result.failed_at) : "", number(result.statistic),
               number(std::pow(10.0, result.log10_p)), number(result.log10_p),
               number(result.log10_bound), text_cell(result.finding),
               result.change == Change::none ? "" : std::string(to_string(result.change))},
              ",");
}

}  // namespace

std::string to_csv(const std::vector<const Report*>& reports) {
  std::string csv =
      "source,test,label,verdict,values_used,failed_at,statistic,p_value,log10_p,log10_bound,"
      "finding,change,run_verdict";
  for (const auto& field : provenance({})) csv += "," + field.first;
  for (const auto& field : worth_fields({})) csv += "," + field.first;
  csv += "\r\n";
  for (const Report* report : reports) {
    std::string run(to_string(report->verdict));
    for (const auto& field : provenance(*report)) run += "," + text_cell(field.second);
    for (const auto& field : worth_fields(*report)) run += "," + text_cell(field.second);

    const auto add_row = [&](const TestResult& result) {
      csv += fmt::format("{},{},{}\r\n", text_cell(report->source.name), result_cells(result), run);
    };
    std::for_each(report->results.begin(), report->results.end(), add_row);
    if (!report->error.empty()) {
      add_row({.finding = "the run could not go on: " + report->error});
    } else if (report->results.empty()) {
      add_row({.finding = report->reason});
    }
  }
  return csv;
}

}  // namespace rngauge
