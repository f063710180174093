#pragma once

#include "empirical/catalogue.hpp"
#include "rngauge/report.hpp"
#include "runner/battery.hpp"

namespace rngauge {

/// A moment at which the tests are judged.
struct Checkpoint {
  u64 values = 0;
  int number = 0;  ///< from 1

  enum class Kind {
    on_the_way,
    end,      ///< of the input, the size or the time
    stopping  ///< another test has failed, and the run ends here
  } kind = Kind::on_the_way;
};

/// One test in one run: what it has seen, and how it stands.
class Trial {
 public:
  /// `alpha` is this test's part of the run's false-alarm budget.
  Trial(BatteryEntry entry, const Domain& domain, double alpha, bool is_strict);

  /// Whether it takes the block at this position, and whether it may take a later one.
  [[nodiscard]] bool takes(u64 position) const { return is_open() && entry_.sees(position); }
  [[nodiscard]] bool wants_more(u64 position) const {
    return is_open() && (entry_.share || entry_.sees(position));
  }

  /// A test whose result is not asked for yet need not be fed yet, nor touch its memory.
  [[nodiscard]] bool can_wait(u64 position) const { return position < entry_.after; }

  /// Whether it has had no values yet, and so many would be far too few.
  [[nodiscard]] bool is_out_of_reach(u64 values) const {
    return values_seen_ == 0 &&
           built_.test->result(true).values_needed > 2 * static_cast<double>(values);
  }

  /// Takes the block, unless it has had it already or does not see it.
  void add(const Block& block);

  /// Whether judge() has anything to do.
  [[nodiscard]] bool is_due(const Checkpoint& checkpoint) const;
  void judge(const Checkpoint& checkpoint);

  [[nodiscard]] bool has_failed() const { return result_.verdict == TestVerdict::fail; }
  [[nodiscard]] const TestResult& result() const { return result_; }

 private:
  [[nodiscard]] bool is_open() const { return built_.test != nullptr && !built_.test->is_full(); }

  BatteryEntry entry_;
  BuiltTest built_;  // its test is dropped, with its memory, once the result is final
  double log_alpha_;
  bool is_strict_;
  u64 next_position_ = 0;
  u64 values_seen_ = 0;
  bool has_news_ = true;
  TestResult result_;
};

}  // namespace rngauge
