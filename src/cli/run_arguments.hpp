// What `test` and `compare` share: the options of a run, and where its report goes.
#pragma once

#include "cli/source_arguments.hpp"
#include "cli/terminal.hpp"
#include "report/json.hpp"
#include "report/report_file.hpp"

namespace rngauge::cli {

struct RunArguments {
  SourceArguments source;
  Text battery;
  std::vector<std::string> tests;
  Text values;
  Text bytes;
  Text max_time;
  Text alpha;
  Text threads;
  bool strict = false;
  bool keep_going = false;
  bool json = false;
  bool all = false;
  std::vector<std::string> report_paths;

  std::vector<Argument> declare();

  /// Throws Error for a mistake in them.
  [[nodiscard]] Options options() const;

  /// Throws Error for a path that cannot be written, or that is also read.
  [[nodiscard]] std::vector<ReportFile> report_files() const;

  /// Prints first, so that the result is not lost if a file then cannot be written.
  template <typename Record>
  void deliver(const Record& record, const std::vector<ReportFile>& files) const {
    TextStyle style = output_style();
    style.shows_all = all;
    print(json ? to_json(record) : to_text(record, style));
    for (const ReportFile& file : files) file.write(record);
  }
};

/// Opens the source and runs the battery on it, with a progress bar.
Report run_on(const NamedSource& source, Options options);

}  // namespace rngauge::cli
