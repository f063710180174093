#pragma once

#include <optional>
#include <string>
#include <vector>

#include "math/integers.hpp"
#include "rngauge/rngauge.hpp"
#include "spec/spec.hpp"

namespace rngauge {

/// Blocks double up to this size. They start at multiples of their size, whatever the source gives.
constexpr u64 block_size = pow2(16);

/// A test's share of the far part of a long stream, taken in stretches so that the load is even.
struct DeepSampling {
  static constexpr u64 window = pow2(26);

  u64 from = 0;
  u64 one_in = 1;  ///< it sees one stretch of this part of each window, and at least one block
  u64 phase = 0;   ///< where in the window, so that the tests take turns
};

/// A test, and which of the stream it sees.
struct BatteryEntry {
  Spec spec;
  /// It sees this many leading values; all of them if empty.
  std::optional<u64> values{};
  /// After those it sees the first 1/one_in of each doubling of the stream; nothing if empty.
  std::optional<u64> one_in{};
  /// Its result is costly, and is first asked for at this many values or at the end of the input.
  u64 after = 0;
  std::optional<DeepSampling> deep{};
  /// "file:line", for messages; empty for a test from the command line.
  std::string origin{};
  bool is_built_in = false;  ///< it comes from a built-in battery

  /// Whether it sees the block that starts at this position, and whether it sees any from there on.
  [[nodiscard]] bool sees(u64 position) const;
  [[nodiscard]] bool goes_on_from(u64 position) const { return one_in || deep || sees(position); }

  /// About how many values it sees of a stream of this length.
  [[nodiscard]] double values_seen_of(u64 length) const;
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
  u64 values = pow2(24);           ///< how much of an endless source it tests
  std::optional<u64> bytes{};      ///< in place of `values`
  std::optional<u64> sequences{};  ///< in place of both, where the tests take sequences of bits
  /// Whether it tests a finite input to its end, however long or short.
  bool fits_input = false;
  /// Whether a source that cannot be seeded is tested without the streams, and not refused.
  bool has_optional_streams = false;
  bool is_list = false;  ///< of tests that were named one by one
  std::vector<BatteryEntry> entries{};
  std::vector<StreamsPart> streams{};

  [[nodiscard]] size_t test_count() const;
};

/// A built-in battery, or a TOML file. Throws Error, with the line of a mistake.
Battery load_battery(const std::string& name);

/// The same for the text of a file.
Battery parse_battery(const std::string& name, std::string_view text);

/// Tests that each see every value.
Battery battery_of(const std::vector<std::string>& specs);

}  // namespace rngauge
