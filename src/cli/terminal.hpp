#pragma once

#include <string>
#include <string_view>

#include "report/text.hpp"
#include "rngauge/rngauge.hpp"

namespace rngauge::cli {

/// The width and colour that standard output can take.
TextStyle output_style();

/// Writes to standard output. False if its reader has gone; throws Error for any other failure.
bool print(std::string_view bytes);

/// One line on standard error, drawn only on a terminal, and wiped at the end.
class ProgressBar {
 public:
  explicit ProgressBar(std::string label);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void show(const Progress& progress);

 private:
  std::string label_;
  bool is_enabled_;
  double shown_at_ = 0;
};

}  // namespace rngauge::cli
