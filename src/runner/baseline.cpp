#include "runner/baseline.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "flaws/comparison.hpp"
#include "runner/battery.hpp"
#include "runner/pool.hpp"
#include "runner/verdict.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr std::string_view way_out =
    "repeat its settings, or make a new baseline with --keep-going --report FILE.json";

bool is_built_in(const std::string& battery) {
  const std::vector<std::string> names = battery_names();
  return std::find(names.begin(), names.end(), battery) != names.end();
}

/// The size of a single stream: as planned, or all of an input whose length showed only at its end.
std::optional<u64> size_of(const Report& report) {
  if (report.values_planned || report.passes.empty()) return report.values_planned;
  const Pass& pass = report.passes.front();
  const bool is_whole = pass.ending == Ending::input || pass.ending == Ending::size;
  return pass.streams.empty() && is_whole ? std::optional(pass.values) : std::nullopt;
}

/// A test of `a` that `b` lacks; empty if there is none.
std::string extra_test(const Report& a, const Report& b) {
  std::set<std::string> specs;
  for (const TestResult& result : b.results) specs.insert(result.spec);
  for (const TestResult& result : a.results) {
    if (!specs.contains(result.spec)) return printable(result.spec);
  }
  return "";
}

std::string battery_difference(const Report& a, const Report& b) {
  // A built-in battery, and so one that extends it, may change from one release to the next. Its
  // old baselines still hold.
  const bool is_grown = a.battery == b.battery && a.version != b.version &&
                        (is_built_in(a.battery) || extra_test(a, b).empty());
  if (a.battery_digest == b.battery_digest || is_grown) return "";
  if (a.battery != b.battery) {
    return fmt::format("battery {}, not {}", printable(a.battery), printable(b.battery));
  }
  if (!a.shard && !b.shard) {
    if (const std::string test = extra_test(a, b); !test.empty()) {
      return fmt::format("the test {}, which is now left out", test);
    }
    if (const std::string test = extra_test(b, a); !test.empty()) return "no test " + test;
  }
  return "other tests, shares, sequences or --memory in battery " + printable(a.battery);
}

void refuse_unfinished(const Report& baseline) {
  if (baseline.shard || !baseline.missing_shards.empty()) {
    refuse("the baseline is only a part of a run; merge all of its shards first");
  }
  for (const Pass& pass : baseline.passes) {
    if (pass.ending == Ending::failure && !baseline.keeps_going) {
      refuse(
          "the baseline stopped at its first failure, after {}, so it does not know the later "
          "ones; make it again with --keep-going",
          count_of(baseline.values_tested, "value"));
    }
    if (pass.ending == Ending::time || pass.ending == Ending::interrupt ||
        pass.ending == Ending::running ||
        (pass.ending == Ending::input && pass.values < pass.values_required)) {
      refuse(
          "the baseline was cut short after {}; make it again, with --keep-going and a fixed size",
          count_of(baseline.values_tested, "value"));
    }
  }
}

Change change_of(const TestResult& now, const TestResult* before) {
  const bool had_failed = before != nullptr && before->verdict == TestVerdict::fail;
  if (now.verdict != TestVerdict::fail) {
    const bool has_got_as_far =
        had_failed && !now.history.empty() && now.history.back().values >= before->failed_at;
    return has_got_as_far ? Change::mended : Change::none;
  }
  if (!had_failed) return Change::new_failure;
  const u64 then = before->failed_at.value_or(0);
  const u64 at = now.failed_at.value_or(0);
  if (at <= then / marked_factor) return Change::sooner;
  if (now.flaw && before->flaw) {
    if (!is_same_flaw(*now.flaw, *before->flaw)) return Change::new_failure;
    // A test that fails on fewer values sees a larger effect by chance alone.
    const double room = now.values_used < before->values_used ? 2.5 : 1.5;
    if (size_of(*now.flaw) > room * size_of(*before->flaw)) return Change::worse;
  }
  return at / marked_factor >= then ? Change::later : Change::known;
}

/// Whether the values on which the result failed are known to be the baseline's.
bool is_on_same_values(const TestResult& result, const Report& report, const Report& baseline) {
  if (result.streams == pooled_streams) {
    return std::all_of(report.passes.begin(), report.passes.end(), [&](const Pass& pass) {
      return !pass.streams.empty() ||
             is_on_same_values({.failed_at = pass.values, .seed = pass.seed}, report, baseline);
    });
  }
  const auto pass_in = [&](const Report& each) {
    return std::find_if(each.passes.begin(), each.passes.end(), [&](const Pass& pass) {
      return pass.streams == result.streams && pass.seed == result.seed &&
             pass.stream == result.stream;
    });
  };
  const auto now = pass_in(report);
  const auto then = pass_in(baseline);
  if (now == report.passes.end() || then == baseline.passes.end() ||
      report.source.distribution != baseline.source.distribution ||
      report.source.range.min != baseline.source.range.min ||
      report.source.range.max != baseline.source.range.max)
    return false;
  return std::any_of(
      now->fingerprints.begin(), now->fingerprints.end(), [&](const Fingerprint& each) {
        return each.values >= result.failed_at &&
               std::count(then->fingerprints.begin(), then->fingerprints.end(), each) > 0;
      });
}

struct Agreement {
  u64 values = 0;          ///< that are known to be the same
  std::string difference;  ///< where the streams part; empty if they do not
};

