// A calibration as text, Markdown and JSON.
#include <set>

#include "empirical/catalogue.hpp"
#include "report/json_common.hpp"
#include "report/markdown.hpp"
#include "report/page.hpp"
#include "report/phrases.hpp"
#include "runner/record_units.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr size_t shown_levels = 5;

using Line = std::vector<std::string>;

std::string_view to_string(BoundBasis::Kind basis) {
  return std::array{"exact", "bounded", "confirmed on fresh data",
                    "approximate"}[static_cast<size_t>(basis)];
}

Line head() {
  Line cells{"test", "values", "p-values"};
  for (size_t i = 0; i < shown_levels; ++i)
    cells.push_back(fmt::format("≤{:g}", LevelCounts::levels[i]));
  cells.insert(cells.end(), {"textbook p", "least bound", "bound"});
  return cells;
}

Line cells_of(const CalibratedTest& test) {
  Line cells{test.label, with_commas(test.values), with_commas(test.p.total)};
  for (size_t i = 0; i < shown_levels; ++i) cells.push_back(with_commas(test.p.at_most[i]));
  cells.insert(cells.end(),
               {std::string(to_string(test.p_law)), p_value_text(test.bound.least_log10),
                std::string(to_string(test.bound_law))});
  return cells;
}

std::string runs_text(const Calibration& calibration, const CalibratedSource& source) {
  const LevelCounts& alphas = source.least_alphas;
  if (alphas.total == 0) return "Each test ran alone, on the fewest values that it accepts.";
  return fmt::format(
      "Of {} on {}, {} failed at --alpha {:g}. At 0.5, 0.1 and 0.01 it would have been {}, {} and "
      "{}.",
      count_of(alphas.total, "whole run"), count_of(source.values, source.source),
      with_commas(source.false_alarms), calibration.alpha, with_commas(alphas.at_most[0]),
      with_commas(alphas.at_most[1]), with_commas(alphas.at_most[2]));
}

std::string laws_text(const CalibratedSource& source) {
  std::array<size_t, 4> counts{};
  size_t skipped = 0;
  for (const CalibratedTest& test : source.tests) {
    ++(test.runs == 0
           ? skipped
           : counts[static_cast<size_t>(test.bound_law == Law::wrong ? Law::wrong : test.p_law)]);
  }
  return fmt::format(
      "Tests with uniform p-values: {}; conservative: {}; approximate: {}; wrong: {}; skipped: {}.",
      counts[0], counts[1], counts[2], counts[3], skipped);
}

std::string conditions(const Calibration& calibration) {
  return fmt::format("rngauge {}; battery {}; {:.0f} s", version(), printable(calibration.battery),
                     calibration.seconds);
}

Json counts_json(const LevelCounts& counts, Law law) {
  return {{"count", counts.total},
          {"at_most", counts.at_most},
          {"least_log10", counts.least_log10},
          {"law", lower_case(to_string(law))}};
}

}  // namespace

std::string to_text(const Calibration& calibration, const TextStyle& style) {
  constexpr size_t indent = 6;
  Page page(style);
  page.paragraph(verdict_word(calibration.verdict) + " ", indent, sentence(calibration.reason));
  for (const CalibratedSource& source : calibration.sources) {
    page.line();
    page.paragraph("", indent, source_text(source.source) + ". " + runs_text(calibration, source));
    page.paragraph("", indent, laws_text(source));
    std::vector<Line> rows{head()};
    for (const CalibratedTest& test : source.tests) {
      if (test.runs > 0) rows.push_back(cells_of(test));
      if (test.remark.empty() || (test.runs == 0 && !style.shows_all)) continue;
      page.paragraph(test.runs == 0                         ? "skip"
                     : calibration.verdict == Verdict::fail ? "FAIL"
                                                            : "note",
                     indent, test.label + "  " + test.remark);
    }
    if (style.shows_all || rows.size() <= 14) {
      page.line();
      // The counts are a table of their own, or the lines would be too long.
      std::vector<Line> counts;
      for (Line& row : rows) {
        const auto first = row.begin() + 2;
        Line& own = counts.emplace_back(first, first + 1 + shown_levels);
        own.insert(own.begin(), row.front());
        row.erase(first, first + 1 + shown_levels);
      }
      page.table(counts);
      page.line();
      page.table(rows);
    }
  }
  page.line();
  page.paragraph("", indent,
                 conditions(calibration) + (style.shows_all ? "" : ". --all lists every test."));
  page.line(std::string(indent, ' ') + "repeat: " + calibration.command);
  return page.text();
}

std::string to_markdown(const Calibration& calibration) {
  using namespace markdown;
  std::string text =
      fmt::format("# {}: calibration\n\n{} {}.\n{}", verdict_word(calibration.verdict),
                  escaped(sentence(calibration.reason)), escaped(conditions(calibration)),
                  code_block({calibration.command}));
  std::vector<Line> tails{{"test", "basis", "reason"}};
  std::set<std::string> seen;
  for (const CalibratedSource& source : calibration.sources) {
    std::vector<Line> rows{head()};
    std::string remarks;
    for (const CalibratedTest& test : source.tests) {
      if (test.runs > 0) rows.push_back(cells_of(test));
      if (!test.remark.empty()) remarks += "- " + escaped(test.label + ": " + test.remark) + "\n";
      const TestKind* kind = find_test(test.test);
      if (kind == nullptr || !seen.insert(test.test).second) continue;
      tails.push_back(
          {test.test, std::string(to_string(kind->basis.kind)), std::string(kind->basis.reason)});
    }
    text += fmt::format("\n## {}\n\n{} {}\n\n{}\n{}", escaped(source_text(source.source)),
                        escaped(runs_text(calibration, source)), laws_text(source), table(rows),
                        remarks);
  }
  return text + "\n## Beyond the reach of simulation\n\n" + table(tails);
}

std::string to_json(const Calibration& calibration) {
  Json json = with_header({{"verdict", to_string(calibration.verdict)},
                           {"reason", calibration.reason},
                           {"battery", calibration.battery},
                           {"alpha", calibration.alpha},
                           {"smallest", calibration.is_at_smallest},
                           {"seconds", calibration.seconds},
                           {"command", calibration.command},
                           {"levels", LevelCounts::levels}});
  for (const CalibratedSource& source : calibration.sources) {
    Json tests = Json::array();
    for (const CalibratedTest& test : source.tests) {
      Json& each = tests.emplace_back(Json{{"test", test.test},
                                           {"label", test.label},
                                           {"values", test.values},
                                           {"runs", test.runs},
                                           {"p_values", counts_json(test.p, test.p_law)},
                                           {"bounds", counts_json(test.bound, test.bound_law)},
                                           {"remark", test.remark}});
      if (const TestKind* kind = find_test(test.test)) {
        each["tail"] = {{"basis", to_string(kind->basis.kind)}, {"reason", kind->basis.reason}};
      }
    }
    json["calibrations"].push_back({{"source", source_json(source.source)},
                                    {"values", source.values},
                                    {"false_alarms", source.false_alarms},
                                    {"runs", counts_json(source.least_alphas, source.run_law)},
                                    {"tests", tests}});
  }
  return dump(json);
}

}  // namespace rngauge
