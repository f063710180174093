#include "lessons/lesson.hpp"

#include "empirical/catalogue.hpp"
#include "generators/catalogue.hpp"
#include "report/page.hpp"
#include "report/phrases.hpp"
#include "runner/record_units.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {

// Each is defined in the file of its name.
// NOLINTBEGIN(readability-redundant-declaration): only where the folder is one unit
extern const Lesson middle_square_lesson, lcg_lesson, additive_lesson, as183_lesson, reuse_lesson,
    logistic_lesson, p_values_lesson, monte_carlo_lesson, shuffling_lesson;
// NOLINTEND(readability-redundant-declaration)

std::span<const Lesson* const> lesson_catalogue() {
  static constexpr std::array lessons{
      &middle_square_lesson, &lcg_lesson,      &additive_lesson,    &as183_lesson,    &reuse_lesson,
      &logistic_lesson,      &p_values_lesson, &monte_carlo_lesson, &shuffling_lesson};
  return lessons;
}

Document explain(const Spec& topic, const std::optional<BigInt>& seed) {
  Params params(topic);
  const Request request{.topic = topic, .params = params, .seed = seed};
  std::vector<std::string> names;
  for (const Lesson* lesson : lesson_catalogue()) {
    names.emplace_back(lesson->name);
    if (!same_name(lesson->name, topic.name)) continue;
    if (topic.parts.size() > (lesson->takes_generator ? 1 : 0)) {
      refuse("{}: {} has no place here; write the topic as in {}", lesson->name,
             quote(topic.parts.back().name), lesson->example);
    }
    Document document = lesson->write(request);
    document.say("Try other numbers: rngauge explain '{}' --seed 7", lesson->example);
    return document;
  }
  if (find_test(topic.name) != nullptr) return explain_test(request);
  for (const TestKind* kind : test_catalogue()) names.emplace_back(kind->name);
  refuse("there is no lesson or test {}; {}", quote(topic.name),
         suggestion(topic.name, names, "'rngauge explain' lists the topics"));
}

std::string Request::generator_or(std::string_view fallback) const {
  return topic.parts.empty() ? std::string(fallback) : to_string(topic.parts.front());
}

GeneratorPointer Request::open(const std::string& spec) const {
  return build_generator(parse_spec(spec), seed);
}

std::string verdict_sentence(const Report& report) {
  const std::vector<const TestResult*> failures = ranked_failures(report.results);
  if (failures.empty()) return fmt::format("{}: {}.", verdict_word(report.verdict), report.reason);
  return fmt::format("FAIL at {}, by the test {}: {}.",
                     count_of(*failures[0]->failed_at, report.source), failures[0]->test,
                     report.reason);
}

void add_plot(Document& document, const Report& report, Plot::Kind kind) {
  for (Plot& plot : plots_of(report, scales_for({&report}), 3000)) {
    if (plot.kind != kind) continue;
    // A terminal's cube cannot be turned, and a page's has a button that shows that it can.
    if (kind != Plot::Kind::triples)
      plot.figure.caption = std::string(trim(plot.key + " " + plot.figure.caption));
    document.add(std::move(plot.figure));
  }
}

void add_fitted_table(Document& document, Cells rows) {
  const std::vector<std::string>& head = rows.front();
  size_t width = 2 * (head.size() - 1);
  for (size_t column = 0; column < head.size(); ++column) {
    size_t widest = 0;
    for (const auto& row : rows) widest = std::max(widest, display_width(row[column]));
    width += widest;
  }
  if (width <= listing_width) return document.table(std::move(rows));
  for (size_t row = 1; row < rows.size(); ++row) {
    Cells record;
    for (size_t column = 0; column < head.size(); ++column)
      record.push_back({head[column], rows[row][column]});
    document.table(std::move(record));
  }
}

Verdict add_classroom_tests(Document& document, const Request& request, const std::string& spec) {
  const Report report =
      test(*request.open(spec),
           {.tests = {"moments", "frequency(bins=10)", "ks", "autocorrelation(lag=1)",
                      "autocorrelation(lag=5)", "runs", "uniformity(dimensions=2,bins=8)",
                      "uniformity(dimensions=3,bins=4)"},
            .values = 1000});
  Cells rows{{"verdict", "test", "statistic", "p"}};
  for (const TestResult& result : report.results) {
    rows.push_back({verdict_word(result), result.spec, fmt::format("{:.4g}", result.statistic),
                    p_value_text(result.log10_p)});
  }
  document.heading("The classroom tests, on 1,000 values");
  document.table(std::move(rows));
  return report.verdict;
}

}  // namespace rngauge
