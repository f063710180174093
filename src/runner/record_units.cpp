#include "runner/record_units.hpp"

#include "empirical/catalogue.hpp"
#include "text/words.hpp"

namespace rngauge {

Battery fitted_to(Battery battery, const SourceInfo& source) {
  const auto is_for_values = [](const BatteryEntry& entry) {
    const TestKind* kind = find_test(entry.spec.name);
    return kind != nullptr && kind->group < Group::streams;
  };
  // A list of tests, a battery that names tests of records, and NIST's tests stay as they are.
  const auto is_for_records = [](const BatteryEntry& entry) {
    const TestKind* kind = find_test(entry.spec.name);
    return kind != nullptr && kind->group == Group::records;
  };
  if (!source.shape || source.kind == RecordKind::symbols || battery.is_list ||
      std::none_of(battery.entries.begin(), battery.entries.end(), is_for_values) ||
      std::any_of(battery.entries.begin(), battery.entries.end(), is_for_records))
    return battery;
  const Domain domain(source);
  std::vector<BatteryEntry> own = load_battery("records").entries;
  std::erase_if(own, [&](const BatteryEntry& entry) {
    return build_test(entry.spec, domain).test->is_full();
  });
  if (source.kind == RecordKind::tally) battery.entries.clear();
  battery.entries.insert(battery.entries.begin(), own.begin(), own.end());
  return battery;
}

void count_in_records(Pass& pass, const SourceInfo& source) {
  pass.values = records_in(pass.values, source);
  pass.values_required = records_in(pass.values_required, source);
  std::vector<Fingerprint> fingerprints;
  for (Fingerprint& each : pass.fingerprints) {
    each.values = records_in(each.values, source);
    // Several checkpoints can fall within one long record.
    if (!fingerprints.empty() && fingerprints.back().values == each.values) fingerprints.pop_back();
    fingerprints.push_back(std::move(each));
  }
  pass.fingerprints = std::move(fingerprints);
}

void count_in_records(TestResult& result, const SourceInfo& source) {
  const auto convert = [&](u64& values) { values = records_in(values, source); };
  convert(result.values_used);
  // How well the numbers that stand for records were tested means nothing to a user.
  if (source.kind > RecordKind::tally && result.sensitivity &&
      find_test(result.test)->group != Group::records)
    result.sensitivity.reset();
  if (result.failed_at) convert(*result.failed_at);
  for (Evidence& evidence : result.history) convert(evidence.values);
  if (result.leaning) {
    convert(result.leaning->values);
    convert(result.leaning->values_to_settle);
  }
}

std::string count_of(u64 records, const SourceInfo& source) {
  return count_of(records, noun_of(source.kind));
}

std::vector<std::string> first_values_of(const SourceInfo& source, const Domain& domain,
                                         const Block& block) {
  if (source.kind > RecordKind::symbols) return source.shape->first_records;
  std::vector<std::string> texts;
  for (size_t i = 0; i < std::min<size_t>(block.values.size(), 6); ++i) {
    const bool is_given = !block.given.empty() && source.kind == RecordKind::values;
    texts.push_back(is_given ? fmt::format("{}", block.given[i].number)
                             : domain.value_text(block.values[i]));
  }
  return texts;
}

}  // namespace rngauge
