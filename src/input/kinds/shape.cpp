#include "input/kinds/shape.hpp"

#include <algorithm>
#include <array>
#include <bitset>
#include <cmath>
#include <numbers>
#include <numeric>

#include "input/numeral.hpp"
#include "math/tails.hpp"
#include "spec/spec.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr std::array kind_names{"values", "symbols", "tally", "shuffle", "draw", "token"};

struct Card {
  int rank = 0;  ///< from 0 for the ace to 12 for the king
  int suit = 0;
};

/// "AS", "10♥", "Qd", "S-7", "Ace of Spades", "king_clubs".
std::optional<Card> read_card(std::string_view name) {
  constexpr std::array<std::array<std::string_view, 5>, 4> suits{
      {{"spades", "spade", "♠", "♤", "s"},
       {"hearts", "heart", "♥", "♡", "h"},
       {"diamonds", "diamond", "♦", "♢", "d"},
       {"clubs", "club", "♣", "♧", "c"}}};
  constexpr std::array<std::string_view, 13> ranks{
      " a 1 ace ",   " 2 two ",      " 3 three ",  " 4 four ", " 5 five ",
      " 6 six ",     " 7 seven ",    " 8 eight ",  " 9 nine ", " t 10 ten ",
      " j 11 jack ", " q 12 queen ", " k 13 king "};
  std::string text = lower_case(name);
  std::erase_if(text, [](char c) { return c == ' ' || c == '_' || c == '-'; });
  for (const std::string_view filler : {"of", "\xef\xb8\x8f"}) {
    if (const size_t at = text.find(filler); at != std::string::npos) text.erase(at, filler.size());
  }
  for (int suit = 0; suit < 4; ++suit) {
    for (const std::string_view word : suits[suit]) {
      if (!text.starts_with(word) && !text.ends_with(word)) continue;
      const std::string rest =
          " " + text.substr(text.ends_with(word) ? 0 : word.size(), text.size() - word.size()) +
          " ";
      for (int rank = 0; rank < 13; ++rank) {
        if (ranks[rank].find(rest) != std::string_view::npos)
          return Card{.rank = rank, .suit = suit};
      }
    }
  }
  return std::nullopt;
}

/// By suit or by rank first, with any order of the suits, the ace low or high, and either way up.
void add_card_orders(const std::vector<Card>& cards, std::vector<std::vector<u32>>& orders) {
  std::array suit_places{0, 1, 2, 3};
  do {
    for (int variant = 0; variant < 8; ++variant) {
      const auto key = [&](u32 item) {
        const int rank = (variant & 1) != 0 ? (cards[item].rank + 12) % 13 : cards[item].rank;
        const int place = (variant & 2) != 0 ? 12 - rank : rank;
        const int suit = suit_places[cards[item].suit];
        return (variant & 4) != 0 ? 4 * place + suit : 13 * suit + place;
      };
      std::vector<u32> order = orders.front();
      std::stable_sort(order.begin(), order.end(), [&](u32 a, u32 b) { return key(a) < key(b); });
      if (std::find(orders.begin(), orders.end(), order) == orders.end()) orders.push_back(order);
    }
  } while (std::next_permutation(suit_places.begin(), suit_places.end()));
}

}  // namespace

std::vector<u32> RecordShape::choices() const {
  std::vector<u32> counts(width);
  for (size_t i = 0; i < width; ++i)
    counts[i] =
        static_cast<u32>(kind == RecordKind::token ? positions[i].alphabet.size() : size - i);
  return counts;
}

double RecordShape::bits() const {
  if (!is_ordered) return log_choose(size, width) / std::numbers::ln2;
  double sum = 0;
  for (const u32 count : choices()) sum += std::log2(count);
  return sum;
}

std::string_view to_string(RecordKind kind) { return kind_names[static_cast<size_t>(kind)]; }

