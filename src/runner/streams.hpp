// Many streams of one generator, arranged into one stream that the tests can take.
//
//   interleaved(streams=, values=, seeds=, bits=)  a value from each stream in turn
//   across(streams=, position=, seeds=, bits=)     the value at one position of each stream
//
// The seeds are consecutive, or a walk in which each differs from the last in one of `bits` bits.
#pragma once

#include <map>
#include <span>

#include "rngauge/rngauge.hpp"
#include "runner/battery.hpp"
#include "runner/workers.hpp"

namespace rngauge {

struct Arranged {
  std::unique_ptr<Source> source;  ///< must not outlive the bank
  std::string description;
};

/// Starts each stream once, and keeps as much of it as any arrangement needs.
class StreamBank {
 public:
  /// `info` is that of the stream at the first seed. Throws Error for a bad arrangement.
  StreamBank(std::span<const StreamsPart> parts, const Seeding& seeding, SourceInfo info,
             std::optional<std::chrono::steady_clock::time_point> deadline,
             const std::atomic<bool>* stop);

  [[nodiscard]] u64 values_of(size_t part) const {
    return arrangements_[part].streams * arrangements_[part].length;
  }

  /// What it holds once all are arranged, and what one arrangement alone needs.
  [[nodiscard]] double bytes() const;
  [[nodiscard]] double bytes_of(size_t part) const;

  /// A frugal bank keeps nothing from one arrangement for the next, and starts the streams again.
  Arranged arrange(size_t part, bool is_frugal, Workers& workers);

 private:
  struct Arrangement {
    size_t streams = 0;
    u64 first = 0;  ///< the positions taken from each stream
    u64 length = 0;
    int flipped_bits = 0;  ///< 0 for consecutive seeds
  };

  /// The streams of one sequence of seeds, without those that the generator refused.
  struct Family {
    size_t tried = 0;
    std::vector<u64> seeds;
    std::vector<std::vector<u64>> streams;
  };

  /// How much of the stream with this number any of them takes from a family.
  static u64 length_of(std::span<const Arrangement> takers, int flipped_bits, size_t number);
  void fill(Family& family, const Arrangement& arrangement, std::span<const Arrangement> takers,
            Workers& workers) const;
  [[nodiscard]] std::optional<std::vector<u64>> fetch(u64 seed, u64 length) const;

  const Seeding& seeding_;
  SourceInfo info_;
  std::optional<std::chrono::steady_clock::time_point> deadline_;
  const std::atomic<bool>* stop_;
  std::vector<Arrangement> arrangements_;
  std::map<int, Family> families_;
};

}  // namespace rngauge
