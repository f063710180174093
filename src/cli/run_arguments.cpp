#include "cli/run_arguments.hpp"

#include "runner/run.hpp"
#include "spec/number.hpp"
#include "text/words.hpp"

namespace rngauge::cli {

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
          {"--alpha", &alpha, "P", "the chance, at most, that a perfect generator fails (1e-6)"},
          {"--strict", &strict, "", "a note is a failure"},
          {"--keep-going", &keep_going, "", "run on past the first failure"},
          {"--threads", &threads, "N", "threads to use (one for each core)"},
          {"--all", &all, "", "list every test"},
          {"--json", &json, "", "print the report as JSON"},
          {"--report", &report_paths, "FILE",
           "also write the report to a .json, .md or .txt file; repeatable"},
      });
  return arguments;
}

Options RunArguments::options() const {
  Options options{.battery = battery.value_or(""),
                  .tests = tests,
                  .values = parse_size(values, "--values"),
                  .bytes = parse_size(bytes, "--bytes"),
                  .max_time = parse_time(max_time, "--max-time"),
                  .strict = strict,
                  .keep_going = keep_going};
  if (battery && battery->empty()) {
    refuse("--battery needs a name or a file; the batteries are {}", join(battery_names(), ", "));
  }
  if (alpha) options.alpha = parse_real(*alpha, "--alpha");
  if (threads) options.threads = parse_integer(*threads, "--threads", 1, 4096).get_ui();
  check_options(options);
  return options;
}

std::vector<ReportFile> RunArguments::report_files() const {
  std::vector<ReportFile> files;
  for (const std::string& path : report_paths) {
    for (const std::string& input : source.sources) {
      std::error_code ignored;
      if (std::filesystem::equivalent(input == "-" ? "/dev/stdin" : input, path, ignored)) {
        refuse("--report {} would overwrite the input; choose another path", printable(path));
      }
    }
    files.emplace_back(path);
  }
  return files;
}

Report run_on(const NamedSource& source, Options options) {
  ProgressBar bar(source.name);
  options.on_progress = [&](const Progress& progress) { bar.show(progress); };
  const auto start = std::chrono::steady_clock::now();
  const std::unique_ptr<Source> opened = source.open();
  if (options.max_time) {
    const std::chrono::duration<double> waited = std::chrono::steady_clock::now() - start;
    options.max_time = std::max(*options.max_time - waited, *options.max_time / 16);
  }
  return run_battery(*opened, source.seeding ? &*source.seeding : nullptr, options);
}

}  // namespace rngauge::cli
