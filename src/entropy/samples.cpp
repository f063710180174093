#include "entropy/samples.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "stream/block.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::entropy {
namespace {

/// Roughly, from how often it is foretold by the four bits below it and its own last two values.
double entropy_of_bit(std::span<const u64> values, int bit) {
  std::array<i64, 64> leads{};  // of the ones over the zeros
  size_t past = 0;
  double right = 0;
  for (const u64 value : values) {
    const u64 own = value >> bit & 1;
    i64& lead = leads[16 * past + static_cast<size_t>(u128{value} << 4 >> bit & 15)];
    right += lead == 0 ? 0.5 : (lead > 0) == (own == 1) ? 1 : 0;
    lead += own == 1 ? 1 : -1;
    past = (2 * past + own) % 4;
  }
  return std::min(1.0, std::log2(static_cast<double>(values.size()) / right));
}

[[noreturn]] void refuse_wide(const SourceInfo& source, std::span<const u64> values) {
  u64 changing = 0;
  for (const u64 value : values) changing |= value ^ values.front();
  const int width =
      std::clamp(static_cast<int>(std::bit_width(changing)), 1, source.stored_bits.value_or(64));
  std::vector<double> entropies;
  std::vector<std::string> stretches;
  const auto tenths = [&](int bit) { return std::lround(10 * entropies[bit]); };
  entropies.reserve(width);
  for (int bit = 0; bit < width; ++bit) entropies.push_back(entropy_of_bit(values, bit));
  for (int first = 0, last = 0; first < width; first = ++last) {
    while (last + 1 < width && tenths(last + 1) == tenths(first)) ++last;
    stretches.push_back(fmt::format(
        "{:.1f} in {}", static_cast<double>(tenths(first)) / 10,
        first == last ? fmt::format("bit {}", first) : fmt::format("bits {} to {}", first, last)));
  }
  // The eight in a row with the most, the lowest among near equals, less the ends that have none.
  int low = 0;
  const auto total_from = [&](int first) {
    double total = 0;
    for (int bit = first; bit < std::min(first + 8, width); ++bit) total += entropies[bit];
    return total;
  };
  for (int first = 1; first < width; ++first)
    low = total_from(first) > total_from(low) + 0.2 ? first : low;
  int high = std::min(low + 8, width) - 1;
  while (high > low && tenths(high) == 0) --high;
  while (low < high && tenths(low) == 0) ++low;
  refuse(
      "{}: SP 800-90B takes samples of up to 8 bits, and these are wider. Beyond the bits below "
      "it, each bit adds about {}. {}",
      printable(source.name), list_text(stretches, 64),
      source.seed ? "Write the generator as draw(G,lo=0,hi=255), or pipe it in with --bits"
                  : fmt::format("Choose which to assess, as with --bits {}..{}", low, high));
}

u64 samples_wanted(const SourceInfo& source, std::optional<u64> count) {
  if (source.scale || source.kind > RecordKind::symbols) {
    refuse(
        "{}: entropy needs whole numbers or symbols, and these are {}; give the source's raw "
        "samples, or name a raw file's layout with --format",
        printable(source.name), source.scale ? "reals" : printable(source.records));
  }
  if (count && (*count == 0 || *count > most_samples))
    refuse("--values must be from 1 to {} for entropy", with_commas(most_samples));
  return count.value_or(source.extent == Extent::endless ? usual_samples : most_samples + 1);
}

}  // namespace

Samples read_samples(Source& source, std::optional<u64> count) {
  Samples samples{.source = source.info()};
  const SourceInfo& info = samples.source;
  const u64 wanted = samples_wanted(info, count);
  // Numbers stay as they are where they can, since their bits are assessed too.
  const auto offset = static_cast<u64>(info.offset);
  const bool is_shifted = !info.is_range_assumed && (info.offset != 0 || info.range.max > 255) &&
                          info.range.max - info.range.min <= 255;
  const u64 shift = is_shifted ? -info.range.min : offset;
  u64 used_bits = info.is_range_assumed ? 1 : (info.range.max + shift) & 255;
  for (std::vector<u64> block(pow2(16)); samples.values.size() < wanted;) {
    const std::span<u64> values = std::span(block).first(read_fully(
        source,
        std::span(block).first(std::min<u64>(block.size(), wanted - samples.values.size()))));
    if (values.empty()) break;
    for (u64& value : values) used_bits |= value += shift;
    if (used_bits > 255) refuse_wide(info, values);
    samples.values.insert(samples.values.end(), values.begin(), values.end());
  }
  if (samples.values.size() > most_samples)
    refuse("{}: it is past the limit of {} samples; choose how many with --values",
           printable(info.name), with_commas(most_samples));
  source.finish();
  samples.source.remarks = source.info().remarks;
  if (samples.values.size() < 2)
    refuse(
        "{}: it holds {}; an estimate needs many. If it is a raw file whose bytes only look like "
        "text, add --format u8",
        printable(info.name), count_of(samples.values.size(), "sample"));

  samples.bits = static_cast<int>(std::bit_width(used_bits));
  for (u64 value = 0; value < pow2(samples.bits); ++value) {
    const bool is_symbol =
        info.kind == RecordKind::symbols && info.shape && value < info.shape->size;
    samples.names.push_back(is_symbol ? info.shape->name_of(value)
                                      : std::to_string(static_cast<i64>(value - shift + offset)));
  }
  if (info.is_range_assumed && info.kind == RecordKind::values) {
    std::erase_if(samples.source.assumptions,
                  [](const std::string& line) { return line.starts_with("the range"); });
    samples.source.assumptions.push_back(
        fmt::format("{} a sample, from the highest bit in use; --bits declares another width",
                    count_of(samples.bits, "bit")));
    samples.source.range = {0, low_mask(samples.bits)};
    samples.source.offset = 0;
  }
  return samples;
}

}  // namespace rngauge::entropy
