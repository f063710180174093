// The sentence for each kind of flaw. describe() puts the place and the setting before it.
#pragma once

#include <string>

#include "rngauge/flaw.hpp"

namespace rngauge::wording {

/// 0 where it is missing, as it can be in a report that was edited.
inline double figure(const Flaw& flaw, std::string_view name) {
  return flaw.figure(name).value_or(0);
}
inline double observed(const Flaw& flaw) { return flaw.observed.value_or(0); }
inline double expected(const Flaw& flaw) { return flaw.expected.value_or(0); }

/// "values 101 to 200", "value 7".
std::string place_text(const Place& place);

/// "1 value", "1,024 values".
std::string counted(double number, std::string_view noun);

// In plain_wording.cpp.
std::string count(const Flaw& flaw);
std::string mean(const Flaw& flaw);
std::string deviation(const Flaw& flaw);
std::string coverage(const Flaw& flaw);
std::string stuck_bit(const Flaw& flaw);
std::string bit_share(const Flaw& flaw);
std::string outlier(const Flaw& flaw);
std::string trend(const Flaw& flaw);
std::string streak(const Flaw& flaw);
std::string sorted(const Flaw& flaw);
std::string short_streaks(const Flaw& flaw);
std::string correlation(const Flaw& flaw);
std::string turns(const Flaw& flaw);
std::string crossings(const Flaw& flaw);
std::string stretch(const Flaw& flaw);
std::string slope(const Flaw& flaw);
std::string wave(const Flaw& flaw);
std::string unsteady(const Flaw& flaw);
std::string copy(const Flaw& flaw);
std::string cycle(const Flaw& flaw);

// In relation_wording.cpp.
std::string lattice(const Flaw& flaw);
std::string lag_relation(const Flaw& flaw);
std::string recurrence(const Flaw& flaw);
std::string block_lattice(const Flaw& flaw);
std::string shuffled_lattice(const Flaw& flaw);
std::string prime_recurrence(const Flaw& flaw);
std::string far_lag(const Flaw& flaw);
std::string echo(const Flaw& flaw);
std::string twins(const Flaw& flaw);
std::string differences(const Flaw& flaw);
std::string residue_share(const Flaw& flaw);
std::string residue_bias(const Flaw& flaw);
std::string stream_overlap(const Flaw& flaw);
std::string stream_correlation(const Flaw& flaw);
std::string stream_agreement(const Flaw& flaw);

// In statistic_wording.cpp.
std::string text(const Flaw& flaw);
std::string cells(const Flaw& flaw);
std::string misfit(const Flaw& flaw);
std::string too_even(const Flaw& flaw);
std::string gap(const Flaw& flaw);
std::string repeats(const Flaw& flaw);
std::string multiple(const Flaw& flaw);
std::string spacings(const Flaw& flaw);
std::string bit_agreement(const Flaw& flaw);
std::string parity(const Flaw& flaw);
std::string weights(const Flaw& flaw);
std::string rank(const Flaw& flaw);
std::string estimate(const Flaw& flaw);
std::string sequence(const Flaw& flaw);
std::string sequence_failures(const Flaw& flaw);
std::string sequence_p_values(const Flaw& flaw);
std::string sequence_shift(const Flaw& flaw);

// In record_wording.cpp.
std::string item_count(const Flaw& flaw);
std::string character_share(const Flaw& flaw);
std::string item_place(const Flaw& flaw);
std::string item_pair(const Flaw& flaw);
std::string in_place(const Flaw& flaw);
std::string rising(const Flaw& flaw);
std::string odd_swaps(const Flaw& flaw);
std::string row_mean(const Flaw& flaw);
std::string row_share(const Flaw& flaw);
std::string token_step(const Flaw& flaw);
std::string counter(const Flaw& flaw);
std::string repeated_row(const Flaw& flaw);

}  // namespace rngauge::wording