Agreement compare_streams(const Report& report, const Report& baseline) {
  u64 total = 0;
  for (size_t i = 0; i < std::min(report.passes.size(), baseline.passes.size()); ++i) {
    const Pass& pass = report.passes[i];
    const Pass& earlier = baseline.passes[i];
    const auto differing = [&](const std::string& how) {
      return Agreement{total, fmt::format("the stream is not the baseline's: {}{}", how,
                                          !pass.streams.empty()  ? ", in " + pass.streams
                                          : !pass.stream.empty() ? ", in " + printable(pass.stream)
                                          : !pass.seed.empty()   ? ", with seed " + pass.seed
                                                                 : "")};
    };
    u64 agreed = 0;
    for (const Fingerprint& now : pass.fingerprints) {
      for (const Fingerprint& then : earlier.fingerprints) {
        if (then == now) agreed = now.values;
        if (then.values != now.values || then == now) continue;
        return differing(fmt::format("they first differ among values {} to {}",
                                     with_commas(agreed + 1), with_commas(now.values)));
      }
    }
    if ((pass.values < earlier.values ? pass : earlier).ending == Ending::input &&
        pass.values != earlier.values) {
      return differing(fmt::format("it has {}, not {}", count_of(pass.values, "value"),
                                   with_commas(earlier.values)));
    }
    total += agreed;
  }
  return {total, ""};
}

void remark_on(Report& report, Change change, std::string_view words) {
  constexpr size_t most_named = 5;
  std::vector<std::string> labels;
  for (const TestResult& result : report.results) {
    if (result.change == change) labels.push_back(test_label(result));
  }
  if (labels.empty()) return;
  if (const size_t count = labels.size(); count > most_named + 1) {
    labels.resize(most_named);
    labels.push_back(fmt::format("and {} more", count - most_named));
  }
  report.remarks.push_back(fmt::format("{}: {}.", words, join(labels, ", ")));
}

}  // namespace

std::string setting_difference(const Report& a, const Report& b) {
  std::string battery = battery_difference(a, b);
  if (!battery.empty() && a.battery != b.battery) return battery;
  if (a.source.kind != b.source.kind)
    return fmt::format("--kind {}, not {}", to_string(a.source.kind), to_string(b.source.kind));
  if (a.parallel_streams.size() != b.parallel_streams.size())
    return fmt::format("{} side by side, not {}", count_of(a.parallel_streams.size(), "stream"),
                       b.parallel_streams.size());
  if (a.source.seed && b.source.seed && a.source.seed != b.source.seed) {
    return fmt::format("seed {}, not {}", printable(*a.source.seed), printable(*b.source.seed));
  }
  if (const auto x = size_of(a), y = size_of(b); x && y && x != y) {
    return fmt::format("a size of {}, not {}", count_of(*x, "value"), with_commas(*y));
  }
  if (a.alpha != b.alpha) return fmt::format("--alpha {}, not {}", a.alpha, b.alpha);
  if (a.replicas != b.replicas) return fmt::format("--replicas {}, not {}", a.replicas, b.replicas);
  if (a.is_strict != b.is_strict) return a.is_strict ? "--strict" : "no --strict";
  return battery;
}

void check_baseline(const Report& report, const Report& baseline) {
  if (baseline.is_redacted)
    refuse(
        "the baseline was redacted, and no longer says which flaws it knows; make one without "
        "--redact");
  if (!baseline.error.empty())
    refuse(
        "the baseline's run ended in an error; make a new one with --keep-going --report "
        "FILE.json");
  refuse_unfinished(baseline);
  if (const std::string difference = setting_difference(baseline, report); !difference.empty()) {
    refuse("the baseline was made with {}; {}", difference, way_out);
  }
}

void apply_baseline(Report& report, const Report& baseline, bool needs_same_stream) {
  // A pipe's size shows only at its end. By then a failure is the better answer, if there is one.
  const Report settings{.source = report.source,
                        .battery = report.battery,
                        .alpha = report.alpha,
                        .results = report.results,
                        .version = report.version,
                        .battery_digest = report.battery_digest,
                        .values_planned = report.values_planned,
                        .is_strict = report.is_strict,
                        .replicas = report.replicas,
                        .parallel_streams = report.parallel_streams};
  check_baseline(settings, baseline);
  std::map<std::string, const TestResult*> earlier;
  for (const TestResult& result : baseline.results) earlier[test_label(result)] = &result;
  for (TestResult& result : report.results) {
    const TestResult* before = earlier[test_label(result)];
    result.change = change_of(result, before);
    if (result.verdict == TestVerdict::fail && !is_known(result) &&
        report.version != baseline.version && is_on_same_values(result, report, baseline)) {
      result.change = before != nullptr && before->verdict == TestVerdict::fail
                          ? Change::known
                          : Change::newly_seen;
    }
  }
  report.has_baseline = true;
  remark_on(report, Change::newly_seen,
            "Newly seen by this release, in values that have not changed");
  remark_on(report, Change::mended, "Improved, and no longer failing");
  remark_on(report, Change::later, "Improved, and failing much later");
  const auto [agreed, difference] = compare_streams(report, baseline);
  const bool has_failure = !ranked_failures(report.results).empty();
  if (needs_same_stream) report.stream_change = difference;
  if (!has_failure && report.stream_change.empty()) check_baseline(report, baseline);
  if (!difference.empty() && (!needs_same_stream || has_failure)) {
    report.remarks.push_back(sentence(difference));
  } else if (needs_same_stream && difference.empty() && agreed > 0) {
    report.remarks.push_back(
        fmt::format("The stream is the same as the baseline's for {}.", count_of(agreed, "value")));
  }
  if (report.battery_digest != baseline.battery_digest) {
    report.remarks.push_back(
        fmt::format("The battery has changed since rngauge {} made the baseline; a failure of a "
                    "new test counts as new only where the stream has changed.",
                    printable(baseline.version)));
  }
  conclude(report);
}

}  // namespace rngauge
