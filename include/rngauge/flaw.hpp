// What a test found, as data. docs/flaws.md says what each kind puts in each field.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace rngauge {

/// Later releases may add kinds.
enum class FlawKind {
  text,
  count,
  mean,
  deviation,
  coverage,
  stuck_bit,
  bit_share,
  outlier,
  trend,
  streak,
  sorted,
  short_streaks,
  correlation,
  turns,
  crossings,
  stretch,
  slope,
  wave,
  unsteady,
  copy,
  cycle,
  lattice,
  lag_relation,
  recurrence,
  echo,
  differences,
  residue_share,
  residue_bias,
  stream_overlap,
  stream_correlation,
  cells,
  misfit,
  too_even,
  gap,
  repeats,
  multiple,
  spacings,
  bit_agreement,
  parity,
  weights,
  rank,
  estimate,
  sequence,
  sequence_failures,
  sequence_p_values,
  sequence_shift,
  stream_agreement,
  item_count,
  character_share,
  item_place,
  item_pair,
  in_place,
  rising,
  odd_swaps,
  row_mean,
  row_share,
  token_step,
  counter,
  repeated_row,
  twins,
  block_lattice,
  shuffled_lattice,
  prime_recurrence,
  far_lag
};

/// coefficient · x[n + offset]
struct Term {
  std::int64_t coefficient = 0;
  std::int64_t offset = 0;

  bool operator==(const Term&) const = default;
};

/// A stretch of the stream. Values are counted from 1, and both ends are included.
struct Place {
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  std::uint64_t line = 0;  ///< of the first value in a text file; 0 if not known
};

using Figures = std::vector<std::pair<std::string, double>>;

struct Flaw {
  FlawKind kind = FlawKind::text;
  std::string subject{};  ///< what was looked at, by the user's name for it: "6", "bit 0"
  std::string part{};     ///< the part or the condition of it that stands out
  Figures identity{};     ///< with the kind and the terms, what tells it from other flaws
  std::vector<Term> terms{};
  std::optional<double> observed{};
  std::optional<double> expected{};
  Figures figures{};  ///< what else was measured
  std::optional<Place> place{};
  std::string ranks_in{};  ///< the distribution, if it is about ranks and not about the numbers
  std::string streams{};   ///< the arrangement of several streams that it was found in
  std::string record{};    ///< what one record is called, where it is no number: "deal", "token"

  /// From `identity` or `figures`.
  [[nodiscard]] std::optional<double> figure(std::string_view name) const;
};

/// The least flaw of one kind that a run fails nine times in ten.
struct Sensitivity {
  std::string kind{};     ///< "bias" or "repeat"
  double size = 0;        ///< the excess in the chance of the subject
  double chance = 0;      ///< that a sound generator gives the subject
  std::string subject{};  ///< "any one value", "any one bit of 1"
};

std::string_view to_string(FlawKind kind);

/// In a sentence, without the capital and the full stop.
std::string describe(const Flaw& flaw);

}  // namespace rngauge
