// What the commands other than `test` find, as plain records for the reporters.
#pragma once

#include "math/integers.hpp"
#include "rngauge/report.hpp"
#include "rngauge/several.hpp"

namespace rngauge {

Comparison redacted(Comparison comparison);

/// What stands for the message of an error, which may quote a value or a command.
constexpr std::string_view redacted_error =
    "there was an error, which --redact leaves out; run it without that to see it";

/// One line of `rngauge list`.
struct Listing {
  std::string name;
  std::string group;
  std::string summary;
  Parameters parameters{};
};

}  // namespace rngauge
