// The counters of a test that add up over independent streams. One list of them serves to take them
// from a test that has had a stream, and to give their totals to a fresh one:
//
//   void sum(Sums& sums) override { sums(count_, ones_); }
//
// They are packed as integers of seven bits to a byte. Reals become multiples of 2^-56, so that a
// total does not depend on the order of its terms.
#pragma once

#include <cmath>
#include <string>
#include <string_view>
#include <type_traits>

#include "math/integers.hpp"

namespace rngauge {

/// The counters of two streams together. Either may be empty. Throws Error if they do not match.
std::string add_sums(std::string_view a, std::string_view b);

class Sums {
 public:
  /// Takes a test's counters.
  Sums() = default;
  /// Gives these to a test. They must outlive it.
  explicit Sums(std::string_view totals) : rest_(totals), is_giving_(true) {}

  /// Numbers from 0 up, what has a member `sum`, and containers of a fixed length of those.
  template <typename... T>
  void operator()(T&... counters) {
    (one(counters), ...);
  }

  [[nodiscard]] std::string taken() && { return std::move(taken_); }

 private:
  template <typename T>
  void one(T& counter) {
    if constexpr (requires { counter.sum(*this); }) {
      counter.sum(*this);
    } else if constexpr (std::is_floating_point_v<T>) {
      counter = static_cast<T>(pass(static_cast<u128>(std::ceil(counter * 0x1p56)))) * 0x1p-56;
    } else if constexpr (requires { counter.begin(); }) {
      for (auto& each : counter) one(each);
    } else {
      counter = static_cast<T>(pass(counter));
    }
  }

  /// The next total, or else the counter itself, which it takes.
  u128 pass(u128 counter);

  std::string taken_;
  std::string_view rest_;
  bool is_giving_ = false;
};

}  // namespace rngauge
