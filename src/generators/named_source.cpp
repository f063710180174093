#include "rngauge/named_source.hpp"

#include <filesystem>

#include "generators/catalogue.hpp"
#include "generators/samplers.hpp"
#include "input/reading.hpp"
#include "platform/command.hpp"
#include "platform/terminal.hpp"
#include "spec/number.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr std::string_view seed_mark = "{seed}";

/// Its constructor shows mistakes in the options now, and not after waiting for a pipe.
class Resolver {
 public:
  explicit Resolver(const SourceOptions& options) : options_(options) {
    if (!options.input.format.empty()) parse_format(options.input.format);
    distribution_ = declarations_of(options.input).distribution;
    if (options.seed) seed_ = parse_seed(*options.seed, "--seed");
  }

  [[nodiscard]] NamedSource named(const std::string& name) const {
    if (name == "-") return standard_input(options_);
    for (const std::string bits : {"8", "16", "32", "64"}) {
      if (name == "stdin" + bits) return standard_words(bits);
    }
    std::error_code ignored;
    const bool is_file = std::filesystem::exists(name, ignored);
    const std::string head(trim(name.substr(0, name.find('('))));
    const bool has_parameters = head != name && head.find('/') == std::string::npos;
    if (has_parameters ? !is_file : find_generator(name) != nullptr) return generator(name);
    if (name == "stdin" && !is_file) return standard_input(options_);
    if (!is_file && name.find_first_of("/.") != std::string::npos) {
      refuse("{}: there is no such file; check the path", printable(name));
    }
    if (!is_file) {
      refuse("there is no generator or file {}; {}", quote(name), suggest_generator(name));
    }
    if (name.ends_with(".so") || name.ends_with(".dylib")) return plugin(name);
    return {.kind = Kind::file,
            .name = name,
            .open = [name, options = options_] { return open_file(name, from_now(options)); },
            .is_repeatable = std::filesystem::is_regular_file(name, ignored)};
  }

  [[nodiscard]] NamedSource command(const std::string& text) const {
    if (trim(text).empty()) {
      refuse("--exec needs a command, as in --exec 'python3 generator.py {{seed}}'");
    }
    const bool has_seed = text.find(seed_mark) != std::string::npos;
    const auto open = [=, options = options_](u64 seed) -> std::unique_ptr<Source> {
      std::string filled = text;
      for (size_t at = 0; (at = filled.find(seed_mark, at)) != std::string::npos;) {
        filled.replace(at, seed_mark.size(), std::to_string(seed));
      }
      InputPointer source = read_input(supply_command(filled, options.patience), from_now(options));
      source->description.name = text;
      if (has_seed) source->description.seed = std::to_string(seed);
      return source;
    };
    const u64 seed = has_seed ? narrow_seed(text) : 0;
    NamedSource source{.kind = Kind::command, .name = text, .open = [=] { return open(seed); }};
    if (has_seed) source.seeding = Seeding{.open = open, .seed = seed, .can_refuse = false};
    return source;
  }

 private:
  using Kind = NamedSource::Kind;

  static InputOptions from_now(const SourceOptions& options) {
    InputOptions input = options.input;
    if (options.max_time)
      input.deadline = Clock::now() + std::chrono::ceil<Clock::duration>(*options.max_time);
    return input;
  }

  static NamedSource standard_input(const SourceOptions& options) {
    if (is_terminal(Standard::input)) {
      refuse(
          "standard input is a terminal; name a serial device, or pipe a generator in, as in: "
          "./generator | rngauge test -");
    }
    return {.kind = Kind::standard_input, .name = "stdin", .open = [options] {
              return open_file("-", from_now(options));
            }};
  }

  [[nodiscard]] NamedSource standard_words(const std::string& bits) const {
    SourceOptions words = options_;
    const std::string asked = std::exchange(words.input.format, "u" + bits);
    if (!asked.empty() && asked != words.input.format) {
      refuse("stdin{0} means --format u{0}; write - to name another format", bits);
    }
    words.input.is_format_certain = !asked.empty();
    return standard_input(words);
  }

  [[nodiscard]] u64 narrow_seed(const std::string& name) const {
    if (seed_ && *seed_ > low_mask(64)) {
      refuse("{} takes a seed of at most 64 bits", printable(name));
    }
    return seed_ ? seed_->get_ui() : 1;
  }

  [[nodiscard]] NamedSource generator(const std::string& text) const {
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

  [[nodiscard]] NamedSource plugin(const std::string& path) const {
    const auto open = [path, distribution = distribution_](u64 seed) {
      std::unique_ptr<Source> source = open_plugin(path, seed);
      return distribution ? as_draws_from(std::move(source), distribution) : std::move(source);
    };
    const u64 seed = narrow_seed(path);
    return {.kind = Kind::plugin,
            .name = path,
            .open = [=] { return open(seed); },
            .is_repeatable = true,
            .seeding = Seeding{.open = open, .seed = seed}};
  }

  const SourceOptions& options_;
  DistributionPointer distribution_;
  std::optional<BigInt> seed_;
};

}  // namespace

NamedSource find_source(const std::string& name, const SourceOptions& options) {
  return Resolver(options).named(name);
}

NamedSource command_source(const std::string& command, const SourceOptions& options) {
  return Resolver(options).command(command);
}

}  // namespace rngauge
