// The pages of `test` and `compare`.
#include <map>
#include <set>

#include "report/flaw_plot.hpp"
#include "report/formats.hpp"
#include "report/html/html.hpp"
#include "report/nist_table.hpp"
#include "report/phrases.hpp"
#include "report/plots.hpp"
#include "report/worth.hpp"
#include "runner/record_units.hpp"
#include "stream/domain.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr size_t largest_page = 1'900'000;

/// How much a page shows.
struct Detail {
  size_t points = 3000;
  size_t rows = 1024;    ///< of each report's results
  size_t sources = 256;  ///< that get plots and tables
  size_t listed = 2048;  ///< sources whose verdict is given
};

template <typename Draw>
std::string within_limit(Draw&& draw) {
  for (Detail detail;;) {
    std::string page = draw(detail);
    if (page.size() <= largest_page || detail.listed == 1) return page;
    if (detail.points > 1000) {
      detail.points /= 2;
    } else {
      (detail.rows > 64 ? detail.rows : detail.sources > 1 ? detail.sources : detail.listed) /= 2;
    }
  }
}

std::string paragraph(const std::string& text) { return "<p>" + markup_text(text) + "</p>\n"; }

std::string banner(std::optional<Verdict> verdict, const std::string& title,
                   const std::string& text) {
  return fmt::format("<header class=\"{}\"><h1>{}{}</h1>{}</header>\n",
                     verdict ? to_string(*verdict) : "",
                     verdict ? html::verdict_text(verdict_word(*verdict)) + " " : "",
                     markup_text(title), paragraph(text));
}

/// The first finding of each test, with its echoes under it.
std::string findings(const Report& report) {
  std::vector<Finding> all = findings_of(report.results);
  for (const TestResult& result : report.results) {
    if (is_known(result) || result.verdict == TestVerdict::note) all.push_back({.result = &result});
  }
  std::set<std::string> shown;
  std::string items;
  for (const Finding& finding : all) {
    const TestResult& result = *finding.result;
    if (!shown.insert(result.test).second) continue;
    items += fmt::format("<li>{} <code>{}</code> {} <small>{} {}</small></li>\n",
                         html::verdict_text(verdict_word(result)), markup_text(result.test),
                         markup_text(sentence(flaw_text(result))),
                         markup_text(evidence_text(result, report.source)),
                         markup_text(echoes_text(finding)));
  }
  return items.empty() ? "" : "<ul>\n" + items + "</ul>\n";
}

std::string facts(const Report& report) {
  std::string items;
  const auto add = [&](std::string_view name, const std::string& text, bool is_code = false) {
    if (text.empty()) return;
    items += fmt::format("<dt>{}</dt><dd>{}</dd>\n", name,
                         is_code ? "<code>" + markup_text(text) + "</code>" : markup_text(text));
  };
  add("Tested", count_of(report.values_tested, report.source) + "; " + conditions_text(report));
  add("Input", reading_text(report));
  for (const std::string& assumption : report.source.assumptions) add("Assumed", assumption);
  for (const std::string& remark : report.remarks) add("Remark", remark);
  add("Repeat", report.command, true);
  add("Stream", report.fingerprint, true);
  add("Version", "rngauge " + report.version);
  return "<dl>\n" + items + "</dl>\n";
}

std::string special_tables(const Report& report, const Detail& detail) {
  Cells studies = study_rows(report);
  std::vector<std::string> lines = nist_table(report);
  studies.resize(std::min(studies.size(), detail.rows));
  lines.resize(std::min(lines.size(), detail.rows));
  return (studies.empty() ? "" : html::table(studies) + paragraph(std::string(study_key))) +
         html::preformatted(lines);
}

