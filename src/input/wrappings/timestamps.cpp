// The digits of each timestamp become a mark, so that the columns of a line stay where they were.
#include "input/wrappings/timestamps.hpp"

#include <re2/re2.h>

#include "input/recognisers.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr char time_mark = '_';

const RE2& timestamp_pattern() {
  static const RE2 pattern = [] {
    const std::string month = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\\.?";
    const std::string day = "[0-3]?\\d";
    const std::string year = "(?:19|20)\\d\\d";
    const std::string time =
        "[0-2]?\\d:[0-5]\\d(?::[0-6]\\d(?:[.:]\\d+)?)?(?: ?[AP]M)?(?:Z| GMT| UTC| "
        "?[+-]\\d\\d:?\\d\\d)?";
    const std::string date =
        join({year + "[-/.][01]?\\d[-/.]" + day, day + "[-/.]" + day + "[-/.]" + year,
              day + "/" + day + "/\\d\\d", day + "[-/ ]" + month + "[-/ ](?:19|20)?\\d\\d",
              month + " +" + day + "(?:,? " + year + ")?"},
             "|");
    RE2::Options options(RE2::Latin1);
    options.set_longest_match(true);
    return RE2(join({"\\b(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),? )?(?:" + date + ")(?:[T:_ ]" + time +
                         "(?: (?:[A-Z]{3,4} )?" + year + "[ :])?|\\b)",
                     "\\b" + time,
                     "\\b" + year + "[01]\\d[0-3]\\d[T_-][0-2]\\d[0-5]\\d[0-6]\\d(?:\\.\\d+)?Z?\\b",
                     "^(?:[IWEF]\\d{4}|[01]\\d-[0-3]\\d) " + time,  // glog and logcat
                     "^\\[ *\\d+\\.\\d+\\]",                        // the kernel's log
                     "^[IWEDV] \\(\\d+\\)"},                        // ESP-IDF
                    "|"),
               options);
  }();
  return pattern;
}

/// Spares plain files the making of the pattern.
bool may_hold_timestamp(std::string_view line) {
  return line.find_first_of(":/[(T_") != std::string_view::npos ||
         std::count(line.begin(), line.end(), '-') >= 2 ||
         std::count(line.begin(), line.end(), '.') >= 2 ||
         std::any_of(line.begin(), line.end(), [](char c) { return c >= 'G' && c <= 'S'; });
}

/// The next timestamp from `from` on; empty if there is none.
std::string_view find_timestamp(std::string_view line, size_t from) {
  const re2::StringPiece text(line.data(), line.size());
  for (re2::StringPiece found;
       from < line.size() &&
       timestamp_pattern().Match(text, from, line.size(), RE2::UNANCHORED, &found, 1);) {
    const size_t start = found.data() - line.data();
    from = start + found.size();
    // Bytes with colons between them, as in 12:34:56:ab, tell no time.
    const std::string_view after = line.substr(from, 2);
    const bool goes_on =
        found[found.size() - 1] != ' ' && found[found.size() - 1] != ':' && !after.empty() &&
        (is_digit(after[0]) || is_letter(after[0]) ||
         (after.size() == 2 && after[0] == ':' && is_made_of(after.substr(1), hex_digits)));
    const bool has_come = start >= 2 && line[start - 1] == ':' &&
                          is_made_of(line.substr(start - 2, 1), hex_digits) &&
                          (start < 4 || !is_letter(line[start - 4]));
    if (!goes_on && !has_come) return line.substr(start, found.size());
  }
  return {};
}

/// The digits after a comma at the start of the text, if they could be parts of a second.
std::string_view thousandths(std::string_view after) {
  if (!after.starts_with(',')) return {};
  const std::string_view digits = after.substr(1, after.find_first_not_of(decimal_digits, 1) - 1);
  const std::string_view rest = after.substr(1 + digits.size());
  const bool is_last_number = rest.starts_with('.') || trim(rest).empty();
  return digits.size() % 3 == 0 && digits.size() <= 9 && !is_last_number ? digits
                                                                         : std::string_view();
}

struct Timestamps {
  size_t each_line = 0;  ///< the most that a line of the sample has
  bool has_thousandths = false;
};

class TimestampFilter final : public LineFilter {
 public:
  TimestampFilter(ByteStream inner, Timestamps form) : LineFilter(std::move(inner)), form_(form) {}

 private:
  void rewrite(std::string_view line, std::string& out) override {
    const size_t base = out.size();
    out += line;
    size_t end = 0;
    for (size_t i = 0; i < form_.each_line; ++i) {
      const std::string_view found = find_timestamp(line, end);
      if (found.empty()) break;
      const size_t start = found.data() - line.data();
      end = start + found.size();
      if (const size_t digits = form_.has_thousandths ? thousandths(line.substr(end)).size() : 0;
          digits > 0) {
        out[base + end] = '.';
        end += 1 + digits;
      }
      // The letters go too, or the names of the months would be taken for symbols.
      for (size_t at = base + start; at < base + end; ++at) {
        if (is_digit(out[at]) || is_letter(out[at]) || out[at] == ':' || out[at] == ',')
          out[at] = time_mark;
      }
    }
  }

  Timestamps form_;
};

}  // namespace

bool is_masked_timestamp(std::string_view text) {
  return text.find(time_mark) != std::string_view::npos && is_made_of(text, "_-+/.,[]() :");
}

bool is_timestamp(std::string_view text) {
  if (is_masked_timestamp(text)) return true;
  return may_hold_timestamp(text) && find_timestamp(text, 0).data() == text.data();
}

void recognise_timestamps(Opening& input) {
  if (!input.format->is_text() || input.is_unwrapped || input.declared.kind == RecordKind::tally)
    return;
  std::vector<std::string_view> lines = input.sample().filled_lines(200);
  Timestamps form{.has_thousandths = true};
  size_t stamped = 0;
  bool has_leading_zero = false;
  std::string example;
  std::optional<std::string_view> header;
  for (const std::string_view line : lines) {
    size_t count = 0;
    bool has_comma = false;
    std::string_view found;
    for (size_t end = 0; line.size() < 4096 && may_hold_timestamp(line) &&
                         !(found = find_timestamp(line, end)).empty();
         ++count) {
      end = found.data() + found.size() - line.data();
      if (example.empty()) example = found;
      const std::string_view digits =
          std::count(found.begin(), found.end(), ':') >= 2 ? thousandths(line.substr(end)) : "";
      has_comma = has_comma || !digits.empty();
      has_leading_zero = has_leading_zero || digits.starts_with('0');
    }
    if (count == 0 && stamped == 0) header = line;
    if (count == 0) continue;
    ++stamped;
    form.each_line = std::max(form.each_line, count);
    // A header with a name for what follows the comma makes that a column.
    const bool is_column = header && std::count(header->begin(), header->end(), ',') ==
                                         std::count(line.begin(), line.end(), ',');
    form.has_thousandths = form.has_thousandths && has_comma && !is_column;
  }
  if (2 * stamped <= lines.size()) return;
  // Numbers from 100 to 999 never begin with a 0, and a column's number counts the file's commas.
  if ((!has_leading_zero && stamped >= 150) || is_made_of(input.declared.column, "0123456789,"))
    form.has_thousandths = false;
  input.assumptions.push_back(
      fmt::format("timestamps such as {}{}, which are no data", quote(trim(example)),
                  form.has_thousandths ? " with parts of a second after a comma" : ""));
  input.filter<TimestampFilter>(form);
}

}  // namespace rngauge
