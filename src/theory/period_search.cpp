#include "rngauge/period.hpp"

#include "empirical/common/cycle_finder.hpp"
#include "generators/generator.hpp"
#include "math/integers.hpp"
#include "stream/block.hpp"

namespace rngauge {
namespace {

constexpr size_t walk_block_size = 8192;
constexpr u64 longest_quick_walk = pow2(22);

/// An endless stream is believed once it has repeated for three laps, within these limits.
constexpr u64 least_held = pow2(20);
constexpr u64 most_held = pow2(26);

void skip(Source& source, u64 count) {
  std::vector<u64> values(walk_block_size);
  while (count > 0) {
    const size_t skipped =
        source.read(std::span(values).first(std::min<u64>(count, walk_block_size)));
    if (skipped == 0) return;
    count -= skipped;
  }
}

/// One past the last of the first `count` positions whose value differs from that a period later.
u64 measure_tail(const PeriodSearch& search, u64 period, u64 count) {
  const std::unique_ptr<Source> behind = search.reopen();
  const std::unique_ptr<Source> ahead = search.reopen();
  skip(*ahead, period);
  std::vector<u64> early(walk_block_size);
  std::vector<u64> late(walk_block_size);
  u64 tail = 0;
  for (u64 position = 0; position < count; position += walk_block_size) {
    read_fully(*behind, std::span(early).first(std::min<u64>(walk_block_size, count - position)));
    const size_t size =
        read_fully(*ahead, std::span(late).first(std::min<u64>(walk_block_size, count - position)));
    for (size_t i = 0; i < size; ++i) tail = early[i] != late[i] ? position + i + 1 : tail;
  }
  return tail;
}

/// A built-in's tail counts its seed, unless the seed itself lies on the cycle.
u64 count_seed(const Generator& generator, const PeriodSearch& search, u64 period, u64 tail) {
  if (tail > 0) return tail + 1;
  if (!generator.initial_value) return 0;
  const std::unique_ptr<Source> again = search.reopen();
  skip(*again, period - 1);
  u64 value = 0;
  again->read({&value, 1});
  return value == *generator.initial_value ? 0 : 1;
}

}  // namespace

PeriodReport find_period(Source& source, const PeriodSearch& search) {
  PeriodReport report{.source = source.info()};
  const auto* generator = dynamic_cast<const Generator*>(&source);
  const std::optional<Orbit> orbit =
      generator != nullptr && generator->theory ? generator->theory() : std::nullopt;
  if (orbit && orbit->is_exact && orbit->period > longest_quick_walk) {
    report.is_from_theory = true;
    report.period = orbit->period.get_str();
    report.tail = orbit->tail;
    return report;
  }

  CycleFinder finder(static_cast<double>(1 / Domain(report.source).size()));
  if (search.deadline) source.set_deadline(*search.deadline);
  std::vector<u64> values(walk_block_size);
  for (bool is_done = false; !is_done;) {
    const size_t wanted = std::min<u64>(walk_block_size, search.most_values - report.values_read);
    const size_t count = read_fully(source, std::span(values).first(wanted));
    finder.add(std::span(values).first(count));
    report.values_read += count;
    if (search.on_block) search.on_block(report.values_read);
    const std::optional<Repeat> cycle = finder.cycle();
    const bool is_believed = cycle && report.source.extent != Extent::finite &&
                             cycle->held >= std::clamp(3 * cycle->length, least_held, most_held);
    is_done = count < walk_block_size || is_believed ||
              (search.deadline && std::chrono::steady_clock::now() >= *search.deadline);
  }
  source.finish();

  report.bound = finder.bound();
  const std::optional<Repeat> cycle = finder.cycle();
  if (!cycle) return report;
  u64 tail = cycle->start;
  if (search.reopen) {
    // This also compares every value that the search only summed.
    tail = measure_tail(search, cycle->length, report.values_read - cycle->length);
    if (tail > cycle->start) return report;
    if (generator != nullptr) tail = count_seed(*generator, search, cycle->length, tail);
  }
  report.period = std::to_string(cycle->length);
  report.tail = tail;
  report.is_tail_exact = search.reopen || tail == 0;
  return report;
}

}  // namespace rngauge
