// Primers for the searches for a generator's rule, and for the tests of parallel streams.
#include <algorithm>

#include "lessons/primer.hpp"

namespace rngauge::primer {
namespace {

Rows twin_rows(const Numbers& x) {
  Numbers back(x.size());
  Numbers marks(x.size());
  for (size_t n = 0; n < x.size(); ++n) {
    for (size_t earlier = 0; earlier < n; ++earlier) {
      if (x[earlier] % 10 != x[n] % 10) continue;
      back[n] = static_cast<int>(n - earlier);
      marks[n] = n + 1 < x.size() ? are_equal(x[earlier + 1] % 2, x[n + 1] % 2) : 0;
    }
  }
  return {{"latest twin", back}, {"mark", marks}};
}

Rows unshuffled_rows(const Numbers& x) {
  Numbers entered;
  for (size_t n = 0; n < x.size(); ++n) {
    size_t next = n + 1;
    while (next < x.size() && x[next] % 2 != x[n] % 2) ++next;
    if (next + 1 >= x.size()) break;
    entered.push_back(x[next + 1]);
  }
  Numbers marks(entered.size());
  for (size_t n = 1; n < entered.size(); ++n)
    marks[n] = are_equal((6 * entered[n - 1] + 1) % 17, entered[n]);
  return {{"as they entered", entered}, {"mark", marks}};
}

constexpr Primer structure_table[]{
    {.test = "lattice",
     .idea = "A generator that multiplies and takes a remainder ties its neighbouring values "
             "together. Some sum of them, with small whole weights, always leaves the same "
             "remainder, so points made from them lie on a few flat planes. The test searches for "
             "such weights, and confirms them on values that the search never saw.",
     .setting = "Each number is 11 times the one before, modulo 64, which is RANDU in miniature. "
                "Weight each three neighbours by 1, −6 and 9.",
     .sample = below(64, "1 11 57 51 49 27 41 3 33 43 25 19"),
     .example = Relation{.weights = {1, -6, 9}, .modulus = 64},
     .at_full_size = "The test finds the weights by itself, and a sum that is only nearly constant "
                     "is enough for it."},
    {.test = "lag",
     .idea = "Many fast generators make each value by adding, subtracting or XORing two earlier "
             "ones. The values look fine until you know how far back those two lie. The test "
             "searches for the two distances, and confirms them on later values.",
     .setting = "From each number, subtract those two and five places before it.",
     .sample = below(100, "31 41 59 26 53 57 94 16 20 69 77 63"),
     .example = Relation{.weights = {1, 0, -1, 0, 0, -1}, .modulus = 100},
     .at_full_size =
         "The test finds the distances by itself, even when they are many thousands of places."},
    {.test = "echo",
     .idea = "In some generators, one earlier value nearly decides each new one. Two values that "
             "happen to be close are then followed, a fixed distance later, by two that are close "
             "again. The test finds close pairs, and tries every distance.",
     .setting = "Call two numbers close if they have the same tens digit. Find how far back the "
                "last close one lies (0 for none), and mark the pair if the numbers after the two "
                "are close again.",
     .sample = below(100, "31 74 12 58 33 76 15 90 57 36 71 18"),
     .example = Score{.name = "the number of echoes",
                      .steps =
                          [](const Numbers& x) {
                            const Numbers tens = each(x, [](int v) { return v / 10; });
                            Numbers back = distances_back(tens);
                            Numbers echoes(x.size());
                            for (size_t i = 0; i < x.size(); ++i) {
                              if (back[i] > static_cast<int>(i)) back[i] = 0;
                              if (back[i] > 0 && i + 1 < x.size())
                                echoes[i] = are_equal(tens[i + 1], tens[i + 1 - back[i]]);
                            }
                            return Rows{{"close one, back", back}, {"close again", echoes}};
                          }},
     .at_full_size = "The test uses about a hundred much closer pairs, and tries every distance up "
                     "to half of its sample."},
    {.test = "linear-complexity",
     .idea = "Any string of bits can be produced by a rule that XORs some of the bits before, if "
             "the rule may look back far enough. For random bits it must look back about half of "
             "the string's length. A generator that is built from XORs has a rule that stops "
             "growing, however many bits you take.",
     .setting = "Each bit here is the XOR of those two and three places before it. After each bit, "
                "find how far back the shortest rule for all the bits so far must look.",
     .sample = words(1, "1 0 0 1 0 1 1 1 0 0 1 0"),
     .example = Score{.name = "the final length",
                      .steps =
                          [](const Numbers& x) {
                            return Rows{{"length of rule", complexities_of(x)}};
                          },
                      .figure = largest},
     .at_full_size = "The test follows single bit positions through many thousands of values."},
    {.test = "residue-lags",
     .idea = "Some generators add two earlier words and rotate the bits, which hides the sum. The "
             "remainders after division by 3 still show a trace of it. The test searches for the "
             "two distances in half of its sample, and confirms them in the other half.",
     .setting = "From each number, subtract those two and five places before it.",
     .sample = below(90, "67 14 39 83 28 51 6 75 44 19 62 85"),
     .example = Relation{.weights = {1, 0, -1, 0, 0, -1}, .modulus = 3},
     .at_full_size = "The test finds the distances and the signs by itself, and a lean towards one "
                     "remainder is enough for it."},
    {.test = "differences",
     .idea =
         "In arithmetic modulo a power of two, carries move only upwards. Values that lie a power "
         "of two apart then differ in a very regular way. The test subtracts such values, "
         "subtracts the differences in turn, and looks for low bits that stay nearly constant.",
     .setting = "Each number is 5 times the one before, plus 3, modulo 64. Subtract the number "
                "four places before.",
     .sample = below(64, "1 8 43 26 5 28 15 14 9 48 51 2"),
     .example = Relation{.weights = {1, 0, 0, 0, -1}, .modulus = 16},
     .at_full_size =
         "The test uses distances of 1,024 and more, and subtracts up to seven times over."},
    {.test = "far-lags",
     .idea = "In a generator that works modulo a power of two, the low bits of the state repeat "
             "long before the whole does. Scrambling the output hides that only in part. The test "
             "compares the first values with those a power of two later, bit by bit.",
     .setting = "Each number is 5 times the one before, plus 3, modulo 16. Mark it if its two low "
                "bits are those of the number four places before.",
     .sample = words(4, "0001 1000 1011 1010 0101 1100 1111 1110 1001 0000 0011 0010"),
     .example = Score{.name = "the number of marks",
                      .steps =
                          [](const Numbers& x) {
                            return Rows{{"mark", each_pair(x, 4, [](int a, int b) {
                                           return are_equal(a % 4, b % 4);
                                         })}};
                          }},
     .at_full_size = "The test uses distances of 65,536 and more. It also tries every XOR of bits, "
                     "and the number of ones."},
    {.test = "twins",
     .idea = "In a generator that adds and rotates, two states that share some bits stay alike for "
             "a few steps. The test finds places in the stream that agree in a slice of their "
             "bits, and asks whether other bits there agree too often.",
     .setting = "Call two numbers twins if they have the same last digit. Find how far back each "
                "number's latest twin lies (0 for none), and mark it if the numbers after the two "
                "are both even or both odd.",
     .sample = below(100, "13 48 27 53 96 87 31 63 20 77 45 91"),
     .example = Score{.name = "the number of marks", .steps = twin_rows},
     .at_full_size = "The test tries many slices of several values in a row, and many bits to "
                     "compare, on up to a million pairs each."},
    {.test = "block-lattice",
     .idea =
         "Some generators hand out their state a block at a time, and throw values away between "
         "the blocks. A rule then ties values together at only one place in the block, where the "
         "usual search misses it. The test takes its groups a whole number of blocks apart.",
     .setting = "The digits come in blocks of three. Add up each block, and keep the last digit of "
                "the sum.",
     .sample = below(10, "3 8 9 5 1 4 7 7 6 2 0 8"),
     .example = Score{.name = "the sum of those last digits",
                      .steps =
                          [](const Numbers& x) {
                            Numbers digits;
                            for (size_t n = 0; n < x.size(); n += 3)
                              digits.push_back(static_cast<int>(total(slice(x, n, 3))) % 10);
                            return Rows{{"last digit of the sum", digits}};
                          },
                      .stands_apart = true},
     .at_full_size = "The test finds weights for 64 values by itself, and its stride is a multiple "
                     "of the usual sizes of block."},
    {.test = "shuffled-lattice",
     .idea = "An old repair for a weak generator passes its values through a table: each value "
             "picks the place from which the next is taken, and a new one is put there. But the "
             "picks are in plain sight. The test puts the values back in their first order, and "
             "searches for the rule that the shuffle hid.",
     .setting = "The table has a place for even numbers to pick, and one for odd ones. What "
                "entered after a number is what follows the next number of its kind. Mark each "
                "that is 6 times the one before, plus 1, modulo 17.",
     .sample = below(17, "4 7 9 15 6 8 2 13 3 16 11 12"),
     .example =
         Score{.name = "the number of marks", .steps = unshuffled_rows, .stands_apart = true},
     .at_full_size = "The test tries tables of 16 to 256 places, picked by the low or the leading "
                     "bits, and finds the rule by itself."},
    {.test = "prime-recurrence",
     .idea = "Many generators make each value from earlier ones with fixed weights, modulo a large "
             "prime. The weights can be huge and many, but the shortest such rule can be worked "
             "out from the values. A sound generator has none that goes on holding.",
     .setting = "From each number, subtract the two before it, modulo the prime 13.",
     .sample = below(13, "2 7 9 3 12 2 1 3 4 7 11 5"),
     .example = Relation{.weights = {1, -1, -1}, .modulus = 13},
     .at_full_size = "The test takes the primes next to the size of the range, and finds rules of "
                     "up to 500 terms."},
    {.test = "stream-correlation",
     .idea = "Parallel jobs often take their numbers from streams with neighbouring seeds. Those "
             "streams should have nothing to do with each other. The test measures the correlation "
             "of every pair of streams, and keeps the strongest.",
     .setting = "The numbers come from two streams in turn. Subtract the middle, 4, from each, and "
                "multiply across the streams.",
     .sample = below(9, "1 2 7 8 4 5 0 1 6 7 2 3"),
     .example = Score{.name = "the sum of the products",
                      .steps =
                          [](const Numbers& x) {
                            return Rows{{"first stream", every(x, 0, 2)},
                                        {"second stream", every(x, 1, 2)},
                                        {"product", every(each_pair(x, 1, centred_product), 0, 2)}};
                          },
                      .stands_apart = true},
     .at_full_size =
         "The test compares every pair of many streams, and allows for having tried so many."},
    {.test = "stream-overlap",
     .idea = "Two seeds can lead into the same sequence, one a few steps behind the other. Jobs "
             "that use them then repeat each other's work. The test looks for a stretch that "
             "occurs twice anywhere in the streams.",
     .setting = "The digits come from two streams in turn. At each place of the first, count how "
                "many in a row match a stretch of the second.",
     .sample = below(10, "3 1 8 6 1 0 6 9 0 4 9 7"),
     .example = Score{.name = "the longest match",
                      .steps =
                          [](const Numbers& x) {
                            const Numbers a = every(x, 0, 2);
                            const Numbers b = every(x, 1, 2);
                            Numbers matches(a.size());
                            for (size_t i = 0; i < a.size(); ++i) {
                              for (size_t j = 0; j < b.size(); ++j)
                                matches[i] = std::max(
                                    matches[i],
                                    shared_length(slice(a, i, a.size()), slice(b, j, b.size())));
                            }
                            return Rows{{"first stream", a},
                                        {"second stream", b},
                                        {"match from here", matches}};
                          },
                      .figure = largest,
                      .stands_apart = true},
     .at_full_size =
         "The test asks for a match of at least 128 bits, which chance all but rules out."},
};

}  // namespace

std::span<const Primer> structure_primers() { return structure_table; }

}  // namespace rngauge::primer
