#include "runner/plan.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "empirical/catalogue.hpp"
#include "runner/pool.hpp"
#include "runner/shards.hpp"
#include "stream/bit_sequences.hpp"
#include "stream/fingerprint.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

/// A pipe may be endless, so one that is read "to its end" is read this far at most.
constexpr u64 longest_pipe = pow2(32);
constexpr u64 most_piped_sequences = 1000;

/// The program itself, its buffers and the allocator's slack.
constexpr double base_bytes = 0x1p20 * 40;

u64 whole(double values) { return static_cast<u64>(std::clamp(std::ceil(values), 1.0, 0x1p62)); }

bool has_parameter(const Spec& spec, std::string_view key) {
  return std::any_of(spec.parameters.begin(), spec.parameters.end(),
                     [&](const auto& parameter) { return same_name(parameter.first, key); });
}

class Planner {
 public:
  Planner(const Battery& battery, const Options& options, const SourceInfo& source)
      : battery_(battery), options_(options), source_(source), domain_(source) {}

  Plan plan(const StreamBank* bank) {
    const size_t tests = battery_.test_count() + battery_.entries.size() * (options_.replicas - 1);
    if (!battery_.entries.empty()) {
      PlannedPass pass = sized_pass();
      add_tests(pass, battery_.entries);
      for (; pass.replica < options_.replicas; ++pass.replica) plan_.passes.push_back(pass);
    }
    for (size_t i = 0; bank != nullptr && i < battery_.streams.size(); ++i) {
      PlannedPass pass{
          .arrangement = i, .values = bank->values_of(i), .values_required = bank->values_of(i)};
      definition_ += to_string(battery_.streams[i].arrangement);
      add_tests(pass, battery_.streams[i].entries);
      plan_.passes.push_back(std::move(pass));
    }
    if (bank == nullptr && !battery_.streams.empty()) {
      plan_.remarks.emplace_back(
          "The source cannot be seeded, so its seeding and parallel streams were not tested.");
    }
    const double alpha = options_.alpha * (options_.replicas > 1 ? 1 - pool_share : 1);
    for (PlannedPass& pass : plan_.passes) {
      pass.number = &pass - plan_.passes.data();
      const auto own = static_cast<double>(pass.tests.size());
      pass.budget = {.alpha = alpha * own / static_cast<double>(tests), .tests = own, .weight = 0};
      for (PlannedTest& planned : pass.tests) {
        planned.number = plan_.tests++;
        planned.place = &planned - pass.tests.data();
        planned.replicas = pass.arrangement ? 1 : options_.replicas;
        pass.budget.weight += planned.weight;
      }
    }
    plan_.digest = digest_of(definition_);
    if (options_.shard) keep_shard(plan_.passes, *options_.shard, options_.replicas);
    return std::move(plan_);
  }

 private:
  [[nodiscard]] u64 values_in_bytes(u64 bytes) const {
    return whole_records(whole(std::floor(static_cast<double>(bytes) / bytes_per_value(source_))));
  }

  [[nodiscard]] u64 whole_records(u64 values) const {
    return source_.kind > RecordKind::tally ? values_in(records_in(values, source_), source_)
                                            : values;
  }

  [[nodiscard]] u64 values_for(u64 sequences) const {
    const auto bits = static_cast<double>(options_.sequence_bits.value_or(usual_sequence_bits));
    return whole(values_for_bits(domain_, bits * static_cast<double>(sequences)));
  }

