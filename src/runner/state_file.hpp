// The file of --state: a line that names its format, the run's settings, what the run keeps, and a
// hash of all that.
#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "platform/guarded_file.hpp"
#include "stream/archive.hpp"

namespace rngauge {

class StateFile {
 public:
  using Clock = std::chrono::steady_clock;
  using Content = std::function<void(Archive&)>;
  /// What a later run must have too: each setting's name, and its value. A value that means nothing
  /// to a person has a name that starts with "other".
  using Settings = std::vector<std::pair<std::string, std::string>>;

  /// Is told why saving failed, once for each cause, and an empty text when it works again.
  using OnFailure = std::function<void(const std::string&)>;

  /// Throws Error if the file is in use, or cannot be written.
  StateFile(std::string path, Settings settings, OnFailure on_failure);

  /// Does nothing if there is no file yet. Throws Error for one that is damaged or of another run.
  void load(const Content& content);

  void save(const Content& content);

  /// When the next save is due.
  [[nodiscard]] Clock::time_point due() const { return due_; }

 private:
  void check(const Settings& saved) const;

  std::string path_;
  Settings settings_;
  OnFailure on_failure_;
  std::string failure_;
  GuardedFile file_;
  Clock::time_point due_;
};

}  // namespace rngauge
