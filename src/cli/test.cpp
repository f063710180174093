#include "cli/progress.hpp"
#include "cli/run_arguments.hpp"
#include "platform/interrupt.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::cli {
namespace {

Verdict worse(Verdict a, Verdict b) { return a == Verdict::fail || b == Verdict::pass ? a : b; }

int run_several(const RunArguments& arguments, const std::vector<SourceArgument>& sources,
                Options options) {
  // A file that cannot be read shows before any time is spent on the others.
  for (const SourceArgument& source : sources) {
    if (source.is_repeatable) source.open();
  }
  Comparison all{
      .verdict = Verdict::pass, .alpha = options.alpha, .command = arguments.whole_command()};
  options.alpha /= static_cast<double>(sources.size());
  const auto keep = [&](const Report& report, bool is_enough) {
    if (!arguments.output.has_files()) return std::string();
    Comparison so_far = all;
    so_far.entries.push_back({report});
    so_far.verdict = worse(*all.verdict, report.verdict);
    return arguments.output.save(so_far, is_enough);
  };
  for (const SourceArgument& source : sources) {
    keep(arguments.outline(source.name), true);
    try {
      all.entries.push_back({arguments.run_on(source, options, keep)});
    } catch (const Error&) {
      // What the others showed is not lost.
      all.verdict = worse(*all.verdict, Verdict::incomplete);
      if (!all.entries.empty()) arguments.output.print_only(all);
      throw;
    }
    all.verdict = worse(*all.verdict, all.entries.back().report.verdict);
  }
  arguments.output.deliver(all);
  return exit_status(*all.verdict);
}

/// Programs that seed themselves from the clock show that only if they start together.
constexpr size_t most_programs_at_once = 32;

Report run_side_by_side(const RunArguments& arguments, const std::vector<SourceArgument>& sources,
                        Options options) {
  ProgressDisplay display("streams", 0, options.max_time);
  options.on_progress = [&](const Progress& progress) { display.show(progress); };
  options.stop = interrupt_flag();
  if (sources.size() == 1) {
    const SourceArgument& table = sources.front();
    if (!table.reads_input() || table.is_command()) {
      refuse(
          "--parallel takes several sources, or one table as a file or a pipe; --battery streams "
          "tests the seeds of a generator");
    }
    return test_columns(table.name == "stdin" ? "-" : table.name,
                        arguments.source.input_options({.stop = options.stop}), options);
  }
  std::vector<std::unique_ptr<Source>> started(sources.size());
  std::vector<StreamOpener> streams;
  for (size_t i = 0, programs = 0; i < sources.size(); ++i) {
    if (sources[i].is_command() && ++programs <= most_programs_at_once)
      started[i] = sources[i].open();
    streams.emplace_back([&, i] { return started[i] ? std::move(started[i]) : sources[i].open(); });
  }
  return test_parallel(streams, options);
}

int run_test(RunArguments& arguments) {
  const Options options = arguments.options();
  const std::vector<SourceArgument> sources = arguments.prepare(options);
  if (sources.empty()) {
    refuse(
        "test needs a source: a generator such as minstd, a file, - for standard input, or --exec "
        "'COMMAND'");
  }
  if (sources.size() > 1 && !arguments.parallel) return run_several(arguments, sources, options);
  const auto keep = [&](const Report& so_far, bool is_enough) {
    return arguments.output.save(so_far, is_enough);
  };
  Report report = arguments.parallel ? run_side_by_side(arguments, sources, options)
                                     : arguments.run_on(sources.front(), options, keep);
  if (arguments.parallel) report.command = arguments.whole_command();
  arguments.output.deliver(report);
  if (!arguments.save_failure->empty()) throw Error(*arguments.save_failure);
  return exit_status(report.verdict);
}

}  // namespace

Command test_command() {
  const auto arguments = std::make_shared<RunArguments>(true);
  return {.name = "test",
          .summary = "Test a generator, a file or a pipe; several give one verdict",
          .examples =
              "  rngauge test randu\n"
              "  rngauge test samples.csv --column roll --range 1..6\n"
              "  rngauge test deals.txt --kind shuffle\n"
              "  rngauge test worker*.bin --parallel\n"
              "  ./generator | rngauge test stdin64 --battery standard\n"
              "  rngauge test --exec 'python3 generator.py {seed}' --battery streams\n"
              "  rngauge test mt19937 --baseline known.json --report junit.xml",
          .arguments = arguments->declare(),
          .run = [arguments] { return run_test(*arguments); },
          .on_error =
              [arguments](const std::string& message) { return arguments->save_error(message); }};
}

}  // namespace rngauge::cli
