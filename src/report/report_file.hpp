#pragma once

#include <filesystem>

#include "runner/records.hpp"

namespace rngauge {

/// A report on disk, in the format that its extension names.
class ReportFile {
 public:
  /// Throws Error for an unknown extension or a path that cannot be written, before any work is
  /// done.
  explicit ReportFile(const std::string& path);

  /// Replaces the file in one step, so that it is never seen half written.
  void write(const Report& report) const;
  void write(const Comparison& comparison) const;

 private:
  template <typename Record>
  void write_record(const Record& record) const;
  void replace(std::optional<std::string_view> content) const;

  std::filesystem::path path_;
  std::string extension_;
};

}  // namespace rngauge
