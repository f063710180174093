#include "cli/output_arguments.hpp"
#include "cli/repeat.hpp"
#include "rngauge/several.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::cli {
namespace {

struct MergeArguments {
  std::vector<std::string> paths;
  Text baseline;
  bool same_stream = false;
  OutputArguments output;
};

int run_merge(MergeArguments& arguments) {
  if (arguments.paths.empty())
    refuse("merge needs the shards' reports, as in: rngauge merge shard-*.json");
  if (arguments.same_stream && !arguments.baseline) {
    refuse("--same-stream needs the report to compare with; add --baseline FILE");
  }
  std::vector<std::string> inputs = arguments.paths;
  if (arguments.baseline) inputs.push_back(*arguments.baseline);
  arguments.output.open(inputs);
  Report report = merge_files(arguments.paths);
  if (arguments.baseline) {
    apply_baseline(report, read_report(*arguments.baseline), arguments.same_stream);
    report.command += " --baseline=" + shell_word(*arguments.baseline) +
                      (arguments.same_stream ? " --same-stream" : "");
  }
  arguments.output.deliver(report);
  return exit_status(report.verdict);
}

}  // namespace

Command merge_command() {
  const auto arguments = std::make_shared<MergeArguments>();
  Command command{.name = "merge",
                  .summary = "Join the shards of one run into its report",
                  .examples =
                      "  rngauge test sfc64 --battery certify --shard 1/2 --report 1.json\n"
                      "  rngauge test sfc64 --battery certify --shard 2/2 --report 2.json\n"
                      "  rngauge merge 1.json 2.json",
                  .arguments = {{"REPORT", &arguments->paths, "", "the JSON reports of the shards"},
                                {"--baseline", &arguments->baseline, "FILE", "as for test"},
                                {"--same-stream", &arguments->same_stream, "", "as for test"}},
                  .run = [arguments] { return run_merge(*arguments); },
                  .on_error =
                      [arguments](const std::string& message) {
                        if (arguments->paths.empty()) return message;
                        if (arguments->baseline) arguments->paths.push_back(*arguments->baseline);
                        return arguments->output.save_error({.source = {.name = "shards"},
                                                             .alpha = Options().alpha,
                                                             .version = std::string(version()),
                                                             .error = message},
                                                            arguments->paths);
                      }};
  arguments->output.declare(command.arguments);
  return command;
}

}  // namespace rngauge::cli
