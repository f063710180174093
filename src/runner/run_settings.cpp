#include "runner/run_settings.hpp"

#include "runner/bookmark.hpp"
#include "stream/kept_domain.hpp"

namespace rngauge {

StateFile::Settings settings_of(const Report& outline, const Plan& plan, Source& source,
                                const Seeding* seeding) {
  const auto on_or_off = [](bool is_on) { return is_on ? "on" : "off"; };
  const auto* given = dynamic_cast<const GivenSource*>(&source);
  std::string own_tests;
  for (const PlannedPass& pass : plan.passes) {
    for (const PlannedTest& planned : pass.tests)
      own_tests += fmt::format("{} ", pass.arrangement ? 0 : planned.number);
  }
  // Replicas that have ended are not read again, so the first one's start stands for them.
  std::string start;
  if (outline.replicas > 1) {
    const std::unique_ptr<Source> first = seeding->open(seeding->seed);
    BlockReader reader(*first);
    start = start_of(reader);
  }
  const Shard shard = outline.shard.value_or(Shard{});
  return {{"rngauge", outline.version},
          {"the source", outline.source.name},
          {"seed", outline.source.seed.value_or("none")},
          {"values read as", range_text(outline.source)},
          {"other symbols, or another precision",
           pack_domain(outline.source, given != nullptr ? given->given_kind() : GivenKind{})},
          {"battery", outline.battery},
          {"--alpha", fmt::format("{}", outline.alpha)},
          {"--strict", on_or_off(outline.is_strict)},
          {"--replicas", std::to_string(outline.replicas)},
          {"--shard", fmt::format("{}/{}", shard.number, shard.count)},
          {"--keep-going", on_or_off(outline.keeps_going)},
          {"other tests or another --memory", outline.battery_digest},
          {"other tests in this shard, as a shard of another size can", digest_of(own_tests)},
          {"other values from this generator", start}};
}

}  // namespace rngauge
