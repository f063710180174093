#include <fmt/chrono.h>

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
  std::string xml = fmt::format(
      R"(  <testsuite name="{}" package="rngauge" id="{}" tests="{}" failures="{}" errors="{}" )"
      R"(skipped="{}" time="{:.3f}" timestamp="{:%Y-%m-%dT%H:%M:%S}" hostname="localhost">)"
      "\n    <properties>\n",
      suite.name, number, suite.tests, suite.failures, suite.errors, suite.skipped, report.seconds,
      fmt::gmtime(std::time(nullptr)));
  auto properties = provenance(report);
  for (auto& field : worth_fields(report)) properties.push_back(std::move(field));
  for (const auto& [key, value] : properties) {
    xml += fmt::format("      <property name=\"{}\" value=\"{}\"/>\n", key, markup_text(value));
  }
  xml += "    </properties>\n" + suite.cases + "    <system-out>";
  const std::string text = to_text(report);
  for (size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = text.find('\n', start);
    xml += markup_text(text.substr(start, end - start)) + "\n";
  }
  return xml + "</system-out>\n    <system-err/>\n  </testsuite>\n";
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
  std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n";
  for (size_t i = 0; i < reports.size(); ++i) xml += suite_xml(*reports[i], i);
  return xml + "</testsuites>\n";
}

}  // namespace rngauge
