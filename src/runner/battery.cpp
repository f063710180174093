#include "runner/battery.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <bit>
#include <filesystem>

#include "sources/input/byte_stream.hpp"
#include "spec/number.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

struct BuiltIn {
  std::string_view name;
  std::string_view text;
};

constexpr BuiltIn built_ins[] = {
#include "batteries.inc"
};

constexpr size_t largest_file = pow2(20);
constexpr u64 default_values = pow2(24);

const BuiltIn* find_built_in(std::string_view name) {
  const auto* found = std::find_if(std::begin(built_ins), std::end(built_ins),
                                   [&](const BuiltIn& b) { return same_name(b.name, name); });
  return found == std::end(built_ins) ? nullptr : found;
}

class BatteryParser {
 public:
  explicit BatteryParser(std::string name) : name_(std::move(name)) {}

  Battery parse(std::string_view text) {
    toml::table file;
    try {
      file = toml::parse(text);
    } catch (const toml::parse_error& error) {
      refuse("{}:{}: {}", printable(name_), error.source().begin.line,
             printable(error.description()));
    }
    if (number(file, "format").value_or(1) != 1) {
      refuse("{}: this battery has a newer format than 1; upgrade rngauge",
             place(*file.get("format")));
    }
    refuse_unknown(file,
                   {"format", "summary", "extends", "values", "fits_input", "tests", "streams"});
    Battery battery{.name = name_, .values = default_values};
    if (const auto base = get<std::string>(file, "extends", "a name in quotes")) {
      const BuiltIn* built_in = find_built_in(*base);
      if (built_in == nullptr) {
        refuse("{}: there is no built-in battery {}; {}", place(*file.get("extends")), quote(*base),
               suggestion(*base, battery_names(), "'rngauge list batteries' shows them all"));
      }
      battery = BatteryParser(*base).parse(built_in->text);
      battery.name = name_;
    }
    battery.summary = get<std::string>(file, "summary", "text in quotes").value_or("");
    battery.values = number(file, "values").value_or(battery.values);
    battery.fits_input =
        get<bool>(file, "fits_input", "true or false").value_or(battery.fits_input);
    for (const toml::node* test : list(file, "tests")) add(entry(*test), battery.entries);
    for (const toml::node* part : list(file, "streams")) add_streams(*part, battery.streams);
    if (battery.test_count() == 0) {
      refuse("{}: the battery has no tests; add a line such as tests = [\"frequency\"]",
             printable(name_));
    }
    return battery;
  }

 private:
  /// An entry for a test that is there already replaces it.
  static void add(BatteryEntry entry, std::vector<BatteryEntry>& entries) {
    const auto same = std::find_if(entries.begin(), entries.end(), [&](const BatteryEntry& other) {
      return to_string(other.spec) == to_string(entry.spec);
    });
    (same == entries.end() ? entries.emplace_back() : *same) = std::move(entry);
  }

  /// Arrangements of the same spec share one pass.
  void add_streams(const toml::node& node, std::vector<StreamsPart>& parts) const {
    if (!node.is_table()) refuse("{}: streams must be a series of [[streams]] tables", place(node));
    const toml::table& table = *node.as_table();
    refuse_unknown(table, {"arrangements", "tests"});
    if (list(table, "arrangements").empty() || list(table, "tests").empty()) {
      refuse("{}: [[streams]] needs both arrangements and tests", place(node));
    }
    for (const toml::node* arrangement : list(table, "arrangements")) {
      const Spec spec = spec_at(arrangement->value_or(std::string()), place(*arrangement));
      auto part = std::find_if(parts.begin(), parts.end(), [&](const StreamsPart& other) {
        return to_string(other.arrangement) == to_string(spec);
      });
      if (part == parts.end()) part = parts.insert(part, {spec, place(*arrangement)});
      for (const toml::node* test : list(table, "tests")) add(entry(*test), part->entries);
    }
  }

  static Spec spec_at(const std::string& text, const std::string& origin) {
    return with_origin(origin, [&] { return parse_spec(text); });
  }

  [[nodiscard]] std::vector<const toml::node*> list(const toml::table& table,
                                                    std::string_view key) const {
    const toml::node* node = table.get(key);
    if (node == nullptr) return {};
    if (!node->is_array()) {
      refuse("{0}: {1} must be a list, or a series of [[{1}]] tables", place(*node), key);
    }
    std::vector<const toml::node*> items;
    for (const toml::node& item : *node->as_array()) items.push_back(&item);
    return items;
  }

