#include "rngauge/period.hpp"

#include "cli/progress.hpp"
#include "cli/source_arguments.hpp"
#include "cli/terminal.hpp"

namespace rngauge::cli {
namespace {

constexpr u64 default_walk = pow2(30);

struct PeriodArguments {
  SourceArguments source;
  Text values;
  Text max_time;
  bool json = false;
};

PeriodReport search(const PeriodArguments& arguments) {
  using Clock = std::chrono::steady_clock;
  const auto max_time = parse_time(arguments.max_time, "--max-time");
  const std::optional<u64> values = parse_size(arguments.values, "--values");
  const SourceArgument named = arguments.source.resolve_one(
      "period", {.values = values, .max_time = max_time, .needs_no_range = true});
  const Clock::time_point start = Clock::now();
  const std::unique_ptr<Source> source = named.open();
  const bool is_unlimited = !values && (max_time || source->info().extent == Extent::finite);

  ProgressDisplay bar(named.name, 0, max_time);
  PeriodSearch search{.most_values = is_unlimited ? pow2(62) : values.value_or(default_walk)};
  if (max_time) search.deadline = start + std::chrono::ceil<Clock::duration>(*max_time);
  if (named.is_repeatable) search.reopen = named.open;
  search.on_block = [&](u64 read) {
    bar.show({.values = read,
              .planned_values = is_unlimited ? std::nullopt : std::optional(search.most_values),
              .seconds = std::chrono::duration<double>(Clock::now() - start).count()});
  };
  return find_period(*source, search);
}

}  // namespace

Command period_command() {
  const auto arguments = std::make_shared<PeriodArguments>();
  Command command{.name = "period",
                  .summary = "Find the tail and the cycle length of a source",
                  .examples =
                      "  rngauge period middle-square --seed 6239\n"
                      "  ./generator | rngauge period stdin32 --values 2^34",
                  .arguments = {},
                  .run = [arguments] {
                    const PeriodReport period = search(*arguments);
                    print(arguments->json ? to_json(period) : to_text(period, output_style()));
                    return exit_pass;
                  }};
  arguments->source.declare(command.arguments);
  command.arguments.push_back(
      {"--values", &arguments->values, "N", "how many values to search (2^30, or all of a file)"});
  command.arguments.push_back({"--max-time", &arguments->max_time, "TIME", "search for this long"});
  command.arguments.push_back({"--json", &arguments->json, "", "print the result as JSON"});
  return command;
}

}  // namespace rngauge::cli
