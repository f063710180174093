#include "runner/reading_hint.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "input/kinds/shape.hpp"
#include "input/numeral.hpp"
#include "math/integers.hpp"
#include "runner/verdict.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// Stored words as words of another width, in the order of a little-endian file.
std::vector<u64> as_width(const std::vector<u64>& words, int stored_bits, int bits) {
  std::vector<u64> units;
  for (size_t at = 0; at + bits <= words.size() * stored_bits; at += bits) {
    u64& unit = units.emplace_back();
    for (size_t byte = at + bits; byte > at;) {
      byte -= 8;
      unit = unit << 8 | (words[byte / stored_bits] >> byte % stored_bits & 255);
    }
  }
  return units;
}

/// The bits that are 1 about as often as 0, and those that never change.
struct BitUse {
  u64 even = 0;
  u64 stuck = 0;
};

BitUse bit_use(const std::vector<u64>& units, int bits) {
  BitUse use;
  const auto count = static_cast<double>(units.size());
  for (int bit = 0; bit < bits; ++bit) {
    const auto ones = static_cast<double>(
        std::count_if(units.begin(), units.end(), [&](u64 x) { return (x >> bit & 1) != 0; }));
    if (std::abs(2 * ones - count) < 5 * std::sqrt(count)) use.even |= pow2(bit);
    if (ones == 0 || ones == count) use.stuck |= pow2(bit);
  }
  return use;
}

/// The options under which the units would fill what they claim; nothing if they do so as they are.
std::string options_for(const std::vector<u64>& units, int bits, i64 offset) {
  if (units.size() < 64) return "";
  const auto [least, most] = std::minmax_element(units.begin(), units.end());
  const BitUse use = bit_use(units, bits);
  const int low = std::countr_zero(use.even);
  const int width = use.even == 0 ? 0 : std::countr_one(use.even >> low);
  const bool is_one_run = width > 0 && use.even >> low == low_mask(width);
  const bool lacks_ends = low == 0 && width <= 8 && units.size() >= 16 * pow2(width) &&
                          *most - *least < low_mask(width);
  if (is_one_run && !lacks_ends && width < bits && (use.even | use.stuck) == low_mask(bits)) {
    return fmt::format("--bits {}..{}", low, low + width - 1);
  }
  // Uniform values would leave less than this of their range unused.
  const double unused = 1 - static_cast<double>(*most - *least + 1) / std::ldexp(1, bits);
  if (*least == *most || unused * static_cast<double>(units.size()) < 30) return "";
  std::string range = fmt::format("--range {}..{}", i128{*least} + offset, i128{*most} + offset);
  if (low > 0 || *most - *least < 256) return range;
  return fmt::format(
      "--range LO..HI (these run from {} to {}), or with --bits 0..{} if only the low bits are "
      "noise",
      i128{*least} + offset, i128{*most} + offset, std::min(width, 4) - 1);
}

/// Points to `entropy` where a failure looks like raw noise.
std::string noise_hint(const Report& report) {
  // Raw noise is many whole numbers from outside, whose flaw is no rule, and no cycle or copy.
  const SourceInfo& source = report.source;
  const std::vector<const TestResult*> failures = ranked_failures(report.results);
  const bool is_narrow_or_raw =
      source.stored_bits || source.range.max - source.range.min < pow2(16);
  if (failures.empty() || source.seed || source.scale || source.kind != RecordKind::values ||
      !is_narrow_or_raw || source.length.value_or(report.values_tested) < 1000 ||
      has_explained_failure(report.results))
    return "";
  return "If the values are not meant to be equally likely, give their chances with "
         "--distribution. If they are the raw output of a noise source, 'rngauge entropy' "
         "estimates its min-entropy.";
}

/// Spreadsheets and data frames write a word where a cell has no value.
std::string missing_value_hint(const Report& report) {
  const SourceInfo& source = report.source;
  if (report.verdict != Verdict::fail || source.kind != RecordKind::symbols || !source.shape)
    return "";
  const std::vector<std::string>& names = source.shape->names;
  const auto word = std::find_if(names.begin(), names.end(), is_failed_number);
  if (word == names.end()) return "";
  return fmt::format("{} was read as a symbol. If it marks a missing value, leave those rows out.",
                     *word);
}

std::string short_file_hint(const Report& report) {
  const auto is_short = [](const Pass& pass) {
    return pass.ending == Ending::input && pass.values < pass.values_required;
  };
  const auto has_run = [](const TestResult& result) {
    return result.verdict != TestVerdict::skipped;
  };
  if (report.verdict != Verdict::incomplete || report.source.extent != Extent::finite ||
      report.passes.size() != 1 || !is_short(report.passes.front()) ||
      std::none_of(report.results.begin(), report.results.end(), has_run))
    return "";
  return fmt::format("For a verdict on what there is, ask for no more than that, with --values {}.",
                     report.values_tested);
}

/// Names the option for a width or a range that was not declared and would explain the failure.
std::string reading_hint(const Report& report) {
  const SourceInfo& source = report.source;
  const auto is_at_position = [](const TestResult& result) {
    return result.test == "places" && result.verdict == TestVerdict::fail;
  };
  if (source.kind == RecordKind::token && source.extent != Extent::endless &&
      std::any_of(report.results.begin(), report.results.end(), is_at_position))
    return "If a part of the token is not meant to be random, such as a checksum or a clock, pick "
           "the rest with --match.";
  if (report.verdict != Verdict::fail || !source.is_range_assumed ||
      source.kind != RecordKind::values || source.scale)
    return "";
  const int own_bits = std::bit_width(source.range.max - source.range.min);
  std::vector<u64> words(report.sample.begin(),
                         report.sample.begin() + std::min<size_t>(report.sample.size(), 8192));
  const bool fills_words = source.range.min == 0 && source.range.max == low_mask(own_bits);
  std::string options;
  if (fills_words) {
    const bool are_bytes = source.offset == 0 &&
                           (source.stored_bits == own_bits || own_bits == 8) && own_bits % 8 == 0;
    // A narrower word that explains it is the simpler account.
    for (int bits = 8; are_bytes && bits <= 64 && options.empty(); bits *= 2) {
      options = options_for(as_width(words, own_bits, bits), bits, 0);
      if (!options.empty() && bits != own_bits)
        options = source.stored_bits ? fmt::format("--format u{} {}", bits, options) : "";
    }
    if (!are_bytes) options = options_for(words, own_bits, source.offset);
  } else if (const auto [least, most] = std::minmax_element(words.begin(), words.end());
             words.size() >= 64 && *least < *most &&
             (*least > 0 || *most < source.range.max - source.range.min) &&
             source.range.max - source.range.min < words.size() / 16) {
    options = fmt::format("--range {}..{}", *least + source.range.min, *most + source.range.min);
  }
  if (options.empty()) return "";
  return fmt::format(
      "The values do not fill the range that was assumed. If the source claims no more than they "
      "show, test it with {}.",
      options);
}

}  // namespace

void add_hints(Report& report, bool may_suggest_entropy) {
  std::vector<std::string>& of_input = report.source.remarks;
  const auto add = [&](std::vector<std::string>& remarks, std::string hint) {
    if (!hint.empty() && !report.has_baseline) remarks.push_back(std::move(hint));
  };
  add(of_input, missing_value_hint(report));
  add(of_input, reading_hint(report));
  add(report.remarks, short_file_hint(report));
  if (may_suggest_entropy) add(report.remarks, noise_hint(report));
  report.remarks.insert(report.remarks.begin(), of_input.begin(), of_input.end());
}

}  // namespace rngauge
