// What the readers of binary and text input share.
#pragma once

#include <optional>

#include "input/bit_field.hpp"
#include "input/distribution.hpp"
#include "input/format.hpp"
#include "input/integer_range.hpp"
#include "input/kinds/record_queue.hpp"
#include "input/precision.hpp"
#include "input/real_map.hpp"
#include "platform/byte_stream.hpp"

namespace rngauge {

/// The format, the layout and the range are worked out from this much of the input.
constexpr size_t sample_bytes = pow2(18);

constexpr size_t most_parallel_streams = 4096;

/// What the user declared.
struct Declarations {
  std::optional<IntegerRange> range{};
  std::string column{};
  u64 values_needed = ~u64{0};
  bool needs_no_range = false;
  DistributionPointer distribution{};  ///< null for uniform values
  std::optional<RecordKind> kind{};
  /// The characters of tokens, or symbols with commas between. A table's named values count too.
  std::string alphabet{};
  std::string match{};
  std::optional<BitSpan> bits{};
  bool wants_columns = false;  ///< every column of numbers is a stream of its own
  bool is_noise = false;

  /// The map that fits the sample, which is then described in `info`.
  [[nodiscard]] std::unique_ptr<RealMap> map_for(std::span<const StoredReal> sample,
                                                 SourceInfo& info) const;

  /// The declared range, or else one that fits the sample, which is then noted in `info`.
  [[nodiscard]] IntegerRange range_for(std::span<const i128> sample, SourceInfo& info) const;
};

/// Throws Error for a mistake that shows without the input.
Declarations declarations_of(const InputOptions& options);

/// A source that decodes a byte stream.
class InputSource : public Source, public GivenSource, public RecordSource {
 public:
  explicit InputSource(ByteStream stream) : stream_(std::move(stream)) {
    description.name = stream_.supply().name;
    description.extent = stream_.supply().extent;
  }

  [[nodiscard]] SourceInfo info() const final;
  size_t read(std::span<u64> values) final { return read_given(values, nullptr); }
  size_t read_given(std::span<u64> values, Given* given) final;
  [[nodiscard]] GivenKind given_kind() const final {
    return map_ ? map_->given_kind() : GivenKind{};
  }
  void set_deadline(Clock::time_point deadline) final { stream_.deadline = deadline; }
  void finish() final;

  void keep_bits(BitField field) { field_ = std::move(field); }

  SourceInfo description;
  /// Under Declarations::wants_columns: which of SourceInfo::columns each value came from.
  std::vector<u32> column_of_each;

 protected:
  /// As read_given.
  virtual size_t decode(std::span<u64> values, Given* given) = 0;

  /// Ends the input at a record that does not fit, and has finish() throw a LateError. Gives false.
  bool end_at(u64 line, const std::string& fault);

  ByteStream stream_;
  std::unique_ptr<RealMap> map_;  ///< null for integers

 private:
  std::optional<BitField> field_;
  std::string late_error_;
};

using InputPointer = std::unique_ptr<InputSource>;

/// What a header says of the words after it.
struct BinaryHeader {
  std::optional<u64> count{};
  bool fills_words = true;  ///< otherwise the range is worked out from the values
  size_t columns = 1;
  bool may_end_anywhere = false;  ///< it is a capture, which can stop within a word as a pipe can
};

/// Words or reals.
InputPointer read_binary(ByteStream stream, Format format, const Declarations& declared,
                         const BinaryHeader& header = {});

/// Bits, eight to a byte, the most significant first.
InputPointer read_packed(ByteStream stream);

/// Any input, with what `options` leaves open worked out from the content.
InputPointer read_input(std::unique_ptr<ByteSupply> supply, const InputOptions& options);

}  // namespace rngauge
