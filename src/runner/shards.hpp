// Cutting a run into parts for several machines, and joining their reports.
#pragma once

#include "runner/plan.hpp"

namespace rngauge {

/// Leaves the tests of one shard. Every machine makes the same cut, from the tests' stated costs.
void keep_shard(std::vector<PlannedPass>& passes, Shard shard, unsigned replicas);

struct ShardFile {
  std::string path;
  Report report;
  /// Whether Report::pool was dropped to save memory, and is to be read from the file again.
  bool is_pool_in_file = false;
};

/// The report that one machine would give. Throws Error for shards of different runs.
Report merge_shards(std::vector<ShardFile> files);

}  // namespace rngauge
