#include "report/analysis.hpp"

#include "report/json_common.hpp"
#include "report/phrases.hpp"
#include "spec/number.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// Below this figure of merit a multiplier is commonly passed over.
constexpr double least_good_merit = 0.5;

std::string orbit_text(const std::optional<Orbit>& orbit) {
  if (!orbit) return "is out of reach";
  return fmt::format("{} {}{}", orbit->is_exact ? "is" : "divides",
                     long_count(orbit->period.get_str()),
                     orbit->tail > 0 ? ", after a tail of " + with_commas(orbit->tail) : "");
}

void add_lcg(Document& document, const Analysis::Part& part) {
  const LcgAnalysis& lcg = *part.lcg;
  document.heading("Hull–Dobell conditions");
  document.table(hull_dobell_table(lcg));
  if (lcg.has_full_period()) {
    document.say("All three are met, so every seed has the full period m.");
  } else if (!lcg.longest_multiplicative_period) {
    document.say("They are not all met, so no seed has the full period m.");
  } else {
    const bool is_longest = part.orbit && part.orbit->period == *lcg.longest_multiplicative_period;
    document.say("Without an increment, the longest period for this modulus is {}{}.",
                 long_count(lcg.longest_multiplicative_period->get_str()),
                 !part.orbit || !part.orbit->is_exact ? ""
                 : is_longest                         ? ", and this multiplier and seed reach it"
                              : ", and this multiplier and seed fall short of it");
  }
  document.heading("Schrage's method");
  document.say("It {}: m = a·{} + {}, and the remainder is {}below the quotient.{}",
               lcg.fits_schrage() ? "applies" : "does not apply", lcg.schrage_q.get_str(),
               lcg.schrage_r.get_str(), lcg.fits_schrage() ? "" : "not ",
               lcg.fits_schrage() ? " So a·x mod m needs no number above m." : "");
  document.heading("Serial correlation");
  document.say(
      "At lag 1, the estimate (1 − 6c/m + 6c²/m²)/a gives {:.3g}, give or take {:.3g}. Over all m "
      "states it "
      "is exactly {:.3g}. A small correlation does not make a good lattice.",
      lcg.correlation_estimate, lcg.correlation_error, lcg.exact_correlation);
  document.heading(lcg.lattice_modulus == lcg.lcg.m
                       ? "Spectral test"
                       : fmt::format("Spectral test, modulo m/{} = {}",
                                     number_text(BigInt(lcg.lcg.m / lcg.lattice_modulus)),
                                     number_text(lcg.lattice_modulus)));
  document.table(spectral_table(lcg));
  const auto worst =
      std::min_element(lcg.spectral.begin(), lcg.spectral.end(),
                       [](const auto& a, const auto& b) { return a.merit < b.merit; });
  const bool has_two_classes = lcg.lattice_modulus != lcg.lcg.m && lcg.lcg.a % 4 == 3;
  document.say(
      "{} lie on hyperplanes 1/ν apart, whose normal is h. A merit of 1 is the best that any "
      "lattice "
      "of this density has. The lowest is {:.4f}, in {} dimensions, which is {} as lattices of "
      "this modulus go. That says nothing of the period.",
      has_two_classes ? "The t-tuples that start at every other value" : "All t-tuples",
      worst->merit, worst->vector.size(), worst->merit < least_good_merit ? "poor" : "good");
}

Json integer_json(const BigInt& value) {
  return abs(value) <= pow2(53) ? Json(value.get_si()) : Json(value.get_str());
}

