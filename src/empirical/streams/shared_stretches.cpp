// Looks for a stretch that two streams share, anywhere in either, in time linear in their size.
// A place is a landmark if a rolling hash of the values before it begins with enough zeros, so the
// same stretch has the same landmarks wherever it stands. When the table is full, one more zero is
// asked for. Two landmarks match if 128 bits of a hash of their last w values do, and w is so large
// that two independent stretches are equal with a chance of 2^-96, or else is 65,536. That chance,
// times the number of all pairs of places, bounds p.
#include "empirical/streams/shared_stretches.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "math/bounds.hpp"

namespace rngauge {
namespace {

constexpr int window_bits = 96;
constexpr u64 odd_multiplier = 0x9e3779b97f4a7c15;

class SharedStretches final : public Test {
 public:
  SharedStretches(const Domain& domain, size_t most_landmarks)
      : window_(static_cast<size_t>(
            std::min(std::ceil(window_bits / -std::log2(domain.match_chance())), 0x1p16))),
        log_match_(log_sum(static_cast<double>(window_) * std::log(domain.match_chance()),
                           -128 * std::numbers::ln2)),
        capacity_(most_landmarks) {
    for (size_t i = 0; i < window_; ++i) oldest_factor_ *= odd_multiplier;
  }

  void add(const Block& block) override {
    if (block.stream != stream_) {
      stream_ = block.stream;
      recent_.clear();
      position_ = hash_ = 0;
    }
    const size_t start = recent_.size();
    recent_.insert(recent_.end(), block.keys.begin(), block.keys.end());
    const auto mixed = [](u64 key) { return (key ^ key >> 32) * 0xd6e8feb86659fd93; };
    for (size_t i = start; i < recent_.size(); ++i) {
      hash_ = hash_ * odd_multiplier + mixed(recent_[i]) -
              (i >= window_ ? oldest_factor_ * mixed(recent_[i - window_]) : 0);
      // A wide window is hashed only where that costs little for each value.
      if (++position_ < window_ || hash_ > limit_ || hash_ > ~u64{0} / divide_up(window_, 256))
        continue;
      landmarks_.push_back({.hash = hash_of(std::span(recent_).subspan(i + 1 - window_, window_)),
                            .rolling = hash_,
                            .stream = stream_,
                            .end = position_});
      if (landmarks_.size() == capacity_) thin_out();
    }
    recent_.erase(recent_.begin(), recent_.end() - std::min(recent_.size(), window_));
    values_ += static_cast<double>(block.keys.size());
  }

  RawResult result(bool /*is_last*/) override {
    if (landmarks_.empty()) return skipped(fmt::format("needs {} values in each stream", window_));
    sort_landmarks();
    // By the stream that has it first, the other one, and the offset.
    std::map<std::tuple<size_t, size_t, u64>, Overlap> overlaps;
    for (size_t i = 1; i < landmarks_.size(); ++i) {
      if (landmarks_[i].hash != landmarks_[i - 1].hash ||
          landmarks_[i].stream == landmarks_[i - 1].stream)
        continue;
      const auto [first, second] =
          std::minmax(landmarks_[i - 1], landmarks_[i],
                      [](const Landmark& a, const Landmark& b) { return a.end < b.end; });
      const std::tuple key(first.stream, second.stream, second.end - first.end);
      if (overlaps.size() >= most_overlaps && !overlaps.contains(key)) continue;
      Overlap& overlap = overlaps[key];
      overlap = {.first = std::min(overlap.first, first.end + 1 - window_),
                 .last = std::max(overlap.last, first.end),
                 .landmarks = overlap.landmarks + 1};
    }
    RawResult raw{.details = {{"landmark_spacing", 0x1p64 / static_cast<double>(limit_)}}};
    if (overlaps.empty()) return raw;
    const auto& [key, overlap] = *std::max_element(
        overlaps.begin(), overlaps.end(),
        [](const auto& a, const auto& b) { return a.second.landmarks < b.second.landmarks; });
    raw.statistic = static_cast<double>(overlaps.size());
    raw.log_p = raw.log_bound = log_union(log_match_, values_ * values_ / 2);
    raw.flaw = {.kind = FlawKind::stream_overlap,
                .identity = {{"shift", std::get<2>(key)}},
                .figures = {{"stream", std::get<0>(key) + 1},
                            {"other_stream", std::get<1>(key) + 1},
                            {"from_value", overlap.first},
                            {"length_shared", overlap.last + 1 - overlap.first}}};
    return raw;
  }

  [[nodiscard]] Needs needs() const override {
    return {.bytes = 1.5 * sizeof(Landmark) * capacity_, .nanoseconds_a_value = 2};
  }

  void keep(Archive& archive) override {
    archive(limit_, landmarks_, stream_, recent_, position_, hash_, values_);
  }

 private:
  static constexpr size_t most_overlaps = 65536;

  struct Landmark {
    std::array<u64, 2> hash;
    u64 rolling;
    size_t stream;
    u64 end;  ///< the number of its last value in its stream
  };

  struct Overlap {
    u64 first = ~u64{0};
    u64 last = 0;
    u64 landmarks = 0;
  };

  void sort_landmarks() {
    std::sort(landmarks_.begin(), landmarks_.end(), [](const Landmark& a, const Landmark& b) {
      return a.hash[0] != b.hash[0]
                 ? a.hash[0] < b.hash[0]
                 : std::tie(a.hash[1], a.stream, a.end) < std::tie(b.hash[1], b.stream, b.end);
    });
  }

  void thin_out() {
    limit_ /= 2;
    std::erase_if(landmarks_, [&](const Landmark& each) { return each.rolling > limit_; });
    if (4 * landmarks_.size() <= 3 * capacity_) return;
    // A stream that is stuck gives one landmark again and again.
    sort_landmarks();
    const auto is_same = [](const Landmark& a, const Landmark& b) {
      return a.hash == b.hash && a.stream == b.stream;
    };
    landmarks_.erase(std::unique(landmarks_.begin(), landmarks_.end(), is_same), landmarks_.end());
    landmarks_.resize(std::min(landmarks_.size(), capacity_ / 4 * 3));
  }

  size_t window_;
  double log_match_;
  size_t capacity_;
  u64 oldest_factor_ = 1;
  u64 limit_ = ~u64{0};
  std::vector<Landmark> landmarks_;
  size_t stream_ = 0;
  std::vector<u64> recent_;
  u64 position_ = 0;
  u64 hash_ = 0;
  double values_ = 0;
};

}  // namespace

TestPointer make_shared_stretches(const Domain& domain, size_t most_landmarks) {
  return std::make_unique<SharedStretches>(domain, most_landmarks);
}

}  // namespace rngauge
