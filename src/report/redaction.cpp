// Takes out of a report all that could give away a value, a seed or a command.
#include <map>

#include "empirical/catalogue.hpp"
#include "flaws/comparison.hpp"
#include "input/kinds/shape.hpp"
#include "report/records.hpp"
#include "runner/verdict.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// Gives each distinct text a number, so that what was the same stays the same.
class Aliases {
 public:
  explicit Aliases(std::string noun) : noun_(std::move(noun)) {}

  void hide(std::string& text) {
    if (text.empty()) return;
    const size_t number = numbers_.try_emplace(text, numbers_.size() + 1).first->second;
    text = fmt::format("{} {}", noun_, number);
  }

 private:
  std::string noun_;
  std::map<std::string, size_t> numbers_;
};

Flaw outline_of(const Flaw& flaw) {
  Flaw outline{.kind = flaw.kind, .figures = {{"is_redacted", 1}}, .place = flaw.place};
  if (is_minor(flaw)) outline.figures.emplace_back("is_minor", 1);
  return outline;
}

void redact(TestResult& result) {
  const TestKind* kind = find_test(result.test);
  // These two groups give only summaries of long sequences, which their tables need.
  if (kind == nullptr || (kind->group != Group::nist && kind->group != Group::simulation))
    result.details.clear();
  if (kind == nullptr || kind->name == "outliers") result.statistic = 0;
  if (result.leaning) result.leaning->flaw = outline_of(result.leaning->flaw);
  if (result.verdict == TestVerdict::fail || result.verdict == TestVerdict::note) {
    result.flaw = outline_of(result.flaw.value_or(Flaw{}));
    result.finding = describe(*result.flaw);
  }
}

void leave_out(std::vector<std::string>& sentences, std::string_view what) {
  if (sentences.empty()) return;
  sentences = {fmt::format("{}, which --redact leaves out", count_of(sentences.size(), what))};
}

void redact(SourceInfo& source) {
  source.seed.reset();
  source.columns.clear();
  if (!source.records.empty()) source.records = std::string(noun_of(source.kind)) + "s";
  leave_out(source.assumptions, "thing");
  leave_out(source.remarks, "remark");
}

/// Without a command line, nothing says whether a name is a command.
bool may_name_commands(const std::string& command) {
  return command.empty() || command.find(" --exec") != std::string::npos;
}

Report redacted(Report report, Aliases& names) {
  if (report.is_redacted) return report;
  const bool hides_names = may_name_commands(report.command);
  Aliases streams("stream");
  Aliases seeds("number");
  const auto hide = [&](auto& part) {
    seeds.hide(part.seed);
    if (hides_names) streams.hide(part.stream);
  };
  if (hides_names) {
    names.hide(report.source.name);
    for (std::string& name : report.parallel_streams) streams.hide(name);
  }
  redact(report.source);
  for (Pass& pass : report.passes) {
    hide(pass);
    pass.fingerprints.clear();
  }
  for (TestResult& result : report.results) {
    hide(result);
    redact(result);
  }
  // What the run did not cover is said in words that hold nothing of the input.
  std::vector<std::string> remarks = std::exchange(report.remarks, {});
  std::erase_if(remarks, [&](const std::string& remark) {
    const bool is_kept = remark.starts_with("Not covered: ") || remark.starts_with("--");
    if (is_kept) report.remarks.push_back(remark);
    return is_kept;
  });
  leave_out(remarks, "remark");
  for (const std::string& remark : remarks) report.remarks.push_back(sentence(remark));
  if (!report.error.empty()) report.error = redacted_error;
  if (!report.stream_change.empty()) report.stream_change = "the stream is not the baseline's";
  report.sample.clear();
  report.first_values.clear();
  report.command.clear();
  report.is_redacted = true;
  conclude(report);
  return report;
}

}  // namespace

Report redacted(Report report) {
  Aliases names("source");
  return redacted(std::move(report), names);
}

Comparison redacted(Comparison comparison) {
  Aliases names("source");
  for (Comparison::Entry& entry : comparison.entries) {
    entry.report = redacted(std::move(entry.report), names);
    if (entry.period) entry.period->source = entry.report.source;
  }
  comparison.command.clear();
  return comparison;
}

}  // namespace rngauge
