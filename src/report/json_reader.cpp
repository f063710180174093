// Reads a report back. Fields that a later release adds are passed over.
#include <cmath>

#include "input/kinds/shape.hpp"
#include "platform/encoding.hpp"
#include "report/flaw_json.hpp"
#include "report/json_common.hpp"
#include "spec/number.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr size_t largest_file = pow2(30);
constexpr size_t deepest_nesting = 32;
constexpr size_t most_keys = 1000;

/// Refuses what would take the parser too long: it looks each key up among those before it.
void check_shape(std::string_view text) {
  std::vector<size_t> keys;  // in each list or object that is open
  bool is_in_string = false;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"') is_in_string = !is_in_string;
    if (is_in_string) {
      i += c == '\\' ? 1 : 0;
    } else if (c == '{' || c == '[') {
      if (keys.size() == deepest_nesting)
        refuse("it is nested too deeply, past the limit of {} levels", deepest_nesting);
      keys.push_back(0);
    } else if (!keys.empty() && (c == '}' || c == ']')) {
      keys.pop_back();
    } else if (!keys.empty() && c == ':' && ++keys.back() > most_keys) {
      refuse("an object in it is past the limit of {} keys", with_commas(most_keys));
    }
  }
}

template <typename Enum>
Enum enum_of(const Json& json, Enum last) {
  const auto name = json.get<std::string>();
  for (int i = 0; i <= static_cast<int>(last); ++i) {
    if (to_string(static_cast<Enum>(i)) == name) return static_cast<Enum>(i);
  }
  refuse("{} is not a word that a report uses", quote(name));
}

template <typename T>
std::optional<T> nullable(const Json& object, const char* key) {
  const auto found = object.find(key);
  return found == object.end() || found->is_null() ? std::nullopt : std::optional(found->get<T>());
}

const Json& array_at(const Json& object, const char* key) {
  if (!object.at(key).is_array()) refuse("{} is not a list", key);
  return object.at(key);
}

SourceInfo read_source(const Json& json) {
  const auto end = [&](const char* key) {
    return parse_integer(json.at("range").at(key).get<std::string>(), "the range", -big_pow2(63),
                         low_mask(64));
  };
  const i64 offset = end("min") < 0 ? end("min").get_si() : 0;
  SourceInfo source{
      .name = json.at("name"),
      .range = {BigInt(end("min") - offset).get_ui(), BigInt(end("max") - offset).get_ui()},
      .seed = nullable<std::string>(json, "seed"),
      .offset = offset,
      .distribution = nullable<std::string>(json, "distribution").value_or(""),
      .stored_bits = nullable<int>(json, "stored_bits"),
      .assumptions = json.at("assumptions"),
      .kind = enum_of(json.value("kind", Json("values")), RecordKind::token),
      .records = nullable<std::string>(json, "records").value_or(""),
      .columns = json.value("columns", std::vector<std::string>())};
  if (const auto steps = nullable<double>(json, "steps"); steps && *steps >= 1) {
    source.scale = Scale{0, *steps};
  }
  return source;
}

TestResult read_result(const Json& json) {
  TestResult result{.test = json.at("test"),
                    .spec = json.at("spec"),
                    .streams = json.value("streams", ""),
                    .verdict = enum_of(json.at("verdict"), TestVerdict::skipped),
                    .values_used = json.at("values_used"),
                    .failed_at = nullable<u64>(json, "failed_at"),
                    .statistic = nullable<double>(json, "statistic").value_or(0),
                    .log10_p = nullable<double>(json, "log10_p").value_or(0),
                    .log10_bound = nullable<double>(json, "log10_bound").value_or(0),
                    .finding = json.at("finding"),
                    .row = json.value("row", ""),
                    .seed = json.value("seed", ""),
                    .number = json.at("number"),
                    .change = enum_of(json.value("change", Json("none")), Change::newly_seen),
                    .log10_least_alpha = nullable<double>(json, "log10_least_alpha"),
                    .stream = json.value("stream", "")};
  if (json.contains("flaw")) result.flaw = read_flaw(json.at("flaw"));
  if (json.contains("sensitivity")) result.sensitivity = read_sensitivity(json.at("sensitivity"));
  if (json.contains("leaning")) {
    const Json& leaning = json.at("leaning");
    result.leaning = {.flaw = read_flaw(leaning.at("flaw")).value_or(Flaw{}),
                      .values = leaning.at("values"),
                      .values_to_settle = leaning.at("values_to_settle")};
  }
  for (const auto& [key, value] : json.at("parameters").items()) {
    result.parameters.emplace_back(key, value.is_string() ? ParameterValue(value.get<std::string>())
                                        : value.is_number_integer()
                                            ? ParameterValue(value.get<i64>())
                                            : ParameterValue(value.get<double>()));
  }
  for (const auto& [key, value] : json.at("details").items()) {
    result.details.emplace_back(key, value.is_null() ? NAN : value.get<double>());
  }
  const Json& history = json.at("history");
  for (size_t i = 0; i < array_at(history, "values").size(); ++i) {
    result.history.push_back({.values = history.at("values").at(i),
                              .log10_bound = history.at("log10_bound").at(i),
                              .log10_limit = history.at("log10_limit").at(i)});
  }
  return result;
}

