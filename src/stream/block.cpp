#include "stream/block.hpp"

#include <algorithm>
#include <bit>

#include "kernels/arithmetic.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// Packs digits into words, in place, and returns how many. `word` holds the `pending` digits that
/// wait for the rest of theirs.
size_t pack(std::span<u64> digits, int bits, int per_word, int& pending, u64& word) {
  size_t count = 0;
  for (size_t at = 0; at < digits.size();) {
    const size_t taken = std::min<size_t>(per_word - pending, digits.size() - at);
    u64 part = 0;
    if (bits == 1 && taken == 32) {
#pragma GCC unroll 32
      for (size_t i = 0; i < 32; ++i) part |= digits[at + i] << (31 - i);
    } else {
      for (size_t i = 0; i < taken; ++i)
        part |= digits[at + i] << (bits == 1 ? 31 - pending - i : (pending + i) * bits);
    }
    at += taken;
    word |= part;
    pending += static_cast<int>(taken);
    if (pending < per_word) break;
    digits[count++] = std::exchange(word, 0);
    pending = 0;
  }
  return count;
}

/// Also makes the values start from 0. Returns whether all are in the range.
bool make_uniforms(const Domain& domain, std::span<u64> values, u32* uniforms) {
  if (domain.is_power_of_two()) {
    kernels::rebase(values, domain.min(), ~u64{0});
    return kernels::top_halves(values, 64 - domain.value_bits(), uniforms) <= domain.last();
  }
  if (!kernels::rebase(values, domain.min(), domain.last())) return false;
  std::transform(values.begin(), values.end(), uniforms,
                 [domain](u64 value) { return domain.uniform(value); });
  return true;
}

}  // namespace

size_t read_fully(Source& source, std::span<u64> values) {
  size_t filled = 0;
  while (filled < values.size()) {
    const size_t count = source.read(values.subspan(filled));
    if (count == 0) break;
    filled += count;
  }
  return filled;
}

Block Block::last(size_t count) const {
  const auto end_of = [&](auto view) {
    return values.empty() ? view : view.last(view.size() * count / values.size());
  };
  return {.position = position + values.size() - count,
          .values = end_of(values),
          .uniforms = end_of(uniforms),
          .low_words = end_of(low_words),
          .high_words = end_of(high_words),
          .exact_values = end_of(exact_values),
          .keys = end_of(keys),
          .narrow = end_of(narrow),
          .given = end_of(given)};
}

BlockReader::BlockReader(Source& source)
    : source_(source),
      given_source_(dynamic_cast<GivenSource*>(&source)),
      record_source_(dynamic_cast<RecordSource*>(&source)),
      domain_(source.info(), given_source_ != nullptr ? given_source_->given_kind() : GivenKind{}),
      is_stored_whole_(domain_.last() == ~u64{0} && source.info().stored_bits == 64) {
  if (domain_.shape() == nullptr) record_source_ = nullptr;
  if (record_source_ != nullptr) record_source_->records.open();
}

size_t BlockReader::read_ahead(size_t count, const std::function<bool(size_t)>& goes_on) {
  constexpr size_t step = 1024;
  const bool has_given = domain_.given().is_present;
  ahead_.reserve(count);
  given_ahead_.reserve(has_given ? count : 0);
  do {
    const size_t before = ahead_.size();
    ahead_.resize(std::min(before + step, count));
    given_ahead_.resize(has_given ? ahead_.size() : 0);
    ahead_.resize(before + take_from_source(std::span(ahead_).subspan(before),
                                            has_given ? given_ahead_.data() + before : nullptr));
  } while (goes_on(ahead_.size()) && ahead_.size() < count && !has_ended_);
  return ahead_.size();
}

std::string BlockReader::fingerprint_ahead() const {
  Hasher hasher;
  hasher.add(ahead_);
  return hasher.digest();
}

void BlockReader::go_on_from(const ReaderPlace& place) {
  from_others_ = place.position - position_;
  position_ = place.position;
  pending_digits_ = place.pending_digits;
  pending_low_ = place.pending_low;
  pending_high_ = place.pending_high;
}

size_t BlockReader::take_from_source(std::span<u64> values, Given* given) {
  size_t filled = 0;
  while (filled < values.size() && !has_ended_) {
    const std::span<u64> rest = values.subspan(filled);
    const size_t count =
        given != nullptr ? given_source_->read_given(rest, given + filled) : source_.read(rest);
    has_ended_ = count == 0;
    filled += count;
  }
  return filled;
}

size_t BlockReader::take(std::span<u64> values, Given* given) {
  const size_t early = std::min(values.size(), ahead_.size() - ahead_taken_);
  std::copy_n(ahead_.begin() + ahead_taken_, early, values.begin());
  if (given != nullptr && early > 0) std::copy_n(given_ahead_.begin() + ahead_taken_, early, given);
  ahead_taken_ += early;
  return early +
         take_from_source(values.subspan(early), given != nullptr ? given + early : nullptr);
}

