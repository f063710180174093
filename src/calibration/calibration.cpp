#include "calibration/calibration.hpp"

#include <cmath>
#include <map>
#include <numbers>

#include "empirical/catalogue.hpp"
#include "runner/record_units.hpp"
#include "runner/run.hpp"
#include "runner/verdict.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

using Clock = std::chrono::steady_clock;
using Deadline = std::optional<Clock::time_point>;

/// No test is tried on more values than this in the search for its smallest size.
constexpr u64 largest_smallest = pow2(25);

/// How far apart the runs' seeds lie, so that their arrangements of streams share none.
u64 seed_step_for(const SourceFactory& open, u64 seed) {
  try {
    open(seed + pow2(32));
    return pow2(32);
  } catch (const SeedError&) {
    return pow2(12);
  }
}

class Calibrator {
 public:
  explicit Calibrator(const CalibrationOptions& options)
      : options_(options), run_(options.run), workers_(options.run.threads) {
    run_.max_time.reset();
    run_.threads = 1;
    run_.keep_going = true;
    battery_ = check_options(run_);
    // No test then fails, and so each is seen at every checkpoint and at the same size in each run.
    run_.alpha = 1e-300;
  }

  Calibration calibrate(const std::vector<SourceFactory>& sources) {
    Calibration calibration{.battery = battery_.name,
                            .alpha = options_.run.alpha,
                            .is_at_smallest = options_.is_at_smallest};
    for (const SourceFactory& open : sources)
      parts_ += options_.is_at_smallest ? distinct_specs(open(options_.seed)->info()).size() : 1;
    for (const SourceFactory& open : sources) {
      CalibratedSource& result =
          calibration.sources.emplace_back(CalibratedSource{open(options_.seed)->info()});
      const std::vector<Spec> specs = distinct_specs(result.source);
      seed_step_ = seed_step_for(open, options_.seed);
      if (!options_.is_at_smallest) run_whole(open, result);
      for (size_t i = 0; options_.is_at_smallest && i < specs.size(); ++i) {
        result.tests.push_back(run_smallest(open, specs[i], Domain(result.source)));
      }
    }
    grade(calibration);
    calibration.seconds = std::chrono::duration<double>(Clock::now() - start_).count();
    return calibration;
  }

 private:
  [[nodiscard]] std::vector<Spec> distinct_specs(const SourceInfo& source) const {
    std::vector<Spec> specs;
    const auto add = [&](const std::vector<BatteryEntry>& entries) {
      for (const BatteryEntry& entry : entries) {
        if (std::find(specs.begin(), specs.end(), entry.spec) == specs.end())
          specs.push_back(entry.spec);
      }
    };
    add(fitted_to(battery_, source).entries);
    for (const StreamsPart& part : battery_.streams) add(part.entries);
    return specs;
  }

  /// Calls make(seed) for successive runs, across the threads, and take() on each result in order.
  /// `take` says whether the run counts. Stops at the deadline, once `least` have counted.
  template <typename Make, typename Take>
  void repeat(u64 least, Make&& make, Take&& take) {
    Deadline deadline;
    if (options_.run.max_time) {
      const auto end = start_ + std::chrono::ceil<Clock::duration>(*options_.run.max_time);
      deadline = Clock::now() + (end - Clock::now()) / static_cast<i64>(parts_ - parts_done_);
    }
    const u64 most_tries = 16 * options_.runs;
    u64 batch = workers_.count();
    for (u64 done = 0, tried = 0; done < options_.runs && tried < most_tries;) {
      const Clock::time_point before = Clock::now();
      if ((deadline && before >= *deadline && done >= least) ||
          (run_.stop != nullptr && *run_.stop))
        break;
      std::vector<decltype(make(0))> results(std::min(batch, options_.runs - done));
      workers_.run(results.size(),
                   [&](size_t i) { results[i] = make(options_.seed + (tried + i) * seed_step_); });
      for (const auto& result : results) done += take(result) ? 1 : 0;
      tried += results.size();
      if (Clock::now() - before < std::chrono::milliseconds(50)) batch *= 2;
      if (options_.on_progress)
        options_.on_progress(parts_done_ * options_.runs + done, parts_ * options_.runs);
    }
    ++parts_done_;
  }

