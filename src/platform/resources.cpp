#include "platform/resources.hpp"

#include <fcntl.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <span>
#include <thread>

#include "text/words.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace rngauge {
namespace {

/// Empty if it cannot be read.
std::string small_file(const std::filesystem::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return "";
  std::array<char, 4096> bytes;
  const ssize_t count = read(descriptor, bytes.data(), bytes.size());
  close(descriptor);
  return {bytes.data(), static_cast<size_t>(std::max<ssize_t>(count, 0))};
}

/// A limit is a positive number; "max" and -1 stand for none.
std::optional<double> limit_in(std::string_view text) {
  const double number = std::strtod(std::string(text).c_str(), nullptr);
  return number > 0 && number < 0x1p62 ? std::optional(number) : std::nullopt;
}

template <typename T>
void tighten(std::optional<T>& limit, std::optional<double> other) {
  if (other && (!limit || *other < static_cast<double>(*limit))) limit = static_cast<T>(*other);
}

void tighten_by(GroupLimits& limits, const std::filesystem::path& group,
                std::string_view controller) {
  const auto file = [&](const char* name) { return small_file(group / name); };
  if (controller != "cpu")
    tighten(limits.bytes,
            limit_in(file(controller.empty() ? "memory.max" : "memory.limit_in_bytes")));
  if (controller == "memory") return;
  const std::string quota = file(controller.empty() ? "cpu.max" : "cpu.cfs_quota_us");
  const std::optional<double> allowed = limit_in(quota);
  if (!allowed) return;
  const std::optional<double> period =
      limit_in(controller.empty() ? quota.substr(quota.find(' ') + 1) : file("cpu.cfs_period_us"));
  if (period) tighten(limits.cores, *allowed / *period);
}

}  // namespace

GroupLimits group_limits(const std::filesystem::path& root) {
  GroupLimits limits;
  const std::string groups = small_file(root / "proc/self/cgroup");
  for (const std::string_view line : split_at(groups, '\n')) {
    const size_t first = line.find(':');
    const size_t second = line.find(':', first + 1);
    if (second == std::string_view::npos) continue;
    const std::string_view controllers = line.substr(first + 1, second - first - 1);
    for (const std::string_view controller :
         controllers.empty() ? std::vector{controllers} : split_at(controllers, ',')) {
      if (!controller.empty() && controller != "memory" && controller != "cpu") continue;
      // In a container the group's own folder is often mounted as the top.
      std::filesystem::path group = root / "sys/fs/cgroup" / controllers;
      tighten_by(limits, group, controller);
      for (const auto& name : std::filesystem::path(line.substr(second + 1)).relative_path())
        tighten_by(limits, group /= name, controller);
    }
  }
  return limits;
}

unsigned usable_cores() {
  unsigned cores = 0;
#ifdef __linux__
  if (cpu_set_t set; sched_getaffinity(0, sizeof set, &set) == 0) cores = CPU_COUNT(&set);
#endif
  if (cores == 0) cores = std::max(1U, std::thread::hardware_concurrency());
  return static_cast<unsigned>(
      std::min<double>(cores, std::ceil(group_limits().cores.value_or(cores))));
}

void prepare_heap() {
#if defined(__GLIBC__) && defined(MADV_POPULATE_WRITE)
  // Pieces of this size come from the heap, and the last one keeps it from shrinking again.
  using Piece = std::array<char, 100'000>;
  static std::array<std::unique_ptr<Piece>, 8> pieces;
  const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  for (auto& piece : pieces) piece = std::make_unique_for_overwrite<Piece>();
  for (auto& piece : std::span(pieces).first(pieces.size() - 1)) {
    const size_t into_page = reinterpret_cast<std::uintptr_t>(piece.get()) % page;
    madvise(piece->data() + (page - into_page), sizeof(Piece) - page, MADV_POPULATE_WRITE);
    piece.reset();
  }
#endif
}

void release_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

u64 usable_memory() {
  std::optional<u64> bytes = group_limits().bytes;
  tighten(bytes, static_cast<double>(sysconf(_SC_PHYS_PAGES)) *
                     static_cast<double>(sysconf(_SC_PAGESIZE)));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      tighten(bytes, static_cast<double>(limit.rlim_cur));
  }
  return bytes.value_or(~u64{0});
}

}  // namespace rngauge
