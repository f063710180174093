// An assessment of entropy in each format.
#pragma once

#include <string>

#include "report/document.hpp"
#include "report/text.hpp"
#include "rngauge/entropy.hpp"

namespace rngauge {

constexpr std::string_view entropy_formats = ".json .html .xml .md .txt";

/// "7.1932 bits of min-entropy in each 8-bit sample", with the verdict where something was claimed.
std::string headline_of(const EntropyReport& report);

std::string to_markdown(const EntropyReport& report);

std::string to_junit(const EntropyReport& report);

}  // namespace rngauge
