#pragma once

#include <string>

#include "rngauge/rngauge.hpp"

namespace rngauge::cli {

/// How a run is going, on standard error. A terminal gets one line, which is wiped at the end. A
/// log gets a line at each checkpoint, once the run has proved long.
class ProgressDisplay {
 public:
  /// Without a size of a value, it counts what `unit` names.
  ProgressDisplay(std::string label, double bytes_per_value,
                  std::optional<std::chrono::duration<double>> max_time,
                  std::string unit = "values");
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay();

  void show(const Progress& progress);
  void log(const Report& report);
  void warn(const std::string& message);

 private:
  /// "1.5 GiB, 720 MiB/s, 24 min left"
  [[nodiscard]] std::string status() const;
  [[nodiscard]] std::optional<double> seconds_left() const;

  std::string label_;
  double bytes_per_value_;
  std::optional<std::chrono::duration<double>> max_time_;
  std::string unit_;
  bool is_on_terminal_;
  bool is_long_ = false;
  double shown_at_ = 0;
  Progress now_;
  // The rate is reckoned from `older_`, over the last half to three quarters of the time, because a
  // battery's first values are its slowest.
  Progress older_;
  Progress newer_;
};

}  // namespace rngauge::cli
