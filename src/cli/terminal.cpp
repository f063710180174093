#include "cli/terminal.hpp"

#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "text/words.hpp"

namespace rngauge::cli {
namespace {

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool is_terminal(int descriptor) {
  return isatty(descriptor) != 0 && environment("TERM") != "dumb";
}

size_t terminal_width(int descriptor) {
  winsize size{};
  return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0
             ? std::clamp<size_t>(size.ws_col, 40, 100)
             : 100;
}

}  // namespace

TextStyle output_style() {
  return {.width = terminal_width(STDOUT_FILENO),
          .has_colour = is_terminal(STDOUT_FILENO) && environment("NO_COLOR").empty()};
}

bool print(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(STDOUT_FILENO, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno == EPIPE) {
      return false;
    } else if (errno == EAGAIN) {
      pollfd wanted{STDOUT_FILENO, POLLOUT, 0};
      poll(&wanted, 1, -1);
    } else if (errno != EINTR) {
      refuse("cannot write to standard output: {}", std::generic_category().message(errno));
    }
  }
  return true;
}

ProgressBar::ProgressBar(std::string label)
    : label_(std::move(label)), is_enabled_(is_terminal(STDERR_FILENO)) {}

ProgressBar::~ProgressBar() {
  if (shown_at_ > 0) std::fputs("\r\x1b[K", stderr);
}

void ProgressBar::show(const Progress& progress) {
  if (!is_enabled_ || progress.seconds < shown_at_ + 0.1 || progress.values == 0) return;
  shown_at_ = progress.seconds;
  const double rate = static_cast<double>(progress.values) / progress.seconds;
  std::string line = fmt::format("{} values, {}/s", short_count(progress.values),
                                 short_count(static_cast<u64>(rate)));
  if (progress.planned_values) {
    const double done = std::min(
        1.0, static_cast<double>(progress.values) / static_cast<double>(*progress.planned_values));
    line = fmt::format("[{:<20}] {:3.0f}%  {}, {:.0f} s left",
                       std::string(static_cast<size_t>(20 * done), '#'), 100 * done, line,
                       progress.seconds * (1 / done - 1));
  }
  const size_t width = terminal_width(STDERR_FILENO) - 1;
  line = line.substr(0, width);
  if (line.size() + 2 < width) line += "  " + printable(label_).substr(0, width - line.size() - 2);
  std::fputs(("\r" + line + "\x1b[K").c_str(), stderr);
}

}  // namespace rngauge::cli