std::string sparkline(const TestResult& result, const Axis& amounts) {
  if (result.history.empty()) return "";
  const auto path = [&](double Evidence::*field) {
    std::string text;
    for (const Evidence& evidence : result.history) {
      const Point point = evidence_point(evidence.values, evidence.*field);
      text += fmt::format("{}{:.0f} {:.0f}", text.empty() ? "M" : " ",
                          20 + 940 * (point.x - amounts.low) / (amounts.high - amounts.low),
                          200 - 185 * point.y);
    }
    return text + (result.history.size() == 1 ? "h-60" : "");
  };
  return fmt::format(
      R"(<svg viewBox="0 0 1000 215" aria-hidden="true"><path class="ideal" d="{}"/><path class="{}" d="{}"/></svg>)",
      path(&Evidence::log10_limit), result.verdict == TestVerdict::fail ? "failing" : "line",
      path(&Evidence::log10_bound));
}

std::string results_table(const Report& report, const Axis& amounts, const Detail& detail) {
  std::vector<const TestResult*> results;
  for (const TestResult& result : report.results) results.push_back(&result);
  std::stable_partition(results.begin(), results.end(),
                        [](const TestResult* each) { return each->verdict == TestVerdict::fail; });
  results.resize(std::min(results.size(), detail.rows));
  Cells rows{{"verdict", "test", "statistic", "p", "bound", "values", "why skipped"}};
  std::vector<std::string> pictures{"evidence"};
  bool has_skip = false;
  for (const TestResult* result : results) {
    const bool is_skipped = result->verdict == TestVerdict::skipped;
    const auto measured = [&](const std::string& text) { return is_skipped ? "" : text; };
    rows.push_back({verdict_word(*result), test_label(*result),
                    measured(fmt::format("{:.6g}", result->statistic)),
                    measured(p_value_text(result->log10_p)),
                    measured(p_value_text(result->log10_bound)),
                    measured(with_commas(result->values_used)), is_skipped ? result->finding : ""});
    pictures.push_back(sparkline(*result, amounts));
    has_skip = has_skip || is_skipped;
  }
  for (size_t i = 0; i < rows.size() && !has_skip; ++i) rows[i].pop_back();
  const size_t left_out = report.results.size() - results.size();
  return html::table(rows, pictures) +
         (left_out > 0 ? paragraph(count_of(left_out, "more result") +
                                   " would not fit this page; the JSON report has all.")
                       : "");
}

constexpr std::string_view results_key =
    "p is the textbook p-value. The verdict rests on the bound, which covers both tails and holds "
    "far out. The small "
    "picture is the test's evidence against the amount of data, with its limit dashed.";

std::string sample_key(const std::vector<const Report*>& reports) {
  size_t most = 0;
  for (const Report* report : reports) most = std::max(most, report->sample.size());
  return fmt::format(
      "The other plots are of the first values, {} at most. A shaded band is where a sound "
      "generator stays about 19 times in 20, "
      "so a few bars outside it mean nothing; an arrowhead marks one that leaves the scale.",
      with_commas(most));
}

std::string report_page(const Report& report, const Detail& detail) {
  const PlotScales scales = scales_for({&report});
  std::string body = banner(report.verdict, source_text(report.source), sentence(report.reason));
  std::vector<Plot> plots = plots_of(report, scales, detail.points);
  for (Plot& plot : plots)
    plot.figure.caption = std::string(trim(plot.key + " " + plot.figure.caption));
  if (const std::optional<Figure> figure = take_opening_figure(report, plots))
    body += "<div class=\"opening\">\n" + to_html(*figure) + "</div>\n";
  for (const std::string& worth : worth_sentences(report)) body += paragraph(worth);
  const std::string found = findings(report);
  if (!found.empty()) body += "<h2>Findings</h2>\n" + found;
  body += special_tables(report, detail) + facts(report) + "<h2>Evidence</h2>\n";
  if (!report.sample.empty())
    body += paragraph("The plot of the evidence covers the whole run. " + sample_key({&report}));
  body += "<div class=\"figures\">\n";
  for (const Plot& plot : plots) body += to_html(plot.figure);
  body += "</div>\n<h2>Each test</h2>\n" + paragraph(std::string(results_key)) +
          results_table(report, scales.amounts, detail);
  return html::page(verdict_word(report.verdict) + ": " + source_text(report.source), "report",
                    body);
}

