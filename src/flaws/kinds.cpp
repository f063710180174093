#include "flaws/kinds.hpp"

#include <algorithm>
#include <array>

#include "flaws/wording.hpp"
#include "math/precondition.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

const auto& all_kinds() {
  using K = FlawKind;
  using enum Tier;
  using enum Aspect;
  namespace w = wording;
  // The kind, its name and wording, and then its tier, aspect, preference and own wording of place.
  static const auto kinds = std::to_array<KindTraits>({
      {K::text, "text", w::text},
      {K::count, "count", w::count, plain, frequency},
      {K::mean, "mean", w::mean, plain, frequency, 1.6},
      {K::deviation, "deviation", w::deviation, plain, frequency, 1.6},
      {K::coverage, "coverage", w::coverage, plain, frequency},
      {K::stuck_bit, "stuck-bit", w::stuck_bit, plain, frequency, 3},
      {K::bit_share, "bit-share", w::bit_share, plain, frequency, 1.5},
      {K::outlier, "outlier", w::outlier, plain, place, 1, true},
      {K::trend, "trend", w::trend, plain, place, 0.6},
      {K::streak, "streak", w::streak, plain, place, 2, true},
      {K::sorted, "sorted", w::sorted, plain, place, 1.5, true},
      {K::short_streaks, "short-streaks", w::short_streaks, plain, order},
      {K::correlation, "correlation", w::correlation, plain, order, 1.2},
      {K::turns, "turns", w::turns, plain, order, 0.5},
      {K::crossings, "crossings", w::crossings, plain, order, 0.5},
      {K::stretch, "stretch", w::stretch, plain, place, 0.9},
      {K::slope, "slope", w::slope, plain, place},
      {K::wave, "wave", w::wave, plain, place},
      {K::unsteady, "unsteady", w::unsteady, plain, place, 0.5},
      {K::copy, "copy", w::copy, plain, place, 1.5, true},
      {K::cycle, "cycle", w::cycle, repetition},
      {K::lattice, "lattice", w::lattice, relation, other, 3},
      {K::lag_relation, "lag-relation", w::lag_relation, relation, other, 2},
      {K::recurrence, "recurrence", w::recurrence, relation},
      {K::echo, "echo", w::echo, hint},
      {K::differences, "differences", w::differences},
      {K::residue_share, "residue-share", w::residue_share, hint},
      {K::residue_bias, "residue-bias", w::residue_bias},
      {K::stream_overlap, "stream-overlap", w::stream_overlap, repetition, other, 3},
      {K::stream_correlation, "stream-correlation", w::stream_correlation, repetition, other, 2},
      {K::cells, "cells", w::cells},
      {K::misfit, "misfit", w::misfit},
      {K::too_even, "too-even", w::too_even},
      {K::gap, "gap", w::gap},
      {K::repeats, "repeats", w::repeats},
      {K::multiple, "multiple", w::multiple},
      {K::spacings, "spacings", w::spacings},
      {K::bit_agreement, "bit-agreement", w::bit_agreement},
      {K::parity, "parity", w::parity},
      {K::weights, "weights", w::weights},
      {K::rank, "rank", w::rank},
      {K::estimate, "estimate", w::estimate},
      {K::sequence, "sequence", w::sequence},
      {K::sequence_failures, "sequence-failures", w::sequence_failures},
      {K::sequence_p_values, "sequence-p-values", w::sequence_p_values},
      {K::sequence_shift, "sequence-shift", w::sequence_shift},
      {K::stream_agreement, "stream-agreement", w::stream_agreement, repetition, other, 2.5},
      {K::item_count, "item-count", w::item_count, plain, frequency, 2},
      {K::character_share, "character-share", w::character_share, plain, frequency, 4},
      {K::item_place, "item-place", w::item_place, plain, frequency, 1.5},
      {K::item_pair, "item-pair", w::item_pair, plain, order, 0.8},
      {K::in_place, "in-place", w::in_place, plain, order, 2},
      {K::rising, "rising", w::rising, plain, order, 1.5},
      {K::odd_swaps, "odd-swaps", w::odd_swaps, plain, order, 0.4},
      {K::row_mean, "row-mean", w::row_mean, plain, order, 0.8},
      {K::row_share, "row-share", w::row_share, plain, order, 0.8},
      {K::token_step, "token-step", w::token_step, plain, order},
      {K::counter, "counter", w::counter, relation, other, 4},
      {K::repeated_row, "repeated-row", w::repeated_row, plain, other, 3},
      {K::twins, "twins", w::twins},
      {K::block_lattice, "block-lattice", w::block_lattice},
      {K::shuffled_lattice, "shuffled-lattice", w::shuffled_lattice, hint},
      {K::prime_recurrence, "prime-recurrence", w::prime_recurrence},
      {K::far_lag, "far-lag", w::far_lag},
  });
  return kinds;
}

}  // namespace

const KindTraits& traits_of(FlawKind kind) {
  const KindTraits& traits = all_kinds().at(static_cast<size_t>(kind));
  expects(traits.kind == kind);
  return traits;
}

std::optional<FlawKind> find_flaw_kind(std::string_view name) {
  for (const KindTraits& traits : all_kinds()) {
    if (traits.name == name) return traits.kind;
  }
  return std::nullopt;
}

bool is_about_records(const Flaw& flaw) {
  return (flaw.kind >= FlawKind::item_count && flaw.kind <= FlawKind::repeated_row) ||
         flaw.figure("length_shared");
}

bool is_about_stand_ins(const Flaw& flaw) {
  return !flaw.record.empty() && !is_about_records(flaw);
}

std::string_view to_string(FlawKind kind) { return traits_of(kind).name; }

std::optional<double> Flaw::figure(std::string_view name) const {
  for (const Figures* list : {&identity, &figures}) {
    for (const auto& [key, value] : *list) {
      if (key == name) return value;
    }
  }
  return std::nullopt;
}

std::string describe(const Flaw& flaw) {
  const KindTraits& traits = traits_of(flaw.kind);
  std::string text;
  if (flaw.figure("is_redacted")) {
    return fmt::format("a flaw of the kind {}{}, whose details --redact leaves out", traits.name,
                       flaw.place ? " in " + wording::place_text(*flaw.place) : "");
  }
  if (!flaw.streams.empty()) text += "in " + flaw.streams + ", ";
  if (is_about_stand_ins(flaw)) {
    text += flaw.record == "symbol"
                ? "with the symbols numbered from 0, "
                : fmt::format("with each {} turned into numbers, ", flaw.record);
  }
  if (!flaw.ranks_in.empty()) text += "as ranks in " + flaw.ranks_in + ", ";
  if (flaw.place && !traits.words_its_place)
    text += "in " + wording::place_text(*flaw.place) + ", ";
  return printable(text + traits.word(flaw));
}

}  // namespace rngauge
