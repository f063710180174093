#include "runner/shards.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace rngauge {
namespace {

/// Each shard that has a test of a stream must read that stream.
constexpr double reading_nanoseconds = 2;

/// Graham's rule: the costliest test first, to the shard where it ends soonest. Gives each test's
/// shard, from 0, by its number.
std::map<u64, size_t> deal_tests(std::span<const PlannedPass> passes, size_t shards) {
  std::vector<std::pair<const PlannedPass*, const PlannedTest*>> tests;
  for (const PlannedPass& pass : passes) {
    for (const PlannedTest& planned : pass.tests) tests.emplace_back(&pass, &planned);
  }
  std::stable_sort(tests.begin(), tests.end(), [](const auto& a, const auto& b) {
    return a.second->nanoseconds > b.second->nanoseconds;
  });
  std::map<u64, size_t> owners;
  std::vector<double> loads(shards);
  std::vector<std::set<u64>> read(shards);
  for (const auto& each : tests) {
    const PlannedPass& pass = *each.first;
    const double reading =
        reading_nanoseconds * static_cast<double>(std::min(pass.values, pow2(40)));
    const auto load_with = [&](size_t shard) {
      return loads[shard] + each.second->nanoseconds +
             (read[shard].contains(pass.number) ? 0 : reading);
    };
    size_t best = 0;
    for (size_t shard = 1; shard < shards; ++shard) {
      if (load_with(shard) < load_with(best)) best = shard;
    }
    loads[best] = load_with(best);
    read[best].insert(pass.number);
    owners[each.second->number] = best;
  }
  return owners;
}

}  // namespace

void keep_shard(std::vector<PlannedPass>& passes, Shard shard, unsigned replicas) {
  // The replicas and the shards are each cut into as many groups as the fewer of them can form, so
  // a shard has whole replicas, or a part of one. The arrangements go with the last replica.
  const u64 groups = std::min(replicas, shard.count);
  const u64 group = u64{shard.number - 1} * groups / shard.count;
  const auto first_of = [&](u64 each) { return divide_up(each * shard.count, groups); };
  std::erase_if(passes, [&](const PlannedPass& pass) {
    return (pass.arrangement ? replicas - 1 : pass.replica) * groups / replicas != group;
  });

  const std::map<u64, size_t> owners = deal_tests(passes, first_of(group + 1) - first_of(group));
  const auto is_own = [&](const PlannedTest& planned) {
    return first_of(group) + owners.at(planned.number) + 1 == shard.number;
  };
  for (PlannedPass& pass : passes) {
    // One shard that reads a stream to its end is enough.
    pass.reads_on = pass.reads_on && is_own(pass.tests.front());
    for (PlannedTest& planned : std::exchange(pass.tests, {}))
      (is_own(planned) ? pass.tests : pass.other_tests).push_back(std::move(planned));
  }
  std::erase_if(passes, [](const PlannedPass& pass) { return pass.tests.empty(); });
}

}  // namespace rngauge
