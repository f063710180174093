#include "runner/state_file.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "platform/files.hpp"
#include "stream/fingerprint.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr std::string_view format_name = "rngauge state, format ";
constexpr std::string_view format_version = "1\n";
constexpr size_t hash_digits = 32;
constexpr std::string_view afresh = "name another state file, or remove this one to start afresh";

constexpr std::chrono::milliseconds shortest_interval(250);
constexpr std::chrono::minutes longest_interval(10);

class FileWriter final : public Archive {
 public:
  explicit FileWriter(std::FILE* file) : Archive(false), file_(file) {}

  void write(std::string_view bytes) {
    if (bytes.empty() || std::ferror(file_) != 0) return;
    hasher_.add_bytes(bytes);
    std::fwrite(bytes.data(), 1, bytes.size(), file_);
  }

  void seal() { write(hasher_.digest()); }

 private:
  void transfer(void* data, size_t bytes) override {
    write({static_cast<const char*>(data), bytes});
  }

  std::FILE* file_;
  Hasher hasher_;
};

class FileReader final : public Archive {
 public:
  FileReader(std::istream& file, u64 bytes) : Archive(true), file_(file), left_(bytes) {}

 private:
  void transfer(void* data, size_t bytes) override {
    if (bytes > left_ || !file_.read(static_cast<char*>(data), static_cast<std::streamsize>(bytes)))
      refuse("the saved data ends too soon");
    left_ -= bytes;
  }
  [[nodiscard]] u64 bytes_left() const override { return left_; }

  std::istream& file_;
  u64 left_;
};

std::string next_bytes(std::istream& file, size_t most) {
  std::string bytes(most, '\0');
  file.read(bytes.data(), static_cast<std::streamsize>(most));
  bytes.resize(file.gcount());
  return bytes;
}

bool is_whole(std::istream& file, u64 size) {
  if (size < format_name.size() + format_version.size() + hash_digits) return false;
  file.seekg(0);
  Hasher hasher;
  for (u64 left = size - hash_digits; left > 0 && file;) {
    const std::string bytes = next_bytes(file, std::min(left, pow2(20)));
    hasher.add_bytes(bytes);
    left -= bytes.size();
  }
  return next_bytes(file, hash_digits) == hasher.digest();
}

}  // namespace

StateFile::StateFile(std::string path, Settings settings, OnFailure on_failure)
    : path_(std::move(path)),
      settings_(std::move(settings)),
      on_failure_(std::move(on_failure)),
      file_(path_),
      due_(Clock::now() + shortest_interval) {}

void StateFile::check(const Settings& saved) const {
  const auto [then, now] =
      std::mismatch(saved.begin(), saved.end(), settings_.begin(), settings_.end());
  if (then == saved.end() || now == settings_.end()) return;
  refuse(
      "{} is the state of another run, which had {}{}; repeat that run's options, or name another "
      "state file",
      printable(path_), printable(then->first),
      then->first.starts_with("other")
          ? ""
          : fmt::format(" {}, not {}", printable(then->second), printable(now->second)));
}

void StateFile::load(const Content& content) {
  std::error_code cause;
  if (!std::filesystem::exists(path_, cause)) return;
  const u64 size = std::filesystem::file_size(path_, cause);
  if (cause) refuse("--state needs a plain file, and {} is none", printable(path_));
  std::ifstream file(path_, std::ios::binary);
  if (!file) refuse("cannot read {}: {}", printable(path_), std::strerror(errno));
  if (next_bytes(file, format_name.size()) != format_name)
    refuse("{} is {}; {}", printable(path_),
           size == 0 ? "empty, which no saved state is" : "damaged, or no state of rngauge",
           afresh);
  if (next_bytes(file, format_version.size()) != format_version)
    refuse(
        "{} is damaged, or a state in the format of another release; go on with that release, or "
        "{}",
        printable(path_), afresh);
  const std::streamoff start = file.tellg();
  if (!is_whole(file, size))
    refuse("{} is damaged: its content does not match its checksum; {}", printable(path_), afresh);
  file.seekg(start);
  FileReader reader(file, size - start - hash_digits);
  Settings saved;
  reader(saved);
  check(saved);
  content(reader);
}

void StateFile::save(const Content& content) {
  const Clock::time_point start = Clock::now();
  const std::error_code cause = file_.replace([&](std::FILE* file) {
    FileWriter writer(file);
    writer.write(format_name);
    writer.write(format_version);
    writer(settings_);
    content(writer);
    writer.seal();
  });
  // Saving takes a twentieth of the time.
  due_ = Clock::now() + std::clamp<Clock::duration>(19 * (Clock::now() - start), shortest_interval,
                                                    longest_interval);
  const std::string failure =
      cause ? fmt::format("cannot save the state in {}: {}", printable(path_), cause.message())
            : "";
  if (failure != std::exchange(failure_, failure) && on_failure_) on_failure_(failure);
}

}  // namespace rngauge
