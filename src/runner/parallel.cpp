// Streams that are used side by side. Each is read once and tested alone. On the way its landmarks
// and its leading values are kept, for the tests of pairs and of the interleaving.
#include <bit>
#include <set>

#include "empirical/catalogue.hpp"
#include "input/auxiliary.hpp"
#include "input/column_streams.hpp"
#include "input/stored_law.hpp"
#include "kernels/bitwise.hpp"
#include "runner/baseline.hpp"
#include "runner/findings.hpp"
#include "runner/record_units.hpp"
#include "runner/run.hpp"
#include "runner/verdict.hpp"
#include "stream/interleaved.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

// The parts of --alpha.
constexpr double part_alone = 0.5;
constexpr double part_overlap = 0.1;
constexpr double part_pairs = 0.2;
constexpr double part_interleaving = 0.2;

/// With more streams, a report keeps only those results of each that say something, and the later
/// ones are spared the costly searches, whose finds are in the generator that they share.
constexpr size_t most_streams_in_full = 16;

class ParallelRun {
 public:
  ParallelRun(size_t count, const Options& options)
      : options_(options), each_(options), count_(count), battery_(check_options(options)) {
    if (count < 2 || count > most_parallel_streams) {
      refuse("--parallel takes from 2 streams to the limit of {}, not {}",
             with_commas(most_parallel_streams), with_commas(count));
    }
    if (options.replicas > 1 || options.shard)
      refuse("--parallel tests the streams that are named; leave --replicas and --shard out");
    if (battery_.entries.empty())
      refuse("the battery {} seeds its own streams; leave it or --parallel out",
             printable(battery_.name));
    battery_.streams.clear();
    light_battery_ = battery_;
    std::erase_if(light_battery_.entries, [](const BatteryEntry& entry) {
      const TestKind* kind = find_test(entry.spec.name);
      return entry.is_built_in && kind != nullptr && kind->is_search && entry.after > 0;
    });
    each_.keep_going = options.keep_going || options.baseline;
    each_.baseline.reset();
    each_.same_stream = false;
    each_.on_checkpoint = nullptr;
    // A quarter is for what is kept of the streams.
    each_.memory = options.memory / 4 * 3;
    kept_length_ = std::min({pow2(22), pow2(24) / count, options.memory / 8 / sizeof(u64) / count});
    if (options.on_progress) {
      each_.on_progress = [this](const Progress& progress) {
        options_.on_progress({.values = values_done_ + progress.values, .seconds = seconds()});
      };
    }
  }

  [[nodiscard]] bool has_ended() const { return has_ended_; }

  void add(Source& source) {
    const SourceInfo info = source.info();
    if (info.kind == RecordKind::tally)
      refuse("{}: a tally has no order, and so is no stream; leave --parallel out",
             printable(info.name));
    std::string name = info.name;
    for (int copy = 2; !names_.insert(name).second; ++copy)
      name = fmt::format("{} ({})", info.name, copy);
    leading_.emplace_back();
    if (leading_.size() == most_streams_in_full + 1 &&
        light_battery_.test_count() < battery_.test_count()) {
      report_.remarks.push_back(fmt::format(
          "The costlier searches ran on the first {} streams, and on the interleaving of all.",
          most_streams_in_full));
    }
    Report report = run_battery(
        source, nullptr,
        part_of_run(part_alone / static_cast<double>(count_), count_ + 2 - leading_.size()),
        leading_.size() > most_streams_in_full ? light_battery_ : battery_,
        [&](const Block& block, const Domain& domain) { watch(block, domain, info); });
    if (leading_.back().empty() && report.passes.front().ending != Ending::interrupt)
      refuse("{}: it holds no values; leave it out", printable(name));
    if (leading_.size() == 1) start_from(report);
    report_.parallel_streams.push_back(name);
    for (const std::string& remark : report.source.remarks)
      report_.remarks.push_back(printable(name) + ": " + remark);
    for (const std::string& remark :
         std::span(report.remarks).subspan(report.source.remarks.size())) {
      if (std::count(report_.remarks.begin(), report_.remarks.end(), remark) == 0)
        report_.remarks.push_back(remark);
    }
    if (count_ > most_streams_in_full) keep_telling_results(report);
    if (report.verdict == Verdict::fail && !has_failed_) report_.sample = std::move(report.sample);
    values_done_ += report.values_tested;
    report.passes.front().stream = name;
    absorb(std::move(report), name);
  }

