#include "cli/source_arguments.hpp"

#include <algorithm>

#include "input/format.hpp"
#include "spec/number.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::cli {
namespace {

using Seconds = std::chrono::duration<double>;

void refuse_unused(const SourceArguments& given, const std::vector<SourceArgument>& sources) {
  const auto none = [&](auto has) {
    return std::none_of(sources.begin(), sources.end(), std::mem_fn(has));
  };
  if (given.seed && none(&NamedSource::takes_seed)) {
    refuse("--seed is for a generator, a plugin, or a command with {{seed}} in it; leave it out");
  }
  if (given.timeout && given.commands.empty()) {
    refuse("--timeout is for --exec; --max-time limits a run");
  }
  if (!none(&NamedSource::reads_input)) return;
  if (given.format || given.range || given.column) {
    refuse(
        "--format, --range and --column are for files, pipes and commands, and a generator "
        "declares its own range; leave them out, or write draw(G,lo=1,hi=6) for another range");
  }
  if (given.kind || given.alphabet || given.match || given.bits) {
    refuse(
        "--kind, --alphabet, --match and --bits are for files, pipes and commands; leave them "
        "out, or write deal(G), lottery(G) or token(G)");
  }
}

}  // namespace

void SourceArguments::declare(std::vector<Argument>& arguments, bool reads_files) {
  arguments.push_back({"SOURCE", &sources, "",
                       "a generator ('rngauge list generators'), a file, a plugin's .so, or - for "
                       "standard input (also stdin8, stdin16, stdin32, stdin64)"});
  arguments.push_back({"--exec", &commands, "COMMAND",
                       "a program whose output is the source; {seed} in it becomes the seed"});
  arguments.push_back(
      {"--timeout", &timeout, "TIME", "how long that program may stay silent (30s)"});
  arguments.push_back({"--seed", &seed, "N", "the generator's seed (fixed by default)"});
  if (reads_files) {
    arguments.push_back({"--format",
                         &format,
                         "FORMAT",
                         format_names() + " (told from the content)",
                         {"u8", "u16", "u32", "u64", "f32", "f64", "text", "hex", "bits"}});
  }
  arguments.push_back(
      {"--range", &range, "LO..HI", "the integers that the input claims, both ends included"});
  arguments.push_back(
      {"--column", &column, "NAME|N|all",
       "the column of a table or the key of JSON records; several with commas between"});
  arguments.push_back({"--match", &match, "REGEX", "the values are what its first group matches"});
  arguments.push_back(
      {"--bits", &bits, "LO..HI", "only these bits of each value, 0 being the lowest"});
  arguments.push_back(
      {"--kind",
       &kind,
       "KIND",
       "what one record is: values, symbols, tally, shuffle, draw or token (told from the content)",
       {"values", "symbols", "tally", "shuffle", "draw", "token"}});
  arguments.push_back(
      {"--alphabet", &alphabet, "LIST",
       "all the symbols, as in H,T, or the characters of tokens, as in base62 or a-z2-7"});
  if (reads_files) {
    arguments.push_back({"--distribution", &distribution, "SPEC",
                         "what the values should follow, such as 'normal(mean=0,sd=1)'"});
  }
}

InputOptions SourceArguments::input_options(const Demand& demand) const {
  return {.format = format.value_or(""),
          .range = range.value_or(""),
          .column = column.value_or(""),
          .distribution = distribution.value_or(""),
          .values_needed = demand.values,
          .needs_no_range = demand.needs_no_range,
          .stop = demand.stop,
          .kind = kind.value_or(""),
          .alphabet = alphabet.value_or(""),
          .match = match.value_or(""),
          .bits = bits.value_or(""),
          .is_noise = demand.is_noise};
}

std::vector<SourceArgument> SourceArguments::resolve(const Demand& demand) const {
  if (format && format->empty())
    refuse("--format needs a name; the formats are {}", format_names());
  SourceOptions options{.input = input_options(demand), .seed = seed, .max_time = demand.max_time};
  options.patience = parse_time(timeout, "--timeout").value_or(options.patience);
  std::vector<SourceArgument> all;
  bool uses_standard_input = false;
  for (const std::string& name : sources) {
    all.push_back({find_source(name, options), name});
    if (all.back().kind == NamedSource::Kind::standard_input &&
        std::exchange(uses_standard_input, true))
      refuse("standard input can be read only once; name it once");
  }
  for (const std::string& command : commands)
    all.push_back({command_source(command, options), command});
  if (!all.empty()) refuse_unused(*this, all);
  return all;
}

SourceArguments SourceArguments::only(const SourceArgument& source) const {
  SourceArguments alone = *this;
  alone.sources = alone.commands = {};
  (source.is_command() ? alone.commands : alone.sources).push_back(source.argument);
  if (!source.is_command()) alone.timeout.reset();
  for (Text* option : {&alone.format, &alone.range, &alone.column, &alone.kind, &alone.alphabet,
                       &alone.match, &alone.bits}) {
    if (!source.reads_input()) option->reset();
  }
  return alone;
}

SourceArgument SourceArguments::resolve_one(std::string_view command, const Demand& demand) const {
  std::vector<SourceArgument> all = resolve(demand);
  if (all.size() != 1) refuse("{0} takes one source, as in: rngauge {0} middle-square", command);
  return std::move(all.front());
}

std::optional<u64> parse_size(const Text& text, std::string_view option) {
  if (!text) return std::nullopt;
  return parse_integer(*text, option, 1, big_pow2(62)).get_ui();
}

std::optional<Seconds> parse_time(const Text& text, std::string_view option) {
  if (!text) return std::nullopt;
  return Seconds(parse_duration(*text, option));
}

}  // namespace rngauge::cli
