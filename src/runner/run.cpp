// From options to a plan, and from a pass to a verdict.
#include "runner/run.hpp"

#include <algorithm>
#include <bit>
#include <tuple>

#include "empirical/catalogue.hpp"
#include "runner/pass.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

using Clock = std::chrono::steady_clock;
using End = PassResult::End;

constexpr u64 unlimited = pow2(62);

/// A pipe may be endless, so one that is read "to its end" is read this far at most.
constexpr u64 longest_pipe = pow2(32);

/// The size that the user named, in values.
std::optional<u64> named_size(const Options& options, const SourceInfo& info) {
  if (!options.bytes) return options.values;
  const u64 bits =
      info.stored_bits.value_or(std::bit_ceil<unsigned>(std::bit_width(info.range.max | 1)));
  const u128 values = std::clamp<u128>(
      u128{*options.bytes} * 8 / (bits == 1 ? 1 : std::max<u64>(bits, 8)), 1, unlimited);
  return std::min(static_cast<u64>(values), options.values.value_or(unlimited));
}

size_t count_verdicts(const Report& report, TestVerdict verdict) {
  return std::count_if(report.results.begin(), report.results.end(),
                       [&](const TestResult& result) { return result.verdict == verdict; });
}

class Run {
 public:
  Run(const Battery& battery, const Options& options)
      : battery_(battery),
        options_(options),
        workers_(options.threads),
        plan_{.alpha_per_test = options.alpha / static_cast<double>(battery.test_count()),
              .is_strict = options.strict,
              .keeps_going = options.keep_going} {
    if (options.max_time) {
      plan_.deadline = start_ + std::chrono::ceil<Clock::duration>(*options.max_time);
    }
    if (options.on_progress) {
      plan_.on_block = [this](u64 values) {
        options_.on_progress({report_.values_tested + values, planned_, seconds()});
      };
    }
  }

  Report report(Source& source, const Seeding* seeding) {
    report_ = {.source = source.info(), .battery = battery_.name, .alpha = options_.alpha};
    if (!battery_.streams.empty()) test_streams(*seeding);
    if (!battery_.entries.empty() && !has_stopped_) test_single_stream(source);
    source.finish();
    conclude();
    report_.seconds = seconds();
    return report_;
  }

 private:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

  void take(PassResult pass, u64 required) {
    if (pass.end == End::input && pass.values < required && shortfall_.empty()) {
      shortfall_ = fmt::format("the input ended after {}, of the {} that the run calls for",
                               count_of(pass.values, "value"), with_commas(required));
    }
    if (pass.end == End::time) report_.remarks.emplace_back("--max-time ended the run.");
    for (TestResult& result : pass.results) {
      if (report_.source.distribution.empty() || result.verdict != TestVerdict::fail) continue;
      result.finding =
          fmt::format("as ranks in {}, {}", printable(report_.source.distribution), result.finding);
    }
    report_.values_tested += pass.values;
    std::move(pass.results.begin(), pass.results.end(), std::back_inserter(report_.results));
    end_ = pass.end;
    has_stopped_ = pass.end == End::time ||
                   (!options_.keep_going && count_verdicts(report_, TestVerdict::fail) > 0);
  }

  void test_single_stream(Source& source) {
    const SourceInfo& info = report_.source;
    const std::optional<u64> size = named_size(options_, info);
    const bool is_read_to_end = !size && battery_.fits_input && info.extent != Extent::endless;
    const bool is_open_pipe =
        is_read_to_end && info.extent == Extent::unknown && !options_.max_time;
    const u64 unnamed_size = is_open_pipe                          ? longest_pipe
                             : is_read_to_end || options_.max_time ? unlimited
                                                                   : battery_.values;
    plan_.values = std::min(size.value_or(unnamed_size), unlimited);
    plan_.reads_on = info.extent == Extent::finite || size.has_value();
    const u64 planned =
        std::min(is_open_pipe ? unlimited : plan_.values, info.length.value_or(unlimited));
    planned_ = planned < unlimited ? std::optional(report_.values_tested + planned) : std::nullopt;
    if (plan_.deadline) source.set_deadline(*plan_.deadline);

    // A generator that ends has not been tested, but a file that ends may have.
    const bool may_end = battery_.fits_input && info.extent != Extent::endless;
    take(run_pass(source, battery_.entries, plan_, workers_),
         size.value_or(may_end ? 0 : battery_.values));
    if (end_ == End::size && is_open_pipe) {
      report_.remarks.emplace_back(
          "The pipe had not ended. --values sets another size, and a named --battery stops at its "
          "own.");
    } else if (end_ == End::size && !size && info.length > plan_.values) {
      report_.remarks.push_back(fmt::format(
          "The input has {}; without --battery, or with --values, more of them are tested.",
          count_of(*info.length, "value")));
    }
  }

