#include "entropy/tuple_counts.hpp"

#include <divsufsort.h>

#include <algorithm>
#include <array>
#include <bit>
#include <new>
#include <optional>

#include "kernels/sort.hpp"
#include "platform/aligned_vector.hpp"

namespace rngauge::entropy {
namespace {

/// `shared(i)` is the length that the suffixes of rank i - 1 and i have in common.
template <typename Shared>
TupleCounts count_by_groups(size_t size, size_t longest, Shared&& shared) {
  TupleCounts counts{.most = std::vector<u32>(longest + 1), .pairs = std::vector<u64>(longest + 1)};
  struct Group {
    u32 length;
    u32 first;
  };
  // A group of suffixes shares each length from its own down to just above its parent's.
  std::vector<Group> open{{0, 0}};
  for (u32 rank = 1; rank <= size; ++rank) {
    const u32 length = rank < size ? shared(rank) : 0;
    u32 first = rank - 1;
    while (open.back().length > length) {
      const Group group = open.back();
      open.pop_back();
      first = group.first;
      const u64 members = rank - first;
      counts.most[group.length] = std::max(counts.most[group.length], rank - first);
      counts.pairs[group.length] += members * (members - 1) / 2;
      counts.pairs[std::max(length, open.back().length)] -= members * (members - 1) / 2;
    }
    if (open.back().length < length) open.push_back({length, first});
  }
  for (size_t length = longest; length-- > 1;) {
    counts.most[length] = std::max(counts.most[length], counts.most[length + 1]);
    counts.pairs[length] += counts.pairs[length + 1];
  }
  return counts;
}

/// Sorts the first 58 bits of each suffix, with its length below them. That is several times as
/// fast as a suffix array, and is enough unless so many bits come twice.
std::optional<TupleCounts> count_short_tuples(const Sequence& sequence) {
  const int width = sequence.width();
  const u64 held = 58 / width;
  const u64 mask = ~u64{0} << (64 - held * width);
  const auto keys_of = [&](size_t count) {
    AlignedVector<u64> keys(count);
    u64 window = 0;
    for (size_t i = count; i-- > 0;) {
      window = window >> width | u64{sequence.symbols[i]} << (64 - width);
      keys[i] = (window & mask) | std::min<u64>(count - i, held);
    }
    kernels::sort(keys);
    return keys;
  };
  const auto has_long_repeat = [](const AlignedVector<u64>& keys) {
    return std::adjacent_find(keys.begin(), keys.end()) != keys.end();
  };
  if (has_long_repeat(keys_of(sequence.size() / 16))) return std::nullopt;
  const AlignedVector<u64> keys = keys_of(sequence.size());
  if (has_long_repeat(keys)) return std::nullopt;
  std::array<u8, 65> symbols_in{};
  for (size_t bits = 0; bits < symbols_in.size(); ++bits)
    symbols_in[bits] = static_cast<u8>(bits / width);
  TupleCounts counts = count_by_groups(keys.size(), held, [&](size_t rank) {
    const u64 a = keys[rank - 1];
    const u64 b = keys[rank];
    return static_cast<u32>(std::min<u64>({symbols_in[std::countl_zero(a ^ b)], a & 63, b & 63}));
  });
  while (counts.longest() > 0 && counts.most.back() == 0) counts.most.pop_back();
  counts.pairs.resize(counts.most.size());
  return counts;
}

/// The shared lengths are found in the order of the text, in which each is at least the last
/// less 1.
TupleCounts count_by_suffix_array(const Sequence& sequence) {
  const std::vector<u8>& s = sequence.symbols;
  const auto size = static_cast<saidx_t>(s.size());
  AlignedVector<saidx_t> order(size);
  if (divsufsort(s.data(), order.data(), size) != 0) throw std::bad_alloc();
  AlignedVector<saidx_t> shared(size);
  for (saidx_t rank = 0; rank < size; ++rank)
    shared[order[rank]] = rank > 0 ? order[rank - 1] : size;
  saidx_t longest = 0;
  for (saidx_t at = 0, length = 0; at < size; ++at) {
    __builtin_prefetch(s.data() + shared[std::min(at + 16, size - 1)]);
    const saidx_t before = shared[at];
    if (before == size) length = 0;
    while (std::max(at, before) + length < size && s[at + length] == s[before + length]) ++length;
    shared[at] = length;
    longest = std::max(longest, length);
    length = std::max(length - 1, 0);
  }
  for (saidx_t& suffix : order) suffix = shared[suffix];
  shared = AlignedVector<saidx_t>();
  return count_by_groups(size, longest, [&](size_t rank) { return static_cast<u32>(order[rank]); });
}

}  // namespace

TupleCounts count_tuples(const Sequence& sequence) {
  std::optional<TupleCounts> counts = count_short_tuples(sequence);
  return counts ? std::move(*counts) : count_by_suffix_array(sequence);
}

}  // namespace rngauge::entropy
