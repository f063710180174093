#include "runner/gaps.hpp"

#include <algorithm>

#include "empirical/catalogue.hpp"
#include "text/words.hpp"

namespace rngauge {

void remark_on_gaps(Report& report, std::optional<Unreached> time_out) {
  const auto remark = [&](const std::string& text) {
    if (std::count(report.remarks.begin(), report.remarks.end(), text) == 0)
      report.remarks.push_back(text);
  };
  for (const TestResult& result : report.results) {
    const TestKind* kind = find_test(result.test);
    if (kind == nullptr) continue;
    if (kind->takes_memory && kind->group != Group::records &&
        result.verdict == TestVerdict::skipped) {
      remark(fmt::format("Not covered: {} {}.", result.spec, result.finding));
    }
    if (const std::optional<double> compared = result.detail("records_compared")) {
      remark(
          fmt::format("Not covered: repeats more than {} apart, which need more --memory.",
                      count_of(static_cast<u64>(*compared), noun_of(report.source.shape->kind))));
    }
    const Pass& pass = report.passes.front();
    if (kind->group == Group::nist && result.verdict != TestVerdict::skipped &&
        pass.ending == Ending::input &&
        pass.values > result.values_used + result.values_used / 100'000 &&
        Domain(report.source).is_power_of_two()) {
      remark(fmt::format("NIST's tests leave out the last {}, which make no whole sequence.",
                         count_of(pass.values - result.values_used, "value")));
    }
  }
  if (std::any_of(report.results.begin(), report.results.end(),
                  [](const TestResult& result) { return result.detail("is_out_of_time"); })) {
    remark("Not covered: some tests had no time left for a result on their latest values.");
  }
  if (!time_out) return;
  remark("--max-time ended the run.");
  const auto is_cut = [](const Pass& pass) {
    return !pass.streams.empty() && pass.ending == Ending::time;
  };
  if (time_out->arrangements || std::any_of(report.passes.begin(), report.passes.end(), is_cut))
    remark("Not covered: the tests of seeding and parallel streams did not finish in that time.");
  if (time_out->replicas) remark("Not covered: some replicas were not reached in that time.");
}

}  // namespace rngauge
