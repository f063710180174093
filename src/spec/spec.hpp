// The one grammar that names generators and tests: name(part, ..., key=value, ...).
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace rngauge {

constexpr int deepest_spec = 16;
constexpr std::size_t longest_spec = 65536;

struct Spec {
  std::string name;
  std::vector<Spec> parts;
  std::vector<std::pair<std::string, std::string>> parameters;

  bool operator==(const Spec&) const = default;
};

/// Throws Error with the position of the mistake.
Spec parse_spec(std::string_view text);

/// Without spaces, parts first. It parses back to the same spec.
std::string to_string(const Spec& spec);

/// Names match whatever their case, and with "_" for "-".
bool same_name(std::string_view a, std::string_view b);

}  // namespace rngauge
