// The account of a test: its primer, its entry in the catalogue, and a run on a generator that it
// catches.
#include "empirical/catalogue.hpp"
#include "generators/catalogue.hpp"
#include "lessons/lesson.hpp"
#include "lessons/primer.hpp"
#include "report/phrases.hpp"
#include "runner/run.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr u64 most_values = pow2(29);
constexpr u64 most_sequences = 10;

Report run_on(const Request& request, const std::string& generator, const Spec& spec,
              const TestKind& kind, u64 values) {
  const GeneratorPointer source = request.open(generator);
  Battery battery = battery_of({to_string(spec)});
  if (kind.group != Group::streams) {
    Options options{.values = values};
    if (kind.group == Group::nist) options = {.sequences = most_sequences};
    return run_battery(*source, nullptr, options, battery);
  }
  const auto streams = std::get<i64>(build_test(spec, Domain(Range{})).parameters.front().second);
  battery.streams.push_back(
      {.arrangement = parse_spec(fmt::format("interleaved(streams={})", streams)),
       .origin = "",
       .entries = std::exchange(battery.entries, {})});
  const Seeding seeding{.open = [&](u64 seed) { return make_generator(generator, seed); },
                        .seed = BigInt(*source->description.seed).get_ui()};
  return run_battery(*source, &seeding, {}, battery);
}

}  // namespace

Document explain_test(const Request& request) {
  const TestKind& kind = *find_test(request.topic.name);
  if (request.topic.parts.size() > 1)
    refuse("a test is explained on one generator, as in {}(mt19937)", kind.name);
  const Spec spec{.name = request.topic.name, .parts = {}, .parameters = request.topic.parameters};
  Cells parameters{{"parameter", "value"}};
  for (const auto& [key, value] : build_test(spec, Domain(Range{})).parameters) {
    parameters.push_back(
        {key, std::visit([](const auto& each) { return fmt::format("{}", each); }, value)});
  }

  Document document{fmt::format("The test {}", kind.name)};
  primer::add_primer(document, kind.name);
  document.heading("The test at full size");
  document.say("What it measures: {}. A failure endangers {}.", kind.summary, kind.endangers);
  document.say("What its verdict rests on: {}.", kind.basis.reason);
  if (parameters.size() > 1) document.table(std::move(parameters));

  const std::string generator = request.generator_or(kind.catches);
  const bool is_long = kind.group == Group::simulation || kind.takes_memory;
  const bool is_for_records = kind.group == Group::records;
  const Report flawed = run_on(request, generator, spec, kind,
                               is_for_records ? pow2(18)
                               : is_long      ? most_values
                                              : pow2(25));
  document.heading(flawed.verdict == Verdict::fail ? "A generator that it catches"
                                                   : "A generator that it does not catch");
  document.say("{}: {}.", source_text(flawed.source),
               find_generator(parse_spec(generator).name)->summary);
  document.say("{}", verdict_sentence(flawed));
  add_plot(document, flawed, Plot::Kind::evidence);
  document.heading("A sound one, on as many values");
  const Report sound =
      run_on(request, is_for_records ? parse_spec(kind.catches).name + "(chacha8)" : "chacha8",
             spec, kind, std::max<u64>(flawed.values_tested, 1));
  document.say("{}. {}", source_text(sound.source), verdict_sentence(sound));
  document.say("Try another generator: rngauge explain '{}({})'", kind.name,
               generator == "mt19937" ? "minstd" : "mt19937");
  return document;
}

}  // namespace rngauge
