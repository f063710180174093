#include "platform/guarded_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <memory>

#include "platform/files.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {

GuardedFile::GuardedFile(const std::filesystem::path& path) {
  std::error_code cause;
  path_ = std::filesystem::weakly_canonical(path, cause);
  if (cause) path_ = path;
  const std::filesystem::path lock = beside("lock");
  // The holder removes the lock's file as it ends, so one that was opened just then is of no use.
  for (bool is_held = false; !is_held;) {
    lock_ = open(lock.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
    if (lock_ < 0) refuse("cannot write {}: {}", printable(path.string()), std::strerror(errno));
    // A file system without locks gives another error, and is used as it is.
    if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      close(lock_);
      refuse("{} is in use by another run; wait for that, or name another file",
             printable(path.string()));
    }
    struct stat own {};
    struct stat named {};
    is_held =
        fstat(lock_, &own) != 0 || (stat(lock.c_str(), &named) == 0 && own.st_ino == named.st_ino);
    if (!is_held) close(lock_);
  }
}

GuardedFile::~GuardedFile() {
  unlink(beside("draft").c_str());
  unlink(beside("lock").c_str());
  close(lock_);
}

std::filesystem::path GuardedFile::beside(const char* ending) const {
  return path_.parent_path() / ("." + path_.filename().string() + ".rngauge-" + ending);
}

std::error_code GuardedFile::replace(const std::function<void(std::FILE*)>& write) const {
  // The draft has a fixed name, so that those of killed runs do not pile up.
  const std::filesystem::path draft = beside("draft");
  unlink(draft.c_str());
  const int descriptor = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  const auto close_file = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close_file)> file(
      descriptor < 0 ? nullptr : fdopen(descriptor, "wb"), close_file);
  if (file) write(file.get());
  const bool is_good = file && std::ferror(file.get()) == 0 && std::fflush(file.get()) == 0 &&
                       fsync(descriptor) == 0 && rename(draft.c_str(), path_.c_str()) == 0;
  if (is_good) {
    sync_folder(path_.parent_path());
    return {};
  }
  const std::error_code cause(errno != 0 ? errno : EIO, std::generic_category());
  unlink(draft.c_str());
  return cause;
}

}  // namespace rngauge
