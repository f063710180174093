// What the writers of JSON share.
#pragma once

#include <nlohmann/json.hpp>

#include "report/json.hpp"

namespace rngauge {

using Json = nlohmann::ordered_json;

template <typename T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

/// The fields that every record starts with, and then these.
Json with_header(const Json& fields);

/// Indented, but with an array of numbers on one line.
std::string dump(const Json& json);

Json source_json(const SourceInfo& source);

}  // namespace rngauge
