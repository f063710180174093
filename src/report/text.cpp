#include "report/text.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "report/nist_table.hpp"
#include "report/page.hpp"
#include "report/phrases.hpp"
#include "report/worth.hpp"
#include "runner/record_units.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr size_t indent = 6;
constexpr size_t longest_table = 13;
constexpr size_t most_findings = 3;

std::string headline(Verdict verdict) { return verdict_word(verdict) + " "; }

void add_finding(Page& page, const TestResult& result, const SourceInfo& source) {
  // What it endangers has been said once, in the verdict.
  page.paragraph(verdict_word(result), indent,
                 fmt::format("{}  {}  {}", printable(result.test), flaw_text(result),
                             evidence_text(result, source)));
}

void add_table(Page& page, const std::vector<TestResult>& results) {
  constexpr size_t widest_label = 35;
  size_t width = 0;
  for (const TestResult& result : results) {
    width = std::max(width, std::min(display_width(test_label(result)) + 1, widest_label));
  }
  page.line(fmt::format("{:{}}{:{}}{:>12}{:>13}{:>14}", "", indent, "test", width, "statistic", "p",
                        "values"));
  for (const TestResult& result : results) {
    const bool is_skipped = result.verdict == TestVerdict::skipped;
    std::string lead = page.cell(is_skipped ? "skip" : verdict_word(result), indent) +
                       page.cell(test_label(result), width);
    // A long name has a line to itself.
    if (display_width(test_label(result)) >= width) {
      page.paragraph(is_skipped ? "skip" : verdict_word(result), indent, test_label(result));
      lead.assign(indent + width, ' ');
    }
    if (is_skipped) {
      page.paragraph(lead + " ", indent + width + 1, printable(result.finding));
      continue;
    }
    const bool has_failed = result.verdict == TestVerdict::fail;
    page.line(lead + fmt::format("{:>12.6g}{:>13}{:>14}", result.statistic,
                                 has_failed ? " ≤ " + p_value_text(result.log10_bound)
                                            : p_value_text(result.log10_p),
                                 " " + (result.values_used < 10'000'000'000
                                            ? with_commas(result.values_used)
                                            : short_count(result.values_used))));
  }
}

void add_summary(Page& page, const Report& report) {
  std::set<std::string> shown;
  std::vector<std::string> others;
  const std::vector<Finding> findings = findings_of(report.results);
  for (size_t i = 0; i < findings.size(); ++i) {
    if (i > most_findings) {
      others.push_back(printable(findings[i].result->test));
      for (const TestResult* echo : findings[i].echoes) others.push_back(printable(echo->test));
      continue;
    }
    if (i > 0)
      add_finding(page, *findings[i].result,
                  report.source);  // the first is the verdict's own reason
    if (i > 0 && !findings[i].echoes.empty()) page.paragraph("", indent, echoes_text(findings[i]));
  }
  if (!others.empty()) page.paragraph("FAIL", indent, "also " + join(others, ", "));
  for (const TestResult& result : report.results) {
    if (is_known(result) && shown.insert(result.test).second)
      add_finding(page, result, report.source);
  }
  std::map<TestVerdict, size_t> counts;
  for (const TestResult& result : report.results) ++counts[result.verdict];
  const bool has_stopped = report.verdict == Verdict::fail;
  const auto known = std::count_if(report.results.begin(), report.results.end(), is_known);
  page.paragraph(
      "", indent,
      fmt::format("{} passed, {} failed{}, {} {}. --all lists every test.",
                  counts[TestVerdict::pass] + counts[TestVerdict::note], counts[TestVerdict::fail],
                  known > 0 ? fmt::format(" ({} as in the baseline)", known) : "",
                  counts[TestVerdict::skipped],
                  has_stopped ? "skipped or not reached" : "skipped"));
}

void add_assumptions(Page& page, const SourceInfo& source, size_t margin) {
  for (const std::string& assumption : source.assumptions) {
    page.paragraph("", margin, "assumed " + assumption);
  }
}

/// Among several sources, the remarks of a run are shown only where they are about its input.
void add_reading_remarks(Page& page, const Report& report, size_t margin) {
  for (const std::string& remark : report.source.remarks)
    page.paragraph("", margin, printable(remark));
}

void add_provenance(Page& page, std::string_view release, const std::string& command,
                    const std::string& fingerprint = "") {
  const std::string margin(indent, ' ');
  page.line(margin + "rngauge " + printable(release) +
            (fingerprint.empty() ? "" : "; stream " + printable(fingerprint)));
  if (!command.empty()) page.command(margin + "repeat: ", printable(command));
}

