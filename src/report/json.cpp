#include <cmath>

#include "math/big.hpp"
#include "report/flaw_json.hpp"
#include "report/json_common.hpp"
#include "report/worth.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

void dump_into(std::string& text, const Json& json, size_t depth) {
  const bool is_flat = json.is_array() && !json.empty() && json.front().is_number();
  if (!json.is_structured() || json.empty() || is_flat) {
    // JSON may hold characters raw that would act on a terminal, and escapes them only with all
    // others.
    const auto dumped = [&](bool is_ascii) {
      return json.dump(-1, ' ', is_ascii, Json::error_handler_t::replace);
    };
    const std::string plain = dumped(false);
    text += printable(plain) != plain ? dumped(true) : plain;
    return;
  }
  text += json.is_array() ? '[' : '{';
  for (auto item = json.begin(); item != json.end(); ++item) {
    text.append(item == json.begin() ? "\n" : ",\n").append(2 * depth + 2, ' ');
    if (json.is_object()) {
      dump_into(text, item.key(), 0);
      text += ": ";
    }
    dump_into(text, *item, depth + 1);
  }
  text.append("\n").append(2 * depth, ' ') += json.is_array() ? ']' : '}';
}

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

void add_if_any(Json& json, const char* key, const std::string& text) {
  if (!text.empty()) json[key] = text;
}

Json parameters_json(const Parameters& parameters) {
  Json json = Json::object();
  for (const auto& parameter : parameters) {
    std::visit([&](const auto& value) { json[parameter.first] = value; }, parameter.second);
  }
  return json;
}

Json history_json(const std::vector<Evidence>& history) {
  Json json = {
      {"values", Json::array()}, {"log10_bound", Json::array()}, {"log10_limit", Json::array()}};
  const auto rounded = [](double value) { return std::round(value * 100) / 100 + 0.0; };
  for (const Evidence& evidence : history) {
    json["values"].push_back(evidence.values);
    json["log10_bound"].push_back(rounded(evidence.log10_bound));
    json["log10_limit"].push_back(rounded(evidence.log10_limit));
  }
  return json;
}

Json pass_json(const Pass& pass) {
  Json json = {{"number", pass.number},
               {"values", pass.values},
               {"values_required", pass.values_required},
               {"ending", to_string(pass.ending)},
               {"fingerprints", Json::array()}};
  add_if_any(json, "streams", pass.streams);
  add_if_any(json, "seed", pass.seed);
  add_if_any(json, "stream", pass.stream);
  for (const auto& [values, hash] : pass.fingerprints)
    json["fingerprints"].push_back({values, hash});
  return json;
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
               {"finding", result.finding},
               {"number", result.number},
               {"history", history_json(result.history)}};
  add_if_any(json, "streams", result.streams);
  add_if_any(json, "row", result.row);
  add_if_any(json, "seed", result.seed);
  add_if_any(json, "stream", result.stream);
  if (result.change != Change::none) json["change"] = to_string(result.change);
  if (result.flaw) json["flaw"] = flaw_json(*result.flaw);
  if (result.log10_least_alpha) json["log10_least_alpha"] = *result.log10_least_alpha + 0.0;
  if (result.leaning) {
    json["leaning"] = {{"flaw", flaw_json(result.leaning->flaw)},
                       {"values", result.leaning->values},
                       {"values_to_settle", result.leaning->values_to_settle}};
  }
  if (result.sensitivity) json["sensitivity"] = sensitivity_json(*result.sensitivity);
  for (const auto& [key, value] : result.details) json["details"][key] = value;
  return json;
}

/// Numbers where a double holds them, and otherwise strings.
Json first_values_json(const Report& report) {
  Json json = Json::array();
  for (const std::string& text : report.first_values) {
    const Json number =
        report.source.kind == RecordKind::values ? Json::parse(text, nullptr, false) : Json();
    const bool is_exact =
        number.is_number_float() || (number.is_number() && std::abs(number.get<double>()) < 0x1p53);
    json.push_back(is_exact ? number : Json(text));
  }
  return json;
}

