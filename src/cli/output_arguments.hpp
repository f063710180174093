// Where a command's result goes.
#pragma once

#include "cli/command.hpp"
#include "cli/terminal.hpp"
#include "report/json.hpp"
#include "report/report_file.hpp"

namespace rngauge::cli {

class OutputArguments {
 public:
  /// `extensions` are the formats that --report takes, as in ".json .md".
  explicit OutputArguments(std::string_view extensions = all_report_formats)
      : extensions_(extensions) {}

  void declare(std::vector<Argument>& arguments);

  /// Throws Error for a path that cannot be written, or that is also one of the inputs.
  void open(const std::vector<std::string>& inputs);

  /// Prints first, so that the result is not lost if a file then cannot be written.
  template <typename Record>
  void deliver(const Record& record) const {
    TextStyle style = output_style();
    style.shows_all = all_;
    print(json_ ? to_json(record) : to_text(record, style));
    const std::string failures = save(record);
    if (!failures.empty()) throw Error(failures);
  }

  /// Writes each file that it can, and says what went wrong with the others.
  template <typename Record>
  [[nodiscard]] std::string save(const Record& record) const {
    std::string failures;
    for (const ReportFile& file : files_) {
      try {
        file.write(record);
      } catch (const Error& error) {
        failures += (failures.empty() ? "" : "\nrngauge: ") + std::string(error.what());
      }
    }
    return failures;
  }

 private:
  std::string_view extensions_;
  bool all_ = false;
  bool json_ = false;
  std::vector<std::string> paths_;
  std::vector<ReportFile> files_;
};

int exit_status(Verdict verdict);

}  // namespace rngauge::cli