  /// Without a name for the whole, the streams give theirs.
  Report finish(const std::string& name = "") {
    if (!has_ended_) judge_overlap();
    if (!has_ended_) judge_interleaving(pair_tests(), part_pairs, "pairs");
    if (!has_ended_) judge_interleaving(battery_, part_interleaving, "interleaved");
    const std::vector<std::string>& names = report_.parallel_streams;
    report_.source.name = name;
    if (name.empty())
      report_.source.name = count_ <= 3 && names.size() == count_
                                ? list_text(names)
                                : fmt::format("{} and {} more", names[0], with_commas(count_ - 1));
    report_.seconds = seconds();
    conclude(report_);
    if (options_.baseline) apply_baseline(report_, *options_.baseline, options_.same_stream);
    return std::move(report_);
  }

 private:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

  /// `runs_left` share the time that is left.
  [[nodiscard]] Options part_of_run(double part, size_t runs_left) const {
    Options options = each_;
    options.alpha *= part;
    if (options.max_time)
      options.max_time = std::chrono::duration<double>(
          std::max((options.max_time->count() - seconds()) / static_cast<double>(runs_left), 0.01));
    return options;
  }

  void start_from(const Report& first) {
    report_ = {.source = first.source,
               .battery = first.battery,
               .alpha = options_.alpha,
               .version = first.version,
               .battery_digest = first.battery_digest,
               .is_strict = first.is_strict,
               .keeps_going = first.keeps_going,
               .sample = first.sample,
               .first_values = first.first_values};
    report_.source.remarks.clear();
  }

  void watch(const Block& block, const Domain& domain, const SourceInfo& info) {
    if (block.values.empty()) return;
    if (!overlap_) {
      const Spec spec =
          parse_spec(fmt::format("stream-overlap(landmarks={})",
                                 std::min(pow2(21), std::bit_floor(options_.memory / 512))));
      planned_overlap_ = {.entry = {.spec = spec}, .spec = spec};
      // Raw files may share bytes that are not in the same place within their words.
      const bool are_words =
          domain.is_power_of_two() && !info.scale && info.stored_bits == domain.value_bits();
      parts_of_value_ = are_words ? std::max(domain.value_bits() / 8, 1) : 1;
      overlap_.emplace(planned_overlap_, parts_of_value_ > 1 ? Domain(Range{0, 255}) : domain,
                       each_);
      first_info_ = info;
    }
    if (block.position == 0 && range_text(info) != range_text(first_info_)) {
      refuse("{} seems to give {}, and {} {}; declare what they all give, as with {}",
             printable(first_info_.name), range_text(first_info_), printable(info.name),
             range_text(info),
             info.scale && first_info_.scale ? "--distribution uniform"
                                             : "--range, --format or --alphabet");
    }
    Block in_turn = block;
    if (parts_of_value_ > 1) {
      bytes_.resize(block.values.size() * parts_of_value_);
      kernels::split_words(block.values, 8, parts_of_value_, bytes_.data());
      in_turn.values = in_turn.keys = bytes_;
    }
    in_turn.position =
        parts_of_value_ * std::exchange(values_watched_, values_watched_ + block.values.size());
    in_turn.stream = leading_.size() - 1;
    overlap_->add(in_turn);
    std::vector<u64>& kept = leading_.back();
    for (size_t i = 0; i < block.values.size() && kept.size() < kept_length_; ++i) {
      // Each stream's ranks were spread by the same auxiliary numbers, which would tie them
      // together.
      if (domain.law() == nullptr) {
        kept.push_back(block.values[i] + domain.min());
      } else {
        const auto [below, through] = domain.law()->ranks(block.given[i].number);
        kept.push_back(std::min(static_cast<u64>(std::lerp(below, through, auxiliary_()) * 0x1p32),
                                low_mask(32)));
      }
    }
  }

