#include "report/value_writer.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>

#include "stream/block.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

using Kind = Format::Kind;

constexpr size_t block_size = 16384;
constexpr size_t longest_number = 32;

/// Makes the next numbers to write, at most `wanted` of them, each as an integer or as the bits of
/// a double. None is the end.
using Numbers = std::function<std::span<const u64>(size_t wanted)>;

Numbers plain_values(Source& source) {
  return [&source, values = std::vector<u64>(block_size)](size_t wanted) mutable {
    return std::span<const u64>(values.data(), source.read(std::span(values).first(wanted)));
  };
}

template <typename Change>
Numbers changed_values(Source& source, Change change) {
  return [&source, change, values = std::vector<u64>(block_size)](size_t wanted) mutable {
    const std::span<u64> numbers(values.data(), source.read(std::span(values).first(wanted)));
    for (u64& number : numbers) number = change(number);
    return std::span<const u64>(numbers);
  };
}

/// The source's unbiased bits, cut again into numbers of `bits` bits, from the high or the low end.
Numbers recut(Source& source, int bits, bool is_high_first) {
  const Domain domain(source.info().range);
  return [&source, bits, is_high_first, domain, values = std::vector<u64>(),
          numbers = std::vector<u64>(), used = size_t{0}, held = u128{0},
          held_bits = 0](size_t wanted) mutable {
    const int width = domain.digit_bits();
    const u64 last_usable = domain.usable() - 1;
    const u64 multiple = width == 64 ? 1 : (last_usable >> width) + 1;
    numbers.clear();
    for (size_t unusable = 0; numbers.size() < wanted && unusable < block_size;) {
      if (held_bits >= bits) {
        held_bits -= bits;
        numbers.push_back(static_cast<u64>(is_high_first ? held >> held_bits : held) &
                          low_mask(bits));
        if (!is_high_first) held >>= bits;
        continue;
      }
      if (used == values.size()) {
        values.resize(block_size);
        values.resize(source.read(values));
        used = 0;
        if (values.empty()) break;
      }
      const u64 value = values[used++] - domain.min();
      unusable = value > last_usable ? unusable + 1 : 0;
      if (value > last_usable) continue;
      const u128 digit = multiple == 1 ? value : value / multiple;
      held = is_high_first ? held << width | digit : held | digit << held_bits;
      held_bits += width;
    }
    return std::span<const u64>(numbers);
  };
}

Numbers as_words(Source& source, int bits) {
  const Domain domain(source.info());
  const int width = domain.value_bits();
  const bool is_whole_words = domain.min() == 0 && domain.is_power_of_two() && width >= 8 &&
                              std::has_single_bit<unsigned>(width);
  if (is_whole_words && width != bits) return recut(source, bits, false);
  if (domain.min() + domain.last() <= low_mask(bits)) return plain_values(source);
  // Too wide for the word: its leading bits.
  return changed_values(source, [domain, bits](u64 x) {
    return static_cast<u64>((u128{x - domain.min()} << bits) / (u128{domain.last()} + 1));
  });
}

Numbers as_reals(Source& source, RealSource* reals, int precision) {
  if (reals != nullptr) {
    return [reals, values = std::vector<double>(block_size),
            numbers = std::vector<u64>(block_size)](size_t wanted) mutable {
      const size_t count = reals->read_reals(std::span(values).first(wanted));
      std::memcpy(numbers.data(), values.data(), count * sizeof(double));
      return std::span<const u64>(numbers.data(), count);
    };
  }
  // More bits than the format holds are cut and not rounded, so that the result stays below 1.
  const Scale scale = Domain(source.info()).scale();
  const long double steps = std::ldexp(1.0L, precision);
  return changed_values(source, [scale, steps](u64 x) {
    if (scale.denominator <= steps) {
      return std::bit_cast<u64>(static_cast<double>(x - scale.zero) /
                                static_cast<double>(scale.denominator));
    }
    return std::bit_cast<u64>(
        static_cast<double>(std::floor((x - scale.zero) * steps / scale.denominator) / steps));
  });
}

template <typename Word>
char* put_words(std::span<const u64> numbers, bool is_big_endian, char* out) {
  const bool swaps = is_big_endian != (std::endian::native == std::endian::big);
  for (const u64 number : numbers) {
    const auto word =
        static_cast<Word>(swaps ? __builtin_bswap64(number) >> (64 - 8 * sizeof(Word)) : number);
    std::memcpy(out, &word, sizeof word);
    out += sizeof word;
  }
  return out;
}

