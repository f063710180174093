// Readers of raw words, raw reals and packed bits.
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "input/reading.hpp"
#include "kernels/arithmetic.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

template <typename Word>
void load_words(const char* __restrict bytes, std::span<u64> words, bool swaps) {
  u64* __restrict out = words.data();
  if (sizeof(Word) == 4) kernels::widen(bytes, words);
  for (size_t i = 0; sizeof(Word) != 4 && i < words.size(); ++i) {
    Word word;
    std::memcpy(&word, bytes + i * sizeof(Word), sizeof(Word));
    out[i] = word;
  }
  if (!swaps) return;
  for (u64& word : words) word = __builtin_bswap64(word) >> (64 - 8 * sizeof(Word));
}

bool swaps_bytes(const Format& format) {
  return format.is_big_endian != (std::endian::native == std::endian::big);
}

void load(const Format& format, const char* bytes, std::span<u64> words) {
  const bool swaps = swaps_bytes(format);
  if (format.bytes == 1) load_words<u8>(bytes, words, false);
  if (format.bytes == 2) load_words<u16>(bytes, words, swaps);
  for (size_t i = 0; format.bytes == 3 && i < words.size(); ++i) {
    words[i] = 0;
    for (size_t at = 3 * i + 3; at-- > 3 * i;)
      words[i] = words[i] << 8 | static_cast<u8>(bytes[at]);
  }
  if (format.bytes == 4) load_words<u32>(bytes, words, swaps);
  if (format.bytes == 8) load_words<u64>(bytes, words, swaps);
}

class BinarySource final : public InputSource {
 public:
  BinarySource(ByteStream stream, Format format, const Declarations& declared,
               const BinaryHeader& header)
      : InputSource(std::move(stream)),
        format_(format),
        promised_(header.count),
        columns_(declared.wants_columns ? header.columns : 0),
        may_end_anywhere_(header.may_end_anywhere || description.extent != Extent::finite) {
    const int bits = 8 * format.bytes;
    description.stored_bits = bits;
    description.length = promised_;
    if (const auto size = stream_.size_left(); size && !promised_) {
      description.length = *size / format.bytes;
    }
    if (declared.range && declared.range->min < 0 && header.fills_words) format_.is_signed = true;
    for (size_t i = 1; i <= columns_; ++i) description.columns.push_back(std::to_string(i));

    const bool is_real = format.kind == Format::Kind::real;
    // Words fill their size, but NumPy holds integers of any range in any type.
    const bool needs_sample =
        is_real || declared.distribution || (!declared.range && !header.fills_words);
    std::vector<StoredReal> reals;
    std::vector<i128> integers;
    for (const u64 word : needs_sample ? sample(declared.values_needed) : std::vector<u64>()) {
      reals.push_back({real(word)});
      if (const std::optional<i128> x = integer(word)) integers.push_back(*x);
    }
    const i128 largest = integers.empty() ? 0 : *std::max_element(integers.begin(), integers.end());
    if (declared.distribution || (is_real && (integers.size() < reals.size() || largest < 1))) {
      map_ = declared.map_for(reals, description);
      return;
    }
    const IntegerRange whole = format_.is_signed
                                   ? IntegerRange{-i128{pow2(bits - 1)}, pow2(bits - 1) - 1}
                                   : IntegerRange{0, low_mask(bits)};
    if (declared.range || is_real || !header.fills_words) {
      range_ = declared.range_for(integers, description);
    } else {
      range_ = whole;
      description.is_range_assumed = true;
      description.assumptions.push_back(range_assumption(range_, "the word size"));
    }
    if (range_.is_declared && !is_real && (!whole.holds(range_.min) || !whole.holds(range_.max))) {
      refuse(
          "{}: --range {} does not fit in words of {} bits; narrow it, or choose a wider --format",
          printable(description.name), range_.text(), bits);
    }
    range_.describe(description);
    is_plain_ =
        !is_real && !format_.is_signed && range_.min == whole.min && range_.max == whole.max;
  }

 private:
  size_t decode(std::span<u64> values, Given* given) override {
    if (promised_ == count_) {
      if (!stream_.peek(1).empty()) {
        fail(0, fmt::format("more data follows the {} that the header promises, as when a second "
                            "array is saved into one file; join the arrays, or save each by itself",
                            count_of(count_, "value")));
      }
      return 0;
    }
    values = values.first(std::min<u64>(values.size(), promised_.value_or(~u64{0}) - count_));
    const bool is_as_stored = is_plain_ && format_.bytes == sizeof(u64) && !swaps_bytes(format_);
    const size_t direct =
        is_as_stored
            ? stream_.read_units({reinterpret_cast<char*>(values.data()), values.size_bytes()},
                                 sizeof(u64))
            : 0;
    values = values.first(direct > 0 ? direct : decode_buffered(values, given));
    for (size_t i = 0; columns_ > 0 && i < values.size(); ++i)
      column_of_each.push_back(static_cast<u32>((count_ + i) % columns_));
    count_ += values.size();
    return values.size();
  }

