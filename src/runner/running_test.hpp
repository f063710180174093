#pragma once

#include "empirical/catalogue.hpp"
#include "runner/plan.hpp"
#include "runner/pool.hpp"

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
  /// Whether the tests that speak most plainly are to be heard now, without waiting for their turn.
  bool wants_plain_words = false;
};

/// One test in one run: what it has seen, and how it stands.
class RunningTest {
 public:
  /// All that it is given must outlive it.
  RunningTest(const PlannedTest& planned, const Domain& domain, const Options& options);

  /// Whether the block at this position is for it. Safe to ask while it takes another block.
  [[nodiscard]] bool sees(u64 position) const {
    return built_.test != nullptr && planned_.entry.sees(position);
  }
  [[nodiscard]] bool is_open() const { return built_.test != nullptr && !built_.test->is_full(); }

  /// Whether the stream should go on for its sake: for more values, or for its turn to be judged.
  [[nodiscard]] bool wants_more(u64 position) const {
    return looks_again(position) ||
           (built_.test != nullptr && (can_wait(position) || can_take_more(position)));
  }

  /// A test whose result is not asked for yet need not be fed yet, nor touch its memory.
  [[nodiscard]] bool can_wait(u64 position) const { return position < planned_.entry.after; }

  /// Whether it has had no values yet, and so many from each replica would be far too few.
  [[nodiscard]] bool is_out_of_reach(u64 values) const {
    return values_seen_ == 0 && built_.test != nullptr &&
           built_.test->result(true).values_needed >
               2.0 * planned_.replicas * static_cast<double>(values);
  }

  /// Whether one block can take it long, as when that completes a large sample.
  [[nodiscard]] bool is_bursty() const { return planned_.bytes >= 0x1p23; }

  [[nodiscard]] double bytes() const { return planned_.bytes; }

  void give_up_at(Moment moment);

  /// Takes the block, unless it has had it already or does not see it.
  void add(const Block& block);

  /// Whether its finding can be a rule or a cycle, which explains other failures.
  [[nodiscard]] bool can_explain() const {
    return built_.kind != nullptr && (built_.kind->is_search || built_.name == "period");
  }

  [[nodiscard]] bool is_search() const { return search_ != nullptr; }

  /// Whether it is a search that can look at the latest values before this position.
  [[nodiscard]] bool looks_again(u64 position) const {
    return search_ != nullptr && planned_.entry.goes_on_from(position);
  }

  /// The looks that it would take here, given how many values are at hand.
  [[nodiscard]] std::vector<Look> looks_at(const Checkpoint& checkpoint, u64 at_hand) const;

  /// Keeps what a look at the end of `recent` finds, for the next judge().
  void take(const Look& look, const Block& recent);

  /// Likewise keeps what a search has found so far, on the way through a short input.
  void note_finds(u64 position);

  /// Whether the test's own result is to be asked for.
  [[nodiscard]] bool is_due(const Checkpoint& checkpoint) const;
  void measure(const Checkpoint& checkpoint);

  /// Its weight if it has a result to be judged, or could have had one on so many values; else 0.
  [[nodiscard]] double claim(u64 values) const;

  /// Judges what was measured and found. `weight_that_ran` is the sum of the claims on a short
  /// input, and empty on a long one.
  void judge(const Checkpoint& checkpoint, const Budget& budget,
             std::optional<double> weight_that_ran);

  /// Between two blocks.
  void keep(Archive& archive);

  /// Hands over its counters, once it has given its last result in a run of replicas.
  TestSums give_sums();
  /// In place of any values.
  void take_sums(std::string_view sums, u64 values);

  [[nodiscard]] size_t failures() const;

  /// One for each of the test's rows.
  [[nodiscard]] const std::vector<TestResult>& results() const { return results_; }

 private:
  [[nodiscard]] bool can_take_more(u64 position) const {
    return is_open() && planned_.entry.goes_on_from(position);
  }
  void judge_row(RawResult& raw, u64 position, double log_limit, TestResult& result) const;
  void weigh(const RawResult& raw, u64 position, double log_limit, TestResult& result) const;
  void add_find(RawResult raw, u64 first, u64 end);
  [[nodiscard]] RawResult with_finds(std::optional<RawResult> own, double log_limit);

  const PlannedTest& planned_;
  const Options& options_;
  BuiltTest built_;     // its test is dropped, with its memory, once that has given its last result
  TestPointer search_;  // one that gets no values, and makes the looks
  u64 next_position_ = 0;
  u64 values_seen_ = 0;
  std::optional<u64> full_by_;  // the end of the block that completed its sample
  bool has_news_ = true;
  std::optional<RawResult> raw_;  // this and the finds wait for judge()
  std::vector<RawResult> finds_;
  std::vector<TestResult> results_;
  bool is_pooled_;
  std::string sums_;
};

}  // namespace rngauge
