#include "cli/run_arguments.hpp"

#include <cstdio>

#include "cli/progress.hpp"
#include "cli/repeat.hpp"
#include "platform/interrupt.hpp"
#include "platform/resources.hpp"
#include "spec/number.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::cli {
namespace {

/// Until a run has taken this long, it is quicker to repeat than to save at each checkpoint.
constexpr double seconds_worth_saving = 0.1;

Shard parse_shard(const std::string& text) {
  const size_t slash = text.find('/');
  if (slash == std::string::npos) refuse("--shard is written I/N, as in 2/8, not {}", quote(text));
  const auto part = [](const std::string& digits) {
    return static_cast<unsigned>(parse_integer(digits, "--shard", 0, pow2(30)).get_ui());
  };
  return {part(text.substr(0, slash)), part(text.substr(slash + 1))};
}

}  // namespace

std::vector<Argument> RunArguments::declare() {
  std::vector<Argument> arguments;
  source.declare(arguments);
  arguments.insert(
      arguments.end(),
      {
          {"--battery", &battery, "NAME|FILE",
           join(battery_names(), ", ") + ", or a TOML file (quick)"},
          {"--test", &tests, "SPEC",
           "a test in place of a battery ('rngauge list tests'); repeatable"},
          {"--values", &values, "N", "how many values to test"},
          {"--bytes", &bytes, "SIZE", "the same in bytes, such as 4GiB"},
          {"--max-time", &max_time, "TIME", "test for this long, such as 60s"},
          {"--sequences", &sequences, "N",
           "for NIST's tests: how many sequences (100, or all of an input)"},
          {"--sequence-bits", &sequence_bits, "N", "the length of each (1e6)"},
          {"--alpha", &alpha, "P", "the chance, at most, that a perfect generator fails (1e-6)"},
          {"--strict", &strict, "", "a note is a failure"},
          {"--keep-going", &keep_going, "", "run on past the first failure"},
          {"--threads", &threads, "N", "threads to use (one for each core)"},
          {"--memory", &memory, "SIZE",
           "the most memory to use; a test that does not fit is skipped (4GiB, or 3/4 of what the "
           "system allows)"},
      });
  output.declare(arguments);
  if (!is_test) return arguments;
  arguments.insert(
      arguments.end(),
      {
          {"--baseline", &baseline, "FILE",
           "an earlier JSON report, whose failures do not fail this run"},
          {"--same-stream", &same_stream, "", "fail if the values are not those of the baseline"},
          {"--parallel", &parallel, "",
           "the sources, or the columns of one, are streams used side by side: test each, every "
           "pair, and their interleaving"},
          {"--state", &state, "FILE",
           "save the run there as it goes, and go on from it if it exists"},
          {"--replicas", &replicas, "N", "test N seeds, each alone and all together"},
          {"--shard", &shard, "I/N", "run part I of N, for 'rngauge merge' to join"},
      });
  return arguments;
}

