#pragma once

#include <optional>
#include <string>
#include <vector>

#include "math/integers.hpp"
#include "spec/spec.hpp"

namespace rngauge {

/// A test, and which of the stream it sees.
struct BatteryEntry {
  Spec spec;
  /// It sees this many leading values; all of them if empty.
  std::optional<u64> values{};
  /// After those it sees the first 1/share of each doubling of the stream; nothing if empty.
  std::optional<u64> share{};
  /// Its result is costly, and is first asked for at this many values or at the end of the input.
  u64 after = 0;
  /// "file:line", for messages; empty for a test from the command line.
  std::string origin{};

  /// Whether it sees the block that starts at this position.
  [[nodiscard]] bool sees(u64 position) const;
};

/// Tests of several streams of one generator, arranged into one.
struct StreamsPart {
  Spec arrangement;
  std::string origin;
  std::vector<BatteryEntry> entries{};
};

struct Battery {
  std::string name;
  std::string summary{};
  u64 values = 0;  ///< how much of an endless source it tests
  /// Whether it tests a finite input to its end, however long or short.
  bool fits_input = false;
  std::vector<BatteryEntry> entries{};
  std::vector<StreamsPart> streams{};

  [[nodiscard]] size_t test_count() const;
};

std::vector<std::string> battery_names();

/// A built-in battery, or a TOML file. Throws Error, with the line of a mistake.
Battery load_battery(const std::string& name);

/// Tests that each see every value.
Battery battery_of(const std::vector<std::string>& specs);

}  // namespace rngauge
