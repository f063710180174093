#include "runner/findings.hpp"

#include "empirical/catalogue.hpp"
#include "flaws/comparison.hpp"
#include "runner/record_units.hpp"
#include "runner/verdict.hpp"
#include "text/refusal.hpp"

namespace rngauge {
namespace {

/// Whether the flaw would be the same under any numbering of the symbols.
bool speaks_of_symbols(const Flaw& flaw) {
  using enum FlawKind;
  if (flaw.kind == count)
    return !flaw.subject.starts_with("a step") && !flaw.subject.starts_with("a value");
  if (flaw.kind == stretch || flaw.kind == slope || flaw.kind == wave)
    return flaw.figure("is_share") && !flaw.figure("bit");
  return flaw.kind == streak || flaw.kind == short_streaks || flaw.kind == copy ||
         flaw.kind == cycle || flaw.kind == coverage || flaw.kind == stream_agreement;
}

void put_in_setting(Flaw& flaw, const std::string& streams, const SourceInfo& source) {
  flaw.streams = streams;
  if (is_about_records(flaw)) return;
  if (source.kind > RecordKind::tally ||
      (source.kind == RecordKind::symbols && !speaks_of_symbols(flaw)))
    flaw.record = noun_of(source.kind);
  if (source.kind == RecordKind::tally) return;
  const Tier tier = traits_of(flaw.kind).tier;
  const bool is_about_bits = flaw.figure("bit").has_value();
  // The user has no bits of their own in a real number or a roll of a die.
  if (is_about_bits && !flaw.figure("bits_are_derived") &&
      (source.scale || !source.distribution.empty() ||
       source.range.max - source.range.min < pow2(16)))
    flaw.figures.emplace_back("bits_are_derived", 1);
  if (is_about_bits || (tier != Tier::plain && tier != Tier::repetition))
    flaw.ranks_in = source.distribution;
}

std::string finding_of(const TestResult& result) {
  const Flaw& flaw = result.flaw.value();
  // A stuck bit does the same harm whichever test saw it.
  const TestKind* kind =
      find_test(flaw.kind == FlawKind::stuck_bit ? "bit-frequency" : result.test);
  const bool endangers = kind != nullptr && flaw.kind != FlawKind::text && !is_minor(flaw);
  return describe(flaw) + (endangers ? fmt::format(". This endangers {}", kind->endangers) : "");
}

}  // namespace

void word_finding(TestResult& result, const std::string& streams, const SourceInfo& source) {
  if (result.flaw) {
    put_in_setting(*result.flaw, streams, source);
    result.finding = finding_of(result);
  }
  if (result.leaning) put_in_setting(result.leaning->flaw, streams, source);
}

}  // namespace rngauge
