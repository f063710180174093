#include "report/entropy.hpp"

#include <algorithm>
#include <cmath>

#include "report/html/html.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// Rounded down, so that what is shown can be claimed.
std::string bits_text(double bits) { return fmt::format("{:.4f}", std::floor(bits * 1e4) / 1e4); }

double sample_bits(const EntropyReport& report, const EntropyEstimate& estimate) {
  return estimate.min_entropy.value_or(0) * (estimate.is_on_bits ? report.bits_per_sample : 1);
}

void add_estimates(Document& document, const EntropyReport& report, bool shows_all) {
  document.heading("Estimates, in bits a sample");
  Cells rows{{"estimator", "on samples", "on bits"}};
  std::vector<std::string> notes;
  for (const EntropyEstimate& each : report.estimates) {
    auto row = std::find_if(rows.begin(), rows.end(),
                            [&](const auto& cells) { return cells[0] == each.estimator; });
    if (row == rows.end()) row = rows.insert(row, {each.estimator, "", ""});
    (*row)[each.is_on_bits ? 2 : 1] =
        each.min_entropy ? bits_text(sample_bits(report, each)) : "none";
    if (shows_all || !each.min_entropy)
      notes.push_back(fmt::format("{} on the {}: {}.", each.estimator,
                                  each.is_on_bits ? "bits" : "samples", each.finding));
  }
  if (!report.estimates.back().is_on_bits) {
    for (std::vector<std::string>& row : rows) row.pop_back();
  }
  document.table(std::move(rows));
  for (const std::string& note : notes) document.say("{}", note);
}

void add_figures(Document& document, const EntropyReport& report) {
  for (const bool on_bits : {false, true}) {
    std::vector<std::string> names;
    Chart chart{.x = {.low = 0.5, .high = 0.5, .label = "estimator"},
                .y = Axis::plain(0, report.bits_per_sample, "bits a sample"),
                .series = {{.kind = Series::Kind::bars}}};
    for (const EntropyEstimate& each : report.estimates) {
      if (each.is_on_bits != on_bits || !each.min_entropy) continue;
      const double place = chart.x.high++ + 0.5;
      chart.x.ticks.emplace_back(place, fmt::format("{}", place));
      names.push_back(fmt::format("{} is {}", place, each.estimator));
      chart.series[0].points.push_back({place, sample_bits(report, each)});
    }
    if (chart.x.ticks.empty()) continue;
    chart.series.push_back(
        {.kind = Series::Kind::ideal,
         .points = {{0.5, report.min_entropy}, {chart.x.high, report.min_entropy}}});
    document.add(Figure{fmt::format("The estimates on the {}", on_bits ? "bits" : "samples"),
                        list_text(names, 10) + ". The dashed line is the assessed min-entropy.",
                        std::move(chart)});
  }
  const auto values = static_cast<double>(report.histogram.size());
  const auto most =
      static_cast<double>(*std::max_element(report.histogram.begin(), report.histogram.end()));
  Chart chart{.x = {.low = -0.5,
                    .high = values - 0.5,
                    .label = "value",
                    .ticks = {{0, "0"}, {values - 1, fmt::format("{}", values - 1)}}},
              .y = Axis::plain(0, most, "samples"),
              .series = {{.kind = Series::Kind::bars}}};
  for (size_t value = 0; value < report.histogram.size(); ++value)
    chart.series[0].points.push_back(
        {static_cast<double>(value), static_cast<double>(report.histogram[value])});
  document.add(Figure{"The samples", "How often each value came.", std::move(chart)});
}

