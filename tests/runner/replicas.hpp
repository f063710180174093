// Seeded generators and their shards, for the tests of long runs.
#pragma once

#include "report/json.hpp"
#include "runner/shards.hpp"
#include "support.hpp"

namespace rngauge {

inline SourceFactory factory_of(const std::string& spec) {
  return [spec](u64 seed) { return make_generator(spec, seed); };
}

inline std::vector<ShardFile> shards_of(const SourceFactory& open, Options options,
                                        unsigned count) {
  std::vector<ShardFile> files;
  for (options.shard = {count, count}; options.shard->number > 0; --options.shard->number) {
    files.push_back({fmt::format("{}.json", options.shard->number),
                     parse_report(to_json(test_streams(open, 1, options)))});
  }
  return files;
}

}  // namespace rngauge
