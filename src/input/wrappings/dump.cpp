// What xxd, hexdump and od print: on each line an offset, some bytes or words, and perhaps the same
// as characters. A line with a star stands for copies of the line before it.
#include <bit>
#include <charconv>

#include "input/recognisers.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

template <typename Number = u64>
std::optional<Number> number_in(std::string_view text, int base) {
  Number number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, base);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number)
                                                                  : std::nullopt;
}

std::string_view offset_digits(std::string_view word) {
  if (word.ends_with(':')) word.remove_suffix(1);
  return word.substr(word.starts_with("0x") ? 2 : 0);
}

struct DumpForm {
  int offset_base = 16;
  size_t line_bytes = 0;
  size_t cell_bytes = 1;
  int cell_base = 16;
  bool is_signed = false;
  /// As xxd has them. Otherwise a cell is a little-endian word.
  bool has_bytes_in_order = false;
  size_t cells_width = 0;  ///< in characters, from the end of the offset

  /// Appends the bytes of a line, after its offset. False if they are not as on the other lines.
  bool decode(std::string_view rest, std::vector<std::string_view>& cells, std::string& out) const {
    split_words(rest.substr(0, cells_width), cells);
    for (const std::string_view cell : cells) {
      const size_t digits = cell_base == 2 ? 8 : 2;
      for (size_t at = 0; has_bytes_in_order && at < cell.size(); at += digits) {
        const std::optional<u64> byte = number_in(cell.substr(at, digits), cell_base);
        if (!byte || at + digits > cell.size()) return false;
        out += static_cast<char>(*byte);
      }
      if (has_bytes_in_order) continue;
      const std::optional<u64> word = cell.starts_with('-')
                                          ? std::optional<u64>(number_in<i64>(cell, cell_base))
                                          : number_in(cell, cell_base);
      if (!word || (!cell.starts_with('-') && *word > low_mask(8 * static_cast<int>(cell_bytes))))
        return false;
      for (size_t i = 0; i < cell_bytes; ++i) out += static_cast<char>(*word >> 8 * i);
    }
    return true;
  }
};

/// A line, cut after its first word.
std::pair<std::string_view, std::string_view> offset_and_rest(std::string_view line) {
  while (!line.empty() && is_space(line.front())) line.remove_prefix(1);
  const size_t end = std::min(line.find_first_of(" \t"), line.size());
  return {line.substr(0, end), line.substr(end)};
}

/// The ways in which a full line's cells could hold so many bytes.
std::vector<DumpForm> cell_forms(std::string_view rest, DumpForm form) {
  std::vector<std::string_view> cells;
  split_words(rest, cells);
  std::vector<DumpForm> forms;
  const auto offer = [&](size_t bytes, int base, size_t digits) {
    const size_t count =
        form.has_bytes_in_order ? divide_up(form.line_bytes, bytes) : form.line_bytes / bytes;
    if (count == 0 || count > cells.size() || (digits > 0 && cells[0].size() != digits)) return;
    // Only the characters may follow, and they stand apart.
    const char* end = cells[count - 1].data() + cells[count - 1].size();
    const size_t after = trim(rest.substr(end - rest.data())).size();
    if (count < cells.size() && (cells[count].data() - end < 2 || after > form.line_bytes + 3))
      return;
    form.cell_bytes = bytes;
    form.cell_base = base;
    form.cells_width = count < cells.size() ? end - rest.data() : std::string_view::npos;
    forms.push_back(form);
  };
  if (cells.empty()) return forms;
  if (form.has_bytes_in_order) {
    offer(std::max<size_t>(cells[0].size() / 2, 1), 16, 0);
    if (is_made_of(cells[0], "01")) offer(std::max<size_t>(cells[0].size() / 8, 1), 2, 0);
    return forms;
  }
  for (const size_t bytes : {1, 2, 4, 8}) {
    offer(bytes, 16, 2 * bytes);
    offer(bytes, 8, divide_up(8 * bytes, 3));
    offer(bytes, 10, 0);
  }
  return forms;
}

/// Whether the lines, of which the first is full, are a dump of this form and hardly a table.
bool fits_dump(std::span<const std::string_view> lines, DumpForm& form) {
  std::vector<std::string_view> cells;
  u64 next = 0;  // where it is known
  bool is_plainly_dump = form.has_bytes_in_order || form.cells_width != std::string_view::npos;
  bool has_padding = false;
  bool has_letter = false;
  bool is_ragged = false;
  size_t full_lines = 0;
  const size_t cell_width =
      trim(offset_and_rest(trim(offset_and_rest(lines[0]).second)).first).size();
  for (const std::string_view line : lines) {
    const auto [word, rest] = offset_and_rest(line);
    if (word == "*") {
      next = 0;
      is_plainly_dump = true;
      continue;
    }
    const std::optional<u64> offset = number_in(offset_digits(word), form.offset_base);
    std::string bytes;
    if (!offset || !form.decode(rest, cells, bytes) || bytes.size() > form.line_bytes ||
        (next > 0 && (*offset > next || *offset + form.cell_bytes <= next))) {
      if (full_lines >= 8) break;  // damage, which the reader reports
      return false;
    }
    next = *offset + bytes.size();
    full_lines += bytes.size() == form.line_bytes ? 1 : 0;
    is_plainly_dump = is_plainly_dump || cells.empty();
    for (const std::string_view cell : cells) {
      has_padding = has_padding || (cell.size() > 1 && cell[0] == '0');
      has_letter = has_letter || std::any_of(cell.begin(), cell.end(), is_letter);
      is_ragged = is_ragged || cell.size() != cell_width;
      form.is_signed = form.is_signed || cell.starts_with('-');
    }
  }
  if (full_lines == 0 ||
      (form.cell_base == 10 ? has_padding : is_ragged && !form.has_bytes_in_order))
    return false;
  if (form.cell_base == 16)
    return has_letter ||
           (is_plainly_dump && form.line_bytes >= 8 && std::has_single_bit(form.line_bytes));
  return is_plainly_dump || (form.offset_base != 10 && form.line_bytes >= 8);
}

