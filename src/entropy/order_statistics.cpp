#include "entropy/order_statistics.hpp"

#include <bzlib.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <new>
#include <numeric>
#include <string>

namespace rngauge::entropy {
namespace {

enum Place : size_t {
  excursion,
  directional,
  median = directional + 3,
  waits = median + 2,
  periodicity = waits + 2,
  covariance = periodicity + 5,
  compressed = covariance + 5
};
constexpr std::array<size_t, 5> order_lags{1, 2, 8, 16, 32};

double largest_excursion(std::span<const u8> s, double mean) {
  // Eight samples move it by less than this, so most stretches need only their sum.
  const double reach = 8 * std::max(mean, 255 - mean);
  double largest = 0;
  i64 sum = 0;
  for (size_t first = 0; first < s.size(); first += 8) {
    const std::span<const u8> stretch = s.subspan(first, std::min<size_t>(8, s.size() - first));
    if (std::abs(static_cast<double>(sum) - static_cast<double>(first) * mean) + reach < largest) {
      sum = std::accumulate(stretch.begin(), stretch.end(), sum);
      continue;
    }
    for (size_t i = 0; i < stretch.size(); ++i)
      largest = std::max(largest, std::abs(static_cast<double>(sum += stretch[i]) -
                                           static_cast<double>(first + i + 1) * mean));
  }
  return largest;
}

/// The number of runs of marks and blanks, the longest, and the count of the more common kind.
template <typename Mark>
std::array<double, 3> runs_of(size_t count, Mark&& mark) {
  u64 runs = 0;
  u64 longest = 0;
  u64 marks = 0;
  u64 last = 2;
  for (u64 i = 0, start = 0; i < count; ++i) {
    const u64 now = mark(i) ? 1 : 0;
    const u64 changes = std::exchange(last, now) != now ? 1 : 0;
    runs += changes;
    start = std::max(start, i * changes);
    longest = std::max(longest, i + 1 - start);
    marks += now;
  }
  return {static_cast<double>(runs), static_cast<double>(longest),
          static_cast<double>(std::max(marks, count - marks))};
}

/// The mean and the longest wait for a value to come again.
std::array<double, 2> collision_waits(std::span<const u8> s) {
  std::array<size_t, 256> seen_by{};
  size_t start = 0;
  size_t count = 0;
  size_t longest = 0;
  for (size_t end = 1; end <= s.size(); ++end) {
    const size_t ends = std::exchange(seen_by[s[end - 1]], end) > start ? 1 : 0;
    count += ends;
    longest = std::max(longest, (end - start) * ends);
    start = std::max(start, end * ends);
  }
  return {static_cast<double>(start) / static_cast<double>(std::max<size_t>(count, 1)),
          static_cast<double>(longest)};
}

/// Of a term for each sample and the one `lag` later. Short sums in 32 bits vectorise.
template <typename Term>
double lagged_sum(std::span<const u8> s, size_t lag, Term&& term) {
  u64 total = 0;
  for (size_t first = 0; first + lag < s.size(); first += 4096) {
    u32 sum = 0;
    for (size_t i = first, end = std::min(first + 4096, s.size() - lag); i < end; ++i)
      sum += term(s[i], s[i + lag]);
    total += sum;
  }
  return static_cast<double>(total);
}

/// Of the samples in decimal, with spaces between them.
double compressed_size(std::span<const u8> s) {
  std::string text;
  text.reserve(4 * s.size());
  for (const u8 sample : s) (text += std::to_string(sample)) += ' ';
  text.pop_back();
  auto size = static_cast<unsigned>(text.size() + text.size() / 100 + 600);
  std::vector<char> packed(size);
  constexpr int block_size_in_100k = 5;
  if (BZ2_bzBuffToBuffCompress(packed.data(), &size, text.data(),
                               static_cast<unsigned>(text.size()), block_size_in_100k, 0,
                               0) != BZ_OK)
    throw std::bad_alloc();
  return size;
}

}  // namespace

OrderStatistics::OrderStatistics(const Sequence& sequence)
    : is_binary_(sequence.is_binary()), samples_(sequence.symbols) {
  for (u8& sample : samples_) sample = is_binary_ ? sample : sequence.values[sample];
  mean_ =
      std::accumulate(samples_.begin(), samples_.end(), 0.0) / static_cast<double>(samples_.size());
  const auto value_at = [&](u64 rank) {
    size_t symbol = 0;
    while (rank >= sequence.counts[symbol]) rank -= sequence.counts[symbol++];
    return sequence.values[symbol];
  };
  if (!is_binary_)
    median_ = (value_at((samples_.size() - 1) / 2) + value_at(samples_.size() / 2)) / 2.0;
}

Statistics OrderStatistics::of(std::span<const u8> order, const StatisticSet& wanted) const {
  // Bits are taken eight at a time: as a byte for the collisions, and as its ones for the others.
  std::vector<u8> bytes(is_binary_ ? divide_up(order.size(), 8) : 0);
  for (size_t i = 0; is_binary_ && i < order.size(); ++i) bytes[i / 8] |= order[i] << (7 - i % 8);
  std::vector<u8> ones(bytes.size());
  std::transform(bytes.begin(), bytes.end(), ones.begin(),
                 [](u8 byte) { return std::popcount(byte); });
  const std::span<const u8> s = is_binary_ ? std::span<const u8>(ones) : order;

  Statistics all{};
  const auto wants = [&](size_t first, int count) {
    return (wanted.to_ulong() >> first & low_mask(count)) != 0;
  };
  if (wanted[excursion]) all[excursion] = largest_excursion(order, mean_);
  if (wants(directional, 3))
    std::copy_n(runs_of(s.size() - 1, [&](size_t i) { return s[i] <= s[i + 1]; }).begin(), 3,
                &all[directional]);
  if (wants(median, 2))
    std::copy_n(runs_of(order.size(), [&, least = static_cast<u8>(std::ceil(median_))](
                                          size_t i) { return order[i] >= least; })
                    .begin(),
                2, &all[median]);
  if (wants(waits, 2))
    std::copy_n(collision_waits(is_binary_ ? std::span<const u8>(bytes) : order).begin(), 2,
                &all[waits]);
  for (size_t i = 0; i < order_lags.size(); ++i) {
    if (wanted[periodicity + i])
      all[periodicity + i] =
          lagged_sum(s, order_lags[i], [](u8 a, u8 b) { return a == b ? 1U : 0U; });
    if (wanted[covariance + i])
      all[covariance + i] =
          lagged_sum(s, order_lags[i], [](u8 a, u8 b) { return static_cast<u16>(a * b); });
  }
  if (wanted[compressed]) all[compressed] = compressed_size(order);
  return all;
}

}  // namespace rngauge::entropy