void add_iid(Document& document, const EntropyReport& report, const IidTrack& track,
             bool shows_all) {
  document.heading("Independence");
  const auto failed = std::find_if(track.tests.begin(), track.tests.end(), [](const IidTest& test) {
    return test.verdict == TestVerdict::fail;
  });
  if (track.passed) {
    document.say(
        "The samples pass as independent and identically distributed. Without that, the estimate "
        "would be {} bits.",
        bits_text(report.non_iid_min_entropy));
  } else {
    document.say("The samples are not assessed as independent, since {}.",
                 failed == track.tests.end() ? "all are the same" : failed->finding);
  }
  Cells rows{{"test", "verdict", "statistic", "evidence"}};
  for (const IidTest& test : track.tests) {
    if (!shows_all && test.verdict != TestVerdict::fail) continue;
    const bool has_run = test.verdict != TestVerdict::skipped;
    const u64 shuffles = test.below + test.equal + test.above;
    rows.push_back({test.test, std::string(to_string(test.verdict)),
                    has_run ? fmt::format("{:.8g}", test.statistic) : "",
                    test.p_value   ? fmt::format("p = {:.3g}", *test.p_value)
                    : shuffles > 0 ? fmt::format("above {} of {}", test.below, shuffles)
                                   : ""});
  }
  if (rows.size() > 1) document.table(std::move(rows));
}

void add_health(Document& document, const HealthTests& health) {
  document.heading(fmt::format("Health tests for a min-entropy of {:.4g}", health.min_entropy));
  document.table(
      {{"test", "raises an alarm at", "alarms here"},
       {"repetition count", count_of(health.repetition_cutoff, "equal sample") + " in a row",
        with_commas(health.repetition_alarms)},
       {"adaptive proportion",
        fmt::format("{} equal in a window of {}", with_commas(health.proportion_cutoff),
                    with_commas(health.proportion_window)),
        with_commas(health.proportion_alarms)}});
  document.say(
      "Each has a false alarm once in 2^20 times at most. A vetted conditioner needs {} for 256 "
      "bits of full entropy.",
      count_of(health.samples_for_256_bits, "sample"));
}

Document entropy_document(const EntropyReport& report, bool shows_all, bool has_figures) {
  Document document{.title = "Min-entropy of " + report.source.name};
  document.say("{}", sentence(headline_of(report)));
  if (!report.error.empty()) return document;
  document.say("{}", sentence(report.reason));
  for (const std::string& remark : report.remarks) document.say("{}", remark);
  std::string reading =
      fmt::format("Read {}{}, starting {}.", count_of(report.samples, "sample"),
                  report.source.columns.empty() ? "" : " from " + list_text(report.source.columns),
                  join(report.first_values, ", "));
  for (const std::string& assumption : report.source.assumptions)
    reading += " Assumed " + assumption + ".";
  document.say("{}", reading);
  if (has_figures) add_figures(document, report);
  add_estimates(document, report, shows_all);
  if (report.iid) add_iid(document, report, *report.iid, shows_all);
  if (const auto& restart = report.restart) {
    document.heading("Restarts");
    document.say(
        "The restart tests {}. One value comes up to {} times in a row or a column, where {} are "
        "allowed. The rows have {} bits a sample, and the columns {}.",
        restart->passed ? "pass" : "fail", with_commas(restart->most_common),
        with_commas(restart->cutoff), bits_text(restart->row_entropy),
        bits_text(restart->column_entropy));
  }
  if (report.health) add_health(document, *report.health);
  document.say(
      "This is an estimate by the methods of NIST SP 800-90B, and no validation by an accredited "
      "laboratory.");
  if (shows_all && !report.command.empty()) document.add(Document::Listing{{report.command}});
  return document;
}

}  // namespace

std::string headline_of(const EntropyReport& report) {
  if (!report.error.empty()) return "INCOMPLETE: the run could not go on: " + report.error;
  std::string text = fmt::format("{} bits of min-entropy in each {}-bit sample",
                                 bits_text(report.min_entropy), report.bits_per_sample);
  if (report.claim)
    text += fmt::format(", which {} the claim of {}",
                        report.min_entropy < *report.claim ? "is below" : "meets", *report.claim);
  return report.claim || report.restart ? (report.passed() ? "PASS: " : "FAIL: ") + text : text;
}

std::string to_text(const EntropyReport& report, const TextStyle& style) {
  return to_text(entropy_document(report, style.shows_all, false), style);
}
std::string to_text(const EntropyReport& report) { return to_text(report, TextStyle{}); }
std::string to_markdown(const EntropyReport& report) {
  return to_markdown(entropy_document(report, true, false));
}
std::string to_html(const EntropyReport& report) {
  return to_html(entropy_document(report, true, true));
}

}  // namespace rngauge