RecordKind parse_kind(std::string_view name) {
  for (size_t i = 0; i < kind_names.size(); ++i) {
    if (same_name(name, kind_names[i])) return static_cast<RecordKind>(i);
  }
  const std::vector<std::string> names(kind_names.begin(), kind_names.end());
  refuse("there is no kind {}; {}", quote(name),
         suggestion(name, names, "the kinds are " + list_text(names)));
}

std::string_view noun_of(RecordKind kind) {
  return std::array{"value", "symbol", "value", "deal", "draw", "token"}[static_cast<size_t>(kind)];
}

u64 records_in(u64 values, const SourceInfo& source) {
  if (!source.shape) return values;
  const RecordShape& shape = *source.shape;
  return static_cast<u64>(
      std::min<u128>((u128{values} * shape.records + shape.values - 1) / shape.values, pow2(62)));
}

u64 values_in(u64 records, const SourceInfo& source) {
  if (!source.shape) return records;
  const RecordShape& shape = *source.shape;
  return static_cast<u64>(
      std::min<u128>((u128{records} * shape.values + shape.records - 1) / shape.records, pow2(62)));
}

std::vector<std::string> with_missing_cards(std::vector<std::string> names) {
  std::array<std::bitset<4>, 13> suits_of_rank{};
  for (const std::string& name : names) {
    if (const std::optional<Card> card = read_card(name)) {
      suits_of_rank[card->rank].set(card->suit);
    } else if (lower_case(name).find("joker") == std::string::npos) {
      return names;
    }
  }
  std::vector<std::string> missing;
  for (size_t rank = 0; rank < 13; ++rank) {
    for (size_t suit = 0; suit < 4 && suits_of_rank[rank].any(); ++suit) {
      if (suits_of_rank[rank][suit]) continue;
      missing.push_back(fmt::format("{}{}",
                                    rank == 9 ? "10" : std::string(1, "A23456789TJQK"[rank]),
                                    std::array{"♠", "♥", "♦", "♣"}[suit]));
    }
  }
  if (names.size() >= 20 && missing.size() <= 3)
    names.insert(names.end(), missing.begin(), missing.end());
  return names;
}

void name_items(RecordShape& shape, std::vector<std::string> names) {
  shape.are_cards =
      names.size() >= 8 && std::all_of(names.begin(), names.end(), [](const std::string& name) {
        return read_card(name).has_value() || lower_case(name).find("joker") != std::string::npos;
      });
  // A number sorts by its size, also at the end of a name, as in "track 9" and "track 10".
  using Key = std::tuple<std::string, double, std::string>;
  const auto key_of = [&](const std::string& name) {
    if (const std::optional<Card> card = shape.are_cards ? read_card(name) : std::nullopt)
      return Key("", 13 * card->suit + card->rank, name);
    if (const std::optional<double> number = read_real(name, {})) return Key("", *number, name);
    const size_t stem = name.find_last_not_of(decimal_digits) + 1;
    return Key(name.substr(0, stem), read_real(name.substr(stem), {}).value_or(-1), name);
  };
  std::vector<Key> keys;
  keys.reserve(names.size());
  for (const std::string& name : names) keys.push_back(key_of(name));
  std::sort(keys.begin(), keys.end());
  for (size_t i = 0; i < keys.size(); ++i) names[i] = std::get<2>(keys[i]);
  shape.size = names.size();
  shape.names = std::move(names);
  if (shape.kind != RecordKind::shuffle) return;
  shape.starting_orders.assign(1, std::vector<u32>(shape.size));
  std::iota(shape.starting_orders[0].begin(), shape.starting_orders[0].end(), 0);
  if (!shape.are_cards || shape.size > 64) return;
  std::vector<Card> cards;
  for (const std::string& name : shape.names)
    cards.push_back(read_card(name).value_or(Card{.rank = 12, .suit = 3}));
  add_card_orders(cards, shape.starting_orders);
}

}  // namespace rngauge
