#include <array>

#include "cli/command.hpp"
#include "cli/terminal.hpp"
#include "empirical/catalogue.hpp"
#include "generators/catalogue.hpp"
#include "report/json.hpp"
#include "runner/battery.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::cli {
namespace {

std::vector<Listing> generators() {
  constexpr std::array groups{"flawed", "sound", "others", "combinators", "samplers"};
  std::vector<Listing> listings;
  for (size_t group = 0; group < groups.size(); ++group) {
    for (const GeneratorKind& kind : generator_catalogue()) {
      if (kind.standing == static_cast<Standing>(group)) {
        listings.push_back({.name = std::string(kind.name),
                            .group = groups[group],
                            .summary = std::string(kind.summary)});
      }
    }
  }
  return listings;
}

std::vector<Listing> tests() {
  constexpr std::array groups{"classic", "exact", "local",      "bits",   "structure",
                              "streams", "nist",  "simulation", "records"};
  std::vector<Listing> listings;
  for (const TestKind* kind : test_catalogue()) {
    const Spec spec{.name = std::string(kind->name), .parts = {}, .parameters = {}};
    listings.push_back({.name = spec.name,
                        .group = groups[static_cast<size_t>(kind->group)],
                        .summary = std::string(kind->summary),
                        .parameters = build_test(spec, Domain(Range{})).parameters});
  }
  return listings;
}

std::vector<Listing> batteries() {
  std::vector<Listing> listings;
  for (const std::string& name : battery_names()) {
    const Battery battery = load_battery(name);
    listings.push_back({.name = name,
                        .group = "batteries",
                        .summary = battery.summary,
                        .parameters = {{"tests", static_cast<i64>(battery.test_count())}}});
    if (!battery.entries.empty()) {
      listings.back().parameters.emplace_back(
          battery.sequences ? "sequences"
          : battery.bytes   ? "bytes"
                            : "values",
          static_cast<i64>(battery.sequences.value_or(battery.bytes.value_or(battery.values))));
    }
  }
  return listings;
}

struct ListArguments {
  Text what;
  bool json = false;
};

int run_list(const ListArguments& arguments) {
  const std::string what = arguments.what.value_or("");
  const auto list = what == "generators"  ? generators
                    : what == "tests"     ? tests
                    : what == "batteries" ? batteries
                                          : nullptr;
  if (list == nullptr) {
    refuse("list takes generators, tests or batteries; {}",
           suggestion(what, {"generators", "tests", "batteries"}, "name one of them"));
  }
  print(arguments.json ? to_json(list(), what) : to_text(list(), output_style()));
  return exit_pass;
}

}  // namespace

Command list_command() {
  const auto arguments = std::make_shared<ListArguments>();
  return {.name = "list",
          .summary = "List the generators, tests or batteries",
          .examples = "  rngauge list generators",
          .arguments = {{"WHAT",
                         &arguments->what,
                         "",
                         "generators, tests or batteries",
                         {"generators", "tests", "batteries"}},
                        {"--json", &arguments->json, "", "print the list as JSON"}},
          .run = [arguments] { return run_list(*arguments); }};
}

}  // namespace rngauge::cli
