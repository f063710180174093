// What the tests of shuffles, draws and tokens share.
#pragma once

#include "empirical/common/least_likely.hpp"
#include "input/kinds/record_queue.hpp"
#include "math/row_laws.hpp"
#include "stream/archive.hpp"

namespace rngauge {

/// A test that takes the records themselves, and not the values that stand for them.
class RecordTest : public Test {
 public:
  explicit RecordTest(const Domain& domain) : shape_(*domain.shape()), domain_(domain) {}

  void add(const Block& block) final;
  RawResult result(bool is_last) final;
  void keep(Archive& archive) final {
    archive(count_, next_position_);
    keep_own(archive);
  }
  [[nodiscard]] Needs needs() const override {
    return {.bytes = 0x1p21, .nanoseconds_a_value = 10};
  }

 protected:
  virtual void add_record(std::span<const u32> items, u64 line) = 0;

  virtual void keep_own(Archive& archive) = 0;
  /// Asked once there are `fewest_records()`.
  virtual RawResult measure() = 0;
  [[nodiscard]] virtual u64 fewest_records() const { return 1; }

  /// Records do not follow each other across a gap in what the test sees.
  virtual void forget_last() {}

  /// For a test whose counts add up.
  void sum_with_count(Sums& sums, std::vector<u64>& counts) { sums(count_, counts); }

  /// How many records have come.
  [[nodiscard]] double count() const { return static_cast<double>(count_); }

  /// A result that counts records, with the flaw's `observed`, `expected` and `trials`.
  [[nodiscard]] static RawResult counted(Flaw flaw, double observed, const Binomial& law);

  const RecordShape& shape_;

 private:
  Domain domain_;
  u64 count_ = 0;
  u64 next_position_ = 0;
};

/// A whole number that is worked out from each record, and whose law is known.
class RowScore {
 public:
  explicit RowScore(Chances law)
      : law_(std::move(law)), counts_(law_.size()), first_lines_(law_.size()) {}

  void add(size_t score, u64 line) {
    if (counts_[score]++ == 0) first_lines_[score] = line;
  }

  /// Weighs its total by Chernoff's bound, and the number of records beyond each score by its
  /// binomial law. `flaw` has the subject, and the kind that a wrong mean has.
  [[nodiscard]] RawResult result(const Flaw& flaw, double weight) const;

  void keep(Archive& archive) { archive(counts_, first_lines_); }

 private:
  Chances law_;
  std::vector<u64> counts_;
  std::vector<u64> first_lines_;
};

/// The least bound of results whose weights add up to 1 at most. The flaw is that of the first
/// that is strong and has this part of the evidence, so the plainest should come first.
RawResult plainest_of(const std::vector<RawResult>& results, double part = 0.2);

/// Whether the source has records of one of these kinds.
bool has_records(const Domain& domain, std::initializer_list<RecordKind> kinds);

}  // namespace rngauge
