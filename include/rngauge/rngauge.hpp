#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "rngauge/custom_test.hpp"
#include "rngauge/error.hpp"
#include "rngauge/report.hpp"
#include "rngauge/source.hpp"

namespace rngauge {

struct Progress {
  std::uint64_t values = 0;
  std::optional<std::uint64_t> planned_values{};  ///< empty while a pipe is read to its end
  double seconds = 0;
};

struct Options {
  /// A built-in battery or a TOML file. Empty is `quick`, with a finite input tested to its end.
  std::string battery{};
  /// Tests such as "frequency(bins=10)", in place of a battery.
  std::vector<std::string> tests{};
  /// How much to test. Whichever is reached first ends the run; with none, the battery says.
  std::optional<std::uint64_t> values{};
  std::optional<std::uint64_t> bytes{};
  std::optional<std::chrono::duration<double>> max_time{};
  /// The most that the chance of FAIL can be for a perfect generator, over the whole run.
  double alpha = 1e-6;
  bool strict = false;      ///< a note fails
  bool keep_going = false;  ///< run on past the first failure
  unsigned threads = 0;     ///< 0 is one for each core
  /// Called on the calling thread after each block of values.
  std::function<void(const Progress&)> on_progress{};
  /// Called on the calling thread with the report so far, at each checkpoint but the last.
  std::function<void(const Report&)> on_checkpoint{};
  /// Once this is true, the run ends as incomplete unless it has found a flaw.
  const std::atomic<bool>* stop = nullptr;
  /// For NIST's tests: how many sequences, and how many bits in each.
  std::optional<std::uint64_t> sequences{};
  std::optional<std::uint64_t> sequence_bits{};
  /// An earlier report, whose failures do not fail this run. It implies keep_going.
  std::optional<Report> baseline{};
  bool same_stream = false;  ///< a stream that is not the baseline's fails
  /// `tests` and battery files can name these. One that is not named joins the battery.
  std::vector<TestDefinition> custom_tests{};
  std::uint64_t memory = std::uint64_t{4} << 30;  ///< in bytes; a test that does not fit is skipped
  unsigned replicas = 1;         ///< seeds tested under one budget; needs test_streams
  std::optional<Shard> shard{};  ///< runs only this part. It implies keep_going

  /// A file that the run saves itself in as it goes, and goes on from if it exists.
  std::string state{};
  /// Called on the calling thread when that cannot be written, with the cause, and with an empty
  /// text when it can again. The run goes on.
  std::function<void(const std::string&)> on_save_failure{};
};

/// Tests a source. Throws Error for wrong options or unreadable input.
Report test(Source& source, const Options& options = {});

/// Tests any UniformRandomBitGenerator, which it advances: `rngauge::test(std::mt19937{})`.
template <typename E>
requires Engine<std::remove_reference_t<E>> Report test(E&& engine, const Options& options = {}) {
  EngineSource<E&> source(engine);
  return test(source, options);
}

/// Opens a generator at a seed. It may be called from several threads at once.
using SourceFactory = std::function<std::unique_ptr<Source>(std::uint64_t seed)>;

/// Tests a generator that can be seeded, starting from `seed`. The default battery is `streams`.
Report test_streams(const SourceFactory& open, std::uint64_t seed = 1, const Options& options = {});

/// The same for an engine that is constructed from a seed: `rngauge::test_streams<std::mt19937>()`.
template <Engine E>
Report test_streams(std::uint64_t seed = 1, const Options& options = {}) {
  return test_streams([](std::uint64_t each) { return std::make_unique<EngineSource<E>>(E(each)); },
                      seed, options);
}

/// How the siblings of a source are opened, for replicas and for the tests of its seeding.
struct Seeding {
  SourceFactory open;
  std::uint64_t seed = 1;  ///< that of the source itself
  bool can_refuse = true;  ///< whether `open` may throw SeedError
};

/// The built-in batteries.
std::vector<std::string> battery_names();

struct Battery;

/// Reads the battery that the options ask for. Throws Error if they are wrong in any way that shows
/// without a source, so that a caller can know before it waits for input.
std::shared_ptr<const Battery> prepare_battery(const Options& options);

/// The most general form: an open source, its seeding or null, and the options' own battery.
Report test(Source& source, const Seeding* seeding, const Options& options, const Battery& battery);

/// Opens one of several streams.
using StreamOpener = std::function<std::unique_ptr<Source>()>;

/// Tests streams that are used side by side: each alone, every pair, and their interleaving. Each
/// is opened once, when its turn comes, and closed before the next.
Report test_parallel(const std::vector<StreamOpener>& streams, const Options& options = {});

/// The same for the columns of one file, or the channels of a sound file, which are held in memory.
Report test_columns(const std::string& path, const InputOptions& input = {},
                    const Options& options = {});

}  // namespace rngauge