  PlannedPass sized_pass() {
    if (source_.kind == RecordKind::tally && (options_.values || options_.bytes)) {
      refuse("a tally is tested whole; leave --values and --bytes out");
    }
    std::optional<u64> named;
    if (options_.values) named = values_in(*options_.values, source_);
    if (options_.bytes)
      named = std::min(values_in_bytes(*options_.bytes), named.value_or(unlimited));
    if (options_.sequences) named = values_for(*options_.sequences);
    // A generator that ends has not been tested, but a file that ends may have.
    const bool may_end = (battery_.fits_input || source_.kind == RecordKind::tally) &&
                         source_.extent != Extent::endless;
    const bool is_open_pipe =
        !named && may_end && source_.extent == Extent::unknown && !options_.max_time;
    const u64 own = battery_.sequences ? values_for(*battery_.sequences)
                    : battery_.bytes   ? values_in_bytes(*battery_.bytes)
                                       : whole_records(battery_.values);
    const u64 pipe = battery_.sequences ? values_for(most_piped_sequences) : longest_pipe;
    const u64 unnamed = is_open_pipe ? pipe : may_end || options_.max_time ? unlimited : own;
    PlannedPass pass{.values = std::min(named.value_or(unnamed), unlimited),
                     .values_required = named.value_or(may_end ? 0 : own),
                     .reads_on = source_.extent == Extent::finite || named ||
                                 (options_.keep_going && !is_open_pipe)};

    sequences_ = named || may_end || options_.max_time ? options_.sequences : battery_.sequences;
    if (sequences_ && !domain_.is_power_of_two()) {
      // Some values give no bits, and how many is a matter of chance.
      pass.values += whole(10 * std::sqrt(pass.values)) + 64;
    }
    const u64 planned =
        std::min(is_open_pipe ? unlimited : pass.values, source_.length.value_or(unlimited));
    if (planned < unlimited) plan_.values = planned;
    if (is_open_pipe) {
      plan_.remark_if_cut =
          "The pipe had not ended. --values sets another size, and a named --battery stops at its "
          "own.";
    } else if (!named && source_.length > pass.values) {
      plan_.remark_if_cut = fmt::format(
          "The input has {}; without --battery, or with --values, more of them are tested.",
          count_of(*source_.length, "value"));
    }
    return pass;
  }

  /// `memory` is for a test that takes any amount.
  [[nodiscard]] PlannedTest plan_test(const BatteryEntry& entry, const PlannedPass& pass,
                                      u64 memory) const {
    PlannedTest planned{.entry = entry, .spec = entry.spec};
    const auto supply = [&](const std::string& key, std::optional<u64> value) {
      if (value && !has_parameter(planned.spec, key)) {
        planned.spec.parameters.emplace_back(key, std::to_string(*value));
      }
    };
    const TestKind* kind = find_test(entry.spec.name);
    if (kind != nullptr && kind->group == Group::nist) {
      supply("bits", options_.sequence_bits);
      supply("sequences", sequences_);
    }
    if (kind != nullptr && kind->takes_memory) supply("memory", memory);
    BuiltTest built = with_origin(
        entry.origin, [&] { return build_test(planned.spec, domain_, options_.custom_tests); });
    // The cost of a run of no fixed size is reckoned on a long one.
    const Needs needs = built.test->needs();
    const double seen = entry.values_seen_of(std::min(pass.values, pow2(40)));
    planned.bytes = needs.bytes;
    if (built.kind != nullptr) planned.weight = built.kind->weight;
    planned.nanoseconds = needs.nanoseconds_once + needs.nanoseconds_a_value * seen;
    if (!pass.arrangement) planned.fresh = std::make_shared<BuiltTest>(std::move(built));
    return planned;
  }

  /// Of the memory, for a test that takes any amount. Replicas are to fit in side by side.
  [[nodiscard]] u64 first_share(const PlannedPass& pass) const {
    return options_.memory / (options_.replicas > 1 && !pass.arrangement ? 64 : 8);
  }

  void add_tests(PlannedPass& pass, const std::vector<BatteryEntry>& entries) {
    pass.tests.reserve(entries.size());
    for (const BatteryEntry& entry : entries)
      pass.tests.push_back(plan_test(entry, pass, first_share(pass)));
    if (!pass.arrangement) fit_into_memory(pass);
    for (const PlannedTest& planned : pass.tests) {
      const BatteryEntry& entry = planned.entry;
      const DeepSampling deep = entry.deep.value_or(DeepSampling{});
      definition_ += fmt::format("{} {} {} {} {} {} {} {}\n", to_string(planned.spec),
                                 entry.values.value_or(0), entry.one_in.value_or(0), entry.after,
                                 deep.from, deep.one_in, deep.phase, planned.refusal.empty());
    }
  }

