// --bits: a part of each of an input's integers. A negative one has the bits of two's complement.
#pragma once

#include "input/integer_range.hpp"

namespace rngauge {

struct BitSpan {
  int low = 0;
  int high = 0;
};

/// "LO..HI", or one bit's number. Throws Error.
BitSpan parse_bits(std::string_view text);

class BitField {
 public:
  /// Makes `info`, which is of the whole integers, that of the field. `range` is what the field
  /// was declared to hold. Throws Error.
  BitField(BitSpan bits, const std::optional<IntegerRange>& range, SourceInfo& info);

  /// Throws Error for a field outside its range.
  void cut(std::span<u64> values);

 private:
  std::string name_;
  int low_;
  u64 mask_;
  u64 offset_;
  IntegerRange range_;
  u64 count_ = 0;
};

}  // namespace rngauge
