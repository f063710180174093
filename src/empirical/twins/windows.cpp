#include "empirical/twins/windows.hpp"

#include <algorithm>
#include <bit>

#include "kernels/columns.hpp"

namespace rngauge::twins {

WindowSample::WindowSample(int shift, int bits, size_t size)
    : shift_(shift), bits_(bits), size_(size) {}

Window WindowSample::sieve() const {
  return {0, static_cast<u32>(low_mask((sieve_bits_ + 1) / 2)),
          static_cast<u32>(low_mask(sieve_bits_ / 2))};
}

Window WindowSample::free_bits() const {
  Window free = sieve();
  free[0] = free[1];
  for (u32& word : free) word = static_cast<u32>(low_mask(bits_)) & ~word;
  return free;
}

void WindowSample::refine(int sieve_bits) {
  sieve_bits_ = sieve_bits;
  const Window zeros = sieve();
  size_t kept = 0;
  for (size_t i = 0; i < windows_.size(); ++i) {
    const Window window = windows_[i];
    windows_[kept] = window;
    positions_[kept] = positions_[i];
    kept += ((window[1] & zeros[1]) | (window[2] & zeros[2])) == 0 ? 1 : 0;
  }
  windows_.resize(kept);
  positions_.resize(kept);
}

template <typename Word>
void WindowSample::add(std::span<const Word> words) {
  const u64 start = words_seen_;
  words_seen_ += words.size();
  if (words.size() < 64 + window_words) return;
  const auto length_bits = static_cast<int>(std::bit_width(words_seen_ - 1));
  const int size_bits = std::countr_zero(size_);
  const int wanted = std::min(std::max({2, (length_bits - 10) / 2, length_bits - size_bits}), 30);
  if (wanted > sieve_bits_) refine(wanted);
  // Pages that are reserved and never touched cost nothing, and growing would copy.
  if (words_seen_ > pow2(18)) {
    windows_.reserve(capacity());
    positions_.reserve(capacity());
  }

  const Window zeros = sieve();
  marks_.resize((words.size() - window_words) / 64);
  kernels::mark_zero_pairs(words.data() + 1, 64 * marks_.size(), Word{zeros[1]} << shift_,
                           Word{zeros[2]} << shift_, marks_.data());
  size_t next = 0;
  for (size_t i = 0; i < marks_.size(); ++i) {
    for (u64 marks = marks_[i]; marks != 0; marks &= marks - 1) {
      const size_t first = 64 * i + std::countr_zero(marks);
      if (first < next || windows_.size() == capacity()) continue;
      next = first + window_words;
      Window& window = windows_.emplace_back();
      for (size_t j = 0; j < window_words; ++j)
        window[j] = static_cast<u32>(words[first + j] >> shift_);
      positions_.push_back(static_cast<u32>(start + first));
    }
  }
}

template void WindowSample::add(std::span<const u32> words);
template void WindowSample::add(std::span<const u64> words);

}  // namespace rngauge::twins
