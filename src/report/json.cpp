#include "report/json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "math/big.hpp"

namespace rngauge {
namespace {

using Json = nlohmann::ordered_json;

template <typename T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

Json header() { return {{"schema_version", schema_version}, {"version", version()}}; }

std::string dump(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json parameters_json(const Parameters& parameters) {
  Json json = Json::object();
  for (const auto& parameter : parameters) {
    std::visit([&](const auto& value) { json[parameter.first] = value; }, parameter.second);
  }
  return json;
}

Json source_json(const SourceInfo& source) {
  const auto end = [&](u64 value) { return BigInt(BigInt(value) + source.offset).get_str(); };
  return {{"name", source.name},
          {"seed", or_null(source.seed)},
          {"range", {{"min", end(source.range.min)}, {"max", end(source.range.max)}}},
          {"is_real", source.scale.has_value()},
          {"distribution", source.distribution.empty() ? Json() : Json(source.distribution)},
          {"assumptions", source.assumptions}};
}

Json result_json(const TestResult& result) {
  const auto measured = [&](double value) {
    return result.verdict == TestVerdict::skipped ? Json() : Json(value + 0.0);
  };
  Json json = {{"test", result.test},
               {"spec", result.spec},
               {"parameters", parameters_json(result.parameters)},
               {"verdict", to_string(result.verdict)},
               {"values_used", result.values_used},
               {"failed_at", or_null(result.failed_at)},
               {"statistic", measured(result.statistic)},
               {"p_value", measured(std::pow(10.0, result.log10_p))},
               {"log10_p", measured(result.log10_p)},
               {"log10_bound", measured(result.log10_bound)},
               {"details", Json::object()},
               {"finding", result.finding}};
  if (!result.streams.empty()) json["streams"] = result.streams;
  for (const auto& [key, value] : result.details) json["details"][key] = value;
  return json;
}

Json report_json(const Report& report) {
  Json json = header();
  json.update(Json{{"verdict", to_string(report.verdict)},
                   {"reason", report.reason},
                   {"alpha", report.alpha},
                   {"battery", report.battery},
                   {"values_tested", report.values_tested},
                   {"seconds", report.seconds},
                   {"source", source_json(report.source)},
                   {"remarks", report.remarks},
                   {"results", Json::array()}});
  for (const TestResult& result : report.results) json["results"].push_back(result_json(result));
  return json;
}

Json period_json(const PeriodReport& period) {
  const bool has_tail = period.period && period.is_tail_exact;
  const BigInt length(period.period.value_or("0"));
  Json json = header();
  json.update(Json{{"source", source_json(period.source)},
                   {"tail", has_tail ? Json(period.tail) : Json()},
                   {"tail_at_most", period.period ? Json(period.tail) : Json()},
                   {"period", length == 0          ? Json()
                              : length <= pow2(53) ? Json(length.get_ui())
                                                   : Json(*period.period)},
                   {"bound", period.period ? Json() : Json(period.bound)},
                   {"method", period.is_from_theory ? "theory" : "search"},
                   {"values_read", period.values_read}});
  return json;
}

}  // namespace

std::string to_json(const Report& report) { return dump(report_json(report)); }

std::string to_json(const PeriodReport& period) { return dump(period_json(period)); }

std::string to_json(const Comparison& comparison) {
  Json json = header();
  if (comparison.verdict) json["verdict"] = to_string(*comparison.verdict);
  json["alpha"] = comparison.alpha;
  for (const auto& [report, period] : comparison.entries) {
    Json entry = report_json(report);
    if (period) entry["period"] = period_json(*period);
    json["reports"].push_back(std::move(entry));
  }
  return dump(json);
}

std::string to_json(const std::vector<Listing>& listings, std::string_view what) {
  Json json = header();
  for (const Listing& listing : listings) {
    json[std::string(what)].push_back({{"name", listing.name},
                                       {"group", listing.group},
                                       {"summary", listing.summary},
                                       {"parameters", parameters_json(listing.parameters)}});
  }
  return dump(json);
}

}  // namespace rngauge
