#include "report/worth.hpp"

#include <algorithm>
#include <set>

#include "runner/record_units.hpp"
#include "runner/verdict.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

std::string sensitivity_sentence(const Report& report) {
  std::vector<std::string> parts;
  for (const Sensitivity& each : report.sensitivity) {
    const double share = each.chance + each.size;
    // That a wide generator's values do not repeat at once goes without saying.
    if (each.kind != "bias" && each.chance < 0.001) continue;
    parts.push_back(fmt::format("{} coming up {} of the time instead of {}",
                                printable(each.subject), percent_text(share, each.chance),
                                percent_text(each.chance, share)));
  }
  if (parts.empty()) return "";
  return fmt::format(
      "Nine times in ten, a run of this length catches {}. A smaller flaw could be missed.",
      join(parts, ". It also catches "));
}

std::string evidence_sentence(const Report& report) {
  if (!report.run_p_value) return "";
  const std::string start = fmt::format("The run's p-value is {:.2g}", *report.run_p_value);
  const TestResult* result = most_leaning(report);
  if (result == nullptr || !result->leaning) {
    return start +
           (*report.run_p_value < leaning_alpha ? "." : ", which gives no cause for doubt.");
  }
  const Leaning& leaning = *result->leaning;
  const bool has_faded =
      !result->history.empty() && leaning.values_to_settle <= result->history.back().values;
  return fmt::format("{}, which is small, but not small enough to fail: {} ({}). {}", start,
                     describe(leaning.flaw), test_label(*result),
                     has_faded ? fmt::format("That was after {}; about {} would have failed it if "
                                             "it were real, so it was probably chance.",
                                             count_of(leaning.values, report.source),
                                             with_commas(leaning.values_to_settle))
                               : fmt::format("If that is real, a run of about {} would fail.",
                                             count_of(leaning.values_to_settle, report.source)));
}

std::string coverage_sentence(const Report& report) {
  std::vector<std::string> parts;
  if (const auto [run, planned] = count_tests(report); run < planned) {
    parts.push_back(
        fmt::format("{} of the {} ran; the rest need more values or another kind of source.",
                    with_commas(run), count_of(planned, "test")));
  }
  double wanted = 0;
  bool is_cut = false;
  for (const Pass& pass : report.passes) {
    if (!pass.streams.empty()) continue;
    wanted += static_cast<double>(pass.values_required);
    is_cut = is_cut || pass.ending == Ending::time;
  }
  if (const auto tested = static_cast<double>(report.values_tested); is_cut && tested < wanted) {
    parts.push_back(fmt::format("The time allowed {} of the {} values of a full run.",
                                percent_text(tested / wanted, 1), amount(wanted)));
  }
  return join(parts, " ");
}

}  // namespace

TestCount count_tests(const Report& report) {
  std::set<u64> run;
  std::set<u64> planned;
  for (const TestResult& result : report.results) {
    planned.insert(result.number);
    if (result.verdict != TestVerdict::skipped) run.insert(result.number);
  }
  return {.run = run.size(), .planned = planned.size()};
}

std::vector<std::string> worth_sentences(const Report& report) {
  if (!report.passed() || report.results.empty()) return {};
  std::vector<std::string> sentences{evidence_sentence(report), sensitivity_sentence(report),
                                     coverage_sentence(report)};
  std::erase(sentences, "");
  return sentences;
}

std::vector<std::pair<std::string, std::string>> worth_fields(const Report& report) {
  const auto text = [](const auto& number) { return number ? fmt::format("{}", *number) : ""; };
  std::vector<std::string> sizes;
  for (const Sensitivity& each : report.sensitivity)
    sizes.push_back(fmt::format("{}={:.3g}", each.kind, each.size));
  const auto [run, planned] = count_tests(report);
  return {{"run_p_value", text(report.run_p_value)},
          {"values_to_settle", text(report.values_to_settle)},
          {"sensitivity", join(sizes, " ")},
          {"tests_run", std::to_string(run)},
          {"tests_planned", std::to_string(planned)}};
}

}  // namespace rngauge
