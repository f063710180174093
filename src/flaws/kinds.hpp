// What is known about each kind of flaw.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "rngauge/flaw.hpp"

namespace rngauge {

/// How readily a person recognises a flaw, and how much of the other failures it explains.
enum class Tier {
  statistic,  ///< a count that takes a test's own terms to state
  hint,       ///< a relation that holds now and then
  plain,      ///< what one would see in a table or a plot of the values
  relation,   ///< a rule that the generator follows
  repetition  ///< the values are not new
};

/// Which side of the data a plain flaw is about. Two flaws of one aspect are two views of one.
enum class Aspect { frequency, order, place, other };

struct KindTraits {
  FlawKind kind;
  std::string_view name;
  std::string (*word)(const Flaw&);
  Tier tier = Tier::statistic;
  Aspect aspect = Aspect::other;
  /// Among plain flaws it multiplies the evidence, and among the higher ones it is the order.
  double preference = 1;
  bool words_its_place = false;
};

const KindTraits& traits_of(FlawKind kind);

/// Whether it speaks of whole records, or of the items in them.
bool is_about_records(const Flaw& flaw);

/// Whether it was found in the numbers that stand for symbols or records, and not in those.
bool is_about_stand_ins(const Flaw& flaw);

/// Empty for a kind of a later release.
std::optional<FlawKind> find_flaw_kind(std::string_view name);

}  // namespace rngauge
