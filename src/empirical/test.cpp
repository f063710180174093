#include "empirical/test.hpp"

#include <cmath>

#include "math/bounds.hpp"
#include "math/precondition.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class Inapplicable final : public Test {
 public:
  explicit Inapplicable(std::string reason) : reason_(std::move(reason)) {}
  void add(const Block& /*block*/) override {}
  void keep(Archive& /*archive*/) override {}
  RawResult result(bool /*is_last*/) override { return skipped(reason_); }
  [[nodiscard]] bool is_full() const override { return true; }
  [[nodiscard]] Needs needs() const override { return {.bytes = 0, .nanoseconds_a_value = 0}; }

 private:
  std::string reason_;
};

}  // namespace

void RawResult::keep(Archive& archive) {
  expects(rows.empty() && !watched);
  archive(is_measured, skip_reason, statistic, log_p, log_bound, flaw, is_minor, values_used,
          details, values_needed);
}

RawResult skipped(std::string reason) {
  return {.is_measured = false, .skip_reason = std::move(reason)};
}

RawResult needs_values(double values) {
  RawResult raw = skipped(
      fmt::format("needs {} values", with_commas(fmt::format("{:.0f}", std::ceil(values)))));
  raw.values_needed = values;
  return raw;
}

RawResult skipped_by_chance(std::string reason) {
  return {.is_measured = false, .skip_reason = std::move(reason), .values_needed = 1};
}

TestPointer inapplicable(std::string reason) {
  return std::make_unique<Inapplicable>(std::move(reason));
}

RawResult fit_result(const Fit& fit, std::string_view subject,
                     const std::function<std::string(const Fit::Cell&)>& name_cell) {
  RawResult raw{.statistic = fit.chi_square,
                .log_p = fit.log_p,
                .log_bound = fit.log_bound,
                .details = {{"degrees_of_freedom", fit.degrees_of_freedom}}};
  raw.flaw = fit.fault == Fit::Fault::too_even ? Flaw{.kind = FlawKind::too_even,
                                                      .subject = std::string(subject),
                                                      .part = "χ²",
                                                      .observed = fit.chi_square,
                                                      .expected = fit.degrees_of_freedom}
                                               : Flaw{.kind = FlawKind::cells,
                                                      .subject = std::string(subject),
                                                      .part = name_cell(fit.worst),
                                                      .observed = fit.worst.observed,
                                                      .expected = fit.worst.expected};
  return raw;
}

std::string cell_span(u64 first, u64 last, u64 open_end) {
  if (last >= open_end) return with_commas(first) + " or more";
  return first == last ? with_commas(first) : with_commas(first) + " to " + with_commas(last);
}

void Strongest::add(RawResult raw) {
  add_evidence(raw.log_bound, std::move(raw.flaw));
  if (measurements_ == 0 || raw.log_p < least_p_.log_p) least_p_ = std::move(raw);
  ++measurements_;
}

void Strongest::add_evidence(double log_bound, Flaw flaw) {
  ++bounds_;
  if (log_bound >= least_bound_) return;
  least_bound_ = log_bound;
  flaw_ = std::move(flaw);
}

RawResult Strongest::result() const {
  RawResult raw = least_p_;
  raw.log_p = log_union(raw.log_p, measurements_);
  raw.log_bound = log_union(least_bound_, bounds_);
  raw.flaw = flaw_;
  return raw;
}

}  // namespace rngauge
