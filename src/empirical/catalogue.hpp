#pragma once

#include <span>

#include "empirical/test.hpp"
#include "rngauge/custom_test.hpp"

namespace rngauge {

std::span<const TestKind* const> test_catalogue();

/// Null for a name that is not built in.
const TestKind* find_test(std::string_view name);

struct BuiltTest {
  std::string name;
  const TestKind* kind;  ///< null for a custom test
  TestPointer test;
  Parameters parameters;
};

/// Throws Error, with the nearest name, for an unknown one, and for a bad parameter.
BuiltTest build_test(const Spec& spec, const Domain& domain,
                     std::span<const TestDefinition> custom = {});

}  // namespace rngauge
