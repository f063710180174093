#include "empirical/common/collision_counter.hpp"

#include <cmath>

#include "empirical/common/repeated_keys.hpp"
#include "math/bounds.hpp"
#include "math/occupancy.hpp"
#include "math/tails.hpp"
#include "text/words.hpp"

namespace rngauge {

CollisionCounter::CollisionCounter(u64 last_key, u64 points)
    : cells_(static_cast<double>(last_key) + 1),
      sample_(Sample<u32>(std::min(points, last_key / 4 + 1))) {
  if (last_key > low_mask(32)) sample_ = Sample<u64>(points);
}

template <typename Key>
void CollisionCounter::count(Sample<Key>& sample, Tally& tally) const {
  const std::span<Key> keys = sort_repeated(sample.elements());
  u64 collisions = 0;
  u64 copies = tally.most_copies;
  for (size_t i = 1; i < keys.size(); ++i) collisions += keys[i] == keys[i - 1] ? 1 : 0;
  for (size_t i = copies; collisions > 0 && i < keys.size(); ++i) {
    if (keys[i] == keys[i - copies]) ++copies;
  }
  tally = {tally.collisions + collisions,
           tally.expected + expected_collisions(sample.size(), cells_), tally.samples + 1, copies};
}

double CollisionCounter::bytes() const {
  const auto bytes_for = []<typename Key>(const Sample<Key>& sample) {
    return sample.bytes() + bytes_to_sort_repeated<Key>(sample.capacity());
  };
  return std::visit(bytes_for, sample_) + 0x1p17;
}

void CollisionCounter::add(std::span<const u64> keys) {
  std::visit(
      [&](auto& sample) {
        while (!keys.empty()) {
          keys = sample.take(keys);
          if (!sample.is_full()) continue;
          count(sample, tally_);
          sample.clear();
        }
      },
      sample_);
}

void CollisionCounter::sum(Sums& sums) {
  std::visit(
      [&](auto& sample) {
        if (sample.size() > 1) count(sample, tally_);
        sample.clear();
      },
      sample_);
  sums(tally_.collisions, tally_.expected, tally_.samples);
}

std::optional<RawResult> CollisionCounter::result(std::string_view subject, bool is_last) {
  Tally tally = tally_;
  size_t points = 0;
  std::visit(
      [&](auto& sample) {
        points = tally.samples > 0 ? sample.capacity() : sample.size();
        if (tally.samples == 0 ? points >= least_points : is_last && sample.size() > 1) {
          count(sample, tally);
        }
      },
      sample_);
  if (tally.samples == 0) return std::nullopt;

  const auto collisions = static_cast<double>(tally.collisions);
  const auto copies = static_cast<double>(tally.most_copies);
  Strongest strongest;
  strongest.add({.statistic = collisions,
                 .log_p = log_poisson_two_sided(collisions, tally.expected),
                 .log_bound = log_count_bound(collisions, tally.expected),
                 .flaw = {.kind = FlawKind::repeats,
                          .subject = std::string(subject),
                          .observed = collisions,
                          .expected = tally.expected},
                 .details = {{"expected", tally.expected}}});
  strongest.add_evidence(
      log_union(log_choose(points, copies) - (copies - 1) * std::log(cells_), tally.samples),
      {.kind = FlawKind::multiple,
       .subject = std::string(subject),
       .observed = copies,
       .figures = {{"trials", points}}});
  return strongest.result();
}

}  // namespace rngauge
