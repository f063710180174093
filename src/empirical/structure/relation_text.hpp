// Linear relations, written out.
#pragma once

#include <fmt/core.h>

#include <cstdlib>
#include <string>
#include <vector>

#include "math/integers.hpp"

namespace rngauge {

/// coefficient · x[n + offset]
struct Term {
  i64 coefficient;
  i64 offset;
};

/// "9·x[n] − 6·x[n+1] + x[n+2]". Terms with a coefficient of 0 are left out.
inline std::string sum_text(const std::vector<Term>& terms) {
  std::string text;
  for (const auto& [coefficient, offset] : terms) {
    if (coefficient == 0) continue;
    if (!text.empty()) text += coefficient < 0 ? " − " : " + ";
    if (text.empty() && coefficient < 0) text += "−";
    if (std::abs(coefficient) != 1) text += fmt::format("{}·", std::abs(coefficient));
    text +=
        offset == 0 ? "x[n]" : fmt::format("x[n{}{}]", offset < 0 ? "−" : "+", std::abs(offset));
  }
  return text;
}

constexpr std::string_view lag_consequence = ": two earlier values give away each new one";

/// Says what x stands for, unless that is the values themselves.
inline std::string where_x_is(const std::string& view) {
  return view == "the values" ? "" : ", with x for " + view;
}

}  // namespace rngauge