Json report_json(const Report& report) {
  Json json = with_header({{"version", report.version},
                           {"verdict", to_string(report.verdict)},
                           {"reason", report.reason},
                           {"alpha", report.alpha},
                           {"battery", report.battery},
                           {"values_tested", report.values_tested},
                           {"seconds", report.seconds},
                           {"source", source_json(report.source)},
                           {"remarks", report.remarks},
                           {"command", text_or_null(report.command)},
                           {"fingerprint", report.fingerprint},
                           {"battery_digest", report.battery_digest},
                           {"values_planned", or_null(report.values_planned)},
                           {"strict", report.is_strict},
                           {"keep_going", report.keeps_going},
                           {"replicas", report.replicas}});
  add_if_any(json, "error", report.error);
  if (report.is_redacted) json["redacted"] = true;
  if (!report.first_values.empty()) json["first_values"] = first_values_json(report);
  if (!report.parallel_streams.empty()) json["parallel_streams"] = report.parallel_streams;
  if (report.run_p_value) {
    const auto [run, planned] = count_tests(report);
    json.update(
        {{"run_p_value", *report.run_p_value}, {"tests_run", run}, {"tests_planned", planned}});
    if (report.values_to_settle) json["values_to_settle"] = *report.values_to_settle;
    if (report.passed()) json["sensitivity"] = Json::array();
    for (const Sensitivity& each : report.sensitivity)
      json["sensitivity"].push_back(sensitivity_json(each));
  }
  if (report.shard)
    json["shard"] = {{"number", report.shard->number}, {"count", report.shard->count}};
  if (!report.missing_shards.empty()) json["missing_shards"] = report.missing_shards;
  if (report.has_baseline)
    json["baseline"] = {{"stream_change", text_or_null(report.stream_change)}};
  json["results"] = Json::array();
  for (const TestResult& result : report.results) json["results"].push_back(result_json(result));
  json["passes"] = Json::array();
  for (const Pass& pass : report.passes) json["passes"].push_back(pass_json(pass));
  add_if_any(json, "pool", report.pool);
  return json;
}

Json period_json(const PeriodReport& period) {
  const bool has_tail = period.period && period.is_tail_exact;
  const BigInt length(period.period.value_or("0"));
  return with_header({{"source", source_json(period.source)},
                      {"tail", has_tail ? Json(period.tail) : Json()},
                      {"tail_at_most", period.period ? Json(period.tail) : Json()},
                      {"period", length == 0          ? Json()
                                 : length <= pow2(53) ? Json(length.get_ui())
                                                      : Json(*period.period)},
                      {"bound", period.period ? Json() : Json(period.bound)},
                      {"method", period.is_from_theory ? "theory" : "search"},
                      {"values_read", period.values_read}});
}

}  // namespace

Json with_header(const Json& fields) {
  Json json = {{"schema_version", schema_version}, {"version", version()}};
  json.update(fields);
  return json;
}

std::string dump(const Json& json) {
  std::string text;
  dump_into(text, json, 0);
  return text + "\n";
}

Json source_json(const SourceInfo& source) {
  const auto end = [&](u64 value) { return BigInt(BigInt(value) + source.offset).get_str(); };
  Json json = {
      {"name", source.name},
      {"seed", or_null(source.seed)},
      {"range", {{"min", end(source.range.min)}, {"max", end(source.range.max)}}},
      {"is_real", source.scale.has_value()},
      {"steps", source.scale ? Json(static_cast<double>(source.scale->denominator)) : Json()},
      {"stored_bits", or_null(source.stored_bits)},
      {"distribution", text_or_null(source.distribution)},
      {"assumptions", source.assumptions}};
  if (source.kind != RecordKind::values) json["kind"] = to_string(source.kind);
  if (!source.records.empty()) json["records"] = source.records;
  if (!source.columns.empty()) json["columns"] = source.columns;
  return json;
}

std::string to_json(const Report& report) { return dump(report_json(report)); }

std::string to_json(const PeriodReport& period) { return dump(period_json(period)); }

std::string to_json(const Comparison& comparison) {
  Json json = with_header(Json::object());
  if (comparison.verdict) json["verdict"] = to_string(*comparison.verdict);
  json["alpha"] = comparison.alpha;
  json["command"] = text_or_null(comparison.command);
  if (!comparison.entries.empty())
    add_if_any(json, "error", comparison.entries.back().report.error);
  for (const auto& [report, period] : comparison.entries) {
    Json entry = report_json(report);
    if (period) entry["period"] = period_json(*period);
    json["reports"].push_back(std::move(entry));
  }
  return dump(json);
}

std::string to_json(const std::vector<Listing>& listings, std::string_view what) {
  Json json = with_header(Json::object());
  for (const Listing& listing : listings) {
    json[std::string(what)].push_back({{"name", listing.name},
                                       {"group", listing.group},
                                       {"summary", listing.summary},
                                       {"parameters", parameters_json(listing.parameters)}});
  }
  return dump(json);
}

}  // namespace rngauge
