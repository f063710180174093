#include "cli/output_arguments.hpp"

#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::cli {

void OutputArguments::declare(std::vector<Argument>& arguments) {
  arguments.push_back({"--all", &all_, "", "list every test"});
  arguments.push_back({"--json", &json_, "", "print the report as JSON"});
  arguments.push_back(
      {"--report", &paths_, "FILE",
       fmt::format("also write the report, by extension: {}; repeatable", extensions_)});
  if (extensions_ != all_report_formats) return;
  arguments.push_back({"--redact", &redacts_, "",
                       "leave values, seeds, commands and fingerprints out of all output"});
}

void OutputArguments::open_one(const std::string& path, const std::vector<std::string>& inputs) {
  for (const std::string& input : inputs) {
    std::error_code ignored;
    if (input == path ||
        std::filesystem::equivalent(input == "-" ? "/dev/stdin" : input, path, ignored)) {
      refuse("--report {} would overwrite the input; choose another path", printable(path));
    }
  }
  files_.emplace_back(path, extensions_);
}

void OutputArguments::open(const std::vector<std::string>& inputs) {
  for (const std::string& path : paths_) open_one(path, inputs);
  has_opened_ = true;
}

void OutputArguments::attempt(std::string& failures, const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    failures += (failures.empty() ? "" : "\nrngauge: ") + std::string(error.what());
  }
}

bool OutputArguments::reopen(const std::vector<std::string>& inputs) {
  if (std::holds_alternative<Delivered>(*latest_)) return false;
  // The error itself is what the user needs to hear, and not that a report could not say so.
  std::string ignored;
  files_.clear();
  for (const std::string& path : paths_) attempt(ignored, [&] { open_one(path, inputs); });
  return true;
}

std::string OutputArguments::save_error(Report outline, const std::vector<std::string>& inputs) {
  std::string error = outline.error;
  if (!reopen(inputs)) return error;
  const auto write_safely = [&](const auto& record) {
    shown(record, [&](const auto& safe) { static_cast<void>(write(safe)); });
  };
  if (auto* comparison = std::get_if<Comparison>(latest_.get())) {
    Report& last = comparison->entries.back().report;
    record_error(last, error);
    if (comparison->verdict == Verdict::pass) comparison->verdict = last.verdict;
    write_safely(*comparison);
  } else {
    Report* report = std::get_if<Report>(latest_.get());
    record_error(report != nullptr ? *report : outline, error);
    write_safely(report != nullptr ? *report : outline);
  }
  // Until the sources are opened, a message holds nothing but what the user typed.
  return redacts_ && has_opened_ ? std::string(redacted_error) : error;
}

int exit_status(Verdict verdict) {
  return verdict == Verdict::pass   ? exit_pass
         : verdict == Verdict::fail ? exit_fail
                                    : exit_incomplete;
}

}  // namespace rngauge::cli