Pass read_pass(const Json& json) {
  Pass pass{.number = json.at("number"),
            .streams = json.value("streams", ""),
            .seed = json.value("seed", ""),
            .values = json.at("values"),
            .values_required = json.at("values_required"),
            .ending = enum_of(json.at("ending"), Ending::running),
            .stream = json.value("stream", "")};
  for (const Json& pair : array_at(json, "fingerprints"))
    pass.fingerprints.push_back({pair.at(0), pair.at(1)});
  return pass;
}

Report read_record(const Json& json) {
  if (json.at("schema_version").get<int>() > schema_version) {
    refuse("its format is newer than {}, and needs a later rngauge", schema_version);
  }
  if (json.contains("reports")) refuse("it covers several sources, and one is needed");
  Report report{.verdict = enum_of(json.at("verdict"), Verdict::incomplete),
                .reason = json.at("reason"),
                .source = read_source(json.at("source")),
                .battery = json.at("battery"),
                .alpha = json.at("alpha"),
                .values_tested = json.at("values_tested"),
                .seconds = json.at("seconds"),
                .remarks = json.at("remarks"),
                .version = json.at("version"),
                .command = nullable<std::string>(json, "command").value_or(""),
                .fingerprint = json.at("fingerprint"),
                .battery_digest = json.at("battery_digest"),
                .values_planned = nullable<u64>(json, "values_planned"),
                .is_strict = json.at("strict"),
                .keeps_going = json.at("keep_going"),
                .replicas = json.at("replicas"),
                .missing_shards = json.value("missing_shards", std::vector<unsigned>()),
                .has_baseline = json.contains("baseline"),
                .run_p_value = nullable<double>(json, "run_p_value"),
                .values_to_settle = nullable<u64>(json, "values_to_settle")};
  report.error = nullable<std::string>(json, "error").value_or("");
  report.is_redacted = json.value("redacted", false);
  report.pool = json.value("pool", "");
  for (const Json& each : json.value("first_values", Json::array()))
    report.first_values.push_back(each.is_string() ? each.get<std::string>() : each.dump());
  report.parallel_streams = json.value("parallel_streams", std::vector<std::string>());
  for (const Json& each : json.value("sensitivity", Json::array()))
    report.sensitivity.push_back(read_sensitivity(each));
  if (report.has_baseline) {
    report.stream_change = nullable<std::string>(json.at("baseline"), "stream_change").value_or("");
  }
  if (json.contains("shard")) {
    const Shard shard{json.at("shard").at("number"), json.at("shard").at("count")};
    if (shard.number < 1 || shard.number > shard.count || shard.count > 10'000) {
      refuse("{}/{} is no shard", shard.number, shard.count);
    }
    report.shard = shard;
  }
  for (const Json& pass : array_at(json, "passes")) report.passes.push_back(read_pass(pass));
  for (const Json& result : array_at(json, "results"))
    report.results.push_back(read_result(result));
  return report;
}

}  // namespace

Report parse_report(std::string_view text) {
  check_shape(text);
  try {
    return read_record(Json::parse(text));
  } catch (const Json::exception& error) {
    const std::string_view what = error.what();
    refuse("{}", printable(what.substr(what.find("] ") + 2, 200)));
  }
}

Report read_report(const std::string& path) {
  const std::string text = read_text_file(path, largest_file);
  try {
    return parse_report(text);
  } catch (const Error& error) {
    refuse(
        "{}: this cannot be read as a report of rngauge test: {}; make one with --report FILE.json",
        printable(path), error.what());
  }
}

}  // namespace rngauge
