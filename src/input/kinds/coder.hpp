// Turns each shuffle, draw or token into a fixed number of exactly uniform values.
//
// A record is first a row of independent digits: the swaps that would have dealt it, or its
// characters. A sorted draw is one digit, its rank among all subsets. Where there are at most 2^64
// records, the value is the record's number among them. Otherwise digits are joined until they have
// 2^32 forms or more, and that number x of m becomes (x · 2^32 + u) / m. The 32 auxiliary bits u
// make this exactly uniform, and move it by 1 at most.
#pragma once

#include "input/auxiliary.hpp"
#include "input/kinds/record_queue.hpp"
#include "math/big.hpp"

namespace rngauge {

class RecordCoder {
 public:
  /// Completes the shape, and describes the source in `info`.
  RecordCoder(RecordShape shape, SourceInfo& info);

  [[nodiscard]] const RecordShape& shape() const { return *shape_; }

  /// As Source::read. `next(items, line)` gives a record, or false at the end.
  template <typename Next>
  size_t fill(std::span<u64> values, RecordQueue& queue, Next&& next) {
    size_t filled = 0;
    for (; filled < values.size(); values[filled++] = coded_[used_++]) {
      if (used_ < coded_.size()) continue;
      u64 line = count_ + 1;
      if (!next(std::span(items_), line)) break;
      if (!shape_->is_ordered) std::sort(items_.begin(), items_.end());
      code();
      queue.push(items_, line, ++count_ * coded_.size());
      used_ = 0;
    }
    return filled;
  }

 private:
  /// Digits that make one value.
  struct Group {
    size_t end = 0;
    u64 forms = 0;       ///< with those of the bits that the last group left over
    int left_over = -1;  ///< the bits that it leaves, if its forms are a power of two
  };

  void code();
  void find_swaps();
  void code_subset();

  /// Streams side by side draw the same auxiliary words, so each is turned by a hash of its number.
  u64 auxiliary_word(u64 number) {
    for (int round = 0; round < 2; ++round) number = (number ^ number >> 29) * 0xbf58476d1ce4e5b9;
    return static_cast<u64>(auxiliary_() * 0x1p32) ^ number >> 32;
  }

  std::shared_ptr<const RecordShape> shape_;
  std::vector<u32> choices_;
  BigInt forms_;  // of a whole record
  std::vector<Group> groups_;
  std::vector<u64> binomials_;  // for subsets: C(item, i + 1) at i · size + item
  std::vector<u32> items_;
  std::vector<u32> digits_;
  std::vector<u32> deck_;
  std::vector<u32> places_;  // of each item in the deck
  std::vector<u64> coded_;
  size_t used_ = 0;
  u64 count_ = 0;
  Auxiliary auxiliary_;
};

}  // namespace rngauge
