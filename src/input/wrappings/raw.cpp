// Whether an input is raw bytes or text, and what stands in front of either.
#include "input/recognisers.hpp"
#include "input/wrappings/content.hpp"
#include "platform/encoding.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr size_t longest_banner = pow2(16);

/// Random bytes begin with so many printable ones less than once in 10^9 times.
constexpr size_t shortest_banner = 24;

std::string guess_binary_format(std::string_view start, std::optional<u64> size,
                                const Declarations& declared) {
  // Pairs of floats also make doubles, of another size, so floats are tried first.
  const double largest = declared.distribution ? 1e6 : 10;
  for (const std::string order : {"", "be"}) {
    if (are_reals<float>(start, !order.empty(), largest)) return "f32" + order;
    if (are_reals<double>(start, !order.empty(), largest)) return "f64" + order;
  }
  // The widest words that keep to a declared range; narrower ones would also, being mostly zeros.
  for (size_t width = 8; declared.range && declared.range->min >= 0 && width > 0; width /= 2) {
    bool fits = start.size() >= width;
    for (size_t at = 0; fits && at + width <= start.size(); at += width) {
      u64 word = 0;
      for (size_t i = width; i-- > 0;) word = word << 8 | static_cast<u8>(start[at + i]);
      fits = declared.range->holds(word);
    }
    if (fits && declared.range->max <= low_mask(8 * static_cast<int>(width))) {
      return fmt::format("u{}", 8 * width);
    }
  }
  if (declared.range && declared.range->max > low_mask(32)) return "u64";
  return size && *size % 4 != 0 ? "u8" : "u32";
}

/// The length of the whole lines of text at the start.
size_t leading_text(std::string_view bytes) {
  const std::string_view::const_iterator end = std::find_if(bytes.begin(), bytes.end(), [](char c) {
    return (c < ' ' || c > '~') && c != '\t' && c != '\r' && c != '\n' && c != '\x1b';
  });
  return bytes.substr(0, end - bytes.begin()).rfind('\n') + 1;
}

/// Takes out the escape sequences with which a terminal is told colours.
class ColourFilter final : public LineFilter {
 public:
  using LineFilter::LineFilter;

 private:
  void rewrite(std::string_view line, std::string& out) override {
    for (size_t at = 0; (at = line.find("\x1b[")) != std::string_view::npos;) {
      out += line.substr(0, at);
      line.remove_prefix(std::min(line.find_first_not_of("0123456789;?", at + 2), line.size() - 1) +
                         1);
    }
    out += line;
  }
};

}  // namespace

void recognise_banner(Opening& input) {
  if (input.format && !input.format->is_raw()) return;
  const std::string start = input.start();
  if (leading_text(start) < shortest_banner) return;
  // A pipe of text is not waited on for more than the run needs.
  const bool can_wait = input.stream.supply().extent == Extent::finite;
  const std::string_view bytes = input.stream.peek(can_wait ? longest_banner + 4096 : 0);
  const size_t length = leading_text(bytes.substr(0, longest_banner));
  const std::string_view banner = bytes.substr(0, length);
  const std::string_view after = bytes.substr(length, 4096);
  // A file of numbers that turns into noise is damaged, and has no banner.
  const auto digits = static_cast<size_t>(std::count_if(banner.begin(), banner.end(), is_digit));
  if (after.size() < 64 || is_text(after) || 3 * digits > length ||
      banner.find_first_of(" =") == std::string_view::npos)
    return;
  input.assumptions.push_back(fmt::format("a banner of {} before the raw data, {}",
                                          count_of(length, "byte"), quote(trim(banner))));
  input.skip(length);
  input.has_banner = true;
}

void recognise_binary(Opening& input) {
  using enum Format::Kind;
  std::optional<Format>& format = input.format;
  const Declarations& declared = input.declared;
  const std::string start = input.start();
  const bool is_binary = !input.is_unwrapped && !utf16_order(start) && !is_text(start);
  if (is_binary && !format) {
    const std::string guess =
        declared.is_noise ? "u8" : guess_binary_format(start, input.stream.size_left(), declared);
    format = parse_format(guess);
    input.assumptions.push_back(
        fmt::format("raw {} values; --format declares another format", guess));
  } else if (is_binary && format->kind == bits) {
    format = Format{packed};
    input.assumptions.emplace_back("bits packed eight to a byte, the most significant first");
  } else if (is_binary && format->is_text()) {
    refuse(
        "{}: this is binary data, not text; leave --format out, or name a raw format such as u32",
        input.name());
  }
  if (!format) format = Format{text};
  if (format->is_text()) return;
  refuse_options_for_text(input);
  if (!declared.column.empty()) {
    refuse("{}: --column is for tables, and this input is raw data; leave it out", input.name());
  }
  if (format->kind != packed) {
    input.source = read_binary(std::move(input.stream), *format, declared,
                               {.may_end_anywhere = input.has_banner});
    return;
  }
  if (declared.distribution ||
      (declared.range && (declared.range->min != 0 || declared.range->max != 1))) {
    refuse("{}: packed bits are 0 or 1; leave --range and --distribution out", input.name());
  }
  input.source = read_packed(std::move(input.stream));
}

void refuse_options_for_text(const Opening& input) {
  const Declarations& declared = input.declared;
  if (declared.kind.value_or(RecordKind::values) != RecordKind::values || !declared.match.empty() ||
      !declared.alphabet.empty()) {
    refuse(
        "{}: --kind, --alphabet and --match are for text, and this input is binary; leave them out",
        input.name());
  }
}

void recognise_encoding(Opening& input) {
  if (const std::optional<bool> order =
          input.is_unwrapped ? std::nullopt : utf16_order(input.start()))
    input.stream = decode_utf16(std::move(input.stream), *order);
  if (input.stream.peek(3).starts_with("\xef\xbb\xbf")) input.skip(3);
  if (input.start().find("\x1b[") != std::string::npos) input.filter<ColourFilter>();
}

}  // namespace rngauge
