#include "empirical/common/cycle_finder.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "kernels/arithmetic.hpp"
#include "stream/windows.hpp"

namespace rngauge {
namespace {

constexpr size_t stretch_size = 4096;

/// How far it is to the next power of two.
u64 to_next_mark(u64 offset) { return std::bit_ceil(offset + 1) - offset; }

std::optional<Repeat> better_of(const std::optional<Repeat>& a, const std::optional<Repeat>& b) {
  return !a || (b && b->compared > a->compared) ? b : a;
}

}  // namespace

CycleFinder::CycleFinder(double match_chance)
    : window_(std::max<size_t>(8, std::lround(std::ceil(-192 / std::log2(match_chance))))) {}

void CycleFinder::add(std::span<const u64> values) {
  // The first piece is joined to the values before it. The others are searched where they lie.
  for (size_t done = 0; done < values.size();) {
    if (std::has_single_bit(position_) && position_ >= 4 * window_ && !trackers_[1].candidate) {
      trackers_[1] = {.start = position_, .next = position_ + 1};
    }
    const bool is_joined = done < window_;
    const size_t count = std::min<u64>(
        {values.size() - done, is_joined ? window_ : piece_size, to_next_mark(position_)});
    const std::span<const u64> fresh = values.subspan(done, count);
    done += count;
    position_ += count;
    if (is_joined) seam_.insert(seam_.end(), fresh.begin(), fresh.end());
    recent_ = is_joined ? seam_ : values.first(done);
    const u64 fresh_sum = kernels::checksum(fresh);
    for (Tracker& tracker : trackers_) advance(tracker, fresh, fresh_sum);
  }
  if (values.size() >= window_) seam_.assign(values.end() - window_, values.end());
  seam_.erase(seam_.begin(), seam_.end() - std::min(seam_.size(), window_));
  recent_ = {};
}

std::span<const u64> CycleFinder::recent_from(u64 position) const {
  return recent_.last(position_ - position);
}

void CycleFinder::advance(Tracker& tracker, std::span<const u64> fresh, u64 fresh_sum) {
  tracker.stretch.insert(
      tracker.stretch.end(), fresh.begin(),
      fresh.begin() + std::min(fresh.size(), stretch_size - tracker.stretch.size()));
  const size_t fresh_count = fresh.size();
  for (u64 offset = position_ - fresh_count - tracker.start; !fresh.empty();) {
    const size_t count = std::min<u64>(fresh.size(), to_next_mark(offset));
    tracker.sum += count == fresh_count ? fresh_sum : kernels::checksum(fresh.first(count));
    fresh = fresh.subspan(count);
    offset += count;
    if (std::has_single_bit(offset)) tracker.prefix_sums[std::countr_zero(offset)] = tracker.sum;
  }
  if (tracker.stretch.size() < window_) return;
  while ((tracker.candidate || search(tracker)) && !check(tracker)) {
    broken_ = better_of(broken_, std::exchange(tracker.candidate, std::nullopt));
  }
}

bool CycleFinder::search(Tracker& tracker) const {
  const std::span<const u64> values = recent_from(tracker.next);
  const size_t at = kernels::find_pattern(values, std::span(tracker.stretch).first(window_));
  if (at == values.size()) {
    tracker.next = std::max(tracker.next, position_ - window_ + 1);
    return false;
  }
  tracker.next += at;
  tracker.candidate = Repeat{.start = tracker.start, .length = tracker.next - tracker.start};
  tracker.lap_sum = 0;
  tracker.first_lap_sum = tracker.sum - kernels::checksum(recent_from(tracker.next));
  return true;
}

bool CycleFinder::check(Tracker& tracker) const {
  Repeat& repeat = *tracker.candidate;
  u64 offset = repeat.held % repeat.length;
  while (tracker.next < position_) {
    std::span<const u64> part = recent_from(tracker.next);
    const bool is_long = repeat.length > stretch_size;
    part = part.first(std::min<u64>(
        {part.size(), repeat.length - offset, is_long ? to_next_mark(offset) : stretch_size}));
    if (offset < tracker.stretch.size()) {
      const auto [value, remembered] = std::mismatch(
          part.begin(), part.end(), tracker.stretch.begin() + offset, tracker.stretch.end());
      repeat.compared += value - part.begin();
      if (value != part.end() && remembered != tracker.stretch.end()) {
        tracker.next += value - part.begin();
        return false;
      }
    }
    tracker.next += part.size();
    repeat.held += part.size();
    offset += part.size();
    if (is_long) {
      tracker.lap_sum += kernels::checksum(part);
      if (offset == repeat.length && std::exchange(tracker.lap_sum, 0) != tracker.first_lap_sum) {
        return false;
      }
      if (offset < repeat.length && std::has_single_bit(offset) &&
          tracker.lap_sum != tracker.prefix_sums[std::countr_zero(offset)]) {
        return false;
      }
    }
    if (offset == repeat.length) offset = 0;
  }
  return true;
}

std::optional<Repeat> CycleFinder::cycle() const {
  const auto& [first, moving] = trackers_;
  if (first.candidate && moving.candidate && first.candidate->length == moving.candidate->length) {
    return first.candidate;
  }
  return better_of(first.candidate, moving.candidate);
}

std::optional<Repeat> CycleFinder::longest_repeat() const { return better_of(cycle(), broken_); }

u64 CycleFinder::bound() const {
  // The stretch at the last power of two but one was searched for up to the last.
  const u64 start = std::bit_floor(position_) / 2;
  return start >= 4 * window_ ? start - window_ : 0;
}

}  // namespace rngauge
