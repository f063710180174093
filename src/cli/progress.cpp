#include "cli/progress.hpp"

#include <algorithm>
#include <cstdio>

#include "cli/terminal.hpp"
#include "platform/terminal.hpp"
#include "text/words.hpp"

namespace rngauge::cli {
namespace {

constexpr double seconds_of_a_long_run = 10;
constexpr const char* wipe = "\r\x1b[K";

double rate_between(const Progress& from, const Progress& to) {
  return static_cast<double>(to.values - from.values) / std::max(to.seconds - from.seconds, 1e-6);
}

}  // namespace

ProgressDisplay::ProgressDisplay(std::string label, double bytes_per_value,
                                 std::optional<std::chrono::duration<double>> max_time,
                                 std::string unit)
    : label_(std::move(label)),
      bytes_per_value_(bytes_per_value),
      max_time_(max_time),
      unit_(std::move(unit)),
      is_on_terminal_(has_cursor(Standard::error)) {}

ProgressDisplay::~ProgressDisplay() {
  if (shown_at_ > 0) std::fputs(wipe, stderr);
}

std::optional<double> ProgressDisplay::seconds_left() const {
  std::optional<double> left;
  if (const double rate = rate_between(older_, now_); now_.planned_values && rate > 0) {
    left = static_cast<double>(*now_.planned_values - std::min(*now_.planned_values, now_.values)) /
           rate;
  }
  if (!max_time_) return left;
  const double until_deadline = std::max(0.0, max_time_->count() - now_.seconds);
  return std::min(until_deadline, left.value_or(until_deadline));
}

std::string ProgressDisplay::status() const {
  const double rate = rate_between(older_, now_);
  std::string text = fmt::format("{} {}, ", short_count(now_.values), unit_);
  text +=
      bytes_per_value_ > 0
          ? fmt::format("{}, {}/s", size_text(static_cast<double>(now_.values) * bytes_per_value_),
                        size_text(rate * bytes_per_value_))
          : short_count(static_cast<u64>(rate)) + "/s";
  if (const std::optional<double> left = seconds_left()) text += ", " + time_text(*left) + " left";
  return text;
}

void ProgressDisplay::show(const Progress& progress) {
  now_ = progress;
  if (now_.seconds > 2 * newer_.seconds) older_ = std::exchange(newer_, now_);
  if (!is_on_terminal_ || now_.seconds < shown_at_ + 0.1 || now_.values == 0) return;
  shown_at_ = now_.seconds;
  std::string line = status();
  if (const std::optional<double> left = seconds_left()) {
    const double done = now_.seconds / (now_.seconds + *left);
    line = fmt::format("[{:<12}] {:3.0f}%  {}", std::string(static_cast<size_t>(12 * done), '#'),
                       100 * done, line);
  }
  const size_t width = terminal_width(Standard::error) - 1;
  line = line.substr(0, width);
  const std::string label = printable(label_);
  if (line.size() + 2 + label.size() <= width) line += "  " + label;
  std::fputs(("\r" + line + "\x1b[K").c_str(), stderr);
}

void ProgressDisplay::log(const Report& report) {
  is_long_ =
      is_long_ || max_time_ || report.seconds + seconds_left().value_or(0) >= seconds_of_a_long_run;
  if (report.seconds < 1) is_long_ = false;
  if (is_on_terminal_ || !is_long_) return;
  const size_t failures = ranked_failures(report.results).size();
  std::fprintf(stderr, "rngauge: %s: %s in %s: %s\n", printable(label_).c_str(),
               failures == 0 ? "no flaw" : count_of(failures, "failure").c_str(),
               time_text(report.seconds).c_str(), status().c_str());
}

void ProgressDisplay::warn(const std::string& message) {
  std::fprintf(stderr, "%srngauge: %s\n", shown_at_ > 0 ? wipe : "", message.c_str());
}

}  // namespace rngauge::cli
