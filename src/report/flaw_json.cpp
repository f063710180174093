#include "report/flaw_json.hpp"

#include <cmath>

#include "flaws/kinds.hpp"

namespace rngauge {
namespace {

/// Whole numbers are written without a point. JSON has no infinity, and makes it null.
Json number_json(double number) {
  return number == std::round(number) && std::abs(number) <= 0x1p53
             ? Json(static_cast<std::int64_t>(number))
             : Json(number);
}

double read_number(const Json& json) { return json.is_null() ? NAN : json.get<double>(); }

Figures read_figures(const Json& json, const char* key) {
  Figures figures;
  if (!json.contains(key)) return figures;
  for (const auto& [name, value] : json.at(key).items())
    figures.emplace_back(name, read_number(value));
  return figures;
}

}  // namespace

Json flaw_json(const Flaw& flaw) {
  Json json = {{"kind", to_string(flaw.kind)}};
  const auto add_text = [&](const char* key, const std::string& text) {
    if (!text.empty()) json[key] = text;
  };
  add_text("subject", flaw.subject);
  add_text("part", flaw.part);
  for (const auto& [name, value] : flaw.identity) json["identity"][name] = number_json(value);
  for (const Term& term : flaw.terms) json["terms"].push_back({term.coefficient, term.offset});
  if (flaw.observed) json["observed"] = number_json(*flaw.observed);
  if (flaw.expected) json["expected"] = number_json(*flaw.expected);
  for (const auto& [name, value] : flaw.figures) json["figures"][name] = number_json(value);
  if (flaw.place) {
    json["place"] = {{"first", flaw.place->first}, {"last", flaw.place->last}};
    if (flaw.place->line > 0) json["place"]["line"] = flaw.place->line;
  }
  add_text("ranks_in", flaw.ranks_in);
  add_text("streams", flaw.streams);
  add_text("record", flaw.record);
  return json;
}

std::optional<Flaw> read_flaw(const Json& json) {
  const std::optional<FlawKind> kind = find_flaw_kind(json.at("kind").get<std::string>());
  if (!kind) return std::nullopt;
  Flaw flaw{.kind = *kind,
            .subject = json.value("subject", ""),
            .part = json.value("part", ""),
            .identity = read_figures(json, "identity"),
            .figures = read_figures(json, "figures"),
            .ranks_in = json.value("ranks_in", ""),
            .streams = json.value("streams", ""),
            .record = json.value("record", "")};
  for (const Json& term : json.value("terms", Json::array()))
    flaw.terms.push_back({.coefficient = term.at(0), .offset = term.at(1)});
  if (json.contains("observed")) flaw.observed = read_number(json.at("observed"));
  if (json.contains("expected")) flaw.expected = read_number(json.at("expected"));
  if (json.contains("place")) {
    const Json& place = json.at("place");
    flaw.place = Place{.first = place.at("first"),
                       .last = place.at("last"),
                       .line = place.value("line", std::uint64_t{0})};
  }
  return flaw;
}

Json sensitivity_json(const Sensitivity& sensitivity) {
  return {{"kind", sensitivity.kind},
          {"size", sensitivity.size},
          {"chance", sensitivity.chance},
          {"subject", sensitivity.subject}};
}

Sensitivity read_sensitivity(const Json& json) {
  return {.kind = json.at("kind"),
          .size = json.at("size"),
          .chance = json.at("chance"),
          .subject = json.at("subject")};
}

}  // namespace rngauge