  size_t decode_buffered(std::span<u64> values, Given* given) {
    const std::string_view bytes = stream_.peek(format_.bytes);
    values = values.first(std::min(values.size(), bytes.size() / format_.bytes));
    if (values.empty()) check_end(bytes.size());
    load(format_, bytes.data(), values);
    if (!is_plain_) convert(values, given);
    stream_.consume(values.size() * format_.bytes);
    return values.size();
  }

  std::vector<u64> sample(u64 values_needed) {
    const std::string_view bytes =
        stream_.peek(std::min<u64>(sample_bytes / format_.bytes, values_needed) * format_.bytes)
            .substr(0, sample_bytes);
    std::vector<u64> words(
        std::min<u64>(bytes.size() / format_.bytes, promised_.value_or(~u64{0})));
    load(format_, bytes.data(), words);
    return words;
  }

  /// Empty for a real that is no whole number.
  [[nodiscard]] std::optional<i128> integer(u64 word) const {
    if (format_.kind == Format::Kind::real) {
      const double x = real(word);
      return std::abs(x) <= 0x1p53 && x == std::floor(x) ? std::optional<i128>(static_cast<i64>(x))
                                                         : std::nullopt;
    }
    const int unused = 64 - 8 * format_.bytes;
    return format_.is_signed ? i128{static_cast<i64>(word << unused) >> unused} : i128{word};
  }

  [[nodiscard]] double real(u64 word) const {
    if (format_.kind == Format::Kind::word) return static_cast<double>(*integer(word));
    return format_.bytes == 4 ? std::bit_cast<float>(static_cast<u32>(word))
                              : std::bit_cast<double>(word);
  }

  void convert(std::span<u64> values, Given* given) {
    for (size_t i = 0; i < values.size(); ++i) {
      if (map_) {
        const double x = real(values[i]);
        if (!std::isfinite(x)) {
          fail(i, fmt::format("{} is not a finite number; check the generator, and --format",
                              std::isnan(x) ? "NaN" : "infinity"));
        }
        if (!map_->map(x, values[i], given != nullptr ? given + i : nullptr)) {
          fail(i, map_->complaint(x));
        }
      } else {
        const std::optional<i128> x = integer(values[i]);
        if (!x) {
          fail(i, fmt::format("{} is not a whole number, as the values before it are; correct it",
                              real(values[i])));
        }
        if (!range_.holds(*x)) fail(i, range_.complaint(*x));
        values[i] = range_.shifted(*x);
      }
    }
  }

  void check_end(size_t stray_bytes) {
    if (stream_.was_cut_short()) return;
    if (promised_) {
      fail(0, fmt::format("the data ends here, but the header promises {}; the file was cut short",
                          count_of(*promised_, "value")));
    }
    if (stray_bytes > 0 && may_end_anywhere_) {
      description.remarks = {
          fmt::format("The input ended within a value; its last {} not tested.",
                      stray_bytes == 1 ? "byte was" : fmt::format("{} bytes were", stray_bytes))};
    } else if (stray_bytes > 0) {
      fail(0, fmt::format("the last value is torn, with {} of its {} bytes; check --format, or "
                          "stop before it with --values {}",
                          stray_bytes, format_.bytes, count_));
    }
  }

  [[noreturn]] void fail(size_t index, const std::string& message) const {
    const u64 number = count_ + index + 1;
    if (!stream_.supply().has_own_offsets)
      refuse("{}: value {}: {}", printable(description.name), number, message);
    refuse("{}: offset {} (value {}): {}", printable(description.name),
           stream_.offset() + index * format_.bytes, number, message);
  }

  Format format_;
  std::optional<u64> promised_;
  size_t columns_;  // 0 unless they are wanted
  bool may_end_anywhere_;
  IntegerRange range_;
  bool is_plain_ = false;
  u64 count_ = 0;
};

class PackedSource final : public InputSource {
 public:
  explicit PackedSource(ByteStream stream) : InputSource(std::move(stream)) {
    description.range = {0, 1};
    description.stored_bits = 1;
    if (const auto size = stream_.size_left()) description.length = *size * 8;
  }

 private:
  size_t decode(std::span<u64> values, Given* /*given*/) override {
    const std::string_view bytes = stream_.peek(1);
    const size_t count = bytes.empty() ? 0 : std::min(values.size(), 8 * bytes.size() - used_bits_);
    for (size_t i = 0, bit = used_bits_; i < count; ++i, ++bit) {
      values[i] = static_cast<u8>(bytes[bit / 8]) >> (7 - bit % 8) & 1;
    }
    stream_.consume((used_bits_ + count) / 8);
    used_bits_ = (used_bits_ + count) % 8;
    return count;
  }

  size_t used_bits_ = 0;
};

}  // namespace

InputPointer read_binary(ByteStream stream, Format format, const Declarations& declared,
                         const BinaryHeader& header) {
  return std::make_unique<BinarySource>(std::move(stream), format, declared, header);
}

InputPointer read_packed(ByteStream stream) {
  return std::make_unique<PackedSource>(std::move(stream));
}

}  // namespace rngauge
