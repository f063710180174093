#include "report/entropy.hpp"

#include "cli/command.hpp"
#include "cli/output_arguments.hpp"
#include "cli/repeat.hpp"
#include "cli/source_arguments.hpp"
#include "spec/number.hpp"
#include "text/refusal.hpp"

namespace rngauge::cli {
namespace {

struct EntropyArguments {
  SourceArguments source;
  Text values;
  Text claim;
  Text restart;
  Text threads;
  bool iid = false;
  OutputArguments output{entropy_formats};

  std::vector<Argument> declare() {
    std::vector<Argument> arguments;
    source.declare(arguments);
    std::erase_if(arguments, [](const Argument& each) { return each.name == "--distribution"; });
    arguments.insert(
        arguments.end(),
        {{"--values", &values, "N", "how many samples to read (all of an input, or a million)"},
         {"--claim", &claim, "H", "fail if the estimate is below so many bits a sample"},
         {"--iid", &iid, "",
          "test whether the samples are independent, and if so assess them as such"},
         {"--restart", &restart, "FILE",
          "also run the restart tests, on 1,000 samples from each of 1,000 restarts"},
         {"--threads", &threads, "N", "threads to use (one for each core)"}});
    output.declare(arguments);
    return arguments;
  }

  [[nodiscard]] std::vector<std::string> inputs() const {
    std::vector<std::string> paths = source.sources;
    if (restart) paths.push_back(*restart);
    return paths;
  }
};

std::unique_ptr<Source> open_noise(const SourceArgument& named, const SourceArguments& arguments) {
  try {
    return named.open();
  } catch (const Ambiguity&) {
    throw;
  } catch (const Error& error) {
    if (arguments.format || !named.reads_input()) throw;
    refuse("{}. If it is a raw file whose bytes only look like text, add --format u8",
           error.what());
  }
}

int run_entropy(EntropyArguments& arguments) {
  EntropyOptions options{.iid = arguments.iid, .values = parse_size(arguments.values, "--values")};
  if (arguments.claim) options.claim = parse_real(*arguments.claim, "--claim");
  if (arguments.threads)
    options.threads = parse_integer(*arguments.threads, "--threads", 1, 4096).get_ui();
  const SourceArgument named =
      arguments.source.resolve_one("entropy", {.values = options.values, .is_noise = true});
  arguments.output.open(arguments.inputs());
  const std::unique_ptr<Source> restarts =
      arguments.restart
          ? open_file(*arguments.restart, arguments.source.input_options({.is_noise = true}))
          : nullptr;
  options.restart = restarts.get();
  EntropyReport report = assess_entropy(*open_noise(named, arguments.source), options);
  report.command = command_line("entropy", arguments.declare());
  arguments.output.deliver(report);
  return exit_status(report.verdict);
}

}  // namespace

Command entropy_command() {
  const auto arguments = std::make_shared<EntropyArguments>();
  return {.name = "entropy",
          .summary = "Estimate a noise source's min-entropy by NIST SP 800-90B",
          .examples =
              "  rngauge entropy noise.bin\n"
              "  rngauge entropy adc.csv --column raw --bits 0..3 --claim 2.5\n"
              "  rngauge entropy noise.bin --iid --restart restarts.bin",
          .arguments = arguments->declare(),
          .run = [arguments] { return run_entropy(*arguments); },
          .on_error =
              [arguments](const std::string& message) {
                const SourceArguments& source = arguments->source;
                const std::vector<std::string>& names =
                    source.sources.empty() ? source.commands : source.sources;
                if (!names.empty())
                  arguments->output.leave(
                      EntropyReport{.source = {.name = names.front()}, .error = message},
                      arguments->inputs());
                return message;
              }};
}

}  // namespace rngauge::cli
