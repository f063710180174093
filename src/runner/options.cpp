// The checks that need no source.
#include <algorithm>

#include "empirical/catalogue.hpp"
#include "runner/plan.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

void check_sizes(const Options& options) {
  if (!(options.alpha >= 1e-300 && options.alpha < 1)) {
    refuse("--alpha must lie between 0 and 1, as in 1e-6, not {}", options.alpha);
  }
  if (options.values == 0U || options.bytes == 0U || options.sequences == 0U) {
    refuse("the size to test must be at least 1");
  }
  if (options.max_time && !(options.max_time->count() > 0 && options.max_time->count() <= 1e9)) {
    refuse("--max-time must be above 0 and at most 1e9 seconds");
  }
  if (options.sequences && (options.values || options.bytes)) {
    refuse("--sequences sets the size; leave --values and --bytes out");
  }
  if (options.memory < pow2(26)) refuse("--memory must be at least 64MiB");
  if (options.replicas < 1 || options.replicas > 10'000) {
    refuse("--replicas must be from 1 to 10,000");
  }
  if (const auto& shard = options.shard;
      shard && (shard->number < 1 || shard->number > shard->count || shard->count > 10'000)) {
    refuse("--shard I/N counts I from 1 to N, for an N of at most 10,000; {}/{} is no shard",
           shard->number, shard->count);
  }
}

void check_baseline_use(const Options& options) {
  if (options.same_stream && !options.baseline) {
    refuse("--same-stream needs the report to compare with; add --baseline FILE");
  }
  if (options.baseline && options.max_time) {
    refuse("--baseline needs a run of a fixed size; write --values in place of --max-time");
  }
  if (!options.state.empty() && !options.custom_tests.empty()) {
    refuse("a run with custom tests cannot be saved; leave the state out");
  }
  if (options.baseline && options.shard) {
    refuse("--baseline speaks of a whole run; leave it out here, and give it to rngauge merge");
  }
}

template <typename Condition>
bool has_entry(const Battery& battery, Condition&& condition) {
  const auto within = [&](const std::vector<BatteryEntry>& entries) {
    return std::any_of(entries.begin(), entries.end(), condition);
  };
  return within(battery.entries) ||
         std::any_of(battery.streams.begin(), battery.streams.end(),
                     [&](const StreamsPart& part) { return within(part.entries); });
}

/// A custom test that the battery does not name joins it.
void add_custom_tests(Battery& battery, const std::vector<TestDefinition>& definitions) {
  for (const TestDefinition& definition : definitions) {
    const Spec spec =
        with_origin("the name of a custom test", [&] { return parse_spec(definition.name); });
    const auto namesakes = std::count_if(definitions.begin(), definitions.end(), [&](auto& other) {
      return same_name(other.name, definition.name);
    });
    const TestKind* kind = find_test(spec.name);
    if (spec.name != definition.name || (kind != nullptr && kind->since == 1) || namesakes > 1) {
      refuse("{} cannot name a custom test; choose a plain name that no other test has",
             quote(definition.name));
    }
    std::erase_if(battery.entries, [&](const BatteryEntry& entry) {
      return entry.is_built_in && same_name(entry.spec.name, spec.name);
    });
    if (!has_entry(battery, [&](auto& entry) { return same_name(entry.spec.name, spec.name); })) {
      battery.entries.push_back({spec});
    }
  }
}

}  // namespace

Battery check_options(const Options& options) {
  check_sizes(options);
  check_baseline_use(options);
  if (!options.tests.empty() && !options.battery.empty()) {
    refuse("--test takes the place of a battery; leave one of --test and --battery out");
  }
  Battery battery = options.tests.empty()
                        ? load_battery(options.battery.empty() ? "quick" : options.battery)
                        : battery_of(options.tests);
  battery.fits_input = battery.fits_input || options.battery.empty();
  add_custom_tests(battery, options.custom_tests);
  if (battery.entries.empty() && (options.values || options.bytes || options.replicas > 1)) {
    refuse(
        "the battery {} sets the size and the seeds of each of its arrangements; leave --values, "
        "--bytes and --replicas out",
        printable(battery.name));
  }
  const auto is_nist = [](const BatteryEntry& entry) {
    const TestKind* kind = find_test(entry.spec.name);
    return kind != nullptr && kind->group == Group::nist;
  };
  if ((options.sequences || options.sequence_bits) && !has_entry(battery, is_nist)) {
    refuse("--sequences and --sequence-bits are for NIST's tests; add --battery nist");
  }
  return battery;
}

}  // namespace rngauge