void add_grid(Page& page, const Comparison& comparison) {
  const std::vector<GridRow> rows = grid_rows(comparison);
  size_t first_width = 9;
  for (const GridRow& row : rows) first_width = std::max(first_width, row.test.size() + 1);
  // Columns are headed by the names up to any parameters, and numbered where that is not enough.
  std::vector<std::string> heads;
  for (const Comparison::Entry& entry : comparison.entries) {
    const std::string& name = entry.report.source.name;
    heads.push_back(printable(name.substr(0, std::max<size_t>(name.find('('), 1))));
  }
  const bool is_numbered = std::set(heads.begin(), heads.end()).size() < heads.size() ||
                           std::any_of(heads.begin(), heads.end(),
                                       [](const std::string& head) { return head.size() > 16; });
  for (size_t i = 0; is_numbered && i < heads.size(); ++i) heads[i] = fmt::format("[{}]", i + 1);

  std::vector<std::vector<std::string>> lines{heads, {}};
  for (const Comparison::Entry& entry : comparison.entries)
    lines[1].push_back(verdict_cell(entry.report));
  std::vector<std::string> labels{"", "verdict"};
  for (const GridRow& row : rows) {
    labels.push_back(row.test);
    lines.push_back(row.cells);
    std::replace(lines.back().begin(), lines.back().end(), std::string("skipped"),
                 std::string("skip"));
  }
  std::vector<size_t> widths(heads.size());
  for (const std::vector<std::string>& cells : lines) {
    for (size_t i = 0; i < cells.size(); ++i)
      widths[i] = std::max(widths[i], display_width(cells[i]) + 1);
  }
  // Sources that do not fit beside the others get a further grid.
  for (size_t first = 0, end = 0; first < heads.size(); first = end) {
    for (size_t used = first_width;
         end < heads.size() && (end == first || used + widths[end] <= page.width() + 1);)
      used += widths[end++];
    for (size_t row = 0; row < lines.size(); ++row) {
      std::string line = page.cell(labels[row], first_width);
      for (size_t i = first; i < end; ++i) line += page.cell(lines[row][i], widths[i]);
      page.line(line);
      if (row == 1) page.line();
    }
    page.line();
  }
  const Report& first = comparison.entries.front().report;
  page.paragraph("", 0,
                 fmt::format("FAIL 16K: first failed at 16 × 1,024 values. Battery {}; false-alarm "
                             "rate {:g} for each.",
                             printable(first.battery), first.alpha));
  page.line();
  for (size_t i = 0; i < heads.size(); ++i) {
    const auto& [report, period] = comparison.entries[i];
    const std::string known = period ? "; period " + period_text(*period) : "";
    page.paragraph("", 0, (is_numbered ? heads[i] + " " : "") + source_text(report.source) + known);
    page.paragraph("", 2, sentence(report.reason));
    if (const std::string read = reading_text(report); !read.empty()) page.paragraph("", 2, read);
    add_assumptions(page, report.source, 2);
    add_reading_remarks(page, report, 2);
  }
}

void add_rows(Page& page, const Comparison& comparison, Verdict verdict) {
  const auto& entries = comparison.entries;
  const size_t count = std::count_if(entries.begin(), entries.end(), [&](const auto& entry) {
    return entry.report.verdict == verdict;
  });
  const std::string_view what = verdict == Verdict::pass   ? "passed"
                                : verdict == Verdict::fail ? "failed"
                                                           : "could not be tested in full";
  page.paragraph(headline(verdict), indent,
                 fmt::format("{} of {} sources {}, at a false-alarm rate of {:g} for all together.",
                             count, entries.size(), what, comparison.alpha) +
                     (count == 0 ? " A further one could not be read." : ""));
  page.line();
  for (const Comparison::Entry& entry : entries) {
    const Report& report = entry.report;
    page.paragraph(report.passed() ? "pass" : headline(report.verdict), indent,
                   fmt::format("{}: {}.", source_text(report.source), report.reason));
    if (most_leaning(report) != nullptr)
      page.paragraph("", indent, worth_sentences(report).front());
    const bool is_news = &entry == entries.data() ||
                         report.source.assumptions != (&entry - 1)->report.source.assumptions;
    if (const std::string read = reading_text(report);
        !read.empty() && (is_news || !report.passed()))
      page.paragraph("", indent, read);
    if (is_news || !report.passed()) add_assumptions(page, report.source, indent);
    add_reading_remarks(page, report, indent);
  }
}

