#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "math/integers.hpp"
#include "platform/aligned_vector.hpp"
#include "rngauge/source.hpp"

namespace rngauge {

using Clock = std::chrono::steady_clock;

/// Where bytes come from.
class ByteSupply {
 public:
  ByteSupply() = default;
  ByteSupply(const ByteSupply&) = delete;
  ByteSupply& operator=(const ByteSupply&) = delete;
  virtual ~ByteSupply() = default;

  /// Waits for at least one byte. Returns 0 at the end, or once the deadline has passed.
  virtual size_t supply(std::span<char> bytes, std::optional<Clock::time_point> deadline) = 0;

  /// As Source::finish.
  virtual void finish() {}

  /// As SourceInfo::remarks.
  [[nodiscard]] virtual std::vector<std::string> remarks() const { return {}; }

  /// "file:12", or "file: item 12" where the lines are not the file's own.
  [[nodiscard]] std::string place(u64 line) const;

  std::string name;
  bool has_own_lines = true;
  bool has_own_offsets = true;  ///< false where the bytes are no file that the user could look into
  Extent extent = Extent::finite;
  std::optional<u64> size;
  const std::atomic<bool>* stop = nullptr;  ///< acts as a deadline that has passed

  [[nodiscard]] bool is_stopped() const { return stop != nullptr && *stop; }

 protected:
  /// Reads from a descriptor, as supply() does.
  size_t read_descriptor(int descriptor, std::span<char> bytes,
                         std::optional<Clock::time_point> deadline) const;
};

/// A file, a device or, for "-", standard input. Throws Error.
std::unique_ptr<ByteSupply> supply_file(const std::string& path);

std::unique_ptr<ByteSupply> supply_memory(std::string name, std::string bytes);

/// The lines that a function makes, up to the first empty one.
std::unique_ptr<ByteSupply> supply_lines(std::string name, std::function<std::string()> next);

/// Lets a pipe hold more, so that its writer is woken less often.
void widen_pipe(int descriptor);

/// Bytes with look-ahead. Nothing is ever read twice from the supply.
class ByteStream {
 public:
  explicit ByteStream(std::unique_ptr<ByteSupply> supply) : supply_(std::move(supply)) {}

  /// The bytes not yet consumed: at least `count`, unless the input ends first. A zero byte that is
  /// not part of the view follows it. The view lasts until the next call.
  std::string_view peek(size_t count) {
    if (end_ - start_ < count && !has_ended_) refill(count);
    return {buffer_.data() + start_, end_ - start_};
  }

  /// The same, but it waits no longer once that many line feeds are there.
  std::string_view peek_lines(size_t count, u64 lines = 1);

  /// Consumes whole units of `unit` bytes straight from the supply, which spares a copy. Returns
  /// their number, which is 0 while a whole unit waits here and may be 0 at any time. After a 0,
  /// go on with peek().
  size_t read_units(std::span<char> room, size_t unit);

  void consume(size_t count) {
    start_ += count;
    offset_ += count;
  }

  /// How many bytes were consumed.
  [[nodiscard]] u64 offset() const { return offset_; }
  [[nodiscard]] std::optional<u64> size_left() const {
    return supply_->size ? std::optional(*supply_->size - std::min(offset(), *supply_->size))
                         : std::nullopt;
  }
  [[nodiscard]] bool has_ended() const { return has_ended_; }

  /// Whether the end came from the deadline, so that half a value there is no fault of the input.
  [[nodiscard]] bool was_cut_short() const { return was_cut_short_; }

  [[nodiscard]] ByteSupply& supply() const { return *supply_; }

  std::optional<Clock::time_point> deadline;

 private:
  void refill(size_t count);
  size_t take_from_supply(std::span<char> room);

  std::unique_ptr<ByteSupply> supply_;
  AlignedVector<char> buffer_ = {0};
  size_t start_ = 0;
  size_t end_ = 0;
  u64 offset_ = 0;
  bool has_ended_ = false;
  bool was_cut_short_ = false;
};

}  // namespace rngauge
