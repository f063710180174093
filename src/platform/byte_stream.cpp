#include "platform/byte_stream.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <system_error>

#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr size_t least_read_size = 4096;
constexpr size_t read_size = pow2(17);

/// A long pipe is read a block's worth at a time. Several reads in a row would each wait for the
/// writer, which the one before has woken and which holds the pipe's lock while it copies.
constexpr size_t long_read_size = pow2(19);

class FileSupply final : public ByteSupply {
 public:
  explicit FileSupply(const std::string& path)
      : descriptor_(path == "-"
                        ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                        : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY)) {
    name = path == "-" ? "stdin" : path;
    struct stat status {};
    if (descriptor_ < 0 || fstat(descriptor_, &status) != 0) {
      refuse("{}: cannot open it: {}; check the path and its permissions", printable(name),
             std::generic_category().message(errno));
    }
    if (S_ISDIR(status.st_mode)) {
      close(descriptor_);
      refuse("{}: this is a directory; name the files in it", printable(name));
    }
    if (S_ISREG(status.st_mode)) {
      size = status.st_size - std::clamp<off_t>(lseek(descriptor_, 0, SEEK_CUR), 0, status.st_size);
    } else {
      extent =
          S_ISCHR(status.st_mode) && isatty(descriptor_) == 0 ? Extent::endless : Extent::unknown;
      widen_pipe(descriptor_);
      if (path != "-" && isatty(descriptor_) != 0) make_raw();
    }
  }

  ~FileSupply() override {
    if (line_settings_) tcsetattr(descriptor_, TCSANOW, &*line_settings_);
    close(descriptor_);
  }

  size_t supply(std::span<char> bytes, std::optional<Clock::time_point> deadline) override {
    return read_descriptor(descriptor_, bytes, deadline);
  }

 private:
  /// A serial line would otherwise change, drop and echo bytes. Its speed and parity stay.
  void make_raw() {
    if (tcgetsid(descriptor_) == getsid(0)) {
      close(descriptor_);
      refuse("{}: this is rngauge's own terminal; name a serial device or a file", printable(name));
    }
    termios before{};
    if (tcgetattr(descriptor_, &before) != 0) return;
    termios raw = before;
    raw.c_iflag &= ~(IGNBRK | BRKINT | PARMRK | ISTRIP | INLCR | IGNCR | ICRNL | IXON | IXOFF);
    raw.c_lflag &= ~(ECHO | ECHONL | ICANON | ISIG | IEXTEN);
    const bool was_cooked = raw.c_iflag != before.c_iflag || raw.c_lflag != before.c_lflag;
    raw.c_cflag |= CLOCAL | CREAD;
    raw.c_cc[VMIN] = 1;
    raw.c_cc[VTIME] = 0;
    // What came in before has been changed already.
    if (was_cooked) tcflush(descriptor_, TCIFLUSH);
    if (tcsetattr(descriptor_, TCSANOW, &raw) == 0) line_settings_ = before;
  }

  int descriptor_;
  std::optional<termios> line_settings_;
};

class MemorySupply final : public ByteSupply {
 public:
  MemorySupply(std::string supply_name, std::string bytes) : bytes_(std::move(bytes)) {
    name = std::move(supply_name);
    size = bytes_.size();
  }

  size_t supply(std::span<char> bytes, std::optional<Clock::time_point> /*deadline*/) override {
    const size_t count = bytes_.copy(bytes.data(), bytes.size(), at_);
    at_ += count;
    return count;
  }

 private:
  std::string bytes_;
  size_t at_ = 0;
};

class LineSupply final : public ByteSupply {
 public:
  LineSupply(std::string supply_name, std::function<std::string()> next) : next_(std::move(next)) {
    name = std::move(supply_name);
    extent = Extent::unknown;
  }

  size_t supply(std::span<char> bytes, std::optional<Clock::time_point> deadline) override {
    if (is_stopped() || (deadline && Clock::now() >= *deadline)) return 0;
    while (next_ && waiting_.size() < std::min<size_t>(bytes.size(), 4096)) {
      const std::string line = next_();
      if (line.empty()) next_ = nullptr;
      if (next_) waiting_.append(line) += '\n';
    }
    const size_t count = waiting_.copy(bytes.data(), bytes.size());
    waiting_.erase(0, count);
    return count;
  }

