#include "report/markdown.hpp"

#include "report/nist_table.hpp"
#include "report/phrases.hpp"
#include "report/worth.hpp"
#include "runner/record_units.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

using namespace markdown;

std::string results_table(const std::vector<const TestResult*>& results) {
  std::vector<std::vector<std::string>> rows{
      {"verdict", "test", "statistic", "p", "values", "finding"}};
  for (const TestResult* result : results) {
    const bool is_skipped = result->verdict == TestVerdict::skipped;
    const std::string p = result->verdict == TestVerdict::fail
                              ? "≤ " + p_value_text(result->log10_bound)
                              : p_value_text(result->log10_p);
    rows.push_back({verdict_word(*result), test_label(*result),
                    is_skipped ? "" : fmt::format("{:.6g}", result->statistic), is_skipped ? "" : p,
                    with_commas(result->values_used), result->finding});
  }
  return "\n" + table(rows);
}

std::string summary(const Report& report) {
  std::string text =
      fmt::format("{}\n\n- {} tested; {}\n", escaped(sentence(report.reason)),
                  count_of(report.values_tested, report.source), escaped(conditions_text(report)));
  for (const std::string& worth : worth_sentences(report)) text += "- " + escaped(worth) + "\n";
  if (const std::string read = reading_text(report); !read.empty())
    text += "- " + escaped(read) + "\n";
  for (const std::string& assumption : report.source.assumptions) {
    text += "- assumed " + escaped(assumption) + "\n";
  }
  for (const std::string& remark : report.remarks) text += "- " + escaped(remark) + "\n";
  return text + fmt::format("- rngauge {}; stream {}\n", escaped(report.version),
                            escaped(report.fingerprint));
}

}  // namespace

std::string to_markdown(const Report& report) {
  std::string text = fmt::format("# {}: {}\n\n{}", verdict_word(report.verdict),
                                 escaped(source_text(report.source)), summary(report));
  if (!report.command.empty()) text += code_block({report.command});
  std::vector<const TestResult*> findings;
  std::string echoes;
  for (const Finding& finding : findings_of(report.results)) {
    findings.push_back(finding.result);
    if (!finding.echoes.empty())
      echoes +=
          fmt::format("\n{}: {}\n", escaped(finding.result->test), escaped(echoes_text(finding)));
  }
  std::vector<const TestResult*> all;
  for (const TestResult& result : report.results) {
    if (is_known(result) || result.verdict == TestVerdict::note) findings.push_back(&result);
    all.push_back(&result);
  }
  if (!findings.empty()) text += results_table(findings) + echoes;
  if (const auto studies = study_rows(report); !studies.empty())
    text += fmt::format("\n{}\n{}\n", table(studies), escaped(study_key));
  return fmt::format("{}{}\n<details><summary>All {}</summary>\n{}\n</details>\n", text,
                     code_block(nist_table(report)), count_of(all.size(), "result"),
                     results_table(all));
}

std::string to_markdown(const Comparison& comparison) {
  std::vector<std::string> names{"test"};
  std::vector<std::string> verdicts{"verdict"};
  std::string sections;
  for (const auto& [report, period] : comparison.entries) {
    names.push_back(report.source.name);
    verdicts.push_back(verdict_cell(report));
    sections += fmt::format("\n## {}\n\n{}", escaped(source_text(report.source)), summary(report));
    if (period) sections += "- period " + period_text(*period) + "\n";
  }
  std::string text =
      fmt::format("# {}\n\nFAIL 16K means that it first failed at 16 × 1,024 values.\n\n",
                  comparison.verdict ? verdict_word(*comparison.verdict) : "Comparison");
  std::vector<std::vector<std::string>> rows{names, verdicts};
  for (GridRow& grid_row : grid_rows(comparison)) {
    grid_row.cells.insert(grid_row.cells.begin(), grid_row.test);
    rows.push_back(grid_row.cells);
  }
  return text + table(rows) + sections + code_block({comparison.command});
}

}  // namespace rngauge
