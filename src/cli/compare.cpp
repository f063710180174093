#include "cli/run_arguments.hpp"
#include "rngauge/several.hpp"

namespace rngauge::cli {
namespace {

int run_compare(RunArguments& arguments) {
  const Options options = arguments.options();
  const std::string command = arguments.whole_command();
  if (arguments.source.sources.empty() && arguments.source.commands.empty()) {
    arguments.source.sources = {"minstd",        "as183", "additive", "reuse(minstd,lo=0,hi=0.5)",
                                "middle-square", "sfc64"};
  }
  std::vector<ComparedSource> sources;
  for (const SourceArgument& source : arguments.prepare(options)) {
    sources.push_back(
        {.run = [&arguments,
                 source](const Options& each) { return arguments.run_on(source, each, nullptr); },
         .reopen = source.is_repeatable ? source.open : nullptr,
         .is_generator = source.seeding.has_value()});
  }
  Comparison comparison = compare_runs(sources, options);
  comparison.command = command;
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
