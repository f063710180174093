// The limits of time, memory and processors.
#include <fstream>

#include "empirical/catalogue.hpp"
#include "platform/resources.hpp"
#include "support.hpp"

namespace rngauge {
namespace {

GroupLimits limits_of(const std::map<std::string, std::string>& files) {
  const std::filesystem::path root = battery_file("") + ".root";
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  }
  const GroupLimits limits = group_limits(root);
  std::filesystem::remove_all(root);
  return limits;
}

TEST(GroupLimits, AreTheTightestOnTheWayDown) {
  const GroupLimits limits = limits_of({{"proc/self/cgroup", "0::/jobs/7\n"},
                                        {"sys/fs/cgroup/jobs/memory.max", "1000000\n"},
                                        {"sys/fs/cgroup/jobs/cpu.max", "max 100000\n"},
                                        {"sys/fs/cgroup/jobs/7/memory.max", "max\n"},
                                        {"sys/fs/cgroup/jobs/7/cpu.max", "150000 100000\n"}});
  EXPECT_EQ(limits.bytes, 1000000U);
  EXPECT_EQ(limits.cores, 1.5);
}

TEST(GroupLimits, AreReadFromTheFirstVersionToo) {
  const GroupLimits limits =
      limits_of({{"proc/self/cgroup", "5:cpu,cpuacct:/docker/a\n4:memory:/docker/a\n3:pids:/\n"},
                 {"sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"},
                 {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n"},
                 {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n"}});
  EXPECT_EQ(limits.bytes, std::nullopt);
  EXPECT_EQ(limits.cores, 0.5);
  EXPECT_EQ(limits_of({}).cores, std::nullopt);
}

TEST(TimeLimit, EndsALongSearch) {
  for (const char* spec : {"linear-complexity(sample=2^17)", "lag"}) {
    const SourcePointer source = sound_source(words32, 1);
    BlockReader reader(*source);
    BlockBuffer buffer;
    reader.read(pow2(17), buffer);
    const TestPointer test = build_test(parse_spec(spec), reader.domain()).test;
    test->add(buffer.block);
    test->give_up_at(Moment());
    EXPECT_THROW(test->result(true), OutOfTime) << spec;
  }
}

}  // namespace
}  // namespace rngauge
