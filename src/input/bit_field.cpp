#include "input/bit_field.hpp"

#include "spec/number.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {

BitSpan parse_bits(std::string_view text) {
  const size_t dots = text.find("..");
  const auto end = [](std::string_view part) {
    return static_cast<int>(parse_integer(part, "each end of --bits", 0, 63).get_ui());
  };
  const BitSpan bits{.low = end(text.substr(0, dots)),
                     .high = end(dots == std::string_view::npos ? text : text.substr(dots + 2))};
  if (bits.high < bits.low) {
    refuse("--bits takes the lowest bit first; write --bits {}..{}", bits.high, bits.low);
  }
  return bits;
}

BitField::BitField(BitSpan bits, const std::optional<IntegerRange>& range, SourceInfo& info)
    : name_(printable(info.name)),
      low_(bits.low),
      mask_(low_mask(bits.high - bits.low + 1)),
      offset_(static_cast<u64>(info.offset)),
      range_(range.value_or(IntegerRange{0, mask_})) {
  if (info.scale || info.kind != RecordKind::values) {
    refuse("{}: --bits is for whole numbers, and these are {}; leave it out", name_,
           info.scale ? "reals" : info.records);
  }
  if (const int width = info.stored_bits.value_or(64); bits.high >= width) {
    refuse("{}: its values have bits 0 to {}; narrow --bits, or choose a wider --format", name_,
           width - 1);
  }
  if (range_.min < 0 || range_.max > mask_) {
    refuse("with --bits, --range is that of those bits, and {} does not fit them; leave it out",
           range_.text());
  }
  std::erase_if(info.assumptions,
                [](const std::string& line) { return line.starts_with("the range"); });
  range_.describe(info);
  info.is_range_assumed = false;
  info.shape.reset();
  info.records = bits.low == bits.high ? fmt::format("bit {}", bits.low)
                                       : fmt::format("bits {} to {}", bits.low, bits.high);
  info.records += " of each value, range " + range_.text();
}

void BitField::cut(std::span<u64> values) {
  for (u64& value : values) {
    value = (value + offset_) >> low_ & mask_;
    ++count_;
    if (!range_.holds(value)) refuse("{}: value {}: {}", name_, count_, range_.complaint(value));
  }
}

}  // namespace rngauge
