// The counts of all replicas together, which show a bias that no single one does.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rngauge/report.hpp"
#include "stream/archive.hpp"

namespace rngauge {

/// The part of --alpha that the pool has.
constexpr double pool_share = 0.25;

/// TestResult::streams of the pool's results.
constexpr std::string_view pooled_streams = "pooled";

/// One test's counters.
struct TestSums {
  std::string label{};  ///< as the battery names the test
  std::string spec{};   ///< with the parameters that the options gave
  std::string sums{};   ///< empty if it has none
  u64 values = 0;

  void keep(Archive& archive) { archive(label, spec, sums, values); }
};

class Pool {
 public:
  Pool() = default;
  /// Of one replica. `tests` are in the battery's order, and their results in the pool are numbered
  /// from `first_number`.
  Pool(std::string packed_domain, std::vector<TestSums> tests, u64 first_number)
      : domain_(std::move(packed_domain)), tests_(std::move(tests)), first_number_(first_number) {}

  /// Throws Error if it is of another battery.
  void add(Pool other);

  /// Gives the report the pool's results, or a remark on why there are none. On the way, at the
  /// checkpoint of this number from 1, it does so only if one of them fails, and says whether.
  bool judge(Report& report, std::optional<int> checkpoint = std::nullopt) const;

  void keep(Archive& archive) { archive(domain_, tests_, first_number_, is_mixed_); }

  /// For a shard's report, with a checksum.
  std::string to_text();
  /// Throws Error.
  static Pool from_text(std::string_view text);

 private:
  [[nodiscard]] std::string obstacle(const Report& report) const;

  std::string domain_;
  std::vector<TestSums> tests_;
  u64 first_number_ = 0;
  bool is_mixed_ = false;  // the replicas' domains differ
};

}  // namespace rngauge
