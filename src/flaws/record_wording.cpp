// The flaws of shuffles, draws and tokens, in their own terms.
#include <algorithm>
#include <cmath>

#include "flaws/wording.hpp"
#include "text/words.hpp"

namespace rngauge::wording {
namespace {

double trials_of(const Flaw& flaw) { return std::max(figure(flaw, "trials"), 1.0); }

std::string records(const Flaw& flaw) { return counted(trials_of(flaw), flaw.record); }

/// "in 2.9% of 5,000 deals, not 1.9%"
std::string share_of_records(const Flaw& flaw) {
  const double share = observed(flaw) / trials_of(flaw);
  const double chance = expected(flaw) / trials_of(flaw);
  if (observed(flaw) == 0)
    return fmt::format("in none of {}, where about {} would be right", records(flaw),
                       amount(expected(flaw)));
  return fmt::format("in {} {}, not {}", share == 1 ? "all" : percent_text(share, chance) + " of",
                     records(flaw), (share == 1 ? "in " : "") + percent_text(chance, share));
}

std::string against(const Flaw& flaw) {
  return figure(flaw, "lag") > 0 ? fmt::format("against the {} before, ", flaw.record) : "";
}

std::string means(const Flaw& flaw, std::string_view between) {
  return fmt::format("{} {}, not {}", distinct_text(observed(flaw), expected(flaw)), between,
                     distinct_text(expected(flaw), observed(flaw)));
}

std::string number_text_of(const Flaw& flaw, std::string_view name) {
  return with_commas(fmt::format("{:.0f}", std::clamp(figure(flaw, name), 0.0, 0x1p63)));
}

}  // namespace

std::string item_count(const Flaw& flaw) {
  const std::string subject = flaw.part.empty()
                                  ? flaw.subject + " was"
                                  : fmt::format("{} to {} were", flaw.subject, flaw.part);
  const std::string draws = counted(figure(flaw, "draws"), flaw.record);
  if (observed(flaw) == 0)
    return fmt::format("{} never drawn in {}; about {} times would be right", subject, draws,
                       amount(expected(flaw)));
  return fmt::format("{} drawn {} in {}, not about {}", subject, counted(observed(flaw), "time"),
                     draws, amount(expected(flaw)));
}

std::string character_share(const Flaw& flaw) {
  const double characters = figure(flaw, "characters");
  const double size = std::max(figure(flaw, "alphabet"), 2.0);
  const std::string subject = characters > 1
                                  ? fmt::format("the characters {} to {}", flaw.subject, flaw.part)
                                  : "the character " + flaw.subject;
  const std::string_view verb = characters > 1 ? "come" : "comes";
  if (observed(flaw) == 0)
    return fmt::format("{} never {} up; about {} times would be right", subject, verb,
                       amount(expected(flaw)));
  const double others = trials_of(flaw) - observed(flaw);
  if (others <= 0) return fmt::format("nothing but {} {} up", subject, verb);
  const double ratio = observed(flaw) / std::max(expected(flaw), 1e-300) *
                       (trials_of(flaw) - expected(flaw)) / others;
  // A byte has 256 forms, and those left over after whole rounds of the alphabet are favoured.
  const double favoured = ratio > 1 ? characters : size - characters;
  const double rounds = std::floor(256 / size);
  const bool is_modulo =
      favoured == std::fmod(256, size) && std::abs(std::abs(std::log(ratio)) * rounds - 1) < 0.5;
  const std::string cause =
      is_modulo ? fmt::format(", as when a byte is taken modulo {}", size) : "";
  if (ratio >= 1.9)
    return fmt::format("{} {} up {:.3g} times as often as the others{}", subject, verb, ratio,
                       cause);
  return fmt::format("{} {} up {:.{}f}% too {} beside the others{}", subject, verb,
                     100 * std::abs(ratio - 1), std::abs(ratio - 1) < 0.05 ? 2 : 0,
                     ratio > 1 ? "often" : "seldom", cause);
}

std::string item_place(const Flaw& flaw) {
  const double place = figure(flaw, "place");
  const std::string_view more =
      figure(flaw, "is_one_of_many") > 0 ? ", and other places are uneven too" : "";
  if (flaw.record == "token")
    return fmt::format("character {} is {} {}{}", place, quote(flaw.subject),
                       share_of_records(flaw), more);
  if (const double places = figure(flaw, "places"); places > 1) {
    return fmt::format("{} stands at places {} to {} {}, not about {}{}", flaw.subject, place,
                       place + places - 1, counted(observed(flaw), "time"), amount(expected(flaw)),
                       more);
  }
  const std::string where = place == 1                       ? "first"
                            : place == figure(flaw, "width") ? "last"
                                                             : fmt::format("at place {}", place);
  return fmt::format("{} is {} {}{}", flaw.subject, where, share_of_records(flaw), more);
}

std::string item_pair(const Flaw& flaw) {
  const std::string pair =
      flaw.record == "token"
          ? fmt::format("characters {} and {} are the same", flaw.subject, flaw.part)
      : flaw.record == "draw" ? fmt::format("{} and {} are drawn together", flaw.subject, flaw.part)
                              : fmt::format("{} comes right after {}", flaw.subject, flaw.part);
  return pair + " " + share_of_records(flaw);
}

std::string in_place(const Flaw& flaw) {
  const std::string_view item = figure(flaw, "are_cards") > 0 ? "card" : "item";
  if (observed(flaw) > 0)
    return fmt::format("{}on average {}", against(flaw),
                       means(flaw, fmt::format("{}s stay in place", item)));
  return fmt::format(
      "{}no {} ever stays in place in {}, as when none is swapped with itself; one in each would "
      "be right",
      against(flaw), item, records(flaw));
}

std::string rising(const Flaw& flaw) {
  return row_mean(flaw) +
         (observed(flaw) < expected(flaw) ? ": too much of the old order is left" : "");
}

std::string odd_swaps(const Flaw& flaw) {
  return fmt::format("{}an odd number of swaps gives {} of {}, not 50%", against(flaw),
                     percent_text(observed(flaw), 0.5), records(flaw));
}

std::string row_mean(const Flaw& flaw) {
  return fmt::format("{}a {} has on average {}", against(flaw), flaw.record,
                     means(flaw, flaw.subject));
}

std::string row_share(const Flaw& flaw) {
  const double score = figure(flaw, "score");
  const bool is_high = figure(flaw, "side") > 0;
  const std::string what =
      !is_high && score == 0
          ? "no " + flaw.subject
          : fmt::format("{} or {} {}", score, is_high ? "more" : "fewer", flaw.subject);
  const std::string place =
      (figure(flaw, "has_lines") > 0 ? "line" : flaw.record) + " " + number_text_of(flaw, "line");
  if (observed(flaw) == 0)
    return fmt::format("{}none of {} has {}; about {} would be right", against(flaw), records(flaw),
                       what, amount(expected(flaw)));
  if (expected(flaw) >= 0.01) {
    const double share = observed(flaw) / trials_of(flaw);
    const double chance = expected(flaw) / trials_of(flaw);
    return fmt::format("{}{} of {} have {}, not {}", against(flaw), percent_text(share, chance),
                       records(flaw), what, percent_text(chance, share));
  }
  return fmt::format(
      "{}{} has {}, which has a chance of {:.1e}{}", against(flaw), place, what,
      expected(flaw) / trials_of(flaw),
      observed(flaw) > 1 ? ", and so have " + counted(observed(flaw) - 1, "other") : "");
}

std::string token_step(const Flaw& flaw) {
  const double step = figure(flaw, "step");
  return fmt::format(
      "character {} is {} the token before {}", figure(flaw, "character"),
      step == 0 ? "the same as in" : fmt::format("{} further in the alphabet than in", step),
      share_of_records(flaw));
}

std::string counter(const Flaw& flaw) {
  return token_step(flaw) + (figure(flaw, "step") == 0
                                 ? ", as with a clock or a counter, or in a sorted list"
                                 : ", as with a counter");
}

std::string repeated_row(const Flaw& flaw) {
  const std::string part = flaw.part.empty() ? "" : " " + flaw.part;
  if (observed(flaw) < expected(flaw)) {
    return fmt::format(
        "{} of {} repeat an earlier one{}, not about {}, as when repeats are thrown out",
        amount(observed(flaw)), records(flaw), part.empty() ? "" : "'s" + part,
        amount(expected(flaw)));
  }
  return fmt::format("{}s {} and {} {}; {} {:.0f} bits of randomness, not {:.0f}",
                     figure(flaw, "has_lines") > 0 ? "line" : flaw.record,
                     number_text_of(flaw, "line"), number_text_of(flaw, "other_line"),
                     part.empty() ? "are the same " + flaw.record : "have the same" + part,
                     observed(flaw) > 1 ? fmt::format("{} such repeats in {} suggest",
                                                      amount(observed(flaw)), records(flaw))
                                        : fmt::format("one repeat in {} suggests", records(flaw)),
                     figure(flaw, "bits_suggested"), figure(flaw, "bits"));
}

}  // namespace rngauge::wording
