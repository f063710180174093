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

Comparison compare(const std::vector<StreamOpener>& sources, const Options& options) {
  if (sources.empty()) refuse("compare needs a source or more");
  Options each = options;
  each.keep_going = true;
  Comparison comparison{.alpha = options.alpha};
  for (const StreamOpener& open : sources) comparison.entries.push_back({test(*open(), each)});
  return comparison;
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
  const Analysis analysis = analyze(
      *build_generator(parse_spec(spec), seed ? std::optional(BigInt(*seed)) : std::nullopt));
  return {.period = analysis.orbit && analysis.orbit->is_exact
                        ? std::optional(analysis.orbit->period.get_str())
                        : std::nullopt,
          .text = to_text(to_document(analysis), TextStyle{}),
          .json = to_json(analysis)};
}

}  // namespace rngauge
