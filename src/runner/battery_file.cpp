// Batteries as TOML: the built-in ones and a user's.
#define TOML_ENABLE_FORMATTERS 0
#define TOML_MAX_NESTED_VALUES 16
// toml++ asserts, or lets the compiler assume, some things that a malformed file can make untrue.
// Without that it reports the mistake.
#pragma push_macro("NDEBUG")
#undef NDEBUG
#define TOML_ASSERT(condition) static_cast<void>(0)
// Its test for blanks beyond ASCII is undefined on Greek, Cyrillic and accented letters. TOML has
// no such blanks, so the function's definition gets another name, and each call becomes false.
// NOLINTBEGIN(readability-identifier-naming)
#define is_non_ascii_horizontal_whitespace(argument) RNGAUGE_TOML_BLANK_##argument)
#define RNGAUGE_TOML_BLANK_char32_t unused_blank_test(char32_t
#define RNGAUGE_TOML_BLANK_c (false
// NOLINTEND(readability-identifier-naming)
#include <toml++/toml.h>
#pragma pop_macro("NDEBUG")

#include <algorithm>
#include <filesystem>

#include "platform/encoding.hpp"
#include "runner/battery.hpp"
#include "spec/number.hpp"
#include "text/refusal.hpp"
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
constexpr size_t most_tests = 10'000;

/// Each dot of a key is a level of nesting that the parser does not limit.
constexpr long most_dots_in_a_line = 250;

const BuiltIn* find_built_in(std::string_view name) {
  const auto* found = std::find_if(std::begin(built_ins), std::end(built_ins),
                                   [&](const BuiltIn& b) { return same_name(b.name, name); });
  return found == std::end(built_ins) ? nullptr : found;
}

class BatteryParser {
 public:
  explicit BatteryParser(std::string name) : name_(std::move(name)) {}

  Battery parse(std::string_view text) {
    size_t line_number = 0;
    for (const std::string_view line : split_at(text, '\n')) {
      ++line_number;
      if (std::count(line.begin(), line.end(), '.') > most_dots_in_a_line) {
        refuse("{}:{}: this line is past the limit of {} dots; shorten its key, or break it",
               printable(name_), line_number, most_dots_in_a_line);
      }
    }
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
    refuse_unknown(file, {"format", "summary", "extends", "values", "bytes", "sequences",
                          "fits_input", "optional_streams", "tests", "streams", "deep"});
    Battery battery = inherited(file);
    battery.name = name_;
    battery.summary = get<std::string>(file, "summary", "text in quotes").value_or("");
    read_size(file, battery);
    battery.fits_input =
        get<bool>(file, "fits_input", "true or false").value_or(battery.fits_input);
    battery.has_optional_streams =
        get<bool>(file, "optional_streams", "true or false").value_or(battery.has_optional_streams);
    const std::vector<const toml::node*> tests = list(file, "tests");
    std::vector<BatteryEntry> own;
    own.reserve(std::min(tests.size(), most_tests));
    for (const toml::node* test : tests) {
      const size_t before = own.size();
      add(entry(*test), own);
      if (own.size() == before) refuse("{}: this test is listed twice; keep one", place(*test));
    }
    if (battery.entries.empty()) std::swap(battery.entries, own);
    for (BatteryEntry& each : own) add(std::move(each), battery.entries);
    for (const toml::node* part : list(file, "streams")) add_streams(*part, battery.streams);
    if (const toml::node* deep = file.get("deep")) deepen(*deep, battery.entries);
    if (battery.entries.empty()) battery.has_optional_streams = false;
    if (battery.test_count() == 0) {
      refuse("{}: the battery has no tests; add a line such as tests = [\"frequency\"]",
             printable(name_));
    }
    return battery;
  }

 private:
  /// The first battery that it extends, with the tests of any others.
  [[nodiscard]] Battery inherited(const toml::table& file) const {
    const toml::node* extends = file.get("extends");
    if (extends == nullptr) return {};
    Battery battery;
    if (extends->is_array() && extends->as_array()->size() > std::size(built_ins))
      refuse("{}: extends names a battery twice; keep one", place(*extends));
    for (const toml::node* node :
         extends->is_array() ? list(file, "extends") : std::vector{extends}) {
      if (!node->is_string())
        refuse("{}: extends must be a name in quotes, or a list of them", place(*node));
      const std::string name = node->value_or(std::string());
      const BuiltIn* built_in = find_built_in(name);
      if (built_in == nullptr) {
        refuse("{}: there is no built-in battery {}; {}", place(*node), quote(name),
               suggestion(name, battery_names(), "'rngauge list batteries' shows them all"));
      }
      Battery base = BatteryParser(name).parse(built_in->text);
      if (battery.test_count() == 0) {
        battery = std::move(base);
        continue;
      }
      for (BatteryEntry& each : base.entries) add(std::move(each), battery.entries);
      if (battery.streams.empty()) battery.streams = std::move(base.streams);
    }
    return battery;
  }

