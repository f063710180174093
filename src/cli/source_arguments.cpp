#include "cli/source_arguments.hpp"

#include <filesystem>

#include "generators/catalogue.hpp"
#include "generators/samplers.hpp"
#include "input/reading.hpp"
#include "platform/command.hpp"
#include "platform/terminal.hpp"
#include "spec/number.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::cli {
namespace {

using Seconds = std::chrono::duration<double>;

constexpr std::string_view seed_mark = "{seed}";

class Resolver {
 public:
  Resolver(const SourceArguments& arguments, const Demand& demand)
      : arguments_(arguments), max_time_(demand.max_time), input_(arguments.input_options(demand)) {
    // Mistakes in these show now, and not after waiting for a pipe.
    if (arguments.format) parse_format(*arguments.format);
    distribution_ = declarations_of(input_).distribution;
    if (arguments.seed) seed_ = parse_seed(*arguments.seed, "--seed");
  }

  std::vector<NamedSource> resolve() {
    std::vector<NamedSource> sources;
    for (const std::string& name : arguments_.sources) {
      sources.emplace_back(named(name)).argument = name;
    }
    for (const std::string& text : arguments_.commands) {
      NamedSource& source = sources.emplace_back(command(text));
      source.argument = text;
      source.is_command = source.reads_input = true;
      if (source.seeding) source.seeding->can_refuse = false;
    }
    if (sources.empty()) return sources;
    if (seed_ && !uses_seed_) {
      refuse("--seed is for a generator, a plugin, or a command with {{seed}} in it; leave it out");
    }
    if (arguments_.timeout && arguments_.commands.empty()) {
      refuse("--timeout is for --exec; --max-time limits a run");
    }
    if (std::none_of(sources.begin(), sources.end(), std::mem_fn(&NamedSource::reads_input)) &&
        (arguments_.format || arguments_.range || arguments_.column)) {
      refuse(
          "--format, --range and --column are for files, pipes and commands, and a generator "
          "declares its own range; leave them out, or write draw(G,lo=1,hi=6) for another range");
    }
    if (std::none_of(sources.begin(), sources.end(), std::mem_fn(&NamedSource::reads_input)) &&
        (arguments_.kind || arguments_.alphabet || arguments_.match || arguments_.bits)) {
      refuse(
          "--kind, --alphabet, --match and --bits are for files, pipes and commands; leave them "
          "out, or write deal(G), lottery(G) or token(G)");
    }
    return sources;
  }

 private:
  NamedSource named(const std::string& name) {
    if (name == "-") return standard_input(input_);
    for (const std::string bits : {"8", "16", "32", "64"}) {
      if (name != "stdin" + bits) continue;
      if (arguments_.format && *arguments_.format != "u" + bits) {
        refuse("{} means --format u{}; write - to name another format", name, bits);
      }
      InputOptions words = input_;
      words.is_format_certain = arguments_.format.has_value();
      words.format = "u" + bits;
      return standard_input(words);
    }
    std::error_code ignored;
    const bool is_file = std::filesystem::exists(name, ignored);
    const std::string head(trim(name.substr(0, name.find('('))));
    const bool has_parameters = head != name && head.find('/') == std::string::npos;
    if (has_parameters ? !is_file : find_generator(name) != nullptr) return generator(name);
    if (name == "stdin" && !is_file) return standard_input(input_);
    if (!is_file && name.find_first_of("/.") != std::string::npos) {
      refuse("{}: there is no such file; check the path", printable(name));
    }
    if (!is_file) {
      refuse("there is no generator or file {}; {}", quote(name), suggest_generator(name));
    }
    if (name.ends_with(".so") || name.ends_with(".dylib")) return plugin(name);
    return file(name, input_, std::filesystem::is_regular_file(name, ignored));
  }

  NamedSource standard_input(const InputOptions& input) {
    if (std::exchange(uses_standard_input_, true)) {
      refuse("standard input can be read only once; name it once");
    }
    if (is_terminal(Standard::input)) {
      refuse(
          "standard input is a terminal; name a serial device, or pipe a generator in, as in: "
          "./generator | rngauge test -");
    }
    return file("-", input, false);
  }

  /// The time that a source spends waiting for its first values is limited too.
  static InputOptions from_now(InputOptions input, std::optional<Seconds> max_time) {
    if (max_time) input.deadline = Clock::now() + std::chrono::ceil<Clock::duration>(*max_time);
    return input;
  }

