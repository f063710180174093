#pragma once

#include "platform/byte_stream.hpp"

namespace rngauge {

/// A whole file of UTF-8 or UTF-16, as UTF-8. Throws Error, also if it is larger than the limit.
std::string read_text_file(const std::string& path, size_t most_bytes);

/// The rest of a stream of UTF-16, as UTF-8.
ByteStream decode_utf16(ByteStream stream, bool is_big_endian);

/// Appends a UTF-16 unit. The second of a surrogate pair is joined with the first.
void append_utf16_unit(std::string& text, u32 unit);

}  // namespace rngauge
