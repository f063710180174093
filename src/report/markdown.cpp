#include "report/markdown.hpp"

#include "report/phrases.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// Text that stays text, also within a table's cell.
std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    if (c == '<' || c == '>' || c == '&' || c == '@') {
      result += c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '&' ? "&amp;" : "&#64;";
      continue;
    }
    if (std::string_view("\\`*_[]|#~$!").find(c) != std::string_view::npos) result += '\\';
    result += c;
  }
  return result;
}

std::string row(const std::vector<std::string>& cells) {
  std::string line = "|";
  for (const std::string& cell : cells) {
    line += cell.starts_with("FAIL") ? " **" + escaped(cell) + "** |" : " " + escaped(cell) + " |";
  }
  return line + "\n";
}

std::string head(const std::vector<std::string>& cells) {
  return row(cells) + row(std::vector<std::string>(cells.size(), "---"));
}

std::string verdict_word(Verdict verdict) {
  return verdict == Verdict::pass ? "PASS" : verdict == Verdict::fail ? "FAIL" : "INCOMPLETE";
}

std::string summary(const Report& report) {
  std::string text =
      fmt::format("{}\n\n- {} tested; {}\n", escaped(sentence(report.reason)),
                  count_of(report.values_tested, "value"), escaped(conditions_text(report)));
  for (const std::string& assumption : report.source.assumptions) {
    text += "- assumed " + escaped(assumption) + "\n";
  }
  for (const std::string& remark : report.remarks) text += "- " + escaped(remark) + "\n";
  return text;
}

}  // namespace

std::string to_markdown(const Report& report) {
  std::string text = fmt::format("# {}: {}\n\n{}\n", verdict_word(report.verdict),
                                 escaped(source_text(report.source)), summary(report));
  text += head({"verdict", "test", "statistic", "p", "values", "finding"});
  for (const TestResult& result : report.results) {
    const bool is_skipped = result.verdict == TestVerdict::skipped;
    text +=
        row({result.verdict == TestVerdict::fail ? "FAIL" : std::string(to_string(result.verdict)),
             test_label(result), is_skipped ? "" : fmt::format("{:.6g}", result.statistic),
             is_skipped ? "" : p_value_text(result.log10_p), with_commas(result.values_used),
             result.finding});
  }
  return text;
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
  text += head(names) + row(verdicts);
  for (GridRow& grid_row : grid_rows(comparison)) {
    grid_row.cells.insert(grid_row.cells.begin(), grid_row.test);
    text += row(grid_row.cells);
  }
  return text + sections;
}

}  // namespace rngauge
