#include "text/refusal.hpp"

namespace rngauge {
namespace {

std::string with_choices(std::string text, const std::vector<Ambiguity::Choice>& choices) {
  for (const auto& [options, meaning] : choices)
    text += fmt::format("; add {} for {}", options, meaning);
  return text;
}

}  // namespace

Ambiguity::Ambiguity(std::string why, std::vector<Choice> ways)
    : Error(with_choices(why, ways)), doubt(std::move(why)), choices(std::move(ways)) {}

}  // namespace rngauge
