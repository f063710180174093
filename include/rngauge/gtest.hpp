// A GoogleTest matcher: EXPECT_THAT(engine, rngauge::PassesBattery("quick")).
//
// It tests a copy of an engine. Pass std::ref(engine) for one that cannot be copied, or a pointer
// to a Source; those are advanced.
#pragma once

#include <gmock/gmock.h>

#include <functional>
#include <optional>
#include <ostream>
#include <string>
#include <utility>

#include "rngauge/rngauge.hpp"

namespace rngauge {

class BatteryMatcher {
 public:
  using is_gtest_matcher = void;

  explicit BatteryMatcher(Options options) : options_(std::move(options)) {}

  template <typename Subject>
  bool MatchAndExplain(const Subject& subject, std::ostream* explanation) const {
    // GoogleTest asks once for the answer and, if that is no, again for the explanation.
    const bool is_second_ask = explanation != nullptr && failure_ && failed_subject_ == &subject;
    Report report = is_second_ask ? std::move(*failure_) : run(subject);
    failure_.reset();
    const bool has_passed = report.passed();
    if (explanation != nullptr) {
      *explanation << "for which rngauge says:\n\n" << to_text(report);
    } else if (!has_passed) {
      failure_ = std::move(report);
      failed_subject_ = &subject;
    }
    return has_passed;
  }

  void DescribeTo(std::ostream* text) const { *text << "passes " << what(); }
  void DescribeNegationTo(std::ostream* text) const { *text << "does not pass " << what(); }

 private:
  template <typename Subject>
  [[nodiscard]] Report run(const Subject& subject) const {
    if constexpr (requires { test(*subject, options_); }) {
      return test(*subject, options_);
    } else {
      static_assert(std::is_copy_constructible_v<Subject>,
                    "this engine cannot be copied: write EXPECT_THAT(std::ref(engine), ...)");
      return test(Subject(subject), options_);
    }
  }

  template <typename E>
  [[nodiscard]] Report run(const std::reference_wrapper<E>& engine) const {
    return test(engine.get(), options_);
  }

  [[nodiscard]] std::string what() const {
    if (!options_.tests.empty()) return "the rngauge tests that were named";
    return "the rngauge battery " + (options_.battery.empty() ? "quick" : options_.battery);
  }

  Options options_;
  mutable std::optional<Report> failure_;
  mutable const void* failed_subject_ = nullptr;
};

/// `battery` is a built-in one or a TOML file. `options` can add a size, a baseline and so on.
inline BatteryMatcher PassesBattery(std::string battery = "", Options options = {}) {
  if (!battery.empty()) options.battery = std::move(battery);
  return BatteryMatcher(std::move(options));
}

}  // namespace rngauge
