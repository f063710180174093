#include "cli/run_arguments.hpp"
#include "rngauge/period.hpp"

namespace rngauge::cli {
namespace {

/// How far a period that theory does not give is looked for.
constexpr u64 longest_walk = pow2(25);

int run_compare(RunArguments& arguments) {
  Options options = arguments.options();
  options.keep_going = true;
  Comparison comparison{.alpha = options.alpha, .command = arguments.whole_command()};
  if (arguments.source.sources.empty() && arguments.source.commands.empty()) {
    arguments.source.sources = {"minstd",        "as183", "additive", "reuse(minstd,lo=0,hi=0.5)",
                                "middle-square", "sfc64"};
  }
  for (const NamedSource& source : arguments.prepare(options)) {
    Comparison::Entry entry{arguments.run_on(source, options, nullptr)};
    if (source.is_repeatable && entry.report.source.kind <= RecordKind::symbols) {
      const u64 reach = source.seeding ? longest_walk : entry.report.values_tested;
      entry.period = find_period(
          *source.open(), {.most_values = std::min(reach, longest_walk), .reopen = source.open});
    }
    comparison.entries.push_back(std::move(entry));
  }
  arguments.output.deliver(comparison);
  return exit_pass;
}

}  // namespace

Command compare_command() {
  const auto arguments = std::make_shared<RunArguments>(false);
  return {
      .name = "compare",
      .summary = "Run the same tests on several sources, side by side",
      .examples =
          "  rngauge compare\n"
          "  rngauge compare mt19937 pcg32 samples.txt --battery classic --report comparison.md",
      .arguments = arguments->declare(),
      .run = [arguments] { return run_compare(*arguments); },
      .on_error =
          [arguments](const std::string& message) { return arguments->save_error(message); }};
}

}  // namespace rngauge::cli
