// Compressed files and workbooks, which are named and refused.
#include <array>

#include "input/recognisers.hpp"
#include "input/wrappings/content.hpp"
#include "text/refusal.hpp"

namespace rngauge {
namespace {

/// What to say of a container, or nothing. Random bytes begin so less than once in 10^7 times.
std::optional<std::string> container_advice(std::string_view start) {
  constexpr std::array<std::array<std::string_view, 3>, 6> packers{
      {{"\x1f\x8b\x08", "gzip", "gzip -dc"},
       {"\xfd"
        "7zXZ",
        "xz", "xz -dc"},
       {"\x28\xb5\x2f\xfd", "zstd", "zstd -dc"},
       {"\x04\x22\x4d\x18", "lz4", "lz4 -dc"},
       {"7z\xbc\xaf", "7-Zip", "7z e -so"},
       {"BZh", "bzip2", "bzip2 -dc"}}};
  for (const auto& [magic, name, command] : packers) {
    if (!start.starts_with(magic) || (magic == "BZh" && start.find("1AY&SY") != 4)) continue;
    return fmt::format(
        "this is compressed with {}; unpack it first, as in: {} FILE | rngauge test -", name,
        command);
  }
  const bool is_zip = start.starts_with("PK\x03\x04");
  const auto mentions = [&](std::string_view word) {
    return start.find(word) != std::string_view::npos;
  };
  if (start.starts_with("\xd0\xcf\x11\xe0") ||
      (is_zip && (mentions("[Content_Types]") || mentions("xl/") || mentions("opendocument") ||
                  mentions("docProps/")))) {
    return "this is a spreadsheet workbook; save the sheet as CSV and test that";
  }
  if (is_zip) {
    return "this is a compressed zip archive, such as a workbook or NumPy's .npz; unpack it, or "
           "save the numbers as CSV";
  }
  return std::nullopt;
}

}  // namespace

void recognise_container(Opening& input) {
  const std::string start = input.start();
  const std::optional<std::string> advice = container_advice(start);
  if (!input.format || !input.format->is_raw()) {
    if (advice) refuse("{}: {}", input.name(), *advice);
    return;
  }
  const std::string_view content = start.starts_with("\x93NUMPY")                 ? "a NumPy file"
                                   : is_wav(start)                                ? "a WAV file"
                                   : utf16_order(start) || is_numeric_text(start) ? "text"
                                                                                  : "";
  if (!advice && content.empty()) return;
  if (!input.is_format_certain) {
    refuse(
        "{}: {}; to test these very bytes, name the format with --format", input.name(),
        advice.value_or(fmt::format(
            "this is {}, not raw words; give it as - or a file, and it is read as such", content)));
  }
  input.assumptions.push_back(
      fmt::format("that --format {} is meant, though {}", input.format->name(),
                  advice.value_or(fmt::format(
                      "this looks like {}; without --format it is read as such", content))));
}

}  // namespace rngauge
