// A file that one process at a time may have, and that is replaced in one step, however large.
#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <system_error>

namespace rngauge {

class GuardedFile {
 public:
  /// Takes the lock, which ends with the process however that ends. Throws Error.
  explicit GuardedFile(const std::filesystem::path& path);
  GuardedFile(const GuardedFile&) = delete;
  GuardedFile& operator=(const GuardedFile&) = delete;
  ~GuardedFile();

  /// Only its owner can read the new file. If anything goes wrong, the old one stays.
  std::error_code replace(const std::function<void(std::FILE*)>& write) const;

 private:
  [[nodiscard]] std::filesystem::path beside(const char* ending) const;

  std::filesystem::path path_;
  int lock_ = -1;
};

}  // namespace rngauge
