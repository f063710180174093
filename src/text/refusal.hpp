// How wrong usage and bad input end a run.
#pragma once

#include <fmt/format.h>

#include <string>
#include <utility>
#include <vector>

#include "rngauge/error.hpp"

namespace rngauge {

template <typename... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args) {
  throw Error(fmt::format(message, std::forward<Args>(args)...));
}

/// An input that can be read in several ways, which may give different verdicts.
class Ambiguity : public Error {
 public:
  struct Choice {
    std::string options;  ///< as on the command line
    std::string meaning;
  };

  Ambiguity(std::string why, std::vector<Choice> ways);

  std::string doubt;
  std::vector<Choice> choices;
};

/// A fault of the input that ended it. It does not undo a flaw that was found before it.
class LateError : public Error {
 public:
  using Error::Error;
};

/// Does `action`, and puts "origin: " before the message of any Error, unless `origin` is empty.
template <typename Action>
auto with_origin(const std::string& origin, Action&& action) {
  try {
    return action();
  } catch (const Error& error) {
    if (origin.empty()) throw;
    refuse("{}: {}", origin, error.what());
  }
}

}  // namespace rngauge
