// What the unit tests share. Sound values come from std::mt19937_64 through a multiplying hash, so
// that they do not depend on the generators under test.
#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <numbers>
#include <random>

#include "math/integers.hpp"
#include "rngauge/rngauge.hpp"

namespace rngauge {

using ::testing::HasSubstr;

class Sound {
 public:
  using result_type = u64;

  explicit Sound(u64 seed) : engine_(seed) {}
  static constexpr u64 min() { return 0; }
  static constexpr u64 max() { return ~u64{0}; }

  u64 operator()() {
    u64 x = engine_();
    for (int round = 0; round < 2; ++round) x = (x ^ x >> 32) * 0xd6e8feb86659fd93;
    return x ^ x >> 32;
  }

  u64 within(u64 least, u64 most) { return std::uniform_int_distribution<u64>(least, most)(*this); }
  double normal() {
    return std::sqrt(-2 * std::log1p(-real())) * std::cos(2 * std::numbers::pi * real());
  }
  bool chance(double p) { return real() < p; }
  double real() { return static_cast<double>((*this)() >> 11) * 0x1p-53; }

 private:
  std::mt19937_64 engine_;
};

constexpr Range words32{0, 0xffffffff};
constexpr Range words64{};

using SourcePointer = std::unique_ptr<Source>;

/// Endless, or of the given length. `most_at_once` limits what one read gives.
SourcePointer source_of(Range range, std::function<u64()> next,
                        std::optional<u64> length = std::nullopt, size_t most_at_once = 65536);
SourcePointer source_of(Range range, std::vector<u64> values);
SourcePointer sound_source(Range range, u64 seed);

/// Bytes as a file named "input".
SourcePointer input_of(std::string bytes, const InputOptions& options = {});

/// The numbers that `next` gives for 0, 1, ...
template <typename Next>
auto series(size_t count, Next&& next) {
  std::vector<decltype(next(size_t{0}))> values;
  values.reserve(count);
  for (size_t i = 0; i < count; ++i) values.push_back(next(i));
  return values;
}

/// One to a line.
std::string lines_of(const std::vector<double>& numbers, const std::string& format = "{}");

/// The default battery on one thread.
Report judge(Range range, const std::vector<u64>& values, double alpha = 1e-6);
Report judge(const std::string& bytes, const InputOptions& options = {});

/// The first result of a test that failed. Adds a failure if there is none.
TestResult failure_of(const Report& report, std::string_view test);

/// Up to `most` values.
std::vector<u64> values_of(Source& source, size_t most = 1'000'000);

/// On one thread.
Report run_test(Source& source, const std::string& spec, u64 values);
Report run_quick(Source& source);

/// All of a report that must not depend on how it was computed.
std::string results_of(Report report);

/// Writes a file that is named after the running test, and gives its path.
std::string battery_file(const std::string& text);

double detail(const TestResult& result, std::string_view name);

inline double p_of(const TestResult& result) { return std::pow(10.0, result.log10_p); }

/// The message of the Error that `action` throws, or "no error".
std::string error_of(const std::function<void()>& action);

/// The same of reading all of this input.
inline std::string error_in(const std::string& bytes, const InputOptions& options = {}) {
  return error_of([&] { values_of(*input_of(bytes, options)); });
}

/// A parameter's text as the name of a test case.
std::string case_name(std::string_view text);

}  // namespace rngauge
