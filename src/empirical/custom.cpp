#include "empirical/custom.hpp"

#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

using std::numbers::ln10;

class Adapted final : public Test {
 public:
  Adapted(std::string name, std::unique_ptr<CustomTest> test)
      : name_(std::move(name)), test_(std::move(test)) {}

  void add(const Block& block) override {
    test_->add({.position = block.position,
                .integers = block.values,
                .fractions = block.uniforms,
                .words = block.high_words});
  }

  RawResult result(bool /*is_last*/) override {
    const std::optional<Measurement> measurement = test_->result();
    if (!measurement) return skipped("needs more values");
    return {.statistic = measurement->statistic,
            .log_p = natural(measurement->log10_p),
            .log_bound = natural(measurement->log10_bound.value_or(measurement->log10_p)),
            .flaw = {.kind = FlawKind::text,
                     .subject = measurement->finding,
                     .figures = {{"statistic", measurement->statistic}}}};
  }

  void keep(Archive& /*archive*/) override { refuse("the custom test {} cannot be saved", name_); }

 private:
  [[nodiscard]] double natural(double log10_p) const {
    if (std::isnan(log10_p) || log10_p > 1e-9) {
      refuse("the test {} gave {} as the logarithm of a p-value; it must be 0 or below", name_,
             log10_p);
    }
    constexpr double least_double = -324;
    return (std::isinf(log10_p) ? least_double : std::min(log10_p, 0.0)) * ln10;
  }

  std::string name_;
  std::unique_ptr<CustomTest> test_;
};

}  // namespace

TestPointer adapt(const TestDefinition& definition, Params& params, const Domain& domain) {
  const auto parameter = [&](std::string_view name, double fallback) {
    constexpr double largest = std::numeric_limits<double>::max();
    return params.real(name, fallback, -largest, largest);
  };
  std::unique_ptr<CustomTest> test =
      definition.make
          ? definition.make(
                {.last = domain.last(), .word_bits = domain.word_bits(), .parameter = parameter})
          : nullptr;
  if (!test) return inapplicable("does not apply to this source");
  return std::make_unique<Adapted>(definition.name, std::move(test));
}

std::optional<Measurement> fit_counts(std::span<const u64> counts,
                                      std::span<const double> chances) {
  const double total = std::accumulate(chances.begin(), chances.end(), 0.0);
  if (counts.size() != chances.size() || !(std::abs(total - 1) < 1e-9) ||
      *std::min_element(chances.begin(), chances.end()) < 0) {
    refuse("fit_counts needs a chance for each count, none below 0, that add up to 1");
  }
  const std::optional<Fit> fit = fit_pooled(counts, chances);
  if (!fit) return std::nullopt;
  const RawResult raw = fit_result(*fit, "the counts", [](const Fit::Cell& cell) {
    return "cell " + cell_span(cell.first, cell.last);
  });
  return Measurement{.statistic = raw.statistic,
                     .log10_p = raw.log_p / ln10,
                     .log10_bound = raw.log_bound / ln10,
                     .finding = describe(raw.flaw)};
}

}  // namespace rngauge
