#pragma once

#include <stdexcept>

namespace rngauge {

/// Wrong usage or unreadable input. The message names the input, the cause and the way out.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A seed that a generator cannot start from. The streams battery passes over such seeds.
class SeedError : public Error {
 public:
  using Error::Error;
};

}  // namespace rngauge