void BlockReader::read(size_t count, BlockBuffer& buffer) {
  buffer.values.resize(count);
  buffer.uniforms.resize(count);
  const bool has_given = domain_.given().is_present;
  buffer.given.resize(has_given ? count : 0);
  const bool is_copied =
      buffer.is_shared && domain_.values_are_words() && !has_given && record_source_ == nullptr;
  buffer.shared.reset(is_copied ? count : 0, domain_.value_bits());
  constexpr size_t piece_values = 2048;  // stays in the nearest cache
  const auto take_up_to = [&](size_t first, size_t end) {
    return first + take({buffer.values.data() + first, end - first},
                        has_given ? &buffer.given[first] : nullptr);
  };
  // Words that need no decoding are read straight into the block, in one call to the system.
  size_t taken = is_stored_whole_ && count > 0 ? take_up_to(0, count) : 0;
  size_t filled = 0;
  for (bool has_more = true; has_more && filled < count;) {
    const size_t end = std::min(filled + piece_values, count);
    if (!is_stored_whole_) taken = take_up_to(filled, end);
    const std::span<u64> piece(buffer.values.data() + filled, std::min(taken, end) - filled);
    u32* uniforms = buffer.uniforms.data() + filled;
    has_more = taken >= end;
    hasher_.add(piece);
    if (!make_uniforms(domain_, piece, uniforms)) {
      const auto stray =
          std::find_if(piece.begin(), piece.end(), [&](u64 x) { return x > domain_.last(); });
      const SourceInfo info = source_.info();
      refuse("{}: value number {} is {}, outside the declared range {}..{}; widen the range",
             printable(info.name), with_commas(position_ + filled + (stray - piece.begin()) + 1),
             *stray + domain_.min(), info.range.min, info.range.max);
    }
    if (is_copied) buffer.shared.add(piece, uniforms);
    filled += piece.size();
  }
  const std::span<u64> values(buffer.values.data(), filled);
  buffer.block = {.position = position_,
                  .values = values,
                  .uniforms = {buffer.uniforms.data(), filled},
                  .low_words = values,
                  .high_words = values,
                  .exact_values = values,
                  .keys = values,
                  .given = {buffer.given.data(), has_given ? filled : 0}};
  if (has_given && domain_.is_rounded()) {
    buffer.keys.resize(filled);
    std::transform(buffer.block.given.begin(), buffer.block.given.end(), buffer.keys.begin(),
                   [](const Given& given) { return std::bit_cast<u64>(given.number); });
    buffer.block.keys = buffer.keys;
  }
  if (domain_.values_are_words() && domain_.value_bits() == 32)
    buffer.block.narrow = buffer.block.uniforms;
  if (is_copied) SharedBlock::seal();
  if (!domain_.values_are_words()) make_words(buffer);
  if (domain_.is_rounded())
    buffer.block.exact_values = buffer.block.low_words = buffer.block.high_words;
  position_ += values.size();
  if (record_source_ == nullptr) return;
  record_source_->records.take(position_ - from_others_, buffer.records);
  buffer.block.records = &buffer.records;
}

void BlockReader::make_words(BlockBuffer& buffer) {
  const std::span<const u64> values = buffer.block.values;
  const int bits = domain_.digit_bits();
  const u64 mask = low_mask(bits);
  const int per_word = domain_.digits_per_word();
  buffer.low_words.resize(values.size());
  buffer.high_words.resize(values.size());
  u64* low = buffer.low_words.data();
  u64* high = buffer.high_words.data();

  // A usable value is uniform on a multiple of 2^bits, so both its remainder by 2^bits and its
  // quotient by that multiple are uniform.
  const u64 last_usable = domain_.usable() - 1;
  const u64 multiple = (last_usable >> bits) + 1;
  const u64 reciprocal = ~u64{0} / multiple;
  size_t count = 0;
  const bool has_one_view = multiple == 1 && last_usable == domain_.last();
  if (has_one_view) count = std::copy(values.begin(), values.end(), low) - low;
  for (const u64 value : has_one_view ? std::span<const u64>() : values) {
    const u64 quotient = multiply_high(value, reciprocal);
    low[count] = value & mask;
    high[count] = quotient + (value - quotient * multiple >= multiple ? 1 : 0);
    count += value <= last_usable ? 1 : 0;
  }

  if (per_word > 1) {
    int pending = pending_digits_;
    const size_t digits = count;
    count = pack({low, digits}, bits, per_word, pending, pending_low_);
    if (!has_one_view) pack({high, digits}, bits, per_word, pending_digits_, pending_high_);
    pending_digits_ = pending;
  }
  buffer.block.low_words = {low, count};
  buffer.block.high_words = {has_one_view ? low : high, count};
}

}  // namespace rngauge