  static void keep_telling_results(Report& report) {
    const auto nearest = std::min_element(
        report.results.begin(), report.results.end(), [](const TestResult& a, const TestResult& b) {
          return std::pair(a.verdict == TestVerdict::skipped, a.log10_least_alpha) <
                 std::pair(b.verdict == TestVerdict::skipped, b.log10_least_alpha);
        });
    const u64 number = nearest->number;
    std::erase_if(report.results,
                  [&](const TestResult& each) { return !each.flaw && each.number != number; });
  }

  /// Makes a run of one pass a part of the whole.
  void absorb(Report part, const std::string& setting) {
    Pass& pass = report_.passes.emplace_back(std::move(part.passes.front()));
    pass.number = report_.passes.size() - 1;
    const u64 first_number = report_.results.empty() ? 0 : report_.results.back().number + 1;
    for (TestResult& result : part.results) {
      result.number += first_number;
      result.stream = pass.stream;
      result.streams = pass.streams;
      if (result.log10_least_alpha)
        result.log10_least_alpha =
            std::min(0.0, *result.log10_least_alpha + std::log10(options_.alpha / part.alpha));
      if (result.log10_least_alpha >= std::log10(leaning_alpha)) result.leaning.reset();
      if (pass.stream.empty()) result.sensitivity.reset();
      for (Flaw* flaw : {result.flaw ? &*result.flaw : nullptr,
                         result.leaning ? &result.leaning->flaw : nullptr}) {
        if (flaw != nullptr) name_streams(*flaw);
      }
      word_finding(result, setting, report_.source);
      has_failed_ = has_failed_ || result.verdict == TestVerdict::fail;
      report_.results.push_back(std::move(result));
    }
    has_ended_ = pass.ending == Ending::interrupt || (has_failed_ && !each_.keep_going);
    if (has_ended_ && pass.ending != Ending::interrupt) pass.ending = Ending::failure;
  }

  void name_streams(Flaw& flaw) const {
    const std::optional<double> first = flaw.figure("stream");
    const std::optional<double> second = flaw.figure("other_stream");
    if (!first || !second) return;
    flaw.subject = report_.parallel_streams.at(static_cast<size_t>(*first) - 1);
    flaw.part = report_.parallel_streams.at(static_cast<size_t>(*second) - 1);
    const bool is_overlap = flaw.kind == FlawKind::stream_overlap;
    const u64 parts = is_overlap ? parts_of_value_ : 1;
    if (is_overlap) flaw.record = noun_of(report_.source.kind);
    if (static_cast<u64>(flaw.figure("shift").value_or(0)) % parts != 0) {
      flaw.record = "byte";
      return;
    }
    for (Figures* figures : {&flaw.identity, &flaw.figures}) {
      for (auto& [key, value] : *figures) {
        if (key == "shift" || key == "from_value" || key == "length_shared")
          value = static_cast<double>(
              records_in(divide_up(static_cast<u64>(value), parts), report_.source));
      }
    }
  }

  void judge_overlap() {
    const Checkpoint end{.values = values_watched_, .number = 1, .kind = Checkpoint::Kind::end};
    Report part{.alpha = each_.alpha,
                .passes = {{.streams = "all", .values = values_watched_, .ending = Ending::size}}};
    overlap_->measure(end);
    overlap_->judge(end, {.alpha = options_.alpha * part_overlap}, planned_overlap_.weight);
    part.results = overlap_->results();
    count_in_records(part.results.front(), report_.source);
    overlap_.reset();
    absorb(std::move(part), "");
  }

