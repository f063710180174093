#include "platform/encoding.hpp"

#include "platform/filter.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class Utf16Filter final : public Filter {
 public:
  Utf16Filter(ByteStream stream, bool is_big_endian)
      : Filter(std::move(stream)), high_byte_(is_big_endian ? 0 : 1) {}

 private:
  bool step(std::string& out) override {
    std::string_view units = inner_.peek(2);
    const auto unit_at = [&](size_t at) {
      return static_cast<u8>(units[at + high_byte_]) * 256U +
             static_cast<u8>(units[at + 1 - high_byte_]);
    };
    if (units.size() == 1 && !inner_.was_cut_short()) {
      refuse("{}: offset {}: the file ends within a UTF-16 character; it was cut short",
             printable(name), inner_.offset());
    }
    size_t at = 0;
    for (; at + 2 <= units.size(); at += 2) {
      const bool starts_pair = unit_at(at) >> 10 == 0x36;
      if (starts_pair && at + 4 > units.size()) {
        if (at > 0) break;
        units = inner_.peek(4);
      }
      append_utf16_unit(out, unit_at(at));
    }
    inner_.consume(at);
    return at > 0;
  }

  size_t high_byte_;
};

}  // namespace

void append_utf16_unit(std::string& text, u32 unit) {
  const auto put = [&](u32 byte) { text += static_cast<char>(byte); };
  const auto from_end = [&](size_t back) { return u32{static_cast<u8>(text[text.size() - back])}; };
  if (unit >> 10 == 0x37 && text.size() >= 3 && from_end(3) == 0xed && from_end(2) >> 4 == 0xa) {
    const u32 high = (from_end(2) & 15) << 6 | (from_end(1) & 63);
    unit = 0x10000 + (high << 10 | (unit & 1023));
    text.resize(text.size() - 3);
  }
  const int following = unit < 0x80 ? 0 : unit < 0x800 ? 1 : unit < 0x10000 ? 2 : 3;
  put(following == 0 ? unit : (0xff80U >> following & 0xff) | unit >> 6 * following);
  for (int i = following; i-- > 0;) put(0x80 | (unit >> 6 * i & 0x3f));
}

ByteStream decode_utf16(ByteStream stream, bool is_big_endian) {
  return filtered<Utf16Filter>(std::move(stream), is_big_endian);
}

std::string read_text_file(const std::string& path, size_t most_bytes) {
  ByteStream stream(supply_file(path));
  const std::string_view start = stream.peek(2);
  if (start.starts_with("\xff\xfe") || start.starts_with("\xfe\xff")) {
    const bool is_big_endian = start[0] == '\xfe';
    stream = decode_utf16(std::move(stream), is_big_endian);
  }
  const std::string_view text = stream.peek(most_bytes + 1);
  if (text.size() > most_bytes) {
    refuse("{}: such a file is limited to {} bytes", printable(path), with_commas(most_bytes));
  }
  return std::string(text);
}

}  // namespace rngauge
