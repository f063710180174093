#include "report/json_common.hpp"
#include "rngauge/entropy.hpp"

namespace rngauge {
namespace {

Json iid_json(const IidTrack& track) {
  Json tests = Json::array();
  for (const IidTest& test : track.tests) {
    Json& json = tests.emplace_back(Json{{"test", test.test},
                                         {"verdict", to_string(test.verdict)},
                                         {"statistic", test.statistic},
                                         {"p_value", or_null(test.p_value)},
                                         {"finding", test.finding}});
    if (test.below + test.equal + test.above > 0)
      json["shuffles"] = {{"below", test.below}, {"equal", test.equal}, {"above", test.above}};
  }
  return {{"passed", track.passed}, {"min_entropy", track.min_entropy}, {"tests", tests}};
}

Json health_json(const HealthTests& health) {
  return {{"min_entropy", health.min_entropy},
          {"repetition_count",
           {{"cutoff", health.repetition_cutoff}, {"alarms", health.repetition_alarms}}},
          {"adaptive_proportion",
           {{"window", health.proportion_window},
            {"cutoff", health.proportion_cutoff},
            {"alarms", health.proportion_alarms}}},
          {"samples_for_256_bits", health.samples_for_256_bits}};
}

}  // namespace

std::string to_json(const EntropyReport& report) {
  Json json = with_header({{"verdict", to_string(report.verdict)},
                           {"min_entropy", report.min_entropy},
                           {"reason", report.reason},
                           {"bits_per_sample", report.bits_per_sample},
                           {"samples", report.samples},
                           {"claim", or_null(report.claim)},
                           {"non_iid_min_entropy", report.non_iid_min_entropy},
                           {"source", source_json(report.source)},
                           {"first_values", report.first_values},
                           {"remarks", report.remarks},
                           {"command", report.command},
                           {"seconds", report.seconds},
                           {"estimates", Json::array()}});
  for (const EntropyEstimate& each : report.estimates) {
    json[each.min_entropy ? "estimates" : "not_estimated"].push_back(
        {{"estimator", each.estimator},
         {"on", each.is_on_bits ? "bits" : "samples"},
         {"min_entropy", or_null(each.min_entropy)},
         {"finding", each.finding}});
  }
  if (report.iid) json["iid"] = iid_json(*report.iid);
  if (const auto& restart = report.restart) {
    json["restart"] = {{"passed", restart->passed},
                       {"most_common", restart->most_common},
                       {"cutoff", restart->cutoff},
                       {"row_entropy", restart->row_entropy},
                       {"column_entropy", restart->column_entropy}};
  }
  if (report.health) json["health"] = health_json(*report.health);
  json["histogram"] = report.histogram;
  if (!report.error.empty()) json["error"] = report.error;
  return dump(json);
}

}  // namespace rngauge
