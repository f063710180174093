#pragma once

#include <span>

#include "empirical/test.hpp"

namespace rngauge {

std::span<const TestKind* const> test_catalogue();

/// Throws Error, with the nearest name, for an unknown one.
const TestKind& find_test(std::string_view name);

struct BuiltTest {
  const TestKind* kind;
  TestPointer test;
  Parameters parameters;
};

/// Throws Error for an unknown name or a bad parameter.
BuiltTest build_test(const Spec& spec, const Domain& domain);

}  // namespace rngauge