  void run_whole(const SourceFactory& open, CalibratedSource& result) {
    const auto make = [&](u64 seed) {
      const Seeding seeding{.open = open, .seed = seed};
      Report report = run_battery(*open(seed), &seeding, run_, battery_);
      report.sample = {};
      return report;
    };
    repeat(1, make, [&](const Report& report) {
      if (report.passes.back().ending == Ending::interrupt) return false;
      std::map<u64, bool> has_run;
      double least = 0;
      for (TestResult each : report.results) {
        each.row.clear();
        if (each.number == result.tests.size())
          result.tests.push_back({.label = test_label(each), .test = each.test});
        CalibratedTest& test = result.tests[each.number];
        if (each.verdict == TestVerdict::skipped) {
          if (test.runs == 0) test.remark = each.finding;
          continue;
        }
        test.runs += std::exchange(has_run[each.number], true) ? 0 : 1;
        test.values = std::max(test.values, each.values_used);
        test.p.add(each.log10_p);
        test.bound.add(each.log10_bound);
        for (const Evidence& evidence : each.history) {
          least =
              std::min(least, evidence.log10_bound - evidence.log10_limit + std::log10(run_.alpha));
        }
      }
      result.values = std::max(result.values, report.values_tested);
      result.least_alphas.add(least);
      result.false_alarms += least <= std::log10(options_.run.alpha) ? 1 : 0;
      return true;
    });
  }

  [[nodiscard]] RawResult measure(const SourceFactory& open, u64 seed, const Spec& spec,
                                  u64 values) const {
    const std::unique_ptr<Source> source = open(seed);
    BlockReader reader(*source);
    const TestPointer test = build_test(spec, reader.domain(), run_.custom_tests).test;
    BlockBuffer buffer;
    while (reader.position() < values && !test->is_full()) {
      reader.read(std::min(block_size, values - reader.position()), buffer);
      if (buffer.block.values.empty()) break;
      test->add(buffer.block);
    }
    return test->result(true);
  }

  CalibratedTest run_smallest(const SourceFactory& open, const Spec& spec, const Domain& domain) {
    const BuiltTest built = build_test(spec, domain, run_.custom_tests);
    CalibratedTest test{.label = to_string(spec), .test = built.name, .values = 1};
    // The search has a seed of its own. Some tests' smallest size is a matter of chance.
    const auto at = [&](u64 values) {
      return measure(open, seed_step_ == pow2(32) ? options_.seed - 1 : options_.seed + 2, spec,
                     values);
    };
    for (RawResult raw; !(raw = at(test.values)).is_measured; test.values *= 2) {
      if (test.values < largest_smallest && (raw.values_needed > 0 || !built.test->is_full()))
        continue;
      ++parts_done_;
      return {.label = test.label, .test = test.test, .remark = raw.skip_reason};
    }
    for (u64 too_few = test.values / 2; too_few + 1 < test.values;) {
      const u64 middle = (too_few + test.values) / 2;
      (at(middle).is_measured ? test.values : too_few) = middle;
    }
    const auto make = [&](u64 seed) { return measure(open, seed, spec, test.values); };
    // A size that was enough only by luck would waste most of the runs.
    const auto is_often_enough = [&] {
      int measured = 0;
      for (u64 run = 0; run < 16 && measured < 4; ++run)
        measured += make(options_.seed + run * seed_step_).is_measured ? 1 : 0;
      return measured == 4;
    };
    for (int step = 0; step < 64 && !is_often_enough(); ++step)
      test.values += divide_up(test.values, 256);
    repeat(divide_up(options_.runs, 100), make, [&](const RawResult& raw) {
      if (!raw.is_measured) return false;
      for (const RawResult& row : raw.rows.empty() ? std::span(&raw, 1) : std::span(raw.rows)) {
        test.p.add(row.log_p / std::numbers::ln10);
        test.bound.add(row.log_bound / std::numbers::ln10);
      }
      ++test.runs;
      return true;
    });
    return test;
  }

  const Clock::time_point start_ = Clock::now();
  const CalibrationOptions& options_;
  Options run_;
  Battery battery_;
  Workers workers_;
  u64 seed_step_ = 1;
  u64 parts_ = 0;
  u64 parts_done_ = 0;
};

}  // namespace

Calibration calibrate(const std::vector<SourceFactory>& sources,
                      const CalibrationOptions& options) {
  return Calibrator(options).calibrate(sources);
}

}  // namespace rngauge
