// Tests of your own. They run beside the built-in ones, under the same false-alarm budget.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace rngauge {

/// A stretch of the stream. From a sound generator, the elements of each view are independent.
struct Values {
  std::uint64_t position = 0;                  ///< how many values came before
  std::span<const std::uint64_t> integers{};   ///< uniform from 0 to TestSetup::last
  std::span<const std::uint32_t> fractions{};  ///< each one's share of the range, times 2^32
  std::span<const std::uint64_t> words{};      ///< exactly uniform on TestSetup::word_bits bits
};

struct TestSetup {
  std::uint64_t last = 0;
  int word_bits = 0;
  /// A number from the spec, as in "my-test(lag=3)", or else the fallback. For use within `make`.
  std::function<double(std::string_view name, double fallback)> parameter{};
};

struct Measurement {
  double statistic = 0;
  double log10_p = 0;
  /// What the verdict rests on, if not log10_p. It must be right or too large down to about 1e-12.
  std::optional<double> log10_bound{};
  std::string finding{};  ///< what is wrong, should the test fail
};

/// One thread at a time calls it, but not always the same one.
class CustomTest {
 public:
  CustomTest() = default;
  CustomTest(const CustomTest&) = delete;
  CustomTest& operator=(const CustomTest&) = delete;
  virtual ~CustomTest() = default;

  /// Stretches come in order, with gaps only where a battery file gives the test a share.
  virtual void add(const Values& values) = 0;

  /// Asked for at each checkpoint. Empty while there are too few values.
  virtual std::optional<Measurement> result() = 0;
};

struct TestDefinition {
  std::string name;  ///< letters, digits and hyphens
  /// May be called more than once in a run.
  std::function<std::unique_ptr<CustomTest>(const TestSetup&)> make;
};

/// Pearson's test of independent observations in cells with these chances, with a bound that holds
/// far out and in both tails. Sparse cells are pooled. Empty while there are too few observations.
std::optional<Measurement> fit_counts(std::span<const std::uint64_t> counts,
                                      std::span<const double> chances);

}  // namespace rngauge
