// How a deal stands against another order of the same items. Whatever that order is, the one is a
// uniform permutation of the other, so each score has a known law.
#pragma once

#include "empirical/records/record_test.hpp"
#include "stream/archive.hpp"

namespace rngauge {

class OrderScores {
 public:
  explicit OrderScores(size_t size);

  /// `earlier` gives each item's place in the other order.
  void add(std::span<const u32> items, const std::vector<u32>& earlier, u64 line);

  /// `identity` goes into the flaw.
  [[nodiscard]] RawResult result(double weight, const Figures& identity) const;

  void keep(Archive& archive) { archive(in_place_, rising_, neighbours_, cycles_, odd_, rows_); }

 private:
  void add_cycles(u64 line);

  RowScore in_place_;
  RowScore rising_;
  RowScore neighbours_;
  RowScore cycles_;
  RowScore odd_;
  std::vector<u32> from_;
  std::vector<u32> to_;
  u64 rows_ = 0;
};

/// The place of each item in an order.
void find_places(std::span<const u32> order, std::vector<u32>& places);

}  // namespace rngauge