  /// The smallest tests get their memory first, so that the fewest are left out.
  void fit_into_memory(PlannedPass& pass) {
    const auto limit = static_cast<double>(options_.memory);
    const RecordShape* shape = domain_.shape();
    const double record_bytes = shape == nullptr ? 0
                                : source_.kind == RecordKind::values
                                    ? 9
                                    : (8 + 4.0 * shape->width) / shape->values;
    const double block_bytes = ((domain_.values_are_words() ? 20.0 : 28.0) + record_bytes +
                                (source_.scale ? sizeof(Given) + sizeof(u64) : 0)) *
                               block_size;
    // The room for them does not depend on the size, so that a saved run can be extended.
    const double spare_blocks =
        std::floor(std::min(limit / 8 / block_bytes, options_.replicas > 1 ? 16.0 : 256));
    plan_.spare_blocks =
        static_cast<size_t>(pass.values < pow2(30) ? std::min(spare_blocks, 16.0) : spare_blocks);
    std::vector<PlannedTest*> tests;
    for (PlannedTest& planned : pass.tests) tests.push_back(&planned);
    std::stable_sort(tests.begin(), tests.end(),
                     [](PlannedTest* a, PlannedTest* b) { return a->bytes < b->bytes; });
    // The source holds the records of a few blocks as well.
    double used = base_bytes + 3 * record_bytes * block_size + spare_blocks * block_bytes;
    size_t refused = 0;
    for (PlannedTest* planned : tests) {
      // A replica's counters are held once more when they are packed, and once more in the pool.
      used += planned->bytes + (options_.replicas > 1 ? std::min(planned->bytes, 0x1p23) / 2 : 0);
      if (used <= limit) continue;
      planned->refusal = fmt::format("needs {} of memory, which --memory {} does not leave",
                                     size_text(planned->bytes), size_text(limit));
      planned->nanoseconds = 0;
      ++refused;
    }
    share_out(pass, limit - base_bytes, used - base_bytes);
    if (refused > 0) {
      plan_.remarks.push_back(
          fmt::format("--memory {} leaves no room for {}; --all says what each needs.",
                      size_text(limit), count_of(refused, "test")));
    }
  }

  /// What the others leave of the room goes to the tests that take any amount. Where there are
  /// replicas, each that is read at once has its part, of which such tests get half or more.
  void share_out(PlannedPass& pass, double room, double used) {
    std::vector<PlannedTest*> takers;
    for (PlannedTest& planned : pass.tests) {
      const TestKind* kind = find_test(planned.spec.name);
      // One whose needs do not grow with it would waste its part.
      if (kind != nullptr && kind->takes_memory && planned.refusal.empty() &&
          (kind->group != Group::records ||
           plan_test(planned.entry, pass, 4 * options_.memory).bytes > planned.bytes))
        takers.push_back(&planned);
    }
    const double lanes =
        std::clamp<double>(std::floor(room / (used + base_bytes / 2) / (takers.empty() ? 1 : 2)), 1,
                           options_.replicas);
    plan_.most_lanes = static_cast<size_t>(lanes);
    const double bytes = (room - (lanes - 1) * base_bytes / 2) / lanes - used;
    for (PlannedTest* planned : takers) {
      // A sixteenth is for what the test needs beside the amount that it is given.
      const double more =
          std::floor(std::max(0.0, bytes) * 15 / 16 / static_cast<double>(takers.size()) / 0x1p24) *
          0x1p24;
      *planned = plan_test(planned->entry, pass, first_share(pass) + static_cast<u64>(more));
    }
  }

  const Battery& battery_;
  const Options& options_;
  const SourceInfo& source_;
  Domain domain_;
  std::optional<u64> sequences_;
  std::string definition_;
  Plan plan_;
};

}  // namespace

double bytes_per_value(const SourceInfo& source) {
  const int bits =
      source.stored_bits.value_or(std::bit_ceil<unsigned>(std::bit_width(source.range.max | 1)));
  return (bits == 1 ? 1 : std::max(bits, 8)) / 8.0;
}

Plan make_plan(const Battery& battery, const Options& options, const SourceInfo& source,
               const StreamBank* bank) {
  return Planner(battery, options, source).plan(bank);
}

}  // namespace rngauge
