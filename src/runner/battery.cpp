#include "runner/battery.hpp"

#include <algorithm>
#include <bit>

#include "empirical/catalogue.hpp"

namespace rngauge {

bool BatteryEntry::sees(u64 position) const {
  if (deep && position >= deep->from) {
    const u64 stretch = std::max(block_size, DeepSampling::window / deep->one_in);
    return (position + deep->phase) % (stretch * deep->one_in) < stretch;
  }
  if (!values || position < *values) return true;
  const u64 doubling = std::bit_floor(position);
  return one_in && position - doubling < divide_up(doubling, *one_in);
}

double BatteryEntry::values_seen_of(u64 length) const {
  const u64 near = deep ? std::min(length, deep->from) : length;
  const u64 leading = std::min(near, values.value_or(near));
  return static_cast<double>(leading + (one_in ? (near - leading) / *one_in : 0) +
                             (deep ? (length - near) / deep->one_in : 0));
}

size_t Battery::test_count() const {
  size_t count = entries.size();
  for (const StreamsPart& part : streams) count += part.entries.size();
  return count;
}

Battery battery_of(const std::vector<std::string>& specs) {
  Battery battery{.name = "custom", .fits_input = true, .is_list = true};
  for (const std::string& spec : specs) battery.entries.push_back({parse_spec(spec)});
  const auto all_in = [&](Group group) {
    return std::all_of(battery.entries.begin(), battery.entries.end(), [&](const auto& entry) {
      const TestKind* kind = find_test(entry.spec.name);
      return kind != nullptr && kind->group == group;
    });
  };
  if (all_in(Group::nist)) battery.sequences = load_battery("nist").sequences;
  if (all_in(Group::simulation)) battery.values = load_battery("simulation").values;
  return battery;
}

}  // namespace rngauge
