#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "math/integers.hpp"
#include "rngauge/report.hpp"
#include "spec/spec.hpp"

namespace rngauge {

/// Hands out a spec's parameters, checked, and remembers which were asked for and what they were.
class Params {
 public:
  explicit Params(const Spec& spec) : spec_(spec) {}

  u64 integer(std::string_view key, u64 fallback, u64 min, u64 max);
  int small_integer(std::string_view key, int fallback, int min, int max);

  double real(std::string_view key, double fallback, double min, double max);

  /// A list such as [0.2,0.8]; empty if it is not given.
  std::vector<double> reals(std::string_view key);

  /// The position of the parameter among `choices`. The first is the default.
  size_t choice(std::string_view key, std::initializer_list<std::string_view> choices);

  /// The text of a parameter, for a caller that parses it itself.
  std::optional<std::string> text(std::string_view key);

  /// "name: key", for messages.
  [[nodiscard]] std::string label(std::string_view key) const;

  /// Throws Error for a parameter that nobody asked for.
  void refuse_unknown() const;

  [[nodiscard]] const Parameters& resolved() const { return resolved_; }

 private:
  const Spec& spec_;
  std::vector<std::string> known_;
  Parameters resolved_;
};

}  // namespace rngauge