  void test_streams(const Seeding& seeding) {
    if (battery_.entries.empty() && (options_.values || options_.bytes)) {
      refuse(
          "the battery {} sets the size of each of its arrangements; leave --values and --bytes "
          "out",
          printable(battery_.name));
    }
    StreamBank bank(battery_.streams, seeding, report_.source, plan_.deadline);
    planned_ = bank.total_values();
    for (size_t i = 0; i < battery_.streams.size() && !has_stopped_; ++i) {
      const Arranged arranged = bank.arrange(i, workers_);
      plan_.values = arranged.values;
      PassResult pass = run_pass(*arranged.source, battery_.streams[i].entries, plan_, workers_);
      for (TestResult& result : pass.results) {
        result.streams = to_string(battery_.streams[i].arrangement);
        if (result.verdict == TestVerdict::fail || result.verdict == TestVerdict::note) {
          result.finding = fmt::format("in {}, {}", arranged.description, result.finding);
        }
      }
      take(std::move(pass), arranged.values);
    }
  }

  void conclude() {
    const std::string tested = count_of(report_.values_tested, "value");
    const size_t ran = report_.results.size() - count_verdicts(report_, TestVerdict::skipped);
    if (const auto failures = ranked_failures(report_.results); !failures.empty()) {
      report_.verdict = Verdict::fail;
      report_.reason = failures.front()->finding;
    } else if (report_.values_tested == 0) {
      report_.reason = end_ == End::time ? "no value arrived in time" : "the input holds no values";
    } else if (ran == 0) {
      report_.reason = fmt::format("no test could run on {}; {} {}", tested,
                                   report_.results.front().spec, report_.results.front().finding);
    } else if (!shortfall_.empty()) {
      report_.reason = shortfall_ + "; no flaw was found in those";
    } else {
      report_.verdict = Verdict::pass;
      report_.reason = fmt::format("{} found no flaw in {}{}", count_of(ran, "test"),
                                   end_ == End::input ? "all " : "", tested);
    }
  }

  const Clock::time_point start_ = Clock::now();
  const Battery& battery_;
  const Options& options_;
  Workers workers_;
  PassPlan plan_;
  Report report_;
  std::optional<u64> planned_;
  End end_ = End::size;
  bool has_stopped_ = false;
  std::string shortfall_;
};

}  // namespace

std::vector<const TestResult*> ranked_failures(const std::vector<TestResult>& results) {
  std::vector<const TestResult*> failures;
  for (const TestResult& result : results) {
    if (result.verdict == TestVerdict::fail) failures.push_back(&result);
  }
  // A structure explains a count, so it comes first; among its own kind the battery's order stands.
  const auto rank = [](const TestResult* result) {
    const int precedence = find_test(result->test).precedence;
    return std::tuple(-precedence, result->failed_at, precedence > 0 ? 0 : result->log10_bound);
  };
  std::stable_sort(failures.begin(), failures.end(),
                   [&](const auto* a, const auto* b) { return rank(a) < rank(b); });
  return failures;
}

Battery check_options(const Options& options) {
  if (!(options.alpha >= 1e-300 && options.alpha < 1)) {
    refuse("--alpha must lie between 0 and 1, as in 1e-6, not {}", options.alpha);
  }
  if (options.values == 0U || options.bytes == 0U) refuse("the size to test must be at least 1");
  if (options.max_time && !(options.max_time->count() > 0 && options.max_time->count() <= 1e9)) {
    refuse("--max-time must be above 0 and at most 1e9 seconds");
  }
  if (!options.tests.empty() && !options.battery.empty()) {
    refuse("--test takes the place of a battery; leave one of --test and --battery out");
  }
  Battery battery = options.tests.empty()
                        ? load_battery(options.battery.empty() ? "quick" : options.battery)
                        : battery_of(options.tests);
  battery.fits_input = battery.fits_input || options.battery.empty();
  return battery;
}

Report run_battery(Source& source, const Seeding* seeding, const Options& options) {
  const Battery battery = check_options(options);
  Run run(battery, options);
  if (!battery.streams.empty() && seeding == nullptr) {
    refuse(
        "the battery {} needs a generator that it can seed: a built-in one, a plugin, --exec with "
        "{{seed}} in the command, or rngauge::test_streams; {} is a single stream",
        printable(battery.name), printable(source.info().name));
  }
  return run.report(source, seeding);
}

Report test(Source& source, const Options& options) {
  return run_battery(source, nullptr, options);
}

Report test_streams(const SourceFactory& open, std::uint64_t seed, const Options& options) {
  Options streams = options;
  if (options.battery.empty() && options.tests.empty()) streams.battery = "streams";
  const Seeding seeding{open, seed};
  Report report = run_battery(*open(seed), &seeding, streams);
  report.source.seed = std::to_string(seed);
  return report;
}

}  // namespace rngauge
