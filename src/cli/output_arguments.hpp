// Where a command's result goes.
#pragma once

#include "cli/command.hpp"
#include "cli/terminal.hpp"
#include "report/entropy.hpp"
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

  [[nodiscard]] bool redacts() const { return redacts_; }
  [[nodiscard]] bool has_files() const { return !paths_.empty(); }

  template <typename Record>
  void print_only(const Record& record) const {
    TextStyle style = output_style();
    style.shows_all = all_;
    shown(record, [&](const Record& safe) { print(json_ ? to_json(safe) : to_text(safe, style)); });
  }

  /// Saves and prints. If either goes wrong, the other is still done.
  template <typename Record>
  void deliver(const Record& record) const {
    *latest_ = Delivered{};
    shown(record, [&](const Record& safe) {
      std::string failures = write(safe);
      attempt(failures, [&] { print_only(safe); });
      if (!failures.empty()) throw Error(failures);
    });
  }

  /// Keeps the results so far, for save_error. Unless that `is_enough`, it also writes each file
  /// that it can, and says what went wrong with the others.
  template <typename Record>
  [[nodiscard]] std::string save(const Record& record, bool is_enough = false) const {
    if (files_.empty()) return "";
    *latest_ = record;
    std::string failures;
    if (!is_enough) shown(record, [&](const Record& safe) { failures = write(safe); });
    return failures;
  }

  /// Leaves reports that say why the run could not go on, so that no earlier one is taken for this
  /// one's. `outline` stands in where there are no results yet. Returns the message to show.
  std::string save_error(Report outline, const std::vector<std::string>& inputs);

  /// The same with a record that already says so.
  template <typename Record>
  void leave(const Record& record, const std::vector<std::string>& inputs) {
    if (reopen(inputs)) static_cast<void>(write(record));
  }

 private:
  struct Delivered {};

  static void attempt(std::string& failures, const std::function<void()>& action);
  /// Opens the files that it can, unless the results have been delivered, and says whether it did.
  bool reopen(const std::vector<std::string>& inputs);
  void open_one(const std::string& path, const std::vector<std::string>& inputs);

  template <typename Record, typename Use>
  void shown(const Record& record, Use&& use) const {
    if constexpr (requires { redacted(record); }) {
      if (redacts_) return use(redacted(record));
    }
    use(record);
  }

  template <typename Record>
  [[nodiscard]] std::string write(const Record& record) const {
    std::string failures;
    for (const ReportFile& file : files_) attempt(failures, [&] { file.write(record); });
    return failures;
  }

  using Latest = std::variant<std::monostate, Report, Comparison, Delivered>;

  std::string_view extensions_;
  bool all_ = false;
  bool json_ = false;
  bool redacts_ = false;
  bool has_opened_ = false;
  std::vector<std::string> paths_;
  std::vector<ReportFile> files_;
  std::shared_ptr<Latest> latest_ = std::make_shared<Latest>();
};

int exit_status(Verdict verdict);

}  // namespace rngauge::cli
