// The rules that a generator was found to follow.
#include <cmath>

#include <algorithm>
#include "flaws/wording.hpp"
#include "text/words.hpp"

namespace rngauge::wording {
namespace {

/// "9·x[n] − 6·x[n+1] + x[n+2]". Terms with a coefficient of 0 are left out.
std::string sum_text(const std::vector<Term>& terms) {
  std::string text;
  for (const auto& [coefficient, offset] : terms) {
    if (coefficient == 0) continue;
    if (!text.empty()) text += coefficient < 0 ? " − " : " + ";
    if (text.empty() && coefficient < 0) text += "−";
    if (std::abs(coefficient) != 1) text += fmt::format("{}·", std::abs(coefficient));
    text +=
        offset == 0 ? "x[n]" : fmt::format("x[n{}{}]", offset < 0 ? "−" : "+", std::abs(offset));
  }
  return text;
}

std::string where_x_is(const Flaw& flaw) {
  return flaw.subject == "the values" ? "" : ", with x for " + flaw.subject;
}

std::string where_x_is_a_word(const Flaw& flaw) {
  const std::optional<double> bits = flaw.figure("word_bits");
  return bits ? fmt::format(", with x for words of {} bits made from the values", *bits) : "";
}

std::string modulus_name(const Flaw& flaw) {
  const double modulus = figure(flaw, "modulus");
  const double bits = std::log2(modulus);
  if (modulus > 256 && std::ldexp(1, static_cast<int>(std::min(bits, 64.0))) == modulus)
    return fmt::format("2^{}", bits);
  return modulus > 0x1p53 ? fmt::format("{:.6g}", modulus) : amount(modulus);
}

std::string modulus_text(const Flaw& flaw) { return " (mod " + modulus_name(flaw) + ")"; }

std::string constant_text(const Flaw& flaw, bool is_exact) {
  const double constant = figure(flaw, "constant");
  const double modulus = figure(flaw, "modulus");
  if (modulus <= 1) return fmt::format("{:.6g}", constant);
  return is_exact || constant < 100'000
             ? amount(constant)
             : fmt::format("{:.3g}·{}", constant / modulus, modulus_name(flaw));
}

/// A generator with a large state can show its seeding for this long.
std::string seeding_caveat(const Flaw& flaw) {
  if (const double end = figure(flaw, "gone_after"); end > 0) {
    return fmt::format(
        "; this holds only at the start and no longer after {}, which points to the seeding",
        counted(end, "value"));
  }
  const double seen = figure(flaw, "only_first");
  return seen == 0 ? ""
                   : fmt::format(
                         "; only the first {} were looked at, so the cause may be the "
                         "seeding",
                         counted(seen, "value"));
}

std::string harmless_clause(const Flaw& flaw) {
  const double bits = figure(flaw, "harmless_modulus_bits");
  return bits <= 0 ? ""
                   : fmt::format(
                         ", as for a modulus of about {:.0f} bits, which is too fine for a "
                         "simulation to feel",
                         bits);
}

/// The terms, solved for the newest value, whose coefficient is 1.
std::string solved(const Flaw& flaw) {
  std::vector<Term> right;
  for (size_t i = flaw.terms.size(); i-- > 1;) {
    right.push_back({.coefficient = -flaw.terms[i - 1].coefficient,
                     .offset = flaw.terms[i - 1].offset - flaw.terms.back().offset});
  }
  if (figure(flaw, "is_xor") > 0 && right.size() == 2) {
    return fmt::format("x[n] = x[n−{}] XOR x[n−{}]", -right[0].offset, -right[1].offset);
  }
  std::stable_partition(right.begin(), right.end(),
                        [](const Term& term) { return term.coefficient > 0; });
  return "x[n] = " + sum_text(right);
}

/// How closely a sum of two earlier values gives the next.
std::string closeness(const Flaw& flaw) {
  if (figure(flaw, "leading_bits") > 0) {
    return fmt::format(" in the leading {} bits{}", figure(flaw, "leading_bits"),
                       figure(flaw, "exact_share") == 1 ? "" : ", but for a carry");
  }
  const double exact = figure(flaw, "exact_share");
  if (exact == 1 || figure(flaw, "error") == 0) return "";
  return fmt::format(", to within {}{}", amount(figure(flaw, "error")),
                     exact < 0.01 ? "" : fmt::format(" and exactly for {:.0f}% of n", 100 * exact));
}

}  // namespace

std::string lag_relation(const Flaw& flaw) {
  const bool is_general = observed(flaw) >= 0.99;
  std::string text = is_general ? "" : fmt::format("for {:.0f}% of n, ", 100 * observed(flaw));
  text += solved(flaw);
  if (figure(flaw, "has_weyl_sequence") > 0) {
    text += " plus a Weyl sequence" + modulus_text(flaw) + ", nearly";
  } else {
    text += (figure(flaw, "is_xor") > 0 ? "" : modulus_text(flaw)) + closeness(flaw);
  }
  return text + where_x_is(flaw) + ": two earlier values give away " +
         (is_general ? "each new one" : "many new ones") + seeding_caveat(flaw);
}

std::string lattice(const Flaw& flaw) {
  const double t = figure(flaw, "dimensions");
  const std::string sum = flaw.terms.size() <= 12
                              ? sum_text(flaw.terms)
                              : fmt::format("a sum of {} successive values with small weights", t);
  const std::string tuple = t == 2 ? "pair" : t == 3 ? "triple" : fmt::format("{}-tuple", t);
  const bool is_exact = figure(flaw, "exact_share") == 1 && figure(flaw, "leading_bits") == 0;
  const std::string start =
      fmt::format("{} {} {}{}{}", sum, is_exact ? "≡" : "≈", constant_text(flaw, is_exact),
                  modulus_text(flaw), where_x_is(flaw));
  std::string text;
  if (figure(flaw, "is_slow") > 0) {
    text = sum + " barely changes from one n to the next" + modulus_text(flaw) + where_x_is(flaw);
  } else if (t == 1) {
    text = start + ": the values keep near a few points of the range";
  } else if (figure(flaw, "planes") == 0) {
    text = fmt::format("for many n, {}: {}s crowd near parallel planes", start, tuple);
  } else {
    text = fmt::format("{}: {}every {} lies {} one of {}", start,
                       is_exact || observed(flaw) > 0.999 ? "" : "almost ", tuple,
                       is_exact ? "on" : "near",
                       counted(figure(flaw, "planes"), t == 2   ? "line"
                                                       : t == 3 ? "plane"
                                                                : "hyperplane"));
  }
  return text + harmless_clause(flaw) + seeding_caveat(flaw);
}

std::string recurrence(const Flaw& flaw) {
  return fmt::format("{} follows a linear recurrence of degree {}{}", flaw.subject,
                     figure(flaw, "degree"),
                     figure(flaw, "is_left") > 0 ? " or less for a while, and then leaves it" : "");
}

std::string block_lattice(const Flaw& flaw) {
  return fmt::format(
      "a sum of {} successive values with small weights is nearly the same modulo the range at "
      "places {} apart: the values come in blocks, whose tuples lie near parallel hyperplanes{}",
      figure(flaw, "dimensions"), amount(figure(flaw, "stride")), harmless_clause(flaw));
}

std::string shuffled_lattice(const Flaw& flaw) {
  return fmt::format(
      "the values were shuffled through a table of {} by their {} bits; in their first order, a "
      "sum "
      "of {} successive ones with small weights is nearly constant modulo the range{}",
      figure(flaw, "table_size"), flaw.part, figure(flaw, "dimensions"), harmless_clause(flaw));
}

std::string far_lag(const Flaw& flaw) {
  const std::string places = fmt::format("x[n] and x[n+{}]", amount(figure(flaw, "lag")));
  return (expected(flaw) == 0
              ? fmt::format("{} in {} is correlated (r = {:.3g})", flaw.subject, places,
                            observed(flaw))
              : fmt::format("{} is the same in {} for {} of n, not 50%", flaw.subject, places,
                            percent_text(observed(flaw), 0.5))) +
         where_x_is_a_word(flaw);
}

std::string prime_recurrence(const Flaw& flaw) {
  const double stride = figure(flaw, "stride");
  return fmt::format("{} follow a linear recurrence of degree {} modulo the prime {}{}",
                     stride > 1 ? fmt::format("values {} apart", amount(stride)) : "the values",
                     figure(flaw, "degree"), flaw.subject, harmless_clause(flaw));
}

std::string twins(const Flaw& flaw) {
  const double spacing = figure(flaw, "spacing");
  const bool is_difference = flaw.figure("subtracted_bits").has_value();
  const std::optional<double> outcome = flaw.figure("outcome");
  const std::string of_both = is_difference ? "their difference" : "their XOR";
  const std::string event =
      !outcome ? fmt::format("{} has an even number of ones in {}", of_both, flaw.part)
      : *outcome == 0 && !is_difference
          ? "they also agree in " + flaw.part
          : fmt::format("{} is {:#x} in {}", of_both,
                        static_cast<unsigned>(std::clamp(*outcome, 0.0, 0x1p31)), flaw.part);
  return fmt::format("where two places{} agree in {}, {} for {} of {}, not {}{}",
                     spacing > 0 ? fmt::format(" a multiple of {} apart", amount(spacing)) : "",
                     flaw.subject, event, percent_text(observed(flaw), expected(flaw)),
                     counted(figure(flaw, "trials"), "pair"),
                     percent_text(expected(flaw), observed(flaw)), where_x_is_a_word(flaw));
}

std::string echo(const Flaw& flaw) {
  const double lag = figure(flaw, "lag");
  const double pairs = figure(flaw, "trials");
  const std::string counts = fmt::format(
      "of {} pairs of close values, {} are close again {} later, not about {}", amount(pairs),
      amount(observed(flaw)), counted(lag, "value"), amount(expected(flaw)));
  // Values that stick are close again at every lag, now and then.
  if (2 * observed(flaw) <= pairs) return counts + where_x_is(flaw);
  return fmt::format("x[n−{}] nearly fixes x[n]{}: {}", lag, where_x_is(flaw), counts);
}

std::string differences(const Flaw& flaw) {
  return fmt::format(
      "differences of order {} among values {} apart are nearly constant modulo {}, as when no bit "
      "of the state depends on a higher one{}",
      figure(flaw, "order"), amount(figure(flaw, "stride")), amount(figure(flaw, "modulus")),
      seeding_caveat(flaw));
}

std::string residue_share(const Flaw& flaw) {
  return fmt::format("{} is {} mod 3 for {} of n, not {}{}", sum_text(flaw.terms),
                     figure(flaw, "residue"), percent_text(observed(flaw), expected(flaw)),
                     percent_text(expected(flaw), observed(flaw)), where_x_is(flaw));
}

std::string residue_bias(const Flaw& flaw) {
  return fmt::format("{} is not uniform mod {} (bias {:.2g}, not 0){}", sum_text(flaw.terms),
                     figure(flaw, "modulus"), observed(flaw), where_x_is(flaw));
}

namespace {

/// "streams 2 and 7", or their names.
std::string both_streams(const Flaw& flaw) {
  if (!flaw.subject.empty()) return flaw.subject + " and " + flaw.part;
  return fmt::format("streams {} and {}", figure(flaw, "stream"), figure(flaw, "other_stream"));
}

}  // namespace

std::string stream_overlap(const Flaw& flaw) {
  const double a = figure(flaw, "stream");
  const double shift = figure(flaw, "shift");
  if (a == figure(flaw, "other_stream")) {
    return fmt::format("{} repeats itself after {}",
                       flaw.subject.empty() ? fmt::format("stream {}", a) : flaw.subject,
                       counted(shift, "value"));
  }
  if (const std::optional<double> length = flaw.figure("length_shared")) {
    const std::string noun = flaw.record.empty() ? "value" : flaw.record;
    const double from = figure(flaw, "from_value");
    const std::string stretch = *length <= 1
                                    ? fmt::format("{} {} of the first is", noun, amount(from))
                                    : fmt::format("{}s {} to {} of the first, at least, are", noun,
                                                  amount(from), amount(from + *length - 1));
    return fmt::format("{} overlap {}: {} in the second {}", both_streams(flaw),
                       shift == 0 ? "with no offset" : "at an offset of " + counted(shift, noun),
                       stretch, shift == 0 ? "too" : "that much later");
  }
  if (shift == 0) {
    return fmt::format("{} are identical from value {} on", both_streams(flaw),
                       figure(flaw, "from_value"));
  }
  return fmt::format("{} overlap: the second gives the values of the first, {} later",
                     both_streams(flaw), counted(shift, "step"));
}

std::string stream_correlation(const Flaw& flaw) {
  const double shift = figure(flaw, "shift");
  return fmt::format(
      "{} are correlated (r = {:.3g}){}", both_streams(flaw), observed(flaw),
      shift == 0 ? "" : fmt::format(", at an offset of {} in the second", counted(shift, "value")));
}

std::string stream_agreement(const Flaw& flaw) {
  return fmt::format(
      "{} agree in {} of their first {}, not {}", both_streams(flaw),
      percent_text(observed(flaw), expected(flaw)),
      counted(figure(flaw, "trials"), figure(flaw, "are_bits") > 0 ? "bit" : "value"),
      percent_text(expected(flaw), observed(flaw)));
}

}  // namespace rngauge::wording
