#pragma once

#include <string>
#include <string_view>

namespace rngauge {

/// A way of storing values, for reading and for writing.
struct Format {
  enum class Kind { word, real, npy, packed, text, hex, bits, digits, dieharder };

  Kind kind = Kind::text;
  int bytes = 0;  ///< of a word or a real
  bool is_big_endian = false;
  bool is_signed = false;

  [[nodiscard]] bool is_text() const { return kind >= Kind::text; }
  [[nodiscard]] bool is_raw() const { return !is_text() && kind != Kind::npy; }

  /// Of a raw format.
  [[nodiscard]] std::string name() const;
};

/// Throws Error, with the nearest name, for an unknown one.
Format parse_format(std::string_view name);

std::string format_names();

}  // namespace rngauge
