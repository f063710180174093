#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "entropy/iid.hpp"
#include "entropy/tuple_counts.hpp"
#include "math/tails.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge::entropy {
namespace {

constexpr double significance = 0.001;
constexpr double least_expected = 5;
constexpr size_t stability_parts = 10;

/// Cells, joined from the least likely up until each bin expects five.
class Bins {
 public:
  Bins(const std::vector<double>& expected, bool joins) : bin_of_(expected.size()) {
    std::vector<size_t> order(expected.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](size_t a, size_t b) { return expected[a] < expected[b]; });
    for (const size_t cell : order) {
      if (expected_.empty() || expected_.back() >= least_expected || !joins) expected_.push_back(0);
      expected_.back() += expected[cell];
      bin_of_[cell] = expected_.size() - 1;
    }
    if (!joins || expected_.size() == 1 || expected_.back() >= least_expected) return;
    expected_[expected_.size() - 2] += expected_.back();
    expected_.pop_back();
    for (size_t& bin : bin_of_) bin = std::min(bin, expected_.size() - 1);
  }

  [[nodiscard]] double size() const { return static_cast<double>(expected_.size()); }

  /// Of the disjoint tuples of so many symbols.
  [[nodiscard]] double chi_square(std::span<const u8> symbols, size_t alphabet,
                                  size_t length) const {
    std::vector<double> excess = expected_;
    for (size_t at = 0; at + length <= symbols.size(); at += length) {
      size_t cell = 0;
      for (const u8 symbol : symbols.subspan(at, length)) cell = cell * alphabet + symbol;
      --excess[bin_of_[cell]];
    }
    double sum = 0;
    for (size_t bin = 0; bin < excess.size(); ++bin)
      sum += excess[bin] * excess[bin] / expected_[bin];
    return sum;
  }

 private:
  std::vector<size_t> bin_of_;
  std::vector<double> expected_;
};

std::vector<double> expected_tuples(const Sequence& sequence, size_t length, size_t tuples) {
  std::vector<double> expected{static_cast<double>(tuples)};
  for (size_t i = 0; i < length; ++i) {
    for (const double shorter : std::exchange(expected, {})) {
      for (const u64 count : sequence.counts)
        expected.push_back(shorter *
                           (static_cast<double>(count) / static_cast<double>(sequence.size())));
    }
  }
  return expected;
}

IidTest judged(std::string name, double statistic, double p_value, const std::string& fault) {
  const bool fails = p_value < significance;
  return {.test = std::move(name),
          .verdict = fails ? TestVerdict::fail : TestVerdict::pass,
          .statistic = statistic,
          .p_value = p_value,
          .finding = fails ? fault : ""};
}

IidTest chi_square_test(std::string name, double statistic, double degrees_of_freedom,
                        const std::string& fault) {
  if (degrees_of_freedom < 1)
    return {.test = std::move(name), .finding = "needs more samples for so many values"};
  return judged(std::move(name), statistic,
                std::exp(log_chi_square_upper(statistic, degrees_of_freedom)), fault);
}

IidTest independence(const Sequence& sequence) {
  size_t length = 2;
  if (sequence.is_binary()) {
    const double rarer = static_cast<double>(std::min(sequence.counts[0], sequence.counts[1])) /
                         static_cast<double>(sequence.size());
    const auto rarest_tuples = [&] {
      return std::pow(rarer, length) *
             std::floor(static_cast<double>(sequence.size()) / static_cast<double>(length));
    };
    for (length = 11; length > 1 && rarest_tuples() < least_expected;) --length;
    if (length == 1)
      return {.test = "independence",
              .verdict = TestVerdict::fail,
              .finding = "one value is too rare for independence to be tested"};
  }
  const Bins bins(expected_tuples(sequence, length, sequence.size() / length),
                  !sequence.is_binary());
  return chi_square_test("independence",
                         bins.chi_square(sequence.symbols, sequence.alphabet(), length),
                         bins.size() - static_cast<double>(sequence.alphabet()),
                         "a sample depends on those just before it");
}

IidTest stability(const Sequence& sequence) {
  const size_t part = sequence.size() / stability_parts;
  const Bins bins(expected_tuples(sequence, 1, part), !sequence.is_binary());
  double statistic = 0;
  for (size_t i = 0; i < stability_parts; ++i)
    statistic += bins.chi_square(std::span(sequence.symbols).subspan(i * part, part),
                                 sequence.alphabet(), 1);
  return chi_square_test("goodness-of-fit", statistic,
                         part == 0 ? 0 : (stability_parts - 1) * (bins.size() - 1),
                         "the values' shares change from one tenth of the samples to another");
}

IidTest longest_repeat(const Sequence& sequence) {
  const size_t longest = count_tuples(sequence).longest();
  double match = 0;
  for (const double chance : expected_tuples(sequence, 1, 1)) match += chance * chance;
  const auto places = static_cast<double>(sequence.size() - longest + 1);
  return judged("longest-repeated-substring", static_cast<double>(longest),
                -std::expm1(places * (places - 1) / 2 * std::log1p(-std::pow(match, longest))),
                fmt::format("a stretch of {} comes twice", count_of(longest, "sample")));
}

}  // namespace

std::vector<IidTest> counting_tests(const Sequence& sequence) {
  return {independence(sequence), stability(sequence), longest_repeat(sequence)};
}

}  // namespace rngauge::entropy
