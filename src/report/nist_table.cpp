#include "report/nist_table.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "report/phrases.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr std::string_view prefix = "nist-";

bool is_nist(const TestResult& result) { return result.test.starts_with(prefix); }

/// "nist-longest-run" as "LongestRun".
std::string nist_name(const TestResult& result) {
  std::string name;
  for (size_t i = prefix.size(); i < result.test.size(); ++i) {
    if (result.test[i] == '-') continue;
    name += result.test[i - 1] == '-' ? static_cast<char>(std::toupper(result.test[i]))
                                      : result.test[i];
  }
  TestResult renamed = result;
  renamed.spec.replace(0, renamed.spec.find('('), name == "Fft" ? "FFT" : name);
  return test_label(renamed);
}

}  // namespace

bool is_all_nist(const Report& report) {
  return !report.results.empty() &&
         std::all_of(report.results.begin(), report.results.end(), is_nist);
}

std::vector<std::string> nist_table(const Report& report) {
  if (std::none_of(report.results.begin(), report.results.end(), is_nist)) return {};
  const std::string rule(78, '-');
  std::vector<std::string> lines{
      rule, "RESULTS FOR THE UNIFORMITY OF P-VALUES AND THE PROPORTION OF PASSING SEQUENCES", rule,
      " C1  C2  C3  C4  C5  C6  C7  C8  C9 C10  P-VALUE  PROPORTION  STATISTICAL TEST", rule};
  std::map<double, double, std::greater<>> least_to_pass;
  size_t marks = 0;
  double bits = 0;
  const TestResult* previous = nullptr;
  for (const TestResult& result : report.results) {
    if (!is_nist(result)) continue;
    const bool is_same_test = previous != nullptr && previous->number == result.number;
    previous = &result;
    if (result.verdict == TestVerdict::skipped) {
      TestResult whole = result;
      whole.row.clear();
      if (!is_same_test) {
        lines.push_back(fmt::format("{:43}----      ------     {}: {}", "", nist_name(whole),
                                    printable(result.finding)));
      }
      continue;
    }
    const auto detail = [&](const std::string& name) { return result.detail(name).value_or(0); };
    const double count = detail("sequences");
    const double p = std::pow(10.0, result.log10_p);
    std::string line;
    for (int i = 1; i <= 10; ++i) line += fmt::format("{:3.0f} ", detail(fmt::format("c{}", i)));
    const bool is_uneven = count == 1 ? p < 0.01 : count >= 10 && p < 0.0001;
    const bool is_out =
        detail("passed") < detail("least_to_pass") || detail("passed") > detail("most_to_pass");
    marks += is_uneven || is_out ? 1 : 0;
    line += fmt::format(" {:^8} {} {:4.0f}/{:<4.0f} {}  {}",
                        count > 1 && count < 10 ? "----" : fmt::format("{:.6f}", p),
                        is_uneven ? '*' : ' ', detail("passed"), count, is_out ? '*' : ' ',
                        nist_name(result));
    lines.push_back(line +
                    (result.verdict == TestVerdict::fail ? "  " + verdict_word(result) : ""));
    least_to_pass[count] = detail("least_to_pass");
    bits = detail("sequence_bits");
  }
  lines.push_back(rule);
  if (least_to_pass.empty()) return lines;
  lines.push_back(fmt::format("A sequence has {} bits, and passes with a p-value of 0.01 or more.",
                              amount(bits)));
  for (const auto& [count, least] : least_to_pass) {
    lines.push_back(count == 1 ? "With one sequence, P-VALUE is its own and not that of uniformity."
                               : fmt::format("The minimum pass rate is {:.0f} of {:.0f} sequences.",
                                             least, count));
  }
  if (const double most = least_to_pass.begin()->first; most >= 10 && most > bits / 1000) {
    lines.emplace_back(
        "So many sequences show the steps between the p-values that one of this length");
    lines.emplace_back("can have, and P-VALUE is then too small even for a sound source.");
  }
  lines.push_back(fmt::format("NIST's * marks {}. A sound source gets a few by chance.",
                              count_of(marks, "row")));
  lines.push_back(
      fmt::format("The verdict, {}, takes all rows together at a false-alarm rate of {:g}.",
                  verdict_word(report.verdict), report.alpha));
  return lines;
}

}  // namespace rngauge
