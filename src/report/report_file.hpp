#pragma once

#include <filesystem>

#include "calibration/calibration.hpp"
#include "report/records.hpp"

namespace rngauge {

struct Document;
struct EntropyReport;

constexpr std::string_view all_report_formats = ".json .html .xml .md .csv .txt";

/// A report on disk, in the format that its extension names.
class ReportFile {
 public:
  /// Throws Error for an extension that is not among those given, or for a path that cannot be
  /// written, before any work is done.
  explicit ReportFile(const std::string& path, std::string_view extensions = all_report_formats);

  /// Replaces the file in one step, so that it is never seen half written.
  void write(const Report& report) const;
  void write(const Comparison& comparison) const;
  void write(const Calibration& calibration) const;
  void write(const Document& document) const;
  void write(const EntropyReport& report) const;

 private:
  template <typename Record>
  void write_record(const Record& record, const std::vector<const Report*>& reports) const;
  void replace(std::optional<std::string_view> content) const;

  std::filesystem::path path_;
  std::string extension_;
};

}  // namespace rngauge
