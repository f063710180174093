// The views of a stream. They are made here and nowhere else.
#pragma once

#include <functional>
#include <span>

#include "input/kinds/record_queue.hpp"
#include "platform/aligned_vector.hpp"
#include "stream/domain.hpp"
#include "stream/fingerprint.hpp"
#include "stream/shared_block.hpp"

namespace rngauge {

/// A stretch of the stream. Under the null hypothesis the elements of each view are independent.
struct Block {
  u64 position = 0;                 ///< how many values came before
  std::span<const u64> values;      ///< uniform on 0..Domain::last()
  std::span<const u32> uniforms;    ///< Domain::uniform() of each value
  std::span<const u64> low_words;   ///< exactly uniform on Domain::word_bits() bits
  std::span<const u64> high_words;  ///< the same from the values' leading digits
  std::span<const u64>
      exact_values;  ///< the finest exact view: the values, or the words of rounded ones
  /// Equal where the user's numbers are equal, whatever the auxiliary stream did to the values.
  std::span<const u64> keys{};
  /// Where the values are words of exactly 32 bits, the same in half the bytes; otherwise empty.
  std::span<const u32> narrow{};
  std::span<const Given> given{};    ///< one for each value, or none
  const Records* records = nullptr;  ///< those whose last value is in the block
  size_t stream = 0;                 ///< which of several that are used side by side

  /// The last `count` values, with their share of the words.
  [[nodiscard]] Block last(size_t count) const;

  /// Calls `visit` with a view of the values or words, or with `narrow` where that equals it.
  template <typename Visit>
  void at_least_width(std::span<const u64> view, Visit&& visit) const {
    narrow.empty() ? visit(view) : visit(narrow);
  }
};

/// The memory behind one block.
struct BlockBuffer {
  AlignedVector<u64> values;
  AlignedVector<u32> uniforms;
  AlignedVector<u64> low_words;
  AlignedVector<u64> high_words;
  AlignedVector<u64> keys;
  std::vector<Given> given;
  Records records;
  Block block;
  bool is_shared = false;  ///< other threads read it
  SharedBlock shared;      ///< what they read in place of `block`, unless it is empty
};

/// What a reader carries from one block to the next.
struct ReaderPlace {
  u64 position = 0;
  int pending_digits = 0;
  u64 pending_low = 0;
  u64 pending_high = 0;
};

class BlockReader {
 public:
  explicit BlockReader(Source& source);

  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] u64 position() const { return position_; }

  /// Of the values so far, as the source gave them.
  [[nodiscard]] std::string fingerprint() const { return hasher_.digest(); }

  /// Reads `count` values, or fewer at the end. Throws Error for one outside the declared range.
  void read(size_t count, BlockBuffer& buffer);

  /// Takes up to `count` values from the source before the first read() asks for them, for as long
  /// as `goes_on` says. That is told how many there are so far, which is also what this returns.
  size_t read_ahead(size_t count, const std::function<bool(size_t)>& goes_on);
  /// Of those.
  [[nodiscard]] std::string fingerprint_ahead() const;

  [[nodiscard]] ReaderPlace place() const {
    return {position_, pending_digits_, pending_low_, pending_high_};
  }
  /// Takes the source's next values as those that follow this place of another reader.
  void go_on_from(const ReaderPlace& place);

 private:
  /// Until `values` is full or the source ends.
  size_t take(std::span<u64> values, Given* given);
  size_t take_from_source(std::span<u64> values, Given* given);
  void make_words(BlockBuffer& buffer);

  Source& source_;
  GivenSource* given_source_;
  RecordSource* record_source_;
  Domain domain_;
  bool is_stored_whole_;  // the values are the 64-bit words of a file or a pipe
  u64 position_ = 0;
  u64 from_others_ = 0;  // how many of the values so far are not from this source
  Hasher hasher_;
  std::vector<u64> ahead_;
  std::vector<Given> given_ahead_;
  size_t ahead_taken_ = 0;
  bool has_ended_ = false;
  // Digits that wait for the rest of their word.
  int pending_digits_ = 0;
  u64 pending_low_ = 0;
  u64 pending_high_ = 0;
};

/// Reads until `values` is full or the source ends, and returns how many that gave.
size_t read_fully(Source& source, std::span<u64> values);

}  // namespace rngauge
