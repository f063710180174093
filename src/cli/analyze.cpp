#include "cli/command.hpp"
#include "cli/terminal.hpp"
#include "rngauge/period.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::cli {
namespace {

struct AnalyzeArguments {
  Text spec;
  Text seed;
  bool json = false;
};

int run_analyze(const AnalyzeArguments& arguments) {
  if (!arguments.spec)
    refuse("analyze needs a generator, as in: rngauge analyze 'lcg(a=23,c=0,m=100)'");
  const AnalysisReport report = analyze(*arguments.spec, arguments.seed, output_style());
  print(arguments.json ? report.json : report.text);
  return exit_pass;
}

}  // namespace

Command analyze_command() {
  const auto arguments = std::make_shared<AnalyzeArguments>();
  return {
      .name = "analyze",
      .summary = "Work out a generator's period and lattice from its parameters",
      .examples =
          "  rngauge analyze randu\n"
          "  rngauge analyze 'lcg(a=23,c=0,m=100)' --seed 31",
      .arguments = {{"SPEC", &arguments->spec, "",
                     "an LCG, multiply-with-carry, an additive or a combined generator"},
                    {"--seed", &arguments->seed, "N", "the generator's seed (fixed by default)"},
                    {"--json", &arguments->json, "", "print the result as JSON"}},
      .run = [arguments] { return run_analyze(*arguments); }};
}

}  // namespace rngauge::cli