std::string parameters_text(const Parameters& parameters) {
  std::vector<std::string> parts;
  for (const auto& [key, value] : parameters) {
    parts.push_back(key + "=" +
                    std::visit([](const auto& v) { return fmt::format("{}", v); }, value));
  }
  return join(parts, " ");
}

}  // namespace

std::string to_text(const Report& report, const TextStyle& style) {
  Page page(style);
  const std::vector<const TestResult*> failures = ranked_failures(report.results);
  page.paragraph(
      headline(report.verdict), indent,
      printable(failures.empty() ? sentence(report.reason)
                                 : fmt::format("{}  {}.  {}", failures[0]->test, report.reason,
                                               evidence_text(*failures[0], report.source))));
  if (const auto findings = findings_of(report.results);
      !findings.empty() && !findings[0].echoes.empty())
    page.paragraph("", indent, echoes_text(findings[0]));
  for (const std::string& worth : worth_sentences(report)) page.paragraph("", indent, worth);
  page.line();
  page.paragraph(
      "", indent,
      fmt::format("{}; {} tested; {}", source_text(report.source),
                  count_of(report.values_tested, report.source), conditions_text(report)));
  if (const std::string read = reading_text(report); !read.empty())
    page.paragraph("", indent, read);
  add_assumptions(page, report.source, indent);
  if (!report.error.empty() && report.verdict == Verdict::fail)
    page.paragraph("", indent, "The run could not go on: " + report.error);
  for (const std::string& remark : report.remarks) page.paragraph("", indent, printable(remark));
  add_provenance(page, report.version, report.command, report.fingerprint);
  if (report.values_tested == 0 || report.results.empty()) return page.text();
  page.line();
  for (const TestResult& result : report.results) {
    if (result.verdict == TestVerdict::note) add_finding(page, result, report.source);
  }
  if (style.shows_all) {
    for (const TestResult* failure : failures) add_finding(page, *failure, report.source);
    if (!failures.empty()) page.line();
  }
  for (const std::string& line : nist_table(report)) page.line(line);
  const auto studies = study_rows(report);
  if (!studies.empty()) {
    page.table(studies);
    page.line();
    page.paragraph("", indent, study_key);
  }
  if ((is_all_nist(report) || studies.size() > report.results.size()) && !style.shows_all)
    return page.text();
  if (!studies.empty()) page.line();
  if (style.shows_all || report.results.size() <= longest_table) {
    add_table(page, report.results);
  } else {
    add_summary(page, report);
  }
  return page.text();
}

std::string to_text(const Report& report) { return to_text(report, TextStyle{}); }

std::string to_text(const Comparison& comparison, const TextStyle& style) {
  Page page(style);
  if (comparison.verdict) {
    add_rows(page, comparison, *comparison.verdict);
  } else {
    add_grid(page, comparison);
  }
  page.line();
  add_provenance(page, version(), comparison.command);
  return page.text();
}

std::string to_text(const PeriodReport& period, const TextStyle& style) {
  Page page(style);
  constexpr size_t margin = 8;
  page.paragraph("source", margin, source_text(period.source));
  add_assumptions(page, period.source, margin);
  const std::string read = count_of(period.values_read, "value");
  if (!period.period) {
    page.paragraph(
        "period", margin,
        fmt::format("no cycle in {}{}", read,
                    period.bound == 0 ? ""
                                      : fmt::format(": the tail or the cycle is longer than {}",
                                                    with_commas(period.bound))));
    return page.text();
  }
  page.paragraph("tail", margin,
                 (period.is_tail_exact ? "" : "at most ") + with_commas(period.tail));
  page.paragraph("period", margin, long_count(*period.period));
  page.paragraph("method", margin,
                 period.is_from_theory ? "number theory, from the parameters"
                                       : "cycle detection over " + read);
  return page.text();
}

std::string to_text(const std::vector<Listing>& listings, const TextStyle& style) {
  Page page(style);
  size_t margin = 0;
  for (const Listing& listing : listings) margin = std::max(margin, listing.name.size() + 4);
  std::string group;
  for (const Listing& listing : listings) {
    if (listing.group != group) {
      if (!group.empty()) page.line();
      page.line(group = listing.group);
    }
    page.paragraph("  " + listing.name, margin, listing.summary);
    if (!listing.parameters.empty()) {
      page.paragraph("", margin + 2, parameters_text(listing.parameters));
    }
  }
  return page.text();
}

}  // namespace rngauge
