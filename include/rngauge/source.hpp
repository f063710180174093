#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace rngauge {

/// The integers that a source claims to draw from, each equally likely, both ends included.
struct Range {
  std::uint64_t min = 0;
  std::uint64_t max = std::numeric_limits<std::uint64_t>::max();
};

/// How the integer x of a source of real numbers stands for one: (x - zero) / denominator.
struct Scale {
  long double zero = 0;
  long double denominator = 1;
};

enum class Extent {
  endless,  ///< a generator or a device
  finite,   ///< a file
  unknown,  ///< a pipe
};

/// What one record of a source is. Sizes in options and reports count records.
enum class RecordKind {
  values,   ///< a number
  symbols,  ///< a word or a letter
  tally,    ///< a value and its count; sizes count the draws behind it
  shuffle,  ///< a row that orders the same items
  draw,     ///< a row of different items out of a larger set
  token,    ///< a string such as a UUID
};

std::string_view to_string(RecordKind kind);

struct RecordShape;

/// What a source says about itself.
struct SourceInfo {
  std::string name{};
  Range range{};
  std::optional<std::string> seed{};  ///< in decimal
  Extent extent = Extent::endless;
  std::optional<std::uint64_t> length{};  ///< in values, where it is known in advance
  std::optional<Scale> scale{};           ///< set when the values stand for real numbers
  std::int64_t offset = 0;  ///< x stands for x + offset, in a range that starts below 0
  /// Set when rounding may have left the values uneven below this many leading bits.
  std::optional<int> exact_bits{};
  /// What the source's numbers should follow, if not uniform. The values are then their ranks in
  /// it.
  std::string distribution{};
  std::optional<int> stored_bits{};        ///< what a value takes up in a binary file
  std::vector<std::string> assumptions{};  ///< what was worked out and not declared
  /// For a shuffle, a draw or a token, the range is that of the numbers that stand for a record.
  RecordKind kind = RecordKind::values;
  std::string records{};               ///< what they are, as in "deals of 52 items"
  std::vector<std::string> columns{};  ///< the names of the columns or keys that are read
  std::vector<std::string> remarks{};  ///< on what was met while reading, so far
  bool is_range_assumed = false;
  std::shared_ptr<const RecordShape> shape{};  ///< set by rngauge's own sources of records
};

/// A stream of values. It is read once, by one thread at a time, and never rewound.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  [[nodiscard]] virtual SourceInfo info() const = 0;

  /// Writes the next values to the front of `values` and returns how many; 0 is the end.
  virtual std::size_t read(std::span<std::uint64_t> values) = 0;

  /// A source that can block should stop waiting at this time, and return 0.
  virtual void set_deadline(std::chrono::steady_clock::time_point /*deadline*/) {}

  /// Called once no more will be read. May throw Error, as for a program that has crashed.
  virtual void finish() {}
};

/// A UniformRandomBitGenerator of up to 64 bits. Spelled out to spare users <random>.
template <typename E>
concept Engine = std::is_unsigned_v<std::invoke_result_t<E&>> &&
                 (sizeof(std::invoke_result_t<E&>) <= sizeof(std::uint64_t)) &&
                 (E::min() < E::max());

/// Draws from an engine. It owns the engine, unless E is a reference.
template <typename E>
requires Engine<std::remove_reference_t<E>>
class EngineSource final : public Source {
 public:
  explicit EngineSource(E engine, std::string name = "engine")
      : engine_(std::forward<E>(engine)), name_(std::move(name)) {}

  [[nodiscard]] SourceInfo info() const override {
    return {.name = name_,
            .range = {std::remove_reference_t<E>::min(), std::remove_reference_t<E>::max()}};
  }

  std::size_t read(std::span<std::uint64_t> values) override {
    for (std::uint64_t& value : values) value = engine_();
    return values.size();
  }

 private:
  E engine_;
  std::string name_;
};

/// A built-in generator, such as "minstd" or "lcg(a=23,c=0,m=100)". Throws Error.
std::unique_ptr<Source> make_generator(std::string_view spec,
                                       std::optional<std::uint64_t> seed = std::nullopt);

/// How to read a file. What is left empty is worked out from the content.
struct InputOptions {
  std::string format{};  ///< as --format
  /// If false, text or a compressed file is refused where a raw format is named.
  bool is_format_certain = true;
  std::string range{};         ///< as --range, "LO..HI"
  std::string column{};        ///< as --column: names, or numbers from 1, with commas between
  std::string distribution{};  ///< as --distribution
  /// How many values will be read, so that a slow pipe is not waited on for more.
  std::optional<std::uint64_t> values_needed{};
  /// Numbers of an unknown range or distribution are read too, fit only to be compared for
  /// equality.
  bool needs_no_range = false;
  std::optional<std::chrono::steady_clock::time_point> deadline{};  ///< when to stop waiting
  const std::atomic<bool>* stop = nullptr;  ///< the input ends once this is true
  std::string kind{};                       ///< as --kind
  std::string alphabet{};                   ///< as --alphabet
  std::string match{};                      ///< as --match, a regular expression
  std::string bits{};                       ///< as --bits, "LO..HI"
  /// For assess_entropy: a raw file holds one sample to a byte, and numbers need fill no range.
  bool is_noise = false;
};

/// A file, or standard input for "-". Throws Error, now or while it is read.
std::unique_ptr<Source> open_file(const std::string& path, const InputOptions& options = {});

/// Writes the next bytes to the front of its argument and returns how many; 0 is the end.
using ByteReader = std::function<std::size_t(std::span<char>)>;

/// Bytes that a function gives, read as a file is. Throws Error.
std::unique_ptr<Source> open_bytes(ByteReader read, Extent extent, const InputOptions& options = {},
                                   std::string name = "bytes");

/// Numbers that lie side by side in memory.
struct ArrayView {
  const void* data = nullptr;
  std::size_t count = 0;
  std::size_t bytes_each = 0;
  bool is_real = false;
  bool is_signed = false;
};

/// They are not copied, and must outlive the source. Their range is worked out as a file's is.
/// Throws Error.
std::unique_ptr<Source> open_array(const ArrayView& array, const InputOptions& options = {},
                                   std::string name = "values");

/// The same for a vector, an array or a span of integers, floats or doubles.
template <typename Values, typename T = typename Values::value_type>
requires std::is_arithmetic_v<T> std::unique_ptr<Source> open_values(
    const Values& values, const InputOptions& options = {}) {
  return open_array(
      {values.data(), values.size(), sizeof(T), std::is_floating_point_v<T>, std::is_signed_v<T>},
      options);
}

/// The output of a shell command, read as a file is. Throws Error if the command fails, or writes
/// nothing for `patience`. The command and all that it started end with the source.
std::unique_ptr<Source> open_command(
    const std::string& command, const InputOptions& options = {},
    std::chrono::duration<double> patience = std::chrono::seconds(30));

/// Records that a function makes, each as a line of a file would hold it: a token, or a deal with
/// spaces between its cards. An empty string is the end. Throws Error.
std::unique_ptr<Source> make_records(std::function<std::string()> next,
                                     const InputOptions& options = {},
                                     std::string name = "records");

/// A shared library with the interface of <rngauge/plugin.h>. Throws Error.
std::unique_ptr<Source> open_plugin(const std::string& path, std::uint64_t seed);

/// Draws that should follow a distribution such as "normal(mean=0,sd=1)". Throws Error.
std::unique_ptr<Source> make_sampler(std::function<double()> draw, std::string_view distribution,
                                     std::string name = "sampler");

}  // namespace rngauge
