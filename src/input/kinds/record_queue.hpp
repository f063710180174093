// Carries a source's records to their own tests, beside the values that stand for them.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "input/kinds/shape.hpp"

namespace rngauge {

struct Records {
  std::vector<u32> items;  ///< RecordShape::width for each
  std::vector<u64> lines;
};

class RecordQueue {
 public:
  /// Records are dropped until a reader has asked for them.
  void open() { is_open_ = true; }
  [[nodiscard]] bool is_open() const { return is_open_; }

  /// `end` is the number of values up to and including the record's own.
  void push(std::span<const u32> items, u64 line, u64 end) {
    if (!is_open_) return;
    waiting_.items.insert(waiting_.items.end(), items.begin(), items.end());
    waiting_.lines.push_back(line);
    ends_.push_back(end);
  }

  /// Hands over the records that lie within so many values.
  void take(u64 values, Records& taken) {
    const size_t count = std::upper_bound(ends_.begin(), ends_.end(), values) - ends_.begin();
    const size_t items = count == 0 ? 0 : count * (waiting_.items.size() / ends_.size());
    std::swap(taken, waiting_);
    waiting_.items.assign(taken.items.begin() + items, taken.items.end());
    waiting_.lines.assign(taken.lines.begin() + count, taken.lines.end());
    taken.items.resize(items);
    taken.lines.resize(count);
    ends_.erase(ends_.begin(), ends_.begin() + count);
  }

 private:
  bool is_open_ = false;
  Records waiting_;
  std::vector<u64> ends_;
};

/// A Source that may have records. It does if its SourceInfo has a shape.
struct RecordSource {
  RecordQueue records;
};

}  // namespace rngauge
