#include "runner/streams.hpp"

#include <algorithm>
#include <set>

#include "generators/generator.hpp"
#include "stream/block.hpp"
#include "stream/interleaved.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr u64 most_streams = pow2(16);
constexpr u64 most_values = pow2(26);

/// Seeds tried for each stream wanted, before the generator is taken to have too few.
constexpr size_t tries_per_stream = 4;

/// Batches are small, so that a failing program is not started a thousand times.
size_t batch_at(size_t have, size_t wanted) {
  return std::min(wanted - have, std::clamp<size_t>(have, 1, 32));
}

std::vector<u64> seed_sequence(u64 seed, int flipped_bits, size_t count) {
  std::vector<u64> seeds{seed};
  std::set<u64> seen{seed};
  SplitMix64 choose(0);
  for (size_t tries = 0; seeds.size() < count && tries < 8 * count; ++tries) {
    const u64 next = flipped_bits == 0
                         ? seeds.back() + 1
                         : seeds.back() ^ pow2(static_cast<int>(choose() % flipped_bits));
    if (seen.insert(next).second) seeds.push_back(next);
  }
  return seeds;
}

}  // namespace

StreamBank::StreamBank(std::span<const StreamsPart> parts, const Seeding& seeding, SourceInfo info,
                       std::optional<std::chrono::steady_clock::time_point> deadline,
                       const std::atomic<bool>* stop)
    : seeding_(seeding), info_(std::move(info)), deadline_(deadline), stop_(stop) {
  for (const StreamsPart& part : parts) {
    arrangements_.push_back(with_origin(part.origin, [&] {
      const Spec& spec = part.arrangement;
      const bool is_across = same_name(spec.name, "across");
      if (!spec.parts.empty() || (!is_across && !same_name(spec.name, "interleaved"))) {
        refuse("{} is no arrangement; write interleaved(streams=8) or across(streams=1024)",
               quote(to_string(spec)));
      }
      Params params(spec);
      Arrangement arrangement{.streams = params.integer("streams", 1024, 2, most_streams),
                              .length = 1};
      if (is_across) {
        arrangement.first = params.integer("position", 1, 1, most_values / arrangement.streams) - 1;
      } else {
        arrangement.length = params.integer("values", pow2(20), arrangement.streams, most_values) /
                             arrangement.streams;
      }
      if (params.choice("seeds", {"consecutive", "one-bit"}) == 1) {
        arrangement.flipped_bits = params.small_integer("bits", 31, 16, 64);
      }
      params.refuse_unknown();
      return arrangement;
    }));
  }
}

std::optional<std::vector<u64>> StreamBank::fetch(u64 seed, u64 length) const {
  if (deadline_ && std::chrono::steady_clock::now() >= *deadline_) return std::vector<u64>();
  if (stop_ != nullptr && *stop_) return std::vector<u64>();
  std::unique_ptr<Source> source;
  try {
    source = seeding_.open(seed);
  } catch (const SeedError&) {
    return std::nullopt;
  }
  const SourceInfo info = source->info();
  std::vector<u64> values(length);
  if (deadline_) source->set_deadline(*deadline_);
  values.resize(read_fully(*source, values));
  if (!values.empty() && (info.range.min != info_.range.min || info.range.max != info_.range.max)) {
    refuse("{}: seed {} seems to give {}, and seed {} {}; declare which is meant with --range",
           printable(info_.name), seeding_.seed, range_text(info_), seed, range_text(info));
  }
  return values;
}

u64 StreamBank::length_of(std::span<const Arrangement> takers, int flipped_bits, size_t number) {
  u64 length = 0;
  for (const Arrangement& taker : takers) {
    if (taker.flipped_bits == flipped_bits && number < taker.streams)
      length = std::max(length, taker.first + taker.length);
  }
  return length;
}

double StreamBank::bytes() const {
  double values = 0;
  std::map<int, size_t> counted;
  for (const Arrangement& each : arrangements_) {
    // Streams are fetched in batches, each as long as its first.
    for (size_t& number = counted[each.flipped_bits]; number < each.streams;) {
      const size_t count = batch_at(number, each.streams);
      values += static_cast<double>(count * length_of(arrangements_, each.flipped_bits, number));
      number += count;
    }
  }
  return values * sizeof(u64);
}

double StreamBank::bytes_of(size_t part) const {
  const Arrangement& own = arrangements_[part];
  return static_cast<double>(own.streams * (own.first + own.length) * sizeof(u64));
}

void StreamBank::fill(Family& family, const Arrangement& arrangement,
                      std::span<const Arrangement> takers, Workers& workers) const {
  const std::vector<u64> candidates = seed_sequence(seeding_.seed, arrangement.flipped_bits,
                                                    tries_per_stream * arrangement.streams + 64);
  while (family.streams.size() < arrangement.streams && family.tried < candidates.size()) {
    const size_t have = family.streams.size();
    const size_t count =
        std::min(batch_at(have, arrangement.streams), candidates.size() - family.tried);
    std::vector<std::optional<std::vector<u64>>> fetched(count);
    workers.run(count, [&](size_t i) {
      fetched[i] =
          fetch(candidates[family.tried + i], length_of(takers, arrangement.flipped_bits, have));
    });
    for (size_t i = 0; i < count; ++i, ++family.tried) {
      if (!fetched[i]) continue;
      family.seeds.push_back(candidates[family.tried]);
      family.streams.push_back(std::move(*fetched[i]));
    }
  }
}

Arranged StreamBank::arrange(size_t part, bool is_frugal, Workers& workers) {
  const Arrangement& arrangement = arrangements_[part];
  if (is_frugal) families_.clear();
  Family& family = families_[arrangement.flipped_bits];
  fill(family, arrangement,
       is_frugal ? std::span(&arrangement, 1) : std::span<const Arrangement>(arrangements_),
       workers);
  if (family.streams.size() < arrangement.streams) {
    return {std::make_unique<Interleaved>(info_, std::span<const std::vector<u64>>(), 0), ""};
  }
  const std::string seeds =
      arrangement.flipped_bits > 0 ? "seeds one bit apart"
      : arrangement.streams == 2
          ? fmt::format("seeds {} and {}", family.seeds[0], family.seeds[1])
          : fmt::format("seeds {} to {}", family.seeds[0], family.seeds[arrangement.streams - 1]);
  const std::string position =
      arrangement.first == 0 ? "the first value" : fmt::format("value {}", arrangement.first + 1);
  return {std::make_unique<Interleaved>(info_, std::span(family.streams).first(arrangement.streams),
                                        arrangement.first),
          arrangement.length == 1 ? fmt::format("{} from each of {}", position, seeds)
                                  : fmt::format("{} interleaved streams with {}",
                                                with_commas(arrangement.streams), seeds)};
}

}  // namespace rngauge
