#include "cli/output_arguments.hpp"
#include "cli/progress.hpp"
#include "cli/repeat.hpp"
#include "cli/source_arguments.hpp"
#include "platform/interrupt.hpp"
#include "runner/plan.hpp"
#include "spec/number.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::cli {
namespace {

/// Without a battery, a calibration should take seconds.
constexpr u64 default_values = pow2(16);

struct CalibrateArguments {
  SourceArguments source;
  Text battery;
  std::vector<std::string> tests;
  Text runs;
  Text values;
  Text sequences;
  Text sequence_bits;
  Text max_time;
  Text alpha;
  Text threads;
  bool smallest = false;
  bool wrong_law = false;
  OutputArguments output{".json .md .txt"};

  std::vector<Argument> declare() {
    std::vector<Argument> arguments{
        {"SOURCE", &source.sources, "",
         "a sound generator, such as real(chacha8) or draw(chacha8,lo=1,hi=6) (chacha8)"},
        {"--seed", &source.seed, "N", "the first run's seed (1)"},
        {"--battery", &battery, "NAME|FILE", "the battery to check (quick, on 2^16 values)"},
        {"--test", &tests, "SPEC", "a test in place of a battery; repeatable"},
        {"--runs", &runs, "N", "how many seeds (200)"},
        {"--values", &values, "N", "the size of each run"},
        {"--sequences", &sequences, "N", "the same for NIST's tests"},
        {"--sequence-bits", &sequence_bits, "N", "the length of each sequence"},
        {"--smallest", &smallest, "", "run each test alone, on the fewest values that it accepts"},
        {"--max-time", &max_time, "TIME", "make fewer runs if this long is not enough"},
        {"--alpha", &alpha, "P", "the false-alarm rate to hold whole runs against (1e-6)"},
        {"--wrong-law", &wrong_law, "",
         "add a test whose law is wrong on purpose, to see it caught (classic, 10,000 runs)"},
        {"--threads", &threads, "N", "threads to use (one for each core)"}};
    output.declare(arguments);
    return arguments;
  }

  [[nodiscard]] CalibrationOptions options() const {
    if (smallest && (values || sequences || sequence_bits)) {
      refuse(
          "--smallest finds each test's size; leave --values, --sequences and --sequence-bits out");
    }
    CalibrationOptions result{
        .run = {.battery = battery.value_or(""),
                .tests = tests,
                .values = parse_size(values, "--values"),
                .max_time = parse_time(max_time, "--max-time"),
                .stop = interrupt_flag(),
                .sequences = parse_size(sequences, "--sequences"),
                .sequence_bits = parse_size(sequence_bits, "--sequence-bits")},
        .is_at_smallest = smallest};
    if (runs) result.runs = parse_integer(*runs, "--runs", 1, pow2(27)).get_ui();
    if (alpha) result.run.alpha = parse_real(*alpha, "--alpha");
    if (threads) result.run.threads = parse_integer(*threads, "--threads", 1, 4096).get_ui();
    if (wrong_law) {
      // Its mistake is a slight one, which takes many runs to show.
      result.run.custom_tests.push_back(wrong_law_test());
      if (!runs) result.runs = 10'000;
      if (!battery && tests.empty()) result.run.battery = "classic";
    }
    if (!battery && !values && !check_options(result.run).sequences)
      result.run.values = wrong_law ? 1000 : default_values;
    return result;
  }
};

int run_calibrate(CalibrateArguments& arguments) {
  CalibrationOptions options = arguments.options();
  if (arguments.source.sources.empty()) arguments.source.sources = {"chacha8"};
  std::vector<SourceFactory> sources;
  for (const SourceArgument& source : arguments.source.resolve()) {
    if (!source.seeding) {
      refuse("calibrate needs a generator or a plugin that takes 64-bit seeds, and {} is none",
             printable(source.name));
    }
    sources.push_back(source.seeding->open);
    options.seed = source.seeding->seed;
  }
  arguments.source.seed = std::to_string(options.seed);
  arguments.output.open(arguments.source.sources);
  const auto start = std::chrono::steady_clock::now();
  std::optional<ProgressDisplay> display(std::in_place, "", 0, options.run.max_time, "runs");
  options.on_progress = [&](u64 done, u64 planned) {
    display->show(
        {.values = done,
         .planned_values = planned,
         .seconds =
             std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()});
  };
  Calibration calibration = calibrate(sources, options);
  display.reset();
  if (*options.run.stop && calibration.verdict == Verdict::pass) {
    calibration.verdict = Verdict::incomplete;
    calibration.reason = "it was interrupted; " + calibration.reason;
  }
  calibration.command = command_line("calibrate", arguments.declare());
  arguments.output.deliver(calibration);
  return exit_status(calibration.verdict);
}

}  // namespace

Command calibrate_command() {
  const auto arguments = std::make_shared<CalibrateArguments>();
  return {
      .name = "calibrate",
      .summary = "Check the tests' p-values and the false-alarm rate on a sound generator",
      .examples =
          "  rngauge calibrate\n"
          "  rngauge calibrate 'draw(chacha8,lo=1,hi=6)' --battery classic --smallest --runs 1e5\n"
          "  rngauge calibrate --wrong-law",
      .arguments = arguments->declare(),
      .run = [arguments] { return run_calibrate(*arguments); }};
}

}  // namespace rngauge::cli
