// What a statistical test is. It takes blocks and measures; it never reads, prints or judges.
#pragma once

#include <fmt/core.h>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "math/multinomial.hpp"
#include "sources/block.hpp"
#include "spec/params.hpp"

namespace rngauge {

struct Outcome {
  bool is_measured = true;
  double statistic = 0;
  double log_p = 0;      ///< ln of the textbook p-value
  double log_bound = 0;  ///< ln of a p-value that covers both tails and is conservative far out
  /// What is wrong if the bound is small. Without a measurement, the reason for that.
  std::string finding{};
  bool is_minor = false;             ///< a real pattern, but one that only --strict fails
  std::optional<u64> values_used{};  ///< when fewer than it was given
  std::vector<std::pair<std::string, double>> details{};
  double values_needed = 0;  ///< about how many, when that is why there is no measurement
};

class Test {
 public:
  Test() = default;
  Test(const Test&) = delete;
  Test& operator=(const Test&) = delete;
  virtual ~Test() = default;

  /// Blocks come in order, but there can be gaps between them.
  virtual void add(const Block& block) = 0;

  /// The measurement so far. `is_last` says that no more values will come.
  virtual Outcome result(bool is_last) = 0;

  /// True once more values would change nothing.
  [[nodiscard]] virtual bool is_full() const { return false; }
};

using TestPointer = std::unique_ptr<Test>;

struct TestKind {
  std::string_view name;
  std::string_view summary;
  std::string_view endangers;  ///< completes "This endangers ..."
  TestPointer (*make)(Params&, const Domain&);
  /// Of the tests that fail together, the highest explains the verdict.
  int precedence = 0;
};

template <typename T>
TestPointer make_test(Params& params, const Domain& domain) {
  return std::make_unique<T>(params, domain);
}

Outcome skipped(std::string reason);

/// Skipped for want of data.
Outcome needs_values(double values);

/// For a test that does not apply to a source at all.
TestPointer inapplicable(std::string reason);

/// `subject` is plural, as in "the gaps". `name_cell` names a cell, as in "a gap of 3".
Outcome fit_outcome(const Fit& fit, std::string_view subject,
                    const std::function<std::string(const Fit::Cell&)>& name_cell);

/// "3", "3 to 5", or "3 or more" when the cell includes `open_end`.
std::string cell_span(u64 first, u64 last, u64 open_end = ~u64{0});

/// Makes one outcome of several that look at the same data: the one with the most evidence, with
/// its p-values multiplied by their number.
class Strongest {
 public:
  void add(Outcome outcome);

  /// Adds evidence to the bound and the finding; the statistic and textbook p-value stay.
  void add_evidence(double log_bound, std::string finding);

  [[nodiscard]] bool empty() const { return measurements_ == 0; }
  [[nodiscard]] Outcome result() const;

 private:
  Outcome least_p_;
  double least_bound_ = 1;
  std::string finding_;
  double measurements_ = 0;
  double bounds_ = 0;
};

}  // namespace rngauge
