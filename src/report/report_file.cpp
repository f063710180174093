#include "report/report_file.hpp"

#include "platform/files.hpp"
#include "report/entropy.hpp"
#include "report/formats.hpp"
#include "report/html/html.hpp"
#include "report/json.hpp"
#include "report/markdown.hpp"
#include "report/text.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {

ReportFile::ReportFile(const std::string& path, std::string_view extensions)
    : path_(path), extension_(lower_case(path_.extension().string())) {
  if (fmt::format(" {} ", extensions).find(" " + extension_ + " ") == std::string::npos) {
    refuse("--report {}: the name must end in one of {}, which chooses the format", printable(path),
           extensions);
  }
  std::error_code error;
  // Through a link, and not over it.
  for (int links = 0; links < 40 && std::filesystem::is_symlink(path_, error); ++links) {
    path_ = path_.parent_path() / std::filesystem::read_symlink(path_);
  }
  if (std::filesystem::exists(path_, error) || error) {
    if (!std::filesystem::is_regular_file(path_, error) || !is_writable(path)) {
      refuse("--report {}: this is not a file that can be written; choose another path",
             printable(path));
    }
  }
  replace(std::nullopt);
}

/// Without content it only tries whether it could.
void ReportFile::replace(std::optional<std::string_view> content) const {
  if (const std::error_code error = replace_file(path_, content)) {
    refuse("--report {}: cannot write it: {}; choose another path", printable(path_.string()),
           error.message());
  }
}

template <typename Record>
void ReportFile::write_record(const Record& record,
                              const std::vector<const Report*>& reports) const {
  if constexpr (requires { to_json(record); }) {
    if (extension_ == ".json") return replace(to_json(record));
  }
  if constexpr (requires { to_html(record); }) {
    if (extension_ == ".html") return replace(to_html(record));
  }
  replace(extension_ == ".md"    ? to_markdown(record)
          : extension_ == ".xml" ? to_junit(reports)
          : extension_ == ".csv" ? to_csv(reports)
                                 : to_text(record, TextStyle{.shows_all = true}));
}

void ReportFile::write(const Report& report) const { write_record(report, {&report}); }
void ReportFile::write(const Comparison& comparison) const {
  write_record(comparison, comparison.reports());
}
void ReportFile::write(const Calibration& calibration) const { write_record(calibration, {}); }
void ReportFile::write(const Document& document) const { write_record(document, {}); }

void ReportFile::write(const EntropyReport& report) const {
  if (extension_ == ".xml") return replace(to_junit(report));
  write_record(report, {});
}

void write_report(const EntropyReport& report, const std::string& path) {
  ReportFile(path, entropy_formats).write(report);
}

void write_report(const Report& report, const std::string& path) { ReportFile(path).write(report); }

}  // namespace rngauge
