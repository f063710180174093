// Primers for the tests of shuffles, draws and tokens, and of streams that are used side by side.
#include <algorithm>
#include <cmath>
#include <set>

#include "lessons/primer.hpp"

namespace rngauge::primer {
namespace {

void work_start_order(Document& document, const Sample& sample) {
  constexpr int size = 4;
  const Numbers x = sample.values();
  Numbers places(x.size());
  Numbers stays(x.size());
  for (size_t i = 0; i < x.size(); ++i)
    stays[i] = are_equal(x[i], places[i] = static_cast<int>(i) % size);
  add_rows(document, sample, {{"started at", places}, {"stayed", stays}});
  int orders = 0;
  int without = 0;
  Numbers order = counting(0, size - 1);
  do {
    ++orders;
    without +=
        std::all_of(order.begin(), order.end(), [&](int item) { return order[item] != item; }) ? 1
                                                                                               : 0;
  } while (std::next_permutation(order.begin(), order.end()));
  const auto deals = static_cast<double>(x.size()) / size;
  document.say(
      "In these {} deals {} items stayed in place. A sound generator leaves one in each deal on "
      "average. Only {} of the {} orders "
      "leave none, so it would do that {} times running with a chance of {:.1f}%.",
      deals, total(stays), without, orders, deals, 100 * std::pow(1.0 * without / orders, deals));
}

/// Tokens of three digits.
Numbers token_numbers(const Numbers& x) {
  Numbers tokens;
  for (size_t i = 0; i + 3 <= x.size(); i += 3)
    tokens.push_back(100 * x[i] + 10 * x[i + 1] + x[i + 2]);
  return tokens;
}

constexpr Primer record_table[]{
    {.test = "item-counts",
     .idea = "Every number of a lottery, and every character of a token, should come up about "
             "equally often. The test counts each "
             "one, and each stretch of neighbours. A stretch that is favoured is the mark of a "
             "byte taken modulo the alphabet's size.",
     .setting = "These are four tokens of three digits. Mark the digits from 0 to 5, which a "
                "number below 16 gives twice as often "
                "as the others when it is taken modulo 10.",
     .sample = below(10, "3 0 5 1 4 2 0 8 3 5 1 4"),
     .example =
         Score{.name = "the count",
               .steps =
                   [](const Numbers& x) {
                     return Rows{{"is 0 to 5", each(x, [](int v) { return v <= 5 ? 1 : 0; })}};
                   }},
     .at_full_size = "The test tries every stretch, and also weighs all the counts together."},
    {.test = "places",
     .idea = "Each card should be equally likely at each place of the deck, and each character at "
             "each place of a token. The test "
             "keeps a table of item against place. A shuffle can be uneven there although every "
             "card comes once in every deal.",
     .setting = "These are four tokens of three digits. Count the digits at the first place only.",
     .sample = below(10, "7 2 9 7 0 4 7 8 1 3 6 5"),
     .example =
         Score{
             .name = "the largest count",
             .steps =
                 [](const Numbers& x) {
                   return Rows{{"digit", counting(0, 9)}, {"count", counts_of(every(x, 0, 3), 10)}};
                 },
             .figure = largest,
             .stands_apart = true},
     .at_full_size = "The test looks at every place, and also weighs the whole table at once."},
    {.test = "start-order",
     .idea = "A good shuffle forgets the order that the deck started in. The test counts what is "
             "left of it: items in their old "
             "place, old neighbours, and rising sequences. Too little is as wrong as too much.",
     .setting =
         "These are three deals of the items 0 to 3. Mark each item that is where it started.",
     .sample = below(4, "1 2 3 0 2 3 1 0 3 0 1 2"),
     .example = work_start_order,
     .at_full_size = "The test knows the exact chances for any size of deck, and tries the usual "
                     "orders of playing cards."},
    {.test = "last-row",
     .idea = "One deal, draw or token should say nothing about the next. The test sets each beside "
             "the one before it, and counts "
             "what they share. A clock or a counter in a token shows at once.",
     .setting = "These are four tokens of three digits. Mark each digit that is the same as in the "
                "token before.",
     .sample = below(10, "4 1 7 4 1 9 4 2 0 4 2 6"),
     .example = Score{.name = "the count",
                      .steps =
                          [](const Numbers& x) {
                            return Rows{{"is the same", each_pair(x, 3, are_equal)}};
                          }},
     .at_full_size = "The test counts each place by itself. For deals it counts what start-order "
                     "does, against the last deal."},
    {.test = "row-makeup",
     .idea = "Real draws often hold consecutive numbers, and real tokens often hold a character "
             "twice. People, and programs that try "
             "to look random, avoid both. The test counts such things in each record.",
     .setting =
         "These are four tokens of three digits from 0 to 3. Count the different digits of each.",
     .sample = below(4, "0 2 3 1 3 0 2 1 0 3 2 1"),
     .example = Score{.name = "the total",
                      .steps =
                          [](const Numbers& x) {
                            Numbers different;
                            for (size_t i = 0; i + 3 <= x.size(); i += 3)
                              different.push_back(
                                  static_cast<int>(std::set{x[i], x[i + 1], x[i + 2]}.size()));
                            return Rows{{"different digits", different}};
                          },
                      .stands_apart = true},
     .at_full_size = "For draws the test counts the consecutive, the low and the odd numbers."},
    {.test = "item-pairs",
     .idea = "Two cards should follow each other, and two numbers be drawn together, only as often "
             "as chance has it. The same goes "
             "for two places of a token that agree. The test counts every such pair.",
     .setting =
         "These are four tokens of three digits. Mark those whose first and last digits agree.",
     .sample = below(10, "5 2 5 8 0 8 1 7 1 3 9 6"),
     .example = Score{.name = "the count",
                      .steps =
                          [](const Numbers& x) {
                            return Rows{{"they agree", every(each_pair(x, 2, are_equal), 0, 3)}};
                          },
                      .stands_apart = true},
     .at_full_size = "The test tries all pairs, and allows for having tried so many."},
    {.test = "repeated-rows",
     .idea = "A long token or a whole deck has so many forms that it should never come twice. If "
             "it does, a small seed stands behind "
             "it. The number of repeats tells how small.",
     .setting = "These are four tokens of three digits. Mark each that has come before.",
     .sample = below(10, "4 1 7 9 2 3 4 1 7 6 5 8"),
     .example = Score{.name = "the number of repeats",
                      .steps =
                          [](const Numbers& x) {
                            return Rows{{"token", token_numbers(x)},
                                        {"came before", repeats_of(token_numbers(x))}};
                          },
                      .stands_apart = true},
     .at_full_size = "The test compares millions of records by sorting their hashes."},
    {.test = "stream-agreement",
     .idea = "Two streams that run side by side should seldom have the same value at the same "
             "time. Two that are copies but for a "
             "little noise have it often. The test counts equal values and equal bits for every "
             "pair of streams.",
     .setting = "The digits come from two streams in turn. Mark where the two agree.",
     .sample = below(10, "3 3 8 8 1 6 0 0 5 5 9 2"),
     .example = Score{.name = "the count",
                      .steps =
                          [](const Numbers& x) {
                            return Rows{{"first stream", every(x, 0, 2)},
                                        {"second stream", every(x, 1, 2)},
                                        {"agree", every(each_pair(x, 1, are_equal), 0, 2)}};
                          },
                      .stands_apart = true},
     .at_full_size =
         "The test compares every pair of many streams, and allows for having tried so many."},
    {.test = "stream-lags",
     .idea = "One stream can follow another roughly, some steps behind. Side by side the two then "
             "look unrelated. The test slides "
             "each stream along each other one, and measures the correlation at every offset.",
     .setting = "The numbers come from two streams in turn. Subtract the middle, 4, from each, and "
                "multiply each of the first stream "
                "by the next of the second.",
     .sample = below(9, "1 5 8 0 0 7 7 1 2 8 5 2"),
     .example = Score{.name = "the sum of the products",
                      .steps =
                          [](const Numbers& x) {
                            return Rows{{"first stream", every(x, 0, 2)},
                                        {"second stream", every(x, 1, 2)},
                                        {"product", every(each_pair(x, 3, centred_product), 0, 2)}};
                          },
                      .stands_apart = true},
     .at_full_size = "The test tries all offsets at once, with a Fourier transform."}};

}  // namespace

std::span<const Primer> record_primers() { return record_table; }

}  // namespace rngauge::primer