std::optional<DumpForm> find_dump_form(std::span<const std::string_view> lines) {
  const auto [word, rest] = offset_and_rest(lines[0]);
  const std::string_view digits = offset_digits(word);
  if (digits.size() < 4 || digits.size() > 16 || !is_made_of(digits, hex_digits))
    return std::nullopt;
  const bool has_star = trim(lines[1]) == "*";
  const std::string_view second = offset_digits(offset_and_rest(lines[1]).first);
  for (const int base : {16, 8, 10}) {
    const std::optional<u64> first = number_in(digits, base);
    const std::optional<u64> next = has_star && first ? *first + 16 : number_in(second, base);
    // After a star the step says nothing of the base, and od's octal offsets have seven digits.
    if (!first || !next || *next <= *first || *next - *first > 256 ||
        (has_star && base == 16 && digits.size() == 7 && trim(rest).find(' ') != 4))
      continue;
    for (DumpForm form : cell_forms(rest, {.offset_base = base,
                                          .line_bytes = *next - *first,
                                          .has_bytes_in_order = word.ends_with(':')})) {
      std::string bytes;
      std::vector<std::string_view> cells;
      if (form.decode(rest, cells, bytes) && bytes.size() == form.line_bytes &&
          fits_dump(lines, form))
        return form;
    }
  }
  return std::nullopt;
}

class DumpFilter final : public Filter {
 public:
  DumpFilter(ByteStream inner, const DumpForm& form, size_t titles)
      : Filter(std::move(inner)), lines_(inner_), form_(form), titles_(titles) {}

 private:
  /// A line's bytes wait for the next offset, which tells whether od has padded the last word.
  bool step(std::string& out) override {
    if (copies_ > 0) {
      out += copied_;
      --copies_;
      return true;
    }
    std::string_view line;
    if (!lines_.next(line)) {
      out += std::exchange(held_, {});
      return false;
    }
    const auto [word, rest] = offset_and_rest(line);
    if (lines_.number() <= titles_ || word.empty()) return true;
    if (word == "*") return has_star_ = true;
    const std::optional<u64> offset = number_in(offset_digits(word), form_.offset_base);
    if (!offset)
      fail(fmt::format("{} is no offset, as the other lines have; remove the line", quote(word)));
    const u64 end = start_.value_or(*offset) + held_.size();
    if (std::exchange(has_star_, false) && *offset > end && !held_.empty()) {
      copied_ = held_;
      copies_ = (*offset - end) / held_.size();
    } else if (*offset<end&& * offset + std::min(form_.cell_bytes, held_.size())> end) {
      held_.resize(held_.size() - (end - *offset));
    } else if (*offset != end) {
      fail(
          fmt::format("the offset {} does not follow from the line before; lines are missing, or "
                      "two dumps were joined",
                      quote(word)));
    }
    out += std::exchange(held_, {});
    start_ = offset;
    if (!form_.decode(rest, cells_, held_) || held_.size() > form_.line_bytes)
      fail("this line of the dump is damaged; correct it");
    return true;
  }

  [[noreturn]] void fail(const std::string& message) const {
    refuse("{}: {}", place(lines_.number()), message);
  }

  LineReader lines_;
  DumpForm form_;
  size_t titles_;
  std::vector<std::string_view> cells_;
  std::string held_;
  std::optional<u64> start_;  // of those
  bool has_star_ = false;
  std::string copied_;
  u64 copies_ = 0;
};

}  // namespace

void recognise_dump(Opening& input) {
  const bool is_hex = input.format && input.format->kind == Format::Kind::hex;
  if (input.is_unwrapped || (!input.is_open_text() && !is_hex) || !input.declared.column.empty() ||
      input.declared.kind.value_or(RecordKind::values) != RecordKind::values)
    return;
  const std::vector<std::string_view> all = input.sample().lines(64);
  // The command that made it may stand above it.
  for (size_t titles = 0; titles < 4 && titles + 2 <= all.size(); ++titles) {
    std::vector<std::string_view> lines(all.begin() + titles, all.end());
    std::erase_if(lines, [](std::string_view line) { return trim(line).empty(); });
    const std::optional<DumpForm> form = lines.size() < 2 ? std::nullopt : find_dump_form(lines);
    if (!form) continue;
    // hexdump and od print two bytes to a cell unless they are told otherwise.
    const bool are_bytes =
        form->has_bytes_in_order || (form->cell_bytes <= 2 && form->cell_base != 10);
    const Format format{.kind = Format::Kind::word,
                        .bytes = are_bytes ? 1 : static_cast<int>(form->cell_bytes),
                        .is_signed = form->is_signed};
    input.assumptions.push_back(fmt::format(
        "a dump of {}, with offsets in base {}{}",
        format.bytes == 1 ? "bytes" : fmt::format("{}-bit words", 8 * format.bytes),
        form->offset_base, titles > 0 ? fmt::format(", from line {}", titles + 1) : ""));
    input.filter<DumpFilter>(*form, titles);
    input.source = read_binary(std::move(input.stream), format, input.declared,
                               {.fills_words = form->cell_base != 10, .may_end_anywhere = true});
    return;
  }
}

}  // namespace rngauge
