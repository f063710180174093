#include "runner/trial.hpp"

#include <cmath>
#include <numbers>

#include "text/words.hpp"

namespace rngauge {

Trial::Trial(BatteryEntry entry, const Domain& domain, double alpha, bool is_strict)
    : entry_(std::move(entry)),
      built_(with_origin(entry_.origin, [&] { return build_test(entry_.spec, domain); })),
      log_alpha_(std::log(alpha)),
      is_strict_(is_strict),
      result_{.test = std::string(built_.kind->name),
              .spec = to_string(entry_.spec),
              .parameters = built_.parameters,
              .finding = "the run stopped before its turn"} {}

void Trial::add(const Block& block) {
  if (block.values.empty() || block.position < next_position_ || !takes(block.position)) return;
  next_position_ = block.position + block.values.size();
  built_.test->add(block);
  values_seen_ += block.values.size();
  has_news_ = true;
}

bool Trial::is_due(const Checkpoint& checkpoint) const {
  using enum Checkpoint::Kind;
  if (built_.test == nullptr || (checkpoint.values < entry_.after && checkpoint.kind != end)) {
    return false;
  }
  // A test may hold back a result until it hears that no more values will come.
  return has_news_ || checkpoint.kind == end ||
         (checkpoint.kind == stopping && result_.verdict == TestVerdict::skipped);
}

void Trial::judge(const Checkpoint& checkpoint) {
  const bool is_last =
      checkpoint.kind != Checkpoint::Kind::on_the_way || !wants_more(checkpoint.values);
  Outcome outcome = built_.test->result(is_last);
  has_news_ = false;
  if (outcome.is_measured) {
    // Checkpoint j spends 1 / (j (j + 1)) of the budget. That adds up to 1 however long the run is.
    const double j = checkpoint.number;
    const bool is_decisive = outcome.log_bound <= log_alpha_ - std::log(j * (j + 1));
    result_.verdict = !is_decisive                      ? TestVerdict::pass
                      : outcome.is_minor && !is_strict_ ? TestVerdict::note
                                                        : TestVerdict::fail;
    result_.values_used = std::min(outcome.values_used.value_or(values_seen_), values_seen_);
    result_.statistic = outcome.statistic;
    result_.log10_p = outcome.log_p / std::numbers::ln10;
    result_.log10_bound = outcome.log_bound / std::numbers::ln10;
    result_.details = std::move(outcome.details);
    result_.finding = is_decisive ? std::move(outcome.finding) : "";
    if (has_failed()) {
      result_.failed_at = checkpoint.values;
      if (!outcome.is_minor) {
        result_.finding += fmt::format(". This endangers {}", built_.kind->endangers);
      }
    }
  } else if (result_.verdict == TestVerdict::skipped) {
    result_.finding = std::move(outcome.finding);
  }
  if (is_last || has_failed()) built_.test.reset();
}

}  // namespace rngauge