Options RunArguments::options() {
  prepare_heap();
  Options options{.battery = battery.value_or(""),
                  .tests = tests,
                  .values = parse_size(values, "--values"),
                  .bytes = parse_size(bytes, "--bytes"),
                  .max_time = parse_time(max_time, "--max-time"),
                  .strict = strict,
                  .keep_going = keep_going,
                  .same_stream = same_stream};
  if (battery && battery->empty()) {
    refuse("--battery needs a name or a file; the batteries are {}", join(battery_names(), ", "));
  }
  if (alpha) options.alpha = parse_real(*alpha, "--alpha");
  if (threads) options.threads = parse_integer(*threads, "--threads", 1, 4096).get_ui();
  if (sequences) options.sequences = parse_integer(*sequences, "--sequences", 1, pow2(32)).get_ui();
  if (sequence_bits) {
    options.sequence_bits =
        parse_integer(*sequence_bits, "--sequence-bits", 100, pow2(30)).get_ui();
  }
  if (replicas) options.replicas = parse_integer(*replicas, "--replicas", 1, 10'000).get_ui();
  if (shard) options.shard = parse_shard(*shard);
  if (state && (state->empty() || parallel))
    refuse("--state needs the name of a file, and a run without --parallel");
  options.state = state.value_or("");
  if (baseline) options.baseline = read_report(*baseline);
  options.memory = memory ? *parse_size(memory, "--memory")
                          : std::clamp(usable_memory() / 4 * 3, pow2(26), options.memory);
  checked_battery = prepare_battery(options);
  return options;
}

std::vector<SourceArgument> RunArguments::prepare(const Options& options) {
  std::vector<SourceArgument> sources =
      source.resolve({.values = options.values,
                      .max_time = options.max_time,
                      .stop = is_test ? interrupt_flag() : nullptr});
  if (sources.size() > 1 && !parallel && (baseline || shard || state)) {
    refuse("{} is for one source at a time", baseline ? "--baseline"
                                             : shard  ? "--shard"
                                                      : "--state");
  }
  output.open(inputs());
  return sources;
}

std::vector<std::string> RunArguments::inputs() const {
  std::vector<std::string> paths = source.sources;
  for (const Text& path : {baseline, battery, state}) {
    if (path) paths.push_back(*path);
  }
  return paths;
}

Report RunArguments::outline(const std::string& name) const {
  return {.source = {.name = name},
          .battery = battery.value_or(tests.empty() ? "quick" : "custom"),
          .alpha = Options().alpha,
          .version = std::string(version()),
          .command = whole_command()};
}

std::string RunArguments::save_error(const std::string& message) {
  const std::vector<std::string>& names = source.sources.empty() ? source.commands : source.sources;
  // Without a source, what follows --report may well be the file that was meant for one.
  if (names.empty()) return message;
  Report report = outline(names.front());
  report.error = message;
  return output.save_error(std::move(report), inputs());
}

std::string RunArguments::whole_command() const {
  RunArguments copy = *this;
  return command_line(is_test ? "test" : "compare", copy.declare());
}

std::string RunArguments::command_for(const SourceArgument& named, const Report& report) const {
  RunArguments alone = *this;
  alone.source = source.only(named);
  alone.source.seed = report.source.seed;
  alone.keep_going = keep_going || !is_test;
  if (report.alpha != (alpha ? parse_real(*alpha, "--alpha") : Options().alpha)) {
    alone.alpha = fmt::format("{}", report.alpha);
  }
  // The same time would not give the same amount again.
  if (max_time && !shard && report.replicas == 1 && report.values_tested > 0 &&
      report.passes.front().streams.empty() && report.passes.front().ending == Ending::time &&
      std::none_of(report.passes.begin() + 1, report.passes.end(),
                   [](const Pass& pass) { return pass.ending == Ending::time; })) {
    for (Text* size : {&alone.max_time, &alone.bytes, &alone.sequences}) size->reset();
    alone.values = std::to_string(report.values_tested);
  }
  return command_line("test", alone.declare());
}

Report RunArguments::run_on(const SourceArgument& named, Options options, const Keep& keep) const {
  const auto start = std::chrono::steady_clock::now();
  const std::unique_ptr<Source> opened = named.open();
  if (options.max_time) {
    const std::chrono::duration<double> waited = std::chrono::steady_clock::now() - start;
    options.max_time = std::max(*options.max_time - waited, *options.max_time / 16);
  }
  ProgressDisplay display(output.redacts() ? "source" : named.name, bytes_per_value(opened->info()),
                          options.max_time);
  std::string last_failure;
  options.on_progress = [&](const Progress& progress) { display.show(progress); };
  options.on_checkpoint = [&](const Report& so_far) {
    display.log(so_far);
    if (!keep || !output.has_files()) return;
    Report report = so_far;
    report.command = command_for(named, report);
    const std::string failure = keep(report, so_far.seconds < seconds_worth_saving);
    if (!failure.empty() && failure != last_failure) {
      display.warn(failure + "\nrngauge: the run goes on, and tries again at each checkpoint");
    }
    last_failure = failure;
  };
  options.on_save_failure = [&](const std::string& failure) {
    *save_failure = failure;
    if (!failure.empty())
      display.warn(failure +
                   "\nrngauge: the earlier state stays; the run goes on, and tries again");
  };
  if (is_test) options.stop = interrupt_flag();
  Report report =
      test(*opened, named.seeding ? &*named.seeding : nullptr, options, *checked_battery);
  report.command = command_for(named, report);
  return report;
}

}  // namespace rngauge::cli
