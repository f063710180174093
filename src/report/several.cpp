// The public ways to what `compare`, `merge`, `period` and `analyze` do.
#include "rngauge/several.hpp"

#include <filesystem>

#include "generators/catalogue.hpp"
#include "report/analysis.hpp"
#include "report/report_file.hpp"
#include "report/text.hpp"
#include "runner/shards.hpp"
#include "text/refusal.hpp"

namespace rngauge {

Comparison compare_runs(const std::vector<ComparedSource>& sources, const Options& options) {
  // How far a period that theory does not give is looked for.
  constexpr u64 longest_walk = pow2(25);
  if (sources.empty()) refuse("compare needs a source or more");
  Options each = options;
  each.keep_going = true;
  Comparison comparison{.alpha = options.alpha};
  for (const ComparedSource& source : sources) {
    Comparison::Entry entry{source.run(each)};
    if (source.reopen && entry.report.source.kind <= RecordKind::symbols) {
      const u64 reach = source.is_generator ? longest_walk : entry.report.values_tested;
      entry.period = find_period(*source.reopen(), {.most_values = std::min(reach, longest_walk),
                                                    .reopen = source.reopen});
    }
    comparison.entries.push_back(std::move(entry));
  }
  return comparison;
}

Comparison compare(const std::vector<StreamOpener>& sources, const Options& options) {
  std::vector<ComparedSource> runs;
  runs.reserve(sources.size());
  for (const StreamOpener& open : sources)
    runs.push_back({.run = [&](const Options& each) { return test(*open(), each); }});
  return compare_runs(runs, options);
}

std::string to_text(const Comparison& comparison) { return to_text(comparison, TextStyle{}); }
std::string to_text(const PeriodReport& period) { return to_text(period, TextStyle{}); }

void write_report(const Comparison& comparison, const std::string& path) {
  ReportFile(path).write(comparison);
}

Report merge(std::vector<Report> shards) {
  std::vector<ShardFile> files;
  files.reserve(shards.size());
  for (Report& shard : shards)
    files.push_back({fmt::format("report {}", files.size() + 1), std::move(shard)});
  return merge_shards(std::move(files));
}

Report merge_files(const std::vector<std::string>& paths) {
  std::vector<ShardFile> files;
  for (const std::string& path : paths) {
    ShardFile& file = files.emplace_back(ShardFile{path, read_report(path)});
    file.is_pool_in_file = !file.report.pool.empty() && std::filesystem::is_regular_file(path);
    if (file.is_pool_in_file) std::string().swap(file.report.pool);
  }
  return merge_shards(std::move(files));
}

AnalysisReport analyze(std::string_view spec, std::optional<std::uint64_t> seed) {
  return analyze(spec, seed ? std::optional(std::to_string(*seed)) : std::nullopt, {});
}

AnalysisReport analyze(std::string_view spec, const std::optional<std::string>& seed,
                       const TextStyle& style) {
  const Analysis analysis = analyze(*build_generator(
      parse_spec(spec), seed ? std::optional(parse_seed(*seed, "--seed")) : std::nullopt));
  return {.period = analysis.orbit && analysis.orbit->is_exact
                        ? std::optional(analysis.orbit->period.get_str())
                        : std::nullopt,
          .text = to_text(to_document(analysis), style),
          .json = to_json(analysis)};
}

}  // namespace rngauge
