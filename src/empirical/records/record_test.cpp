#include "empirical/records/record_test.hpp"

#include "text/words.hpp"

namespace rngauge {

void RecordTest::add(const Block& block) {
  if (block.position != next_position_) forget_last();
  next_position_ = block.position + block.values.size();
  if (block.records == nullptr) return;
  const auto& [items, lines] = *block.records;
  for (size_t i = 0, width = shape_.width; i < lines.size() && !is_full(); ++i, ++count_)
    add_record({&items[i * width], width}, lines[i]);
}

RawResult RecordTest::result(bool /*is_last*/) {
  if (count_ < fewest_records()) {
    RawResult raw = skipped("needs " + count_of(fewest_records(), noun_of(shape_.kind)));
    raw.values_needed = static_cast<double>(fewest_records() * shape_.values);
    return raw;
  }
  RawResult raw = measure();
  if (raw.flaw.kind >= FlawKind::item_count) raw.flaw.record = noun_of(shape_.kind);
  if (shape_.are_cards) raw.flaw.figures.emplace_back("are_cards", 1);
  if (shape_.has_own_lines) raw.flaw.figures.emplace_back("has_lines", 1);
  return raw;
}

RawResult RecordTest::counted(Flaw flaw, double observed, const Binomial& law) {
  flaw.observed = observed;
  flaw.expected = law.mean();
  flaw.figures.emplace_back("trials", law.trials);
  return {.statistic = observed, .flaw = std::move(flaw), .details = {{"expected", law.mean()}}};
}

RawResult RowScore::result(const Flaw& flaw, double weight) const {
  double rows = 0;
  double total = 0;
  double mean = 0;
  for (size_t score = 0; score < law_.size(); ++score) {
    rows += static_cast<double>(counts_[score]);
    total += static_cast<double>(counts_[score] * score);
    mean += law_[score] * static_cast<double>(score);
  }
  if (rows == 0) return {};
  const auto described = [&](double observed, double expected, const Figures& figures) {
    RawResult raw{.statistic = observed, .flaw = flaw, .details = {{"expected", expected}}};
    raw.flaw.observed = observed;
    raw.flaw.expected = expected;
    raw.flaw.figures.emplace_back("trials", rows);
    raw.flaw.figures.insert(raw.flaw.figures.end(), figures.begin(), figures.end());
    return raw;
  };
  LeastLikely all;
  all.offer(log_total_bound(law_, rows, total), 0.3 * weight,
            [&] { return described(total / rows, mean, {}); });
  // The total says all that there is to say of a score of 0 or 1.
  for (int side = 1; side >= -1 && law_.size() > 2; side -= 2) {
    double chance = 1e-290;
    double beyond = 0;
    u64 line = 0;
    for (size_t step = 0; step < law_.size(); ++step) {
      const size_t score = side > 0 ? law_.size() - 1 - step : step;
      if (side * (static_cast<double>(score) - mean) <= 0 || (chance += law_[score]) > 0.999) break;
      beyond += static_cast<double>(counts_[score]);
      if (line == 0) line = first_lines_[score];
      if (beyond == 0 && rows * chance < 1) continue;
      all.offer_count(beyond, {rows, chance}, 0.4 * weight / static_cast<double>(law_.size()), [&] {
        RawResult raw =
            described(beyond, rows * chance, {{"score", score}, {"side", side}, {"line", line}});
        raw.flaw.kind = FlawKind::row_share;
        return raw;
      });
    }
  }
  return all.result();
}

RawResult plainest_of(const std::vector<RawResult>& results, double part) {
  const RawResult& least = *std::min_element(
      results.begin(), results.end(),
      [](const RawResult& a, const RawResult& b) { return a.log_bound < b.log_bound; });
  const auto plain = std::find_if(results.begin(), results.end(), [&](const RawResult& each) {
    return each.log_bound <= std::min(least.log_bound * part, -20.0);
  });
  RawResult raw = plain == results.end() ? least : *plain;
  raw.log_p = raw.log_bound = least.log_bound;
  return raw;
}

bool has_records(const Domain& domain, std::initializer_list<RecordKind> kinds) {
  return domain.shape() != nullptr &&
         std::find(kinds.begin(), kinds.end(), domain.shape()->kind) != kinds.end();
}

}  // namespace rngauge
