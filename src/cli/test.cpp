#include "cli/run_arguments.hpp"
#include "text/words.hpp"

namespace rngauge::cli {
namespace {

int exit_status(Verdict verdict) {
  return verdict == Verdict::pass   ? exit_pass
         : verdict == Verdict::fail ? exit_fail
                                    : exit_incomplete;
}

int run(const RunArguments& arguments) {
  Options options = arguments.options();
  const std::vector<NamedSource> sources =
      arguments.source.resolve({options.values, options.max_time});
  if (sources.empty()) {
    refuse(
        "test needs a source: a generator such as minstd, a file, - for standard input, or --exec "
        "'COMMAND'");
  }
  const std::vector<ReportFile> files = arguments.report_files();
  if (sources.size() == 1) {
    const Report report = run_on(sources.front(), options);
    arguments.deliver(report, files);
    return exit_status(report.verdict);
  }

  // A file that cannot be read shows before any time is spent on the others.
  for (const NamedSource& source : sources) {
    if (source.is_repeatable) source.open();
  }
  Comparison all{.verdict = Verdict::pass, .alpha = options.alpha};
  options.alpha /= static_cast<double>(sources.size());
  for (const NamedSource& source : sources) {
    all.entries.push_back({run_on(source, options)});
    const Verdict verdict = all.entries.back().report.verdict;
    if (all.verdict != Verdict::fail && verdict != Verdict::pass) all.verdict = verdict;
  }
  arguments.deliver(all, files);
  return exit_status(*all.verdict);
}

}  // namespace

Command test_command() {
  const auto arguments = std::make_shared<RunArguments>();
  return {"test", "Test a generator, a file or a pipe; several give one verdict",
          "  rngauge test randu\n"
          "  rngauge test samples.csv --column roll --range 1..6\n"
          "  ./generator | rngauge test stdin64 --battery standard\n"
          "  rngauge test --exec 'python3 generator.py {seed}' --battery streams",
          arguments->declare(), [arguments] { return run(*arguments); }};
}

}  // namespace rngauge::cli
