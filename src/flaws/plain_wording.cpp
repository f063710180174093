// The flaws that one would see in a table or a plot of the values.
#include <algorithm>
#include <cmath>

#include "flaws/wording.hpp"
#include "text/words.hpp"

namespace rngauge::wording {
namespace {

/// A mean or a share, with enough digits to tell it from the other.
std::string level(const Flaw& flaw, double value, double other) {
  return figure(flaw, "is_share") > 0 ? percent_text(std::clamp(value, 0.0, 1.0), other)
                                      : distinct_text(value, other);
}

std::string observed_not_expected(const Flaw& flaw) {
  return level(flaw, observed(flaw), expected(flaw)) + ", not " +
         level(flaw, expected(flaw), observed(flaw));
}

std::string_view often_or_seldom(const Flaw& flaw) {
  return observed(flaw) > expected(flaw) ? "often" : "seldom";
}

}  // namespace

std::string place_text(const Place& place) {
  return place.first == place.last
             ? "value " + with_commas(place.first)
             : fmt::format("values {} to {}", with_commas(place.first), with_commas(place.last));
}

std::string counted(double number, std::string_view noun) {
  return count_of(static_cast<u64>(std::clamp(std::round(number), 0.0, 0x1p63)), noun);
}

std::string count(const Flaw& flaw) {
  const double trials = std::max(figure(flaw, "trials"), 1.0);
  const double share = observed(flaw) / trials;
  const double chance = expected(flaw) / trials;
  const std::string start =
      flaw.part.empty() ? flaw.subject : fmt::format("right after {}, {}", flaw.part, flaw.subject);
  if (observed(flaw) == 0) {
    return fmt::format("{} never came up in {}; about {} would be right", start,
                       counted(trials, "value"), amount(expected(flaw)));
  }
  return fmt::format("{} came up {} in {} ({}), not about {} ({})", start,
                     counted(observed(flaw), "time"), amount(trials), percent_text(share, chance),
                     amount(expected(flaw)), percent_text(chance, share));
}

std::string mean(const Flaw& flaw) {
  if (figure(flaw, "is_in_ranks") > 0) {
    return fmt::format("the values lie too {}: their mean rank is {}, not 50%",
                       observed(flaw) > expected(flaw) ? "high" : "low",
                       percent_text(observed(flaw), 0.5));
  }
  return "the mean is " + observed_not_expected(flaw);
}

std::string deviation(const Flaw& flaw) {
  if (figure(flaw, "is_in_ranks") > 0) {
    return fmt::format("the values keep too {} the median, whatever their standard deviation",
                       observed(flaw) > expected(flaw) ? "far from" : "close to");
  }
  return fmt::format("the standard deviation{} is {}",
                     flaw.part.empty() ? "" : " about " + flaw.part, observed_not_expected(flaw));
}

std::string coverage(const Flaw& flaw) {
  const double trials = figure(flaw, "trials");
  if (2 * observed(flaw) > trials) {
    return fmt::format("{} of {} repeat an earlier one, not about {}",
                       amount(trials - observed(flaw)), counted(trials, "value"),
                       amount(figure(flaw, "expected_repeats")));
  }
  return fmt::format("{} came up in {}, {}", counted(observed(flaw), "different value"),
                     amount(trials),
                     flaw.expected ? "not about " + amount(*flaw.expected) : "which is too few");
}

std::string stuck_bit(const Flaw& flaw) {
  return fmt::format("{} is stuck at {}", flaw.subject, observed(flaw));
}

std::string bit_share(const Flaw& flaw) {
  return fmt::format("{} is 1 in {} of the values, not 50%", flaw.subject,
                     percent_text(observed(flaw), 0.5));
}

std::string outlier(const Flaw& flaw) {
  const Place place = flaw.place.value_or(Place{});
  const double chance = figure(flaw, "chance");
  const std::string start = fmt::format(
      "{} is {}", place.line > 0 ? "line " + with_commas(place.line) : place_text(place),
      observed(flaw));
  const std::string odds = chance < 2e-300 ? "below 1e-300" : fmt::format("of {:.2g}", chance);
  const std::string_view beyond = figure(flaw, "side") > 0 ? "more" : "less";
  if (figure(flaw, "count") <= 1) {
    return fmt::format("{}, and a draw of that or {} has a chance {}", start, beyond, odds);
  }
  return fmt::format("{}, and is one of at least {} of {} or {}; such a draw has a chance {}",
                     start, counted(figure(flaw, "count"), "value"), figure(flaw, "limit"), beyond,
                     odds);
}

std::string trend(const Flaw& flaw) {
  const bool rises = observed(flaw) > 0.5;
  return fmt::format(
      "the values {} as they go on: of two that differ, the later is the {} {} of the time, not "
      "50%",
      rises ? "rise" : "fall", rises ? "larger" : "smaller",
      percent_text(rises ? observed(flaw) : 1 - observed(flaw), 0.5));
}

std::string streak(const Flaw& flaw) {
  return fmt::format("{} are all {}", place_text(flaw.place.value_or(Place{})),
                     flaw.subject.empty() ? "the same" : flaw.subject);
}

std::string sorted(const Flaw& flaw) {
  return fmt::format("{} are in {} order", place_text(flaw.place.value_or(Place{})),
                     figure(flaw, "direction") > 0 ? "rising" : "falling");
}

std::string short_streaks(const Flaw& flaw) {
  return fmt::format(
      "no value comes more than {} in a row, where a streak of about {:.0f} would be right",
      observed(flaw) == 1 ? "once" : counted(observed(flaw), "time"), expected(flaw));
}

std::string correlation(const Flaw& flaw) {
  // Values that keep to one side of the middle do so whatever their correlation about their mean.
  if (flaw.figure("is_off_centre")) {
    return fmt::format(
        "values {} apart tend to fall on the same side of the middle, mostly because their mean is "
        "away from it",
        amount(figure(flaw, "lag")));
  }
  return fmt::format("values {} apart tend to fall on {} of the middle (correlation {:.3g}, not 0)",
                     amount(figure(flaw, "lag")),
                     figure(flaw, "side") > 0 ? "the same side" : "opposite sides", observed(flaw));
}

std::string turns(const Flaw& flaw) {
  return fmt::format("the values change direction too {}: {} runs up and down, not about {}",
                     often_or_seldom(flaw), amount(observed(flaw)), amount(expected(flaw)));
}

std::string crossings(const Flaw& flaw) {
  return fmt::format("the values cross the median too {}: {} runs, not about {}",
                     often_or_seldom(flaw), amount(observed(flaw)), amount(expected(flaw)));
}

std::string stretch(const Flaw& flaw) {
  return flaw.subject + " is " + observed_not_expected(flaw);
}

std::string slope(const Flaw& flaw) {
  const double start = figure(flaw, "start");
  const double end = figure(flaw, "end");
  return fmt::format("{} drifts from about {} at the start to {} at value {}", flaw.subject,
                     level(flaw, start, end), level(flaw, end, start),
                     amount(figure(flaw, "last_value")));
}

std::string wave(const Flaw& flaw) {
  const double low = figure(flaw, "low");
  const double high = figure(flaw, "high");
  return fmt::format("all along, {} swings between about {} and {}, once in every {} values",
                     flaw.subject, level(flaw, low, high), level(flaw, high, low),
                     amount(figure(flaw, "period")));
}

std::string unsteady(const Flaw& flaw) {
  return fmt::format(
      "all along, {} varies from one stretch of {} to the next, with at least {:.3g}% more "
      "variance than chance gives it",
      flaw.subject, counted(figure(flaw, "stretch"), "value"), 100 * (observed(flaw) - 1));
}

std::string copy(const Flaw& flaw) {
  const Place later = flaw.place.value_or(Place{});
  const auto distance = static_cast<u64>(std::clamp(figure(flaw, "distance"), 0.0, 0x1p63));
  const std::string_view extent = figure(flaw, "may_be_longer") > 0 ? "at least " : "";
  const std::string whole = place_text({.first = later.first - distance, .last = later.last});
  if (distance == 1) return fmt::format("{}{} are all the same", extent, whole);
  if (distance <= later.last - later.first) {
    return fmt::format("{}{} go round a cycle of {}", extent, whole, with_commas(distance));
  }
  return fmt::format("{}{} {} again as {}", extent,
                     place_text({.first = later.first - distance, .last = later.last - distance}),
                     later.first == later.last ? "comes" : "come", place_text(later));
}

std::string cycle(const Flaw& flaw) {
  const bool is_whole = figure(flaw, "tail") == 0;
  if (figure(flaw, "length") > 1) {
    return fmt::format("the stream {} a cycle of {}", is_whole ? "is" : "falls into",
                       counted(figure(flaw, "length"), "value"));
  }
  return is_whole ? "the stream is constant" : "the stream gets stuck on one value";
}

}  // namespace rngauge::wording
