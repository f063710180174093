// What the tests know of a source, as bytes that are equal where the domains are.
#pragma once

#include <string>
#include <string_view>

#include "stream/domain.hpp"

namespace rngauge {

/// It holds none of the source's values, but the names of its symbols or items.
std::string pack_domain(SourceInfo source, const GivenKind& given);

struct UnpackedDomain {
  SourceInfo source;
  GivenKind given;
};

/// Throws Error.
UnpackedDomain unpack_domain(std::string_view packed);

}  // namespace rngauge