  void read_size(const toml::table& file, Battery& battery) const {
    const toml::node* last = nullptr;
    for (const char* key : {"values", "bytes", "sequences"}) {
      if (!file.contains(key)) continue;
      if (last != nullptr) {
        refuse("{}: values, bytes and sequences each set the size; keep one",
               place(*file.get(key)));
      }
      last = file.get(key);
    }
    if (last == nullptr) return;
    battery.values = number(file, "values").value_or(battery.values);
    battery.bytes = number(file, "bytes");
    battery.sequences = number(file, "sequences");
  }

  void deepen(const toml::node& node, std::vector<BatteryEntry>& entries) const {
    const toml::table* deep = node.as_table();
    if (deep != nullptr) refuse_unknown(*deep, {"from", "factor", "shares"});
    const toml::node* shares = deep != nullptr ? deep->get("shares") : nullptr;
    if (deep == nullptr || !deep->contains("from") || (shares != nullptr && !shares->is_table())) {
      refuse("{}: [deep] must be a table with from, and optionally factor and a table of shares",
             place(node));
    }
    const u64 from = *number(*deep, "from");
    const auto set = [&](BatteryEntry& entry, double one_in) {
      // Multiples of the golden ratio spread the tests' turns evenly.
      const u64 turn = (&entry - entries.data()) * 633 % (DeepSampling::window / block_size);
      entry.deep = {.from = from,
                    .one_in = static_cast<u64>(std::min(one_in, 0x1p32)),
                    .phase = turn * block_size};
    };
    const auto factor = static_cast<double>(number(*deep, "factor").value_or(1));
    for (BatteryEntry& entry : entries) {
      if (entry.one_in) set(entry, static_cast<double>(*entry.one_in) * factor);
    }
    if (shares == nullptr) return;
    for (const auto& [key, value] : *shares->as_table()) {
      const Spec spec = spec_at(std::string(key.str()), place(value));
      const auto found = std::find_if(entries.begin(), entries.end(),
                                      [&](const BatteryEntry& each) { return each.spec == spec; });
      if (found == entries.end()) {
        refuse("{}: the battery has no test {}; write its spec as the battery does", place(value),
               quote(to_string(spec)));
      }
      set(*found, static_cast<double>(*number(*shares->as_table(), key.str())));
    }
  }

  /// An entry for a test that is there already replaces it.
  static void add(BatteryEntry entry, std::vector<BatteryEntry>& entries) {
    const auto same = std::find_if(entries.begin(), entries.end(), [&](const BatteryEntry& other) {
      return other.spec == entry.spec;
    });
    (same == entries.end() ? entries.emplace_back() : *same) = std::move(entry);
  }

  /// Arrangements of the same spec share one pass.
  void add_streams(const toml::node& node, std::vector<StreamsPart>& parts) {
    if (!node.is_table()) refuse("{}: streams must be a series of [[streams]] tables", place(node));
    const toml::table& table = *node.as_table();
    refuse_unknown(table, {"arrangements", "tests"});
    if (list(table, "arrangements").empty() || list(table, "tests").empty()) {
      refuse("{}: [[streams]] needs both arrangements and tests", place(node));
    }
    for (const toml::node* arrangement : list(table, "arrangements")) {
      const Spec spec = spec_at(arrangement->value_or(std::string()), place(*arrangement));
      auto part = std::find_if(parts.begin(), parts.end(),
                               [&](const StreamsPart& other) { return other.arrangement == spec; });
      if (part == parts.end())
        part = parts.insert(part, {.arrangement = spec, .origin = place(*arrangement)});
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
    return parse_integer(text, fmt::format("{}: {}", place(*node), key), key == "after" ? 0 : 1,
                         big_pow2(62))
        .get_ui();
  }

  [[nodiscard]] BatteryEntry entry(const toml::node& node) {
    if (++entries_read_ > most_tests)
      refuse("{}: the battery is past the limit of {} tests", place(node), with_commas(most_tests));
    BatteryEntry entry{
        .spec = {}, .origin = place(node), .is_built_in = find_built_in(name_) != nullptr};
    std::optional<std::string> spec = node.value_exact<std::string>();
    if (const toml::table* table = node.as_table()) {
      refuse_unknown(*table, {"test", "values", "share", "after"});
      spec = get<std::string>(*table, "test", "a spec in quotes");
      entry.values = number(*table, "values");
      entry.one_in = number(*table, "share");
      entry.after = number(*table, "after").value_or(0);
      if (entry.one_in && !entry.values) entry.values = 1;
    }
    if (!spec) {
      refuse("{}: this entry names no test; write test = \"frequency(bins=10)\"", entry.origin);
    }
    entry.spec = spec_at(*spec, entry.origin);
    return entry;
  }

  std::string name_;
  size_t entries_read_ = 0;
};

}  // namespace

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
  return parse_battery(name, read_text_file(name, largest_file));
}

Battery parse_battery(const std::string& name, std::string_view text) {
  return BatteryParser(name).parse(text);
}

}  // namespace rngauge
