#include "runner/memory_plan.hpp"

#include <algorithm>
#include <cmath>

#include "input/kinds/shape.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// The program itself, the allocator's slack, and the results of one stream.
constexpr double program_bytes = 0x1p20 * 20;
/// The reader of one stream, with its buffers.
constexpr double reader_bytes = 0x1p20 * 20;
/// For the tests of one arrangement, where those run beside the single streams.
constexpr double arranged_test_bytes = 0x1p20 * 96;
/// A result, with its copies in the reports.
constexpr double result_bytes = 4700;
constexpr double results_in_program = 2000;

double record_bytes_of(const SourceInfo& source) {
  if (!source.shape) return 0;
  return source.kind == RecordKind::values ? 9
                                           : (8 + 4.0 * source.shape->width) / source.shape->values;
}

}  // namespace

MemoryPlan::MemoryPlan(const Options& options, const SourceInfo& source, const StreamBank* bank,
                       Plan& plan)
    : options_(options),
      plan_(plan),
      record_bytes_(record_bytes_of(source)),
      block_bytes_(((Domain(source).values_are_words() ? 20.0 : 28.0) + record_bytes_ +
                    (source.scale ? sizeof(Given) + sizeof(u64) : 0)) *
                   block_size) {
  const auto limit = static_cast<double>(options.memory);
  if (bank != nullptr) arranged_bytes_ = bank->bytes() + arranged_test_bytes;
  plan.is_frugal = arranged_bytes_ > limit / 4;
  room_ = limit - program_bytes - (plan.is_frugal ? 0 : arranged_bytes_);
}

/// The smallest tests get their memory first, so that the fewest are left out.
double MemoryPlan::fit_tests(PlannedPass& pass, double room) {
  std::vector<PlannedTest*> tests;
  for (PlannedTest& planned : pass.tests) tests.push_back(&planned);
  std::stable_sort(tests.begin(), tests.end(),
                   [](PlannedTest* a, PlannedTest* b) { return a->bytes < b->bytes; });
  const bool is_pooled = options_.replicas > 1 && !pass.arrangement;
  double used = 0;
  for (PlannedTest* planned : tests) {
    // Counters are held once more when they are packed, and once more in the pool.
    const double bytes = planned->bytes + (is_pooled ? std::min(planned->bytes, 0x1p23) / 2 : 0);
    if (used + bytes <= room) {
      used += bytes;
      continue;
    }
    planned->refusal = fmt::format("needs {} of memory, which --memory {} does not leave",
                                   size_text(planned->bytes), size_text(options_.memory));
    planned->nanoseconds = 0;
    ++refused_;
  }
  return used;
}

void MemoryPlan::fit_single(PlannedPass& pass, const Replan& replan) {
  const double spare_blocks = std::floor(
      std::min(options_.memory / 8.0 / block_bytes_, options_.replicas > 1 ? 16.0 : 256));
  pass.spare_blocks =
      static_cast<size_t>(pass.values < pow2(30) ? std::min(spare_blocks, 16.0) : spare_blocks);
  // The source holds the records of a few blocks as well.
  lane_bytes_ = reader_bytes + 3 * record_bytes_ * block_size + spare_blocks * block_bytes_;
  lane_bytes_ += fit_tests(pass, room_ - lane_bytes_);
  share_out(pass, replan);
}

/// What the others leave goes to the tests that take any amount. Each replica that is read at once
/// has its part of the room, of which such tests get half or more.
void MemoryPlan::share_out(PlannedPass& pass, const Replan& replan) {
  std::vector<PlannedTest*> takers;
  for (PlannedTest& planned : pass.tests) {
    const TestKind* kind = find_test(planned.spec.name);
    // One whose needs do not grow with it would waste its part.
    if (kind != nullptr && kind->takes_memory && planned.refusal.empty() &&
        (kind->group != Group::records ||
         replan(planned.entry, 4 * options_.memory).bytes > planned.bytes))
      takers.push_back(&planned);
  }
  const double lanes =
      std::clamp<double>(std::floor(room_ / lane_bytes_ / 2), 1, options_.replicas);
  // A sixteenth is for what a test needs beside the amount that it is given.
  const double left = std::max(0.0, room_ / lanes - lane_bytes_) * 15 / 16;
  for (PlannedTest* planned : takers) {
    const double more = std::floor(left / static_cast<double>(takers.size()) / 0x1p24) * 0x1p24;
    lane_bytes_ -= planned->bytes;
    *planned = replan(planned->entry, static_cast<u64>(more));
    lane_bytes_ += planned->bytes;
  }
}

void MemoryPlan::fit_arrangement(PlannedPass& pass, const StreamBank& bank) {
  const double streams = plan_.is_frugal ? bank.bytes_of(*pass.arrangement) : bank.bytes();
  const double room = static_cast<double>(options_.memory) - program_bytes - streams;
  if (room < 0)
    refuse(
        "an arrangement of seeds needs {} for its values; raise --memory, or make the arrangement "
        "smaller",
        size_text(streams));
  const double used = fit_tests(pass, room);
  if (!plan_.is_frugal) room_ -= std::max(0.0, streams + used - arranged_bytes_);
  arranged_bytes_ = std::max(arranged_bytes_, streams + used);
}

void MemoryPlan::finish() {
  if (refused_ > 0) {
    plan_.remarks.push_back(
        fmt::format("--memory {} leaves no room for {}; --all says what each needs.",
                    size_text(options_.memory), count_of(refused_, "test")));
  }
  if (lane_bytes_ == 0) return;
  double results = -results_in_program;
  for (const PlannedPass& pass : plan_.passes) results += static_cast<double>(pass.tests.size());
  const double bytes = options_.replicas > 1 ? std::max(0.0, results) * result_bytes : 0;
  if (bytes > 0 && bytes + lane_bytes_ > room_) {
    refuse(
        "the results of so many replicas need {}, which --memory {} does not leave; raise that, or "
        "take fewer and longer replicas, or shards",
        size_text(bytes), size_text(options_.memory));
  }
  plan_.most_lanes = static_cast<size_t>(std::max(1.0, (room_ - bytes) / lane_bytes_));
}

}  // namespace rngauge
