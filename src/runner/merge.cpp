#include <algorithm>
#include <map>
#include <set>

#include "runner/baseline.hpp"
#include "runner/pool.hpp"
#include "runner/shards.hpp"
#include "runner/verdict.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

bool is_cut_short(const Report& report) {
  return !report.error.empty() ||
         std::any_of(report.passes.begin(), report.passes.end(), [&](const Pass& pass) {
           return pass.ending == Ending::interrupt || pass.ending == Ending::running ||
                  (pass.ending == Ending::time && report.values_tested == 0);
         });
}

void refuse_stranger(const ShardFile& first, const ShardFile& other) {
  const Report& a = first.report;
  const Report& b = other.report;
  if (!b.shard) {
    refuse("{} is no shard's report; merge takes reports made with --shard", printable(other.path));
  }
  std::string difference = setting_difference(a, b);
  const auto note = [&](std::string_view what, const auto& x, const auto& y) {
    if (difference.empty() && x != y) difference = fmt::format("{} {}, not {}", what, x, y);
  };
  note("source", quote(a.source.name), quote(b.source.name));
  note("redaction", a.is_redacted ? "on" : "off", std::string_view(b.is_redacted ? "on" : "off"));
  note("range", range_text(a.source), range_text(b.source));
  note("rngauge", printable(a.version), printable(b.version));
  note("a shard count of", a.shard->count, b.shard->count);
  if (difference.empty() && a.battery_digest != b.battery_digest) {
    difference = "other tests or another --memory";
  }
  if (!difference.empty()) {
    refuse("{} and {} are shards of different runs: the first has {}; merge one run at a time",
           printable(first.path), printable(other.path), difference);
  }
}

/// Of two accounts of one stream, the one that holds for all its tests.
const Pass& weaker(const Pass& a, const Pass& b) {
  const auto is_cut = [](const Pass& pass) {
    return pass.ending == Ending::time || pass.ending == Ending::input ||
           pass.ending == Ending::interrupt || pass.ending == Ending::running;
  };
  if (is_cut(a) != is_cut(b)) return is_cut(a) ? a : b;
  if (a.values == b.values) return a.ending == Ending::tests_satisfied ? b : a;
  return (a.values < b.values) == is_cut(a) ? a : b;
}

std::vector<Pass> joined_passes(const std::vector<ShardFile>& files) {
  std::map<u64, Pass> passes;
  std::map<std::pair<u64, u64>, std::pair<std::string, std::string>> hashes;
  for (const auto& [path, report, is_pool_in_file] : files) {
    for (const Pass& pass : report.passes) {
      for (const auto& [values, hash] : pass.fingerprints) {
        const auto& seen = hashes.try_emplace({pass.number, values}, hash, path).first->second;
        if (seen.first == hash) continue;
        refuse(
            "{} and {} are shards of different runs: their streams differ within the first {}; "
            "every shard must read the same stream",
            printable(seen.second), printable(path), count_of(values, "value"));
      }
      Pass& joined = passes.try_emplace(pass.number, pass).first->second;
      joined = Pass(weaker(joined, pass));
    }
  }
  std::vector<Pass> all;
  all.reserve(passes.size());
  for (auto& [number, pass] : passes) all.push_back(std::move(pass));
  return all;
}

Pool joined_pool(const std::vector<ShardFile>& files) {
  Pool pool;
  for (const ShardFile& file : files) {
    const std::string text = file.is_pool_in_file ? read_report(file.path).pool : file.report.pool;
    if (!text.empty()) with_origin(printable(file.path), [&] { pool.add(Pool::from_text(text)); });
  }
  return pool;
}

/// The command of the whole run. --shard is the last option of a shard's.
std::string whole_command(const std::string& command) {
  const size_t at = command.rfind(" --shard ");
  return at == std::string::npos ? command : command.substr(0, at) + " --keep-going";
}

}  // namespace

Report merge_shards(std::vector<ShardFile> files) {
  if (files.empty()) refuse("merge needs the report of a shard or more");
  // A shard that could not start knows too little of its run to be compared, and counts as missing.
  const auto never_started = [](const ShardFile& file) {
    return !file.report.error.empty() && file.report.passes.empty();
  };
  if (std::all_of(files.begin(), files.end(), never_started))
    refuse("{}: its run could not start: {}", printable(files.front().path),
           printable(files.front().report.error));
  std::erase_if(files, never_started);
  for (const ShardFile& file : files) refuse_stranger(files.front(), file);
  joined_passes(files);  // A copy that is about to be dropped must be of the same stream too.
  const auto rank = [](const ShardFile& file) {
    const Report& report = file.report;
    return std::tuple(report.shard->number, report.verdict != Verdict::fail, is_cut_short(report),
                      ~report.values_tested);
  };
  std::stable_sort(files.begin(), files.end(),
                   [&](const ShardFile& a, const ShardFile& b) { return rank(a) < rank(b); });
  const auto is_copy = [](const ShardFile& a, const ShardFile& b) {
    return a.report.shard->number == b.report.shard->number;
  };
  files.erase(std::unique(files.begin(), files.end(), is_copy), files.end());

  Report whole = files.front().report;
  whole.passes = joined_passes(files);
  whole.command = whole_command(whole.command);
  whole.results.clear();
  whole.error.clear();
  std::set<std::string> remarks(whole.remarks.begin(), whole.remarks.end());
  whole.seconds = 0;
  std::vector<bool> is_done(whole.shard->count + 1);
  for (const auto& [path, report, is_pool_in_file] : files) {
    is_done[report.shard->number] = !is_cut_short(report);
    whole.seconds += report.seconds;
    whole.results.insert(whole.results.end(), report.results.begin(), report.results.end());
    for (const std::string& remark : report.remarks) {
      if (remarks.insert(remark).second) whole.remarks.push_back(remark);
    }
  }
  std::vector<std::string> missing;
  for (unsigned number = 1; number < is_done.size(); ++number) {
    if (is_done[number]) continue;
    whole.missing_shards.push_back(number);
    missing.push_back(fmt::format("--shard {}/{}", number, whole.shard->count));
  }
  if (!missing.empty()) whole.remarks.push_back("Run again with " + join(missing, ", with ") + ".");
  whole.shard.reset();
  whole.pool.clear();
  joined_pool(files).judge(whole);
  conclude(whole);
  return whole;
}

}  // namespace rngauge