 private:
  std::function<std::string()> next_;
  std::string waiting_;
};

}  // namespace

std::unique_ptr<ByteSupply> supply_file(const std::string& path) {
  return std::make_unique<FileSupply>(path);
}

std::unique_ptr<ByteSupply> supply_memory(std::string name, std::string bytes) {
  return std::make_unique<MemorySupply>(std::move(name), std::move(bytes));
}

std::unique_ptr<ByteSupply> supply_lines(std::string name, std::function<std::string()> next) {
  return std::make_unique<LineSupply>(std::move(name), std::move(next));
}

std::string ByteSupply::place(u64 line) const {
  return printable(name) + (has_own_lines ? ":" : ": item ") + std::to_string(line);
}

void widen_pipe([[maybe_unused]] int descriptor) {
#ifdef F_SETPIPE_SZ
  fcntl(descriptor, F_SETPIPE_SZ, 1 << 20);
#endif
}

size_t ByteSupply::read_descriptor(int descriptor, std::span<char> bytes,
                                   std::optional<Clock::time_point> deadline) const {
  // It always waits in poll, which a signal or a deadline can end, even for a FIFO with no writer
  // yet.
  for (;;) {
    if (is_stopped()) return 0;
    const auto left =
        deadline ? std::chrono::ceil<std::chrono::milliseconds>(*deadline - Clock::now()).count()
                 : 1000;
    pollfd wanted{descriptor, POLLIN, 0};
    if (poll(&wanted, 1, static_cast<int>(std::clamp<i64>(left, 0, 1000))) <= 0) {
      if (left <= 0) return 0;
      continue;
    }
    const ssize_t count = read(descriptor, bytes.data(), bytes.size());
    if (count >= 0) return count;
    if (errno == EIO && extent == Extent::unknown) return 0;  // a serial line has hung up
    if (errno != EINTR && errno != EAGAIN) {
      refuse("{}: cannot read it: {}", printable(name), std::generic_category().message(errno));
    }
  }
}

std::string_view ByteStream::peek_lines(size_t count, u64 lines) {
  std::string_view bytes = peek(1);
  for (size_t at = 0; bytes.size() < count && !has_ended_; bytes = peek(bytes.size() + 1)) {
    for (; at < bytes.size(); ++at) {
      if (bytes[at] == '\n' && --lines == 0) return bytes;
    }
  }
  return bytes;
}

size_t ByteStream::take_from_supply(std::span<char> room) {
  const size_t supplied = supply_->supply(room, deadline);
  has_ended_ = supplied == 0;
  was_cut_short_ = has_ended_ && (supply_->is_stopped() || (deadline && Clock::now() >= *deadline));
  return supplied;
}

size_t ByteStream::read_units(std::span<char> room, size_t unit) {
  const size_t left = end_ - start_;
  if (left >= unit || has_ended_ || room.size() < least_read_size) return 0;
  std::copy_n(buffer_.begin() + start_, left, room.begin());
  const size_t filled = left + take_from_supply(room.subspan(left));
  const size_t whole = filled - filled % unit;
  start_ = 0;
  end_ = filled - whole;
  buffer_.resize(std::max(buffer_.size(), end_ + 1));
  std::copy_n(room.begin() + whole, end_, buffer_.begin());
  buffer_[end_] = 0;
  offset_ += whole;
  return whole / unit;
}

void ByteStream::refill(size_t count) {
  // What is left is moved to end at a cache line. On AMD's Zen 3 the kernel copies half as fast to
  // a place that is a few bytes past the start of a page.
  const size_t left = end_ - start_;
  const size_t start = (cache_line - left % cache_line) % cache_line;
  buffer_.resize(std::max(buffer_.size(), start + left + 1));
  std::memmove(buffer_.data() + start, buffer_.data() + start_, left);
  start_ = start;
  end_ = start + left;
  const size_t chunk = supply_->size ? std::clamp<u64>(*supply_->size, least_read_size, read_size)
                       : offset_ < 8 * long_read_size ? read_size
                                                      : long_read_size;
  while (end_ - start_ < count && !has_ended_) {
    buffer_.resize(std::max(buffer_.size(), end_ + chunk + 1));
    end_ += take_from_supply({&buffer_[end_], chunk});
  }
  buffer_[end_] = 0;
}

}  // namespace rngauge