class Writer {
 public:
  Writer(Source& source, RealSource* reals, const Format& format, std::optional<u64> count)
      : info_(source.info()), format_(format), count_(count) {
    const bool holds_reals =
        format.kind == Kind::real || format.kind == Kind::text || format.kind == Kind::npy;
    if (reals != nullptr && !holds_reals) {
      refuse("{} gives real numbers; choose --format text, f64, f32 or npy", printable(info_.name));
    }
    if (!count && (format.kind == Kind::npy || format.kind == Kind::dieharder)) {
      refuse("this format has a header that says how many values follow; give --values");
    }
    // dieharder takes every pattern of numbit bits to be equally likely.
    const Domain domain(info_);
    if (format.kind == Kind::dieharder && domain.value_bits() <= 32 &&
        domain.size() < std::ldexp(1 - 1e-6L, std::bit_width(info_.range.max))) {
      refuse("dieharder's format has no way to declare {}; write 'pad({})', which fills 32 bits",
             range_text(info_), printable(info_.name));
    }
    is_real_ = format.kind == Kind::real || (holds_reals && (reals != nullptr || info_.scale));
    if (format.kind == Kind::npy) {
      format_.bytes = !is_real_ && info_.range.min == 0 && info_.range.max == low_mask(32) ? 4 : 8;
    }

    if (is_real_) {
      next_ = as_reals(source, reals, format_.bytes == 4 ? 24 : 53);
    } else if (format.kind == Kind::word || format.kind == Kind::dieharder) {
      next_ = as_words(source, format.kind == Kind::word ? 8 * format.bytes : 32);
    } else if (format.kind == Kind::bits || format.kind == Kind::packed) {
      next_ = recut(source, format.kind == Kind::bits ? 1 : 8, true);
      if (count && format.kind == Kind::packed) count_ = divide_up(*count, 8);
      format_.bytes = 1;
    } else {
      if (format.kind == Kind::digits && info_.range.max > 9) {
        refuse("--format digits holds 0 to 9; write draw({},lo=0,hi=9)", printable(info_.name));
      }
      next_ = plain_values(source);
    }
  }

  void write(const ByteSink& sink) {
    if (!sink(header())) return;
    std::vector<char> bytes(block_size * longest_number);
    while (written_ != count_) {
      const std::span<const u64> numbers =
          next_(std::min<u64>(block_size, count_.value_or(~u64{0}) - written_));
      if (numbers.empty()) break;
      const char* end =
          format_.is_text() ? put_text(numbers, bytes.data()) : put_binary(numbers, bytes.data());
      written_ += numbers.size();
      if (!sink({bytes.data(), static_cast<size_t>(end - bytes.data())})) return;
    }
    if (is_digit_string() && written_ % 64 != 0) sink("\n");
    if (count_ && written_ < count_) {
      refuse("{} ended after {}, of the {} asked for", printable(info_.name),
             count_of(written_, "value"), with_commas(*count_));
    }
  }

 private:
  [[nodiscard]] bool is_digit_string() const {
    return format_.kind == Kind::bits || format_.kind == Kind::digits;
  }

  [[nodiscard]] std::string header() const {
    if (format_.kind == Kind::dieharder) {
      const int bits = info_.range.max < pow2(16) && std::bit_width(info_.range.max) % 8 == 0
                           ? 32
                           : std::min<int>(32, std::bit_width(info_.range.max));
      const std::string rule = "#" + std::string(66, '=') + "\n";
      return fmt::format("{0}# generator {1}  seed = {2}\n{0}type: d\ncount: {3}\nnumbit: {4}\n",
                         rule, printable(info_.name), info_.seed.value_or("0"), *count_, bits);
    }
    if (format_.kind != Kind::npy) return "";
    // A narrower range goes in signed words, whose range a reader does not take from their size.
    const char letter = is_real_                                            ? 'f'
                        : format_.bytes == 4 || info_.range.max >= pow2(63) ? 'u'
                                                                            : 'i';
    std::string text = fmt::format("{{'descr': '<{}{}', 'fortran_order': False, 'shape': ({},), }}",
                                   letter, format_.bytes, *count_);
    text.resize(117, ' ');
    return std::string("\x93NUMPY\x01\x00\x76\x00", 10) + text + "\n";
  }

  char* put_binary(std::span<const u64> numbers, char* out) const {
    if (is_real_ && format_.bytes == 4) {
      for (const u64 number : numbers) {
        const u64 narrow = std::bit_cast<u32>(static_cast<float>(std::bit_cast<double>(number)));
        out = put_words<u32>({&narrow, 1}, format_.is_big_endian, out);
      }
      return out;
    }
    const auto put = format_.bytes == 1   ? put_words<u8>
                     : format_.bytes == 2 ? put_words<u16>
                     : format_.bytes == 4 ? put_words<u32>
                                          : put_words<u64>;
    return put(numbers, format_.is_big_endian, out);
  }

  char* put_text(std::span<const u64> numbers, char* out) const {
    const auto digits_in_hex = static_cast<int>(divide_up(std::bit_width(info_.range.max), 4));
    u64 position = written_;
    for (const u64 number : numbers) {
      if (is_real_) {
        out = std::to_chars(out, out + longest_number, std::bit_cast<double>(number)).ptr;
      } else if (format_.kind == Kind::hex) {
        for (int digit = digits_in_hex; digit-- > 0;) {
          *out++ = "0123456789abcdef"[number >> (4 * digit) & 15];
        }
      } else {
        out = std::to_chars(out, out + longest_number, number).ptr;
      }
      if (!is_digit_string() || ++position % 64 == 0) *out++ = '\n';
    }
    return out;
  }

  SourceInfo info_;
  Format format_;
  std::optional<u64> count_;
  bool is_real_ = false;
  Numbers next_;
  u64 written_ = 0;
};

}  // namespace

void write_values(Source& source, RealSource* reals, const Format& format, std::optional<u64> count,
                  const ByteSink& sink) {
  Writer(source, reals, format, count).write(sink);
}

}  // namespace rngauge
