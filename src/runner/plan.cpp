#include "runner/plan.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "empirical/catalogue.hpp"
#include "runner/memory_plan.hpp"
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

u64 whole(double values) { return static_cast<u64>(std::clamp(std::ceil(values), 1.0, 0x1p62)); }

bool has_parameter(const Spec& spec, std::string_view key) {
  return std::any_of(spec.parameters.begin(), spec.parameters.end(),
                     [&](const auto& parameter) { return same_name(parameter.first, key); });
}

class Planner {
 public:
  Planner(const Battery& battery, const Options& options, const SourceInfo& source,
          const StreamBank* bank)
      : battery_(battery),
        options_(options),
        source_(source),
        bank_(bank),
        domain_(source),
        memory_(options, source, bank, plan_) {}

  Plan plan() {
    const size_t tests = battery_.test_count() + battery_.entries.size() * (options_.replicas - 1);
    if (!battery_.entries.empty()) {
      PlannedPass pass = sized_pass();
      add_tests(pass, battery_.entries);
      for (; pass.replica < options_.replicas; ++pass.replica) plan_.passes.push_back(pass);
    }
    for (size_t i = 0; bank_ != nullptr && i < battery_.streams.size(); ++i) {
      PlannedPass pass{
          .arrangement = i, .values = bank_->values_of(i), .values_required = bank_->values_of(i)};
      definition_ += to_string(battery_.streams[i].arrangement);
      add_tests(pass, battery_.streams[i].entries);
      plan_.passes.push_back(std::move(pass));
    }
    if (bank_ == nullptr && !battery_.streams.empty()) {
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
    memory_.finish();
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
    if (pass.arrangement) {
      memory_.fit_arrangement(pass, *bank_);
    } else {
      memory_.fit_single(pass, [&](const BatteryEntry& entry, u64 more) {
        return plan_test(entry, pass, first_share(pass) + more);
      });
    }
    for (const PlannedTest& planned : pass.tests) {
      const BatteryEntry& entry = planned.entry;
      const DeepSampling deep = entry.deep.value_or(DeepSampling{});
      definition_ += fmt::format("{} {} {} {} {} {} {} {}\n", to_string(planned.spec),
                                 entry.values.value_or(0), entry.one_in.value_or(0), entry.after,
                                 deep.from, deep.one_in, deep.phase, planned.refusal.empty());
    }
  }

  const Battery& battery_;
  const Options& options_;
  const SourceInfo& source_;
  const StreamBank* bank_;
  Domain domain_;
  std::optional<u64> sequences_;
  std::string definition_;
  Plan plan_;
  MemoryPlan memory_;
};

}  // namespace

double bytes_per_value(const SourceInfo& source) {
  const int bits =
      source.stored_bits.value_or(std::bit_ceil<unsigned>(std::bit_width(source.range.max | 1)));
  return (bits == 1 ? 1 : std::max(bits, 8)) / 8.0;
}

Plan make_plan(const Battery& battery, const Options& options, const SourceInfo& source,
               const StreamBank* bank) {
  return Planner(battery, options, source, bank).plan();
}

}  // namespace rngauge
