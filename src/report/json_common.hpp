// What the writers of JSON share.
#pragma once

#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "report/json.hpp"
#include "text/refusal.hpp"

namespace rngauge {

template <typename T, typename = void>
struct CheckedSerializer : nlohmann::adl_serializer<T> {};

/// The library would cast any number to an integer, even one that the type cannot hold.
template <typename T>
struct CheckedSerializer<T, std::enable_if_t<std::is_integral_v<T> && !std::is_same_v<T, bool>>> {
  template <typename AnyJson>
  static void to_json(AnyJson& json, T value) {
    nlohmann::to_json(json, value);
  }

  template <typename AnyJson>
  static void from_json(const AnyJson& json, T& value) {
    using Limits = std::numeric_limits<T>;
    typename AnyJson::number_float_t real = 0;
    nlohmann::from_json(json, real);
    if (json.is_number_unsigned()
            ? *json.template get_ptr<const std::uint64_t*>() > std::uint64_t{Limits::max()}

            : real != std::floor(real) || real < Limits::min() ||
                  real >= std::ldexp(1, Limits::digits)) {
      refuse("{} stands where a whole number from {} to {} belongs", json.dump(), Limits::min(),
             Limits::max());
    }
    nlohmann::from_json(json, value);
  }
};

/// Objects keep the order of their keys.
using Json =
    nlohmann::basic_json<nlohmann::ordered_map, std::vector, std::string, bool, std::int64_t,
                         std::uint64_t, double, std::allocator, CheckedSerializer>;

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
