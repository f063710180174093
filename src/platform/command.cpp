#include "platform/command.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <system_error>
#include <thread>

#include "text/refusal.hpp"
#include "text/words.hpp"

#ifdef __APPLE__
extern char** environ;
#endif

namespace rngauge {
namespace {

using namespace std::chrono_literals;

// The command runs in a process group of its own, beside a watcher that waits on a pipe from us.
// However rngauge ends, even by SIGKILL, that pipe closes and the watcher kills the group.
constexpr const char* wrapper =
    R"((read -r _ <&3; kill -s KILL 0) >/dev/null 2>&1 & exec /bin/sh -c "$1" 3<&-)";

/// After the last value that is needed, this much more is read to see whether the command then
/// fails.
constexpr size_t most_drained = pow2(21);
constexpr auto longest_drain = 250ms;

/// Neither end goes to a program that is started later.
bool open_pipe(std::array<int, 2>& ends) {
#ifdef __APPLE__
  return pipe(ends.data()) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
         fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
#else
  return pipe2(ends.data(), O_CLOEXEC) == 0;
#endif
}

class Pipe {
 public:
  Pipe() {
    if (!open_pipe(ends_)) {
      refuse("cannot make a pipe: {}", std::generic_category().message(errno));
    }
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe() {
    close_end(0);
    close_end(1);
  }

  [[nodiscard]] int end(size_t which) const { return ends_[which]; }

  void close_end(size_t which) {
    if (ends_[which] >= 0) close(std::exchange(ends_[which], -1));
  }

 private:
  std::array<int, 2> ends_{-1, -1};
};

class CommandSupply final : public ByteSupply {
 public:
  CommandSupply(const std::string& command, std::chrono::duration<double> patience)
      : patience_(std::chrono::ceil<Clock::duration>(patience)) {
    name = command;
    extent = Extent::unknown;
    widen_pipe(output_.end(0));
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output_.end(1), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, lifeline_.end(0), 3);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    const std::array<const char*, 6> arguments{"sh", "-c", wrapper, "sh", command.c_str(), nullptr};
    const int error = posix_spawn(&child_, "/bin/sh", &actions, &attributes,
                                  const_cast<char* const*>(arguments.data()), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
      refuse("cannot start {}: {}", quote(command), std::generic_category().message(error));
    }
    output_.close_end(1);
    lifeline_.close_end(0);
  }

  ~CommandSupply() override {
    // The child is reaped only here, so its number, which is also the group's, is still ours.
    kill(-child_, SIGKILL);
    while (waitpid(child_, nullptr, 0) < 0 && errno == EINTR) continue;
  }

  size_t supply(std::span<char> bytes, std::optional<Clock::time_point> deadline) override {
    const Clock::time_point silence_ends = Clock::now() + patience_;
    const Clock::time_point limit = std::min(silence_ends, deadline.value_or(silence_ends));
    // In slices, because something that the command started may hold the pipe open after it died.
    for (;;) {
      const Clock::time_point slice = std::min(limit, Clock::now() + 100ms);
      const size_t count = read_descriptor(output_.end(0), bytes, slice);
      supplied_ += count;
      if (count > 0 || is_stopped()) return count;
      const bool is_closed = Clock::now() < slice;
      if (has_exited() && is_closed) return 0;
      if (Clock::now() >= limit) break;
      if (is_closed) std::this_thread::sleep_for(1ms);
    }
    if (limit < silence_ends) return 0;
    refuse(
        "{} timed out: it wrote nothing for {:g} s, after {}; make it flush its output, or raise "
        "--timeout",
        quote(name), std::chrono::duration<double>(patience_).count(), count_of(supplied_, "byte"));
  }

  void finish() override {
    const Clock::time_point deadline =
        Clock::now() + std::min<Clock::duration>(longest_drain, patience_ / 2);
    std::vector<char> rest(pow2(16));
    for (const u64 limit = supplied_ + most_drained;
         supplied_ < limit && Clock::now() < deadline;) {
      if (supply(rest, deadline) == 0) break;
    }
    has_exited();
  }

 private:
  /// Throws Error if it has exited with a failure.
  bool has_exited() const {
    siginfo_t status{};
    if (waitid(P_PID, child_, &status, WEXITED | WNOHANG | WNOWAIT) != 0) return true;
    if (status.si_pid == 0) return false;
    if (status.si_code == CLD_EXITED && status.si_status == 0) return true;
    const int code = status.si_status;
    const auto signal_text = [](int number) {
      return fmt::format("signal {} ({})", number, strsignal(number));
    };
    const std::string how =
        status.si_code != CLD_EXITED ? "was killed by " + signal_text(code)
        : code == 127                ? "exited with status 127 (command not found)"
        : code > 128 && code < 160
            ? fmt::format("exited with status {}, as after {}", code, signal_text(code - 128))
            : fmt::format("exited with status {}", code);
    refuse("{} {}, after writing {}; run it by itself to see why", quote(name), how,
           count_of(supplied_, "byte"));
  }

  Clock::duration patience_;
  Pipe output_;
  Pipe lifeline_;
  pid_t child_ = 0;
  u64 supplied_ = 0;
};

}  // namespace

std::unique_ptr<ByteSupply> supply_command(const std::string& command,
                                           std::chrono::duration<double> patience) {
  return std::make_unique<CommandSupply>(command, patience);
}

}  // namespace rngauge
