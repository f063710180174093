#include <fmt/chrono.h>

#include "report/entropy.hpp"
#include "report/formats.hpp"
#include "report/phrases.hpp"
#include "report/text.hpp"
#include "report/worth.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

struct Suite {
  std::string name;
  std::string cases{};
  size_t tests = 0;
  size_t failures = 0;
  size_t errors = 0;
  size_t skipped = 0;

  /// `element` is empty for a pass.
  void add(const std::string& test, std::string_view element, const std::string& message,
           const std::string& text, double seconds = 0) {
    ++tests;
    failures += element == "failure" ? 1 : 0;
    errors += element == "error" ? 1 : 0;
    skipped += element == "skipped" ? 1 : 0;
    cases += fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")", name,
                         markup_text(test), seconds);
    if (element.empty()) {
      cases += "/>\n";
      return;
    }
    const std::string_view type = element == "failure" ? R"( type="flaw")"
                                  : element == "error" ? R"( type="incomplete")"
                                                       : "";
    cases += fmt::format(">\n      <{0}{1} message=\"{2}\">{3}</{0}>\n    </testcase>\n", element,
                         type, markup_text(message), markup_text(text));
  }

  [[nodiscard]] std::string xml(size_t number, double seconds,
                                const std::vector<std::pair<std::string, std::string>>& properties,
                                const std::string& output) const {
    std::string text = fmt::format(
        R"(  <testsuite name="{}" package="rngauge" id="{}" tests="{}" failures="{}" errors="{}" )"
        R"(skipped="{}" time="{:.3f}" timestamp="{:%Y-%m-%dT%H:%M:%S}" hostname="localhost">)"
        "\n    <properties>\n",
        name, number, tests, failures, errors, skipped, seconds, fmt::gmtime(std::time(nullptr)));
    for (const auto& [key, value] : properties) {
      text += fmt::format("      <property name=\"{}\" value=\"{}\"/>\n", key, markup_text(value));
    }
    text += "    </properties>\n" + cases + "    <system-out>";
    for (size_t start = 0, end = 0; start < output.size(); start = end + 1) {
      end = output.find('\n', start);
      text += markup_text(output.substr(start, end - start)) + "\n";
    }
    return text + "</system-out>\n    <system-err/>\n  </testsuite>\n";
  }
};

std::string suite_xml(const Report& report, size_t number) {
  Suite suite{markup_text("rngauge." + report.source.name)};
  // The verdict is a case too, so that a server shows red exactly when the exit status is not 0.
  suite.add("verdict",
            report.passed()                   ? ""
            : report.verdict == Verdict::fail ? "failure"
                                              : "error",
            sentence(report.reason), report.command, report.seconds);
  if (!report.error.empty() && report.verdict == Verdict::fail)
    suite.add("run", "error", report.error, "");
  for (const TestResult& result : report.results) {
    const std::string label = test_label(result);
    if (result.verdict == TestVerdict::skipped) {
      suite.add(label, "skipped", result.finding, "");
    } else if (is_known(result)) {
      suite.add(label, "skipped", "known failure: " + result.finding, "");
    } else {
      suite.add(label, result.verdict == TestVerdict::fail ? "failure" : "", result.finding,
                sentence(result.finding) + " " + evidence_text(result, report.source));
    }
  }
  auto properties = provenance(report);
  for (auto& field : worth_fields(report)) properties.push_back(std::move(field));
  return suite.xml(number, report.seconds, properties, to_text(report));
}

std::string in_suites(const std::string& suites) {
  return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n" + suites + "</testsuites>\n";
}

}  // namespace

std::string markup_text(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    const bool is_special = std::string_view("<>&\"'").find(c) != std::string_view::npos;
    result += is_special ? fmt::format("&#{};", int{c}) : std::string(1, c);
  }
  return result;
}

std::string to_junit(const std::vector<const Report*>& reports) {
  std::string suites;
  for (size_t i = 0; i < reports.size(); ++i) suites += suite_xml(*reports[i], i);
  return in_suites(suites);
}

std::string to_junit(const EntropyReport& report) {
  Suite suite{markup_text("rngauge." + report.source.name)};
  suite.add("min-entropy",
            report.passed()                   ? ""
            : report.verdict == Verdict::fail ? "failure"
                                              : "error",
            headline_of(report), report.reason, report.seconds);
  return in_suites(suite.xml(0, report.seconds,
                             {{"version", std::string(version())},
                              {"min_entropy", fmt::format("{}", report.min_entropy)},
                              {"command", report.command}},
                             to_text(report)));
}

}  // namespace rngauge
