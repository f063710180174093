#pragma once

#include "empirical/catalogue.hpp"
#include "runner/plan.hpp"

namespace rngauge {

/// A moment at which the tests are judged.
struct Checkpoint {
  u64 values = 0;
  int number = 0;  ///< from 1

  enum class Kind {
    on_the_way,
    end,      ///< of the input, the size or the time
    stopping  ///< another test has failed or the user has interrupted, and the run ends here
  } kind = Kind::on_the_way;
};

/// One test in one run: what it has seen, and how it stands.
class Trial {
 public:
  /// `alpha` is this test's part of the run's false-alarm budget.
  Trial(const Job& job, const Domain& domain, double alpha, const Options& options);

  /// Whether the block at this position is for it. Safe to ask while it takes another block.
  [[nodiscard]] bool sees(u64 position) const {
    return built_.test != nullptr && job_.entry.sees(position);
  }
  [[nodiscard]] bool is_open() const { return built_.test != nullptr && !built_.test->is_full(); }

  /// Whether the stream should go on for its sake: for more values, or for its turn to be judged.
  [[nodiscard]] bool wants_more(u64 position) const {
    return built_.test != nullptr && (can_wait(position) || can_take_more(position));
  }

  /// A test whose result is not asked for yet need not be fed yet, nor touch its memory.
  [[nodiscard]] bool can_wait(u64 position) const { return position < job_.entry.after; }

  /// Whether it has had no values yet, and so many would be far too few.
  [[nodiscard]] bool is_out_of_reach(u64 values) const {
    return values_seen_ == 0 &&
           built_.test->result(true).values_needed > 2 * static_cast<double>(values);
  }

  /// Whether one block can take it long, as when that completes a large sample.
  [[nodiscard]] bool is_bursty() const { return job_.bytes >= 0x1p23; }

  /// Takes the block, unless it has had it already or does not see it.
  void add(const Block& block);

  /// Whether judge() has anything to do.
  [[nodiscard]] bool is_due(const Checkpoint& checkpoint) const;
  void judge(const Checkpoint& checkpoint);

  [[nodiscard]] size_t failures() const;

  /// One for each of the test's rows.
  [[nodiscard]] const std::vector<TestResult>& results() const { return results_; }

 private:
  [[nodiscard]] bool can_take_more(u64 position) const {
    return is_open() && job_.entry.goes_on_from(position);
  }
  void judge_row(Outcome& outcome, const Checkpoint& checkpoint, TestResult& result) const;

  const Job& job_;
  BuiltTest built_;  // its test is dropped, with its memory, once the result is final
  double log_alpha_;
  bool is_strict_;
  u64 next_position_ = 0;
  u64 values_seen_ = 0;
  bool has_news_ = true;
  std::vector<TestResult> results_;
};

}  // namespace rngauge