  [[nodiscard]] std::string place(const toml::node& node) const {
    return fmt::format("{}:{}", printable(name_), node.source().begin.line);
  }

  void refuse_unknown(const toml::table& table, const std::vector<std::string>& known) const {
    for (const auto& [key, value] : table) {
      if (std::find(known.begin(), known.end(), key.str()) != known.end()) continue;
      refuse("{}: there is no key {}; {}", place(value), quote(key.str()),
             suggestion(key.str(), known, "the keys here are " + join(known, ", ")));
    }
  }

  template <typename T>
  std::optional<T> get(const toml::table& table, std::string_view key,
                       std::string_view expected) const {
    const toml::node* node = table.get(key);
    if (node != nullptr && !node->is<T>()) refuse("{}: {} must be {}", place(*node), key, expected);
    return node != nullptr ? node->value<T>() : std::nullopt;
  }

  [[nodiscard]] std::optional<u64> number(const toml::table& table, std::string_view key) const {
    const toml::node* node = table.get(key);
    if (node == nullptr) return std::nullopt;
    const std::optional<i64> integer = node->is_boolean() ? std::nullopt : node->value<i64>();
    const std::string text =
        integer
            ? std::to_string(*integer)
            : *get<std::string>(table, key, "a whole number, or one in quotes such as \"2^20\"");
    return parse_integer(text, fmt::format("{}: {}", place(*node), key), 1, big_pow2(62)).get_ui();
  }

  [[nodiscard]] BatteryEntry entry(const toml::node& node) const {
    BatteryEntry entry{.spec = {}, .origin = place(node)};
    std::optional<std::string> spec = node.value_exact<std::string>();
    if (const toml::table* table = node.as_table()) {
      refuse_unknown(*table, {"test", "values", "share", "after"});
      spec = get<std::string>(*table, "test", "a spec in quotes");
      entry.values = number(*table, "values");
      entry.share = number(*table, "share");
      entry.after = number(*table, "after").value_or(0);
      if (entry.share && !entry.values) entry.values = 1;
    }
    if (!spec) {
      refuse("{}: this entry names no test; write test = \"frequency(bins=10)\"", entry.origin);
    }
    entry.spec = spec_at(*spec, entry.origin);
    return entry;
  }

  std::string name_;
};

}  // namespace

bool BatteryEntry::sees(u64 position) const {
  if (!values || position < *values) return true;
  const u64 doubling = std::bit_floor(position);
  return share && position - doubling < divide_up(doubling, *share);
}

size_t Battery::test_count() const {
  size_t count = entries.size();
  for (const StreamsPart& part : streams) count += part.entries.size();
  return count;
}

std::vector<std::string> battery_names() {
  std::vector<std::string> names;
  for (const BuiltIn& built_in : built_ins) names.emplace_back(built_in.name);
  return names;
}

Battery load_battery(const std::string& name) {
  if (const BuiltIn* built_in = find_built_in(name)) {
    return BatteryParser(std::string(built_in->name)).parse(built_in->text);
  }
  if (std::error_code ignored; !std::filesystem::exists(name, ignored)) {
    refuse("there is no battery or file {}; {}", quote(name),
           suggestion(name, battery_names(), "the batteries are " + join(battery_names(), ", ")));
  }
  ByteStream stream(supply_file(name));
  const std::string_view start = stream.peek(2);
  if (start.starts_with("\xff\xfe") || start.starts_with("\xfe\xff")) {
    const bool is_big_endian = start[0] == '\xfe';
    stream = decode_utf16(std::move(stream), is_big_endian);
  }
  const std::string_view text = stream.peek(largest_file + 1);
  if (text.size() > largest_file) {
    refuse("{}: a battery file is limited to {} bytes", printable(name), with_commas(largest_file));
  }
  return BatteryParser(name).parse(text);
}

Battery battery_of(const std::vector<std::string>& specs) {
  Battery battery{.name = "custom", .values = default_values, .fits_input = true};
  for (const std::string& spec : specs) battery.entries.push_back({parse_spec(spec)});
  return battery;
}

}  // namespace rngauge