/// The most columns, up to six, that leave the last row at least half full.
size_t even_columns(size_t count) {
  return std::max<size_t>(divide_up(count, divide_up(count, 6)), 4);
}

std::string side_by_side(const std::vector<const Report*>& reports, const PlotScales& scales,
                         const Detail& detail) {
  struct Section {
    std::string head;
    std::string figures;
  };
  std::map<Plot::Kind, Section> sections;
  for (const Report* report : reports) {
    for (Plot& plot : plots_of(*report, scales, detail.points)) {
      Section& section = sections[plot.kind];
      section.head = "<h2>" + markup_text(plot.figure.title) + "</h2>\n" + paragraph(plot.key);
      plot.figure.title = report->source.name;
      section.figures += to_html(plot.figure);
    }
  }
  std::string markup;
  for (const auto& [kind, section] : sections) {
    markup += fmt::format("{}<div class=\"figures side-by-side across-{}\">\n{}</div>\n",
                          section.head, even_columns(reports.size()), section.figures);
    if (kind == Plot::Kind::evidence && sections.size() > 1)
      markup += paragraph(sample_key(reports));
  }
  return markup;
}

std::string comparison_page(const Comparison& comparison, const Detail& detail) {
  std::vector<const Report*> reports = comparison.reports();
  const size_t failed = std::count_if(reports.begin(), reports.end(), [](const Report* each) {
    return each->verdict == Verdict::fail;
  });
  const std::string title =
      fmt::format("{} of {} failed", failed, count_of(reports.size(), "source"));
  std::string body =
      banner(comparison.verdict, title,
             fmt::format("Battery {}. A perfect generator fails with a chance of at most {:g}{}. "
                         "FAIL 16K means that it first failed at 16 × 1,024 values.",
                         reports.front()->battery, comparison.alpha,
                         comparison.verdict ? ", for all together" : ""));
  body += "<ul>\n";
  for (const auto& [report, period] :
       std::span(comparison.entries).first(std::min(reports.size(), detail.listed))) {
    body += fmt::format(
        "<li>{} <b>{}</b>: {} <small>{}</small></li>\n", html::verdict_text(verdict_cell(report)),
        markup_text(source_text(report.source)), markup_text(sentence(report.reason)),
        period ? markup_text("Period " + period_text(*period) + ".") : "");
  }
  body += "</ul>\n";
  if (!comparison.command.empty())
    body += "<p><small>Repeat:</small> <code>" +
            markup_text(comparison.command.substr(0, largest_page / 16)) + "</code></p>\n";
  if (reports.size() > detail.sources) {
    reports.resize(detail.sources);
    body += paragraph(
        fmt::format("Only the first {} fit the rest of this page; the JSON report has all.",
                    count_of(reports.size(), "source")));
  }
  const PlotScales scales = scales_for(reports);
  body += side_by_side(reports, scales, detail) + "<h2>Each test</h2>\n";
  Cells grid{{"test"}};
  for (const Report* report : reports) grid[0].push_back(report->source.name);
  for (GridRow& row : grid_rows(comparison)) {
    row.cells.insert(row.cells.begin(), row.test);
    row.cells.resize(reports.size() + 1);
    grid.push_back(std::move(row.cells));
  }
  body += html::table(grid) + paragraph(std::string(results_key));
  for (const Report* report : reports) {
    body += fmt::format("<details><summary>{}</summary>\n{}{}{}{}</details>\n",
                        markup_text(source_text(report->source)),
                        findings(*report) + paragraph(join(worth_sentences(*report), " ")),
                        special_tables(*report, detail), facts(*report),
                        results_table(*report, scales.amounts, detail));
  }
  return html::page(title, "report", body);
}

}  // namespace

std::string to_html(const Report& report) {
  return within_limit([&](const Detail& detail) { return report_page(report, detail); });
}

std::string to_html(const Comparison& comparison) {
  return within_limit([&](const Detail& detail) { return comparison_page(comparison, detail); });
}

}  // namespace rngauge
