// What a statistical test is. It takes blocks and measures; it never reads, prints or judges.
#pragma once

#include <fmt/format.h>

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "empirical/kept_records.hpp"
#include "empirical/sums.hpp"
#include "math/multinomial.hpp"
#include "rngauge/flaw.hpp"
#include "spec/params.hpp"
#include "stream/archive.hpp"
#include "stream/block.hpp"

namespace rngauge {

/// So many values down a stream, the seeding of most generators with a large state has worn off.
constexpr size_t past_seeding = 16384;

/// A count that a test watches: it fails where the count's upper tail, divided by the weight, is at
/// most its limit. The test's sensitivity follows from that.
struct WatchedCount {
  std::string_view kind{};  ///< this and the subject are those of the Sensitivity
  std::string subject{};
  double trials = 0;
  double chance = 0;
  double weight = 1;
};

struct RawResult {
  bool is_measured = true;
  std::string skip_reason{};
  double statistic = 0;
  double log_p = 0;       ///< ln of the textbook p-value
  double log_bound = 0;   ///< ln of a p-value that covers both tails and is conservative far out
  Flaw flaw{};            ///< what is wrong if the bound is small
  bool is_minor = false;  ///< a real pattern, but one that only --strict fails
  std::optional<u64> values_used{};  ///< when fewer than it was given
  std::vector<std::pair<std::string, double>> details{};
  double values_needed = 0;       ///< about how many, when that is why there is no measurement
  std::vector<RawResult> rows{};  ///< in place of all the above, one for each of Test::rows()
  std::optional<WatchedCount> watched{};

  /// Of one without rows or a watched count.
  void keep(Archive& archive);
};

/// One of several results that a test gives. They share its part of the false-alarm budget.
struct Row {
  std::string label{};
  Parameters parameters{};
};

/// Estimates, for fitting a battery into memory and for balancing shards.
struct Needs {
  double bytes = 0x1p18;  ///< at most, while it takes values or works out a result
  double nanoseconds_a_value = 1;
  double nanoseconds_once = 0;
};

using Moment = std::chrono::steady_clock::time_point;

/// Ends the working out of a result that there is no more time for.
struct OutOfTime : std::exception {};

class Test;
using TestPointer = std::unique_ptr<Test>;

/// What a search may spend on looking at the latest values of a stream.
struct LookRoom {
  double nanoseconds = 0;
  u64 values = 0;               ///< the most that one look can have
  bool is_past_sample = false;  ///< whether the search's own sample lies behind
};

/// A fresh search, for the last so many values.
struct Look {
  TestPointer test;
  u64 values = 0;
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
  virtual RawResult result(bool is_last) = 0;

  /// Saves or loads all that the values have changed.
  virtual void keep(Archive& archive) = 0;

  /// Names the counters that add up over streams, if result() holds for their totals alone. It is
  /// called after the last result, or on a fresh test, and no values follow.
  virtual void sum(Sums& /*sums*/) {}

  /// True once more values would change nothing.
  [[nodiscard]] virtual bool is_full() const { return false; }

  [[nodiscard]] virtual std::vector<Row> rows() const { return {Row{}}; }
  [[nodiscard]] virtual Needs needs() const { return {}; }

  /// Asked only of a search, and of one that has had no values.
  [[nodiscard]] virtual std::vector<Look> looks(const LookRoom& /*room*/) const { return {}; }

  void give_up_at(Moment moment) { last_moment_ = moment; }
  [[nodiscard]] bool is_out_of_time() const {
    return last_moment_ && std::chrono::steady_clock::now() >= *last_moment_;
  }

 protected:
  /// A result that can take more than a tenth of a second calls this as it goes.
  void check_time() const {
    if (is_out_of_time()) throw OutOfTime();
  }

 private:
  std::optional<Moment> last_moment_;
};

enum class Group { classic, exact, local, bits, structure, streams, nist, simulation, records };

/// Why a test's bound can be trusted further out than any simulation reaches.
struct BoundBasis {
  enum class Kind {
    exact,       ///< it is the tail of the statistic's own law
    bounded,     ///< by an inequality that is a theorem
    confirmed,   ///< it comes from fresh values, each with a known chance
    approximate  ///< it is a limit law's, with a margin
  } kind;
  std::string_view reason;
};

/// Of every test that rests on a Fit.
constexpr BoundBasis cell_counts_basis{BoundBasis::Kind::approximate,
                                       "counts in cells: Chernoff's bound on a gamma law with the "
                                       "likelihood ratio's exact mean and variance"};

struct TestKind {
  std::string_view name;
  Group group;
  std::string_view summary;
  std::string_view endangers;  ///< completes "This endangers ..."
  BoundBasis basis;
  std::string_view catches;  ///< a generator that fails it, with its default parameters
  TestPointer (*make)(Params&, const Domain&);
  /// Whether it gains from any amount of memory, and so is given what the others leave, as
  /// `memory`.
  bool takes_memory = false;
  /// Its part of the budget at the end of a run, beside 1 for most tests. The weighty ones are
  /// those with power on little data, where a doubling of the data is not there to be had.
  double weight = 1;
  /// Whether it works on a sample of the stream, and looks again further on.
  bool is_search = false;
  /// The minor version that brought it. A program older than that may have given the name to a
  /// test of its own, which then takes this one's place.
  int since = 1;
  /// Whether, under a distribution, it sees the user's numbers alone and not the auxiliary stream.
  bool ignores_auxiliary = false;
};

template <typename T>
TestPointer make_test(Params& params, const Domain& domain) {
  return std::make_unique<T>(params, domain);
}

RawResult skipped(std::string reason);

/// Skipped for want of data.
RawResult needs_values(double values);

/// Skipped because of what the values were, and not their number. It keeps its part of the budget.
RawResult skipped_by_chance(std::string reason);

/// The end of a stream cuts off a wait, and more often a long one. Over several streams that bias
/// adds up, so a test of waits needs this many times its usual least amount for it not to show.
constexpr double for_cut_ends(double streams) { return streams * streams; }

/// For a test that does not apply to a source at all.
TestPointer inapplicable(std::string reason);

/// `subject` is plural, as in "the gaps". `name_cell` names a cell, as in "a gap of 3".
RawResult fit_result(const Fit& fit, std::string_view subject,
                     const std::function<std::string(const Fit::Cell&)>& name_cell);

/// "3", "3 to 5", or "3 or more" when the cell includes `open_end`.
std::string cell_span(u64 first, u64 last, u64 open_end = ~u64{0});

/// Makes one result of several that look at the same data: the one with the most evidence, with
/// its p-values multiplied by their number.
class Strongest {
 public:
  void add(RawResult raw);

  /// Adds evidence to the bound and the flaw; the statistic and textbook p-value stay.
  void add_evidence(double log_bound, Flaw flaw);

  [[nodiscard]] bool empty() const { return measurements_ == 0; }
  [[nodiscard]] RawResult result() const;

  void keep(Archive& archive) { archive(least_p_, least_bound_, flaw_, measurements_, bounds_); }

 private:
  RawResult least_p_;
  double least_bound_ = 1;
  Flaw flaw_;
  double measurements_ = 0;
  double bounds_ = 0;
};

}  // namespace rngauge