Json figures_json(const std::optional<Orbit>& orbit, const std::optional<LcgAnalysis>& analysis) {
  Json json = {
      {"tail", orbit ? Json(orbit->tail) : Json()},
      {"period", orbit && orbit->is_exact ? integer_json(orbit->period) : Json()},
      {"period_divides", orbit && !orbit->is_exact ? integer_json(orbit->period) : Json()}};
  if (!analysis) return json;
  const LcgAnalysis& lcg = *analysis;
  json["lcg"] = {{"a", integer_json(lcg.lcg.a)},
                 {"c", integer_json(lcg.lcg.c)},
                 {"m", integer_json(lcg.lcg.m)}};
  for (const Condition& condition : lcg.hull_dobell) {
    json["hull_dobell"].push_back({{"condition", condition.text}, {"met", condition.is_met}});
  }
  json["full_period"] = lcg.has_full_period();
  if (lcg.longest_multiplicative_period)
    json["longest_period"] = integer_json(*lcg.longest_multiplicative_period);
  json["schrage"] = {{"applies", lcg.fits_schrage()},
                     {"q", integer_json(lcg.schrage_q)},
                     {"r", integer_json(lcg.schrage_r)}};
  json["serial_correlation"] = {{"estimate", lcg.correlation_estimate},
                                {"error_bound", lcg.correlation_error},
                                {"exact", lcg.exact_correlation}};
  json["lattice_modulus"] = integer_json(lcg.lattice_modulus);
  for (const SpectralFigure& figure : lcg.spectral) {
    Json vector = Json::array();
    for (const BigInt& h : figure.vector) vector.push_back(integer_json(h));
    json["spectral"].push_back({{"dimensions", figure.vector.size()},
                                {"nu_squared", integer_json(figure.nu_squared)},
                                {"merit", figure.merit},
                                {"mu", figure.mu},
                                {"vector", vector}});
  }
  return json;
}

}  // namespace

Cells hull_dobell_table(const LcgAnalysis& lcg) {
  Cells rows{{"condition", "verdict"}};
  for (const Condition& condition : lcg.hull_dobell) {
    rows.push_back({condition.text, condition.is_met ? "met" : "not met: " + condition.why_not});
  }
  return rows;
}

Cells spectral_table(const LcgAnalysis& lcg) {
  Cells rows{{"t", "ν²", "merit", "μ", "h"}};
  for (const SpectralFigure& figure : lcg.spectral) {
    std::vector<std::string> entries;
    for (const BigInt& h : figure.vector) entries.push_back(h.get_str());
    rows.push_back({std::to_string(figure.vector.size()), figure.nu_squared.get_str(),
                    fmt::format("{:.4f}", figure.merit), fmt::format("{:.3g}", figure.mu),
                    "(" + join(entries, ", ") + ")"});
  }
  return rows;
}

Document to_document(const Analysis& analysis) {
  Document document{source_text(analysis.source)};
  if (analysis.parts.size() == 1)
    document.say("{}{}", analysis.parts[0].recurrence,
                 analysis.parts[0].recurrence.ends_with(" mod 2") && analysis.source.range.max > 1
                     ? ", in each bit"
                     : "");
  document.say("The period {}.", orbit_text(analysis.orbit));
  if (!analysis.orbit || !analysis.orbit->is_exact) {
    document.say(
        "The exact period needs a factoring that is out of reach, or depends on how the output is "
        "made from the state. 'rngauge period' walks a short one.");
  }
  if (analysis.parts.size() > 1) {
    Cells rows{{"component", "its period"}};
    for (const Analysis::Part& part : analysis.parts)
      rows.push_back({part.recurrence, orbit_text(part.orbit)});
    document.table(rows);
    if (analysis.whole_lcg)
      document.say("Together they amount to one LCG, {}.", analysis.whole_lcg->recurrence);
  }
  if (analysis.whole_lcg) add_lcg(document, *analysis.whole_lcg);
  return document;
}

std::string to_json(const Analysis& analysis) {
  Json json = with_header({{"source", source_json(analysis.source)}});
  json.update(
      figures_json(analysis.orbit, analysis.whole_lcg ? analysis.whole_lcg->lcg : std::nullopt));
  json["components"] = Json::array();
  for (const Analysis::Part& part : analysis.parts) {
    json["components"]
        .emplace_back(Json{{"recurrence", part.recurrence}})
        .update(figures_json(part.orbit, analysis.parts.size() > 1 ? part.lcg : std::nullopt));
  }
  return dump(json);
}

}  // namespace rngauge
