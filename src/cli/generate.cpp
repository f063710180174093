#include "cli/source_arguments.hpp"
#include "cli/terminal.hpp"
#include "generators/record_generator.hpp"
#include "platform/byte_stream.hpp"
#include "platform/terminal.hpp"
#include "report/value_writer.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::cli {
namespace {

struct GenerateArguments {
  SourceArguments source;
  Text values;
  Text format;
};

void write_records(RecordGenerator& generator, std::optional<u64> count) {
  std::string text;
  for (u64 written = 0; written != count; ++written) {
    if (!generator.write_record(text)) {
      print(text);
      refuse("{} ended after {}", printable(generator.description.name),
             count_of(written, noun_of(generator.description.kind)));
    }
    if (text.size() >= pow2(16) && !print(std::exchange(text, {}))) return;
  }
  print(text);
}

int run_generate(const GenerateArguments& arguments) {
  const Format format = parse_format(arguments.format.value_or("text"));
  const std::optional<u64> count = parse_size(arguments.values, "--values");
  const std::unique_ptr<Source> source = arguments.source.resolve_one("generate").open();
  if (!format.is_text() && is_terminal(Standard::output)) {
    refuse("this format is binary; send it to a file or a pipe");
  }
  widen_output();
  if (auto* generator = dynamic_cast<RecordGenerator*>(source.get());
      generator != nullptr && format.kind == Format::Kind::text) {
    write_records(*generator, count);
    return exit_pass;
  }
  write_values(*source, dynamic_cast<RealSource*>(source.get()), format, count, print);
  source->finish();
  return exit_pass;
}

}  // namespace

Command generate_command() {
  const auto arguments = std::make_shared<GenerateArguments>();
  Command command{.name = "generate",
                  .summary = "Write a source's values",
                  .examples =
                      "  rngauge generate minstd --seed 123457 --values 10\n"
                      "  rngauge generate sfc64 --format u64 | RNG_test stdin64",
                  .arguments = {},
                  .run = [arguments] { return run_generate(*arguments); }};
  arguments->source.declare(command.arguments, false);
  command.arguments.push_back({"--values", &arguments->values, "N", "how many to write (endless)"});
  command.arguments.push_back(
      {"--format", &arguments->format, "FORMAT", format_names() + " (text)"});
  return command;
}

}  // namespace rngauge::cli