  NamedSource file(const std::string& path, const InputOptions& input, bool is_repeatable) {
    return {
        .name = path == "-" ? "stdin" : path,
        .open = [=, max_time = max_time_] { return open_file(path, from_now(input, max_time)); },
        .is_repeatable = is_repeatable,
        .seeding = std::nullopt,
        .argument = "",
        .is_command = false,
        .reads_input = true};
  }

  u64 narrow_seed(const std::string& name) {
    if (seed_ && *seed_ > low_mask(64)) {
      refuse("{} takes a seed of at most 64 bits", printable(name));
    }
    return seed_ ? seed_->get_ui() : 1;
  }

  NamedSource seeded(const std::string& name, const SourceFactory& open, bool is_repeatable) {
    uses_seed_ = true;
    const u64 seed = narrow_seed(name);
    return {.name = name,
            .open = [=] { return open(seed); },
            .is_repeatable = is_repeatable,
            .seeding = Seeding{.open = open, .seed = seed}};
  }

  NamedSource generator(const std::string& text) {
    uses_seed_ = true;
    const auto open = [spec = parse_spec(text), distribution = distribution_](
                          const std::optional<BigInt>& seed) -> std::unique_ptr<Source> {
      GeneratorPointer built = build_generator(spec, seed);
      if (!distribution) return built;
      if (built->description.shape)
        refuse("{} gives {}; leave --distribution out", spec.name, built->description.records);
      auto* sampler = dynamic_cast<Sampler*>(built.get());
      if (sampler == nullptr) return as_draws_from(std::move(built), distribution);
      sampler->claim(distribution);
      return built;
    };
    NamedSource source{
        .name = text, .open = [open, seed = seed_] { return open(seed); }, .is_repeatable = true};
    const BigInt seed(*source.open()->info().seed);
    if (seed <= low_mask(64)) {
      source.seeding =
          Seeding{.open = [open](u64 each) { return open(BigInt(each)); }, .seed = seed.get_ui()};
    }
    return source;
  }

  NamedSource plugin(const std::string& path) {
    return seeded(
        path,
        [path, distribution = distribution_](u64 seed) {
          std::unique_ptr<Source> source = open_plugin(path, seed);
          return distribution ? as_draws_from(std::move(source), distribution) : std::move(source);
        },
        true);
  }

  NamedSource command(const std::string& text) {
    if (trim(text).empty()) {
      refuse("--exec needs a command, as in --exec 'python3 generator.py {{seed}}'");
    }
    const bool has_seed = text.find(seed_mark) != std::string::npos;
    const Seconds patience = parse_time(arguments_.timeout, "--timeout").value_or(Seconds(30));
    const auto open = [=, input = input_,
                       max_time = max_time_](u64 seed) -> std::unique_ptr<Source> {
      std::string filled = text;
      for (size_t at = 0; (at = filled.find(seed_mark, at)) != std::string::npos;) {
        filled.replace(at, seed_mark.size(), std::to_string(seed));
      }
      InputPointer source = read_input(supply_command(filled, patience), from_now(input, max_time));
      source->description.name = text;
      if (has_seed) source->description.seed = std::to_string(seed);
      return source;
    };
    return has_seed ? seeded(text, open, false)
                    : NamedSource{.name = text, .open = [open] { return open(0); }};
  }

  const SourceArguments& arguments_;
  std::optional<Seconds> max_time_;
  InputOptions input_;
  DistributionPointer distribution_;
  std::optional<BigInt> seed_;
  bool uses_seed_ = false;
  bool uses_standard_input_ = false;
};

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

std::vector<NamedSource> SourceArguments::resolve(const Demand& demand) const {
  return Resolver(*this, demand).resolve();
}

SourceArguments SourceArguments::only(const NamedSource& source) const {
  SourceArguments alone = *this;
  alone.sources = alone.commands = {};
  (source.is_command ? alone.commands : alone.sources).push_back(source.argument);
  if (!source.is_command) alone.timeout.reset();
  for (Text* option : {&alone.format, &alone.range, &alone.column, &alone.kind, &alone.alphabet,
                       &alone.match, &alone.bits}) {
    if (!source.reads_input) option->reset();
  }
  return alone;
}

NamedSource SourceArguments::resolve_one(std::string_view command, const Demand& demand) const {
  std::vector<NamedSource> all = resolve(demand);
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