  [[nodiscard]] size_t common_length() const {
    return std::min_element(leading_.begin(), leading_.end(),
                            [](const auto& a, const auto& b) { return a.size() < b.size(); })
        ->size();
  }

  /// The work for all pairs together is bounded, so the more streams there are, the less of each it
  /// sees.
  [[nodiscard]] Battery pair_tests() const {
    const u64 pairs = count_ * (count_ - 1) / 2;
    const u64 room = options_.memory / 256 / count_;
    const auto spec = [&](std::string_view test, u64 length, u64 least) {
      return fmt::format("{}(streams={},sample={})", test, count_,
                         std::max(std::min({length, room, u64{common_length()}}), least));
    };
    const u64 length = std::max<u64>(pow2(30) / pairs, 256);
    std::vector<std::string> specs{spec("stream-agreement", length, 1),
                                   spec("stream-correlation", length, 16)};
    if (pairs <= pow2(16))
      specs.push_back(
          spec("stream-lags", std::min(std::bit_floor(pow2(23) / pairs), pow2(18)), 64));
    return battery_of(specs);
  }

  void judge_interleaving(Battery battery, double part, const std::string& label) {
    const size_t length = common_length();
    const auto is_far_longer = [&](const std::vector<u64>& stream) {
      return stream.size() > 2 * length;
    };
    if (label == "pairs" && std::any_of(leading_.begin(), leading_.end(), is_far_longer)) {
      report_.remarks.push_back(
          fmt::format("The pairs and the interleaving were tested on {} of each stream, which is "
                      "all that the shortest has.",
                      count_of(records_in(length, report_.source), report_.source)));
    }
    SourceInfo info = first_info_;
    info.extent = Extent::finite;
    info.length = length * count_;
    info.is_range_assumed = false;
    if (info.kind != RecordKind::symbols || !info.distribution.empty()) {
      info.kind = RecordKind::values;
      info.shape.reset();
    }
    for (std::vector<u64>& stream : leading_) stream.resize(length);
    Interleaved source(info, leading_, 0);
    Options options = part_of_run(part, 1);
    options.values = options.bytes = options.sequences = std::nullopt;
    options.on_progress = nullptr;
    battery.fits_input = true;
    Report report = run_battery(source, nullptr, options, battery);
    report.passes.front().streams = label;
    absorb(std::move(report),
           label == "pairs"
               ? ""
               : fmt::format("the {} streams, a value from each in turn", with_commas(count_)));
  }

  const Clock::time_point start_ = Clock::now();
  const Options& options_;
  Options each_;
  size_t count_;
  Battery battery_;
  Battery light_battery_;
  size_t kept_length_ = 0;
  std::vector<std::vector<u64>> leading_;
  std::set<std::string> names_;
  SourceInfo first_info_;
  PlannedTest planned_overlap_{};
  std::optional<RunningTest> overlap_;
  size_t parts_of_value_ = 1;  // that the search for overlap takes
  AlignedVector<u64> bytes_;
  Auxiliary auxiliary_;
  u64 values_watched_ = 0;
  u64 values_done_ = 0;
  Report report_;
  bool has_failed_ = false;
  bool has_ended_ = false;
};

}  // namespace

Report test_parallel(const std::vector<StreamOpener>& streams, const Options& options) {
  ParallelRun run(streams.size(), options);
  for (size_t i = 0; i < streams.size() && !run.has_ended(); ++i) run.add(*streams[i]());
  return run.finish();
}

Report test_columns(const std::string& path, const InputOptions& input, const Options& options) {
  std::vector<std::unique_ptr<Source>> columns =
      read_columns(supply_file(path), input, options.values, options.memory / 2);
  Options rest = options;
  rest.memory = std::max(options.memory / 2, pow2(26));
  ParallelRun run(columns.size(), rest);
  for (size_t i = 0; i < columns.size() && !run.has_ended(); ++i)
    run.add(*std::exchange(columns[i], nullptr));
  return run.finish(path == "-" ? "stdin" : path);
}

}  // namespace rngauge
