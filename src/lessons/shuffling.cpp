#include <cmath>
#include <map>
#include <numbers>

#include "lessons/lesson.hpp"
#include "math/tails.hpp"
#include "report/phrases.hpp"
#include "stream/block.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

using OrderCounts = std::map<std::string, int>;

/// Follows every choice of a shuffle in which `place` swaps with one from first(place) on.
void count_orders(std::string deck, size_t place, size_t (*first)(size_t), OrderCounts& counts) {
  if (place == deck.size() || first(place) == deck.size()) {
    ++counts[deck];
    return;
  }
  for (size_t other = first(place); other < deck.size(); ++other) {
    std::swap(deck[place], deck[other]);
    count_orders(deck, place + 1, first, counts);
    std::swap(deck[place], deck[other]);
  }
}

void add_three_cards(Document& document) {
  std::array<OrderCounts, 3> counts;
  count_orders(
      "ABC", 0, [](size_t place) { return place; }, counts[0]);
  count_orders(
      "ABC", 0, [](size_t) { return size_t{0}; }, counts[1]);
  count_orders(
      "ABC", 0, [](size_t place) { return place + 1; }, counts[2]);
  document.heading("Three cards, and every choice");
  document.say(
      "A shuffle goes through the places in turn, and swaps each with a place chosen at random. It "
      "matters which places may be "
      "chosen. The table counts the ways in which each rule reaches each order of the cards A, B "
      "and C.");
  Cells rows{{"order", "itself or a later place", "any place", "a later place"}};
  std::array<int, 3> totals{};
  for (const auto& [order, ways] : OrderCounts(counts[0])) {
    std::vector<std::string>& row = rows.emplace_back(1, order);
    for (size_t rule = 0; rule < counts.size(); ++rule) {
      row.push_back(std::to_string(counts[rule][order]));
      totals[rule] += counts[rule][order];
    }
  }
  document.table(std::move(rows));
  document.say(
      "The first rule, that of Fisher and Yates, has {} ways for the {} orders, one each. The "
      "second has {} ways, which cannot be "
      "shared out evenly. The third is Sattolo's. It is off by one, has only {} ways, and never "
      "leaves a card where it was.",
      totals[0], counts[0].size(), totals[1], totals[2]);
}

double mean_rising_sequences(Generator& generator, u64 deals) {
  BlockReader reader(generator);
  BlockBuffer buffer;
  reader.read(values_in(deals, generator.description), buffer);
  const size_t width = generator.description.shape->width;
  const std::vector<u32>& cards = buffer.records.items;
  double sequences = 0;
  std::vector<bool> has_come;
  for (size_t i = 0; i < cards.size(); ++i) {
    if (i % width == 0) has_come.assign(width + 1, false);
    // A card starts a sequence unless the one before it in the new deck has come.
    sequences += has_come[cards[i]] ? 0 : 1;
    has_come[cards[i] + 1] = true;
  }
  return sequences / static_cast<double>(deals);
}

Document write_shuffling(const Request& request) {
  const u64 items = request.params.integer("items", 52, 4, 256);
  const u64 deals = request.params.integer("deals", 5000, 10, 100'000);
  request.params.refuse_unknown();
  const auto spec = [&](const std::string& how) {
    return fmt::format("deal({},items={},{})", request.generator_or("chacha8"), items, how);
  };
  const auto run = [&](const std::string& how) {
    return test(*request.open(spec(how)), {.battery = "records", .values = deals});
  };
  Document document{"Shuffling"};
  const auto show = [&](std::string_view lead, const std::string& how) {
    const Report report = run(how);
    const std::vector<const TestResult*> failures = ranked_failures(report.results);
    document.say("{}. {}: {}.", lead, verdict_word(report.verdict),
                 failures.empty() ? report.reason : flaw_text(*failures.front()));
  };
  add_three_cards(document);

  document.heading(fmt::format("{} of {} cards", count_of(deals, "deal"), items));
  document.say("Every deal below looks mixed. Only counting many of them tells the methods apart.");
  show("Fisher and Yates", "method=fisher-yates");
  show("A swap with any place", "method=any-place");
  show("Sattolo's off-by-one", "method=sattolo");
  show("A sort whose comparisons are tosses of a coin", "method=sort");

  document.heading("Riffles");
  document.say(
      "A rising sequence is a chain of cards that followed each other in the new deck and are "
      "still in that order, with others "
      "between them. A new deck is one such sequence, and a riffle at most doubles their number. A "
      "fair deal has {:g} on average.",
      static_cast<double>(items + 1) / 2);
  Cells rows{{"riffles", "rising sequences", "verdict"}};
  for (const int riffles : {1, 3, 5, 7, 10, 14}) {
    const std::string how = fmt::format("method=riffle,riffles={}", riffles);
    rows.push_back({std::to_string(riffles),
                    fmt::format("{:.2f}", mean_rising_sequences(*request.open(spec(how)), deals)),
                    verdict_cell(run(how))});
  }
  document.table(std::move(rows));
  document.say(
      "After FAIL stands the number of deals that it was judged on. The more deals one sees, the "
      "more riffles are needed.");

  document.heading("A small seed");
  document.say(
      "It takes {:.0f} bits to tell all orders of {} cards apart. A shuffle that starts from a "
      "seed of 16 bits can reach at most "
      "65,536 of them, however good its method is.",
      log_gamma(static_cast<double>(items) + 1) / std::numbers::ln2, items);
  show("Fisher and Yates, seeded so for each deal", "seed-bits=16");
  return document;
}

}  // namespace

extern const Lesson shuffling_lesson{
    .name = "shuffling",
    .example = "shuffling(items=10,deals=500)",
    .summary = "how a shuffle goes wrong, and how many riffles it takes",
    .write = write_shuffling,
    .takes_generator = true};

}  // namespace rngauge
