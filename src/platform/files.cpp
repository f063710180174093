#include "platform/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>

namespace rngauge {
namespace {

bool write_all(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t count = ::write(descriptor, content.data(), content.size());
    if (count < 0 && errno != EINTR) return false;
    content.remove_prefix(std::max<ssize_t>(count, 0));
  }
  return true;
}

}  // namespace

void sync_folder(const std::filesystem::path& folder) {
  const int descriptor =
      open(folder.empty() ? "." : folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

bool is_writable(const std::filesystem::path& path) { return access(path.c_str(), W_OK) == 0; }

std::error_code replace_file(const std::filesystem::path& path,
                             std::optional<std::string_view> content) {
  std::random_device entropy;  // Machines that share a folder can have the same process numbers.
  const std::filesystem::path draft =
      path.parent_path() / fmt::format(".rngauge-{:08x}{:08x}.tmp", entropy(), entropy());
  const int descriptor = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  bool is_good = descriptor >= 0;
  if (is_good && content) {
    if (struct stat old{}; stat(path.c_str(), &old) == 0) fchmod(descriptor, old.st_mode);
    is_good = write_all(descriptor, *content) && fsync(descriptor) == 0 &&
              rename(draft.c_str(), path.c_str()) == 0;
    if (is_good) sync_folder(draft.parent_path());
  }
  const std::error_code cause(is_good ? 0 : errno, std::generic_category());
  if (descriptor >= 0) close(descriptor);
  unlink(draft.c_str());
  return cause;
}

}  // namespace rngauge
