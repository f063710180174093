// A stretch that comes twice, at any offset and in any range. Catches data that was pasted or
// rewound, a stale buffer, and a short cycle.
// Given the earlier stretch, the later one matches it with the product of its values' chances, and
// that is multiplied by the pairs of places. In the first 65,536 values the least likely match of
// all is found. After those only landmarks are compared, and matches at one distance add up.
#include "empirical/common/key_sample.hpp"
#include "empirical/common/least_likely.hpp"
#include "empirical/local/landmarks.hpp"
#include "kernels/repeated_stretch.hpp"
#include "math/bounds.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr size_t searched_in_full = pow2(16);
constexpr double log_same_hash = -128 * std::numbers::ln2;

RawResult describe_copy(const RepeatedStretch& stretch, bool may_be_longer) {
  const u64 distance = stretch.second - stretch.first;
  const u64 last = stretch.second + stretch.length;
  return {.statistic = static_cast<double>(stretch.length),
          .flaw = {.kind = FlawKind::copy,
                   .observed = stretch.length,
                   .figures = {{"distance", distance}, {"may_be_longer", may_be_longer}},
                   .place = Place{.first = stretch.second + 1, .last = last}},
          .details = {
              {"first_value", stretch.second + 1}, {"last_value", last}, {"distance", distance}}};
}

class Copies final : public Test {
 public:
  Copies(Params& /*params*/, const Domain& domain)
      : domain_(domain), sample_(domain, searched_in_full), landmarks_(domain) {}

  void add(const Block& block) override {
    const size_t before = sample_.size();
    if (block.position == before) sample_.add(block);
    count_ += block.keys.size();
    if (count_ <= sample_.size()) return;
    // A short input never needs the table.
    if (!std::exchange(has_landmarks_, true))
      landmarks_.add(sample_.keys().first(before), 0, [](u64, u64) {});
    landmarks_.add(block.keys, block.position, [&](u64 earlier_end, u64 later_end) {
      const u64 end = later_end - block.position;
      const u64 start = end - std::min<u64>(end, landmarks_.window());
      double weight = 0;
      for (u64 i = start; i < end; ++i) weight -= std::log(key_chance(domain_, block, i));
      follow(earlier_end, later_end, -log_sum(-weight, log_same_hash));
    });
  }

  RawResult result(bool /*is_last*/) override {
    if (count_ < least_exact_values) return needs_values(least_exact_values);
    const auto n = static_cast<double>(sample_.size());
    if (std::exchange(searched_, sample_.size()) != sample_.size()) {
      std::vector<double> sums{0};
      for (size_t i = 0; i < sample_.size(); ++i)
        sums.push_back(sums.back() - std::log(sample_.chance(i)));
      early_ = heaviest_repeat(sample_.keys(), sums);
    }
    LeastLikely all;
    if (early_.length > 0) {
      all.offer(log_union(-early_.weight, n * (n - 1) / 2), has_landmarks_ ? 0.5 : 1,
                [&] { return describe_copy(early_, false); });
    }
    if (best_.matches > 0) {
      all.offer(log_p_of(best_), 0.5, [&] { return describe_copy(best_.stretch, true); });
    }
    return all.result();
  }

  [[nodiscard]] Needs needs() const override {
    return {
        .bytes = Landmarks::bytes + 0x1p21, .nanoseconds_a_value = 0.6, .nanoseconds_once = 2e6};
  }

  void keep(Archive& archive) override {
    archive(sample_, searched_, early_, landmarks_, has_landmarks_, count_, track_, best_);
  }

 private:
  /// Windows that matched at one distance. The weight is that of those that do not overlap.
  struct Track {
    RepeatedStretch stretch{};
    double matches = 0;
    u64 counted_to = 0;
  };

  /// There are at most n choices for the distance, and as many for the place of each match.
  [[nodiscard]] double log_p_of(const Track& track) const {
    const double log_places = std::log(static_cast<double>(count_));
    return log_union((track.matches + 1) * log_places - track.stretch.weight,
                     track.matches * (track.matches + 1));
  }

  void follow(u64 earlier_end, u64 later_end, double weight) {
    const u64 window = landmarks_.window();
    if (track_.matches == 0 ||
        later_end - earlier_end != track_.stretch.second - track_.stretch.first) {
      track_ = {.stretch = {.first = earlier_end - window, .second = later_end - window}};
    }
    track_.stretch.length = later_end - track_.stretch.second;
    if (later_end - window >= track_.counted_to) {
      track_.stretch.weight += weight;
      track_.counted_to = later_end;
      ++track_.matches;
    }
    if (best_.matches == 0 || log_p_of(track_) <= log_p_of(best_)) best_ = track_;
  }

  Domain domain_;
  KeySample sample_;
  size_t searched_ = 0;
  RepeatedStretch early_;
  Landmarks landmarks_;
  bool has_landmarks_ = false;
  u64 count_ = 0;
  Track track_;
  Track best_;
};

}  // namespace

extern const TestKind copies_test{
    .name = "copies",
    .group = Group::local,
    .summary = "a stretch that comes twice, anywhere",
    .endangers = "every use, since those values add nothing new",
    .basis = {BoundBasis::Kind::exact,
              "the chance that so many values match, times the places searched"},
    .catches = "middle-square",
    .make = make_test<Copies>,
    .weight = 6,
    .since = 2};

}  // namespace rngauge
