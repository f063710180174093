// Shuffles, lottery draws and tokens, made soundly or with the classic mistakes.
#include <numeric>

#include "generators/feed.hpp"
#include "generators/record_generator.hpp"
#include "input/kinds/coder.hpp"
#include "input/kinds/token_pattern.hpp"
#include "stream/domain.hpp"
#include "text/refusal.hpp"

namespace rngauge {
namespace {

/// Unbiased choices from a generator. They come from the leading part of its values.
class Chooser {
 public:
  Chooser(GeneratorPointer inner, int seed_bits)
      : domain_(inner->description.range), feed_(std::move(inner)), seed_bits_(seed_bits) {}

  /// With a small seed, a record's choices all come from a sound generator that starts at it.
  void start_record() {
    if (seed_bits_ == 0) return;
    reseeded_.reset();
    const u64 high = below(pow2(seed_bits_ / 2));
    reseeded_.emplace(SplitMix64(high << 32 | below(pow2(seed_bits_ - seed_bits_ / 2)))());
  }

  /// From 0 to count - 1, for a count of up to 2^32.
  u32 below(u64 count) {
    if (reseeded_) return static_cast<u32>(multiply_high((*reseeded_)(), count));
    for (int misses = 0; misses < 1000; ++misses) {
      u128 joined = 0;
      u128 forms = 1;
      for (u64 value = 0; forms < count; forms *= u128{domain_.last()} + 1) {
        has_ended_ = has_ended_ || !feed_.next(value);
        joined = joined * (u128{domain_.last()} + 1) + (has_ended_ ? 0 : value - domain_.min());
      }
      const bool is_narrow = forms <= low_mask(64);
      const u128 drawn = is_narrow ? static_cast<u64>(joined) / (static_cast<u64>(forms) / count)
                                   : joined / (forms / count);
      if (drawn < count) return static_cast<u32>(drawn);
    }
    has_ended_ = true;
    return 0;
  }

  [[nodiscard]] bool has_ended() const { return has_ended_; }

 private:
  Domain domain_;
  Feed feed_;
  int seed_bits_;
  std::optional<SplitMix64> reseeded_;
  bool has_ended_ = false;
};

using Maker = std::function<void(Chooser&, std::span<u32> items)>;

class MadeRecords final : public RecordGenerator {
 public:
  /// A token's characters go into `fixed`.
  MadeRecords(Setup& setup, RecordShape shape, Maker make, std::string fixed = "")
      : chooser_(setup.only_part(setup.name + "(chacha8)"),
                 setup.params.small_integer("seed-bits", 0, 0, 64)),
        make_(std::move(make)),
        fixed_(std::move(fixed)),
        coder_(std::move(shape), description) {}

  size_t read(std::span<u64> values) override {
    return coder_.fill(values, records,
                       [&](std::span<u32> items, u64& /*line*/) { return next(items); });
  }

  bool write_record(std::string& text) override {
    const RecordShape& shape = coder_.shape();
    std::vector<u32> items(shape.width);
    if (!next(items)) return false;
    if (!shape.is_ordered) std::sort(items.begin(), items.end());
    for (size_t i = 0; i < items.size(); ++i) {
      if (shape.kind == RecordKind::token) {
        fixed_[shape.positions[i].column] = shape.positions[i].alphabet[items[i]];
      } else {
        text.append(i > 0 ? " " : "") += shape.name_of(items[i]);
      }
    }
    text.append(fixed_) += '\n';
    return true;
  }

 private:
  bool next(std::span<u32> items) {
    chooser_.start_record();
    make_(chooser_, items);
    return !chooser_.has_ended();
  }

  Chooser chooser_;
  Maker make_;
  std::string fixed_;
  RecordCoder coder_;
};

/// The cut is binomial, and each card drops from a hand with a chance in proportion to its size.
void riffle(Chooser& chooser, std::span<u32> deck, std::vector<u32>& before) {
  before.assign(deck.begin(), deck.end());
  size_t cut = 0;
  for (size_t i = 0; i < deck.size(); ++i) cut += chooser.below(2);
  for (size_t left = 0, right = cut, i = 0; i < deck.size(); ++i)
    deck[i] = before[chooser.below(deck.size() - i) < cut - left ? left++ : right++];
}

/// A merge sort, as in a browser, whose comparisons are tosses of a coin.
void sort_by_tosses(Chooser& chooser, std::span<u32> deck, std::vector<u32>& before) {
  if (deck.size() < 2) return;
  const size_t cut = deck.size() / 2;
  sort_by_tosses(chooser, deck.first(cut), before);
  sort_by_tosses(chooser, deck.subspan(cut), before);
  before.assign(deck.begin(), deck.end());
  for (size_t left = 0, right = cut, i = 0; i < deck.size(); ++i)
    deck[i] =
        before[right == deck.size() || (left < cut && chooser.below(2) == 0) ? left++ : right++];
}

GeneratorPointer deal(Setup& setup) {
  enum Method { fair, any_place, sattolo, sort, riffles };
  Params& params = setup.params;
  RecordShape shape{.kind = RecordKind::shuffle,
                    .width = params.integer("items", 52, 2, most_items_in_shuffle)};
  const size_t method =
      params.choice("method", {"fisher-yates", "any-place", "sattolo", "sort", "riffle"});
  const u64 rounds = method == riffles ? params.integer("riffles", 3, 1, 100) : 0;
  const bool starts_afresh = params.choice("start", {"fresh", "last"}) == 0;
  std::vector<std::string> names;
  for (size_t i = 0; i < shape.width; ++i) {
    const std::string rank = i % 13 == 9 ? "10" : std::string(1, "A23456789TJQK"[i % 13]);
    names.push_back(shape.width == 52 ? rank + std::array{"♠", "♥", "♦", "♣"}[i / 13]
                                      : std::to_string(i + 1));
  }
  name_items(shape, std::move(names));
  const auto make = [=, deck = shape.starting_orders[0], before = std::vector<u32>()](
                        Chooser& chooser, std::span<u32> items) mutable {
    if (starts_afresh) std::iota(deck.begin(), deck.end(), 0);
    if (method == sort) sort_by_tosses(chooser, deck, before);
    for (u64 round = 0; round < rounds; ++round) riffle(chooser, deck, before);
    for (size_t i = 0, size = deck.size();
         method < sort && i < size - (method == any_place ? 0 : 1); ++i) {
      const size_t first = method == fair ? i : method == sattolo ? i + 1 : 0;
      std::swap(deck[i], deck[first + chooser.below(size - first)]);
    }
    std::copy(deck.begin(), deck.end(), items.begin());
  };
  return std::make_unique<MadeRecords>(setup, std::move(shape), make);
}

GeneratorPointer lottery(Setup& setup) {
  enum Method { fair, off_by_one, modulo, next_free };
  Params& params = setup.params;
  const u64 n = params.integer("n", 80, 3, largest_draw_range);
  const u64 most = std::min<u64>(n > 256 ? n / 2 : std::min<u64>(n - 1, 128), most_items_in_draw);
  const RecordShape shape{.kind = RecordKind::draw,
                          .size = n,
                          .first_number = 1,
                          .width = params.integer("k", std::min<u64>(20, most), 2, most),
                          .is_ordered = params.choice("order", {"sorted", "drawn"}) == 1};
  const size_t method = params.choice("method", {"fair", "off-by-one", "modulo", "next-free"});
  if (method == modulo && n > 256)
    refuse("lottery: method=modulo takes a byte, so n is at most 256");
  const auto make = [=, is_drawn = std::vector<bool>(n)](Chooser& chooser,
                                                         std::span<u32> items) mutable {
    for (u32& item : items) {
      const auto choose = [&] {
        return static_cast<u32>(method == modulo
                                    ? chooser.below(256) % n
                                    : chooser.below(n - (method == off_by_one ? 1 : 0)));
      };
      item = choose();
      // A generator that is stuck would never give another number.
      for (u64 tries = 0; is_drawn[item]; ++tries)
        item = method == next_free || tries > 100 * items.size() ? (item + 1) % n : choose();
      is_drawn[item] = true;
    }
    for (const u32 item : items) is_drawn[item] = false;
  };
  return std::make_unique<MadeRecords>(setup, shape, make);
}

GeneratorPointer tokens_of(Setup& setup, const TokenPattern& pattern) {
  enum Method { fair, modulo, counter, clock };
  const size_t method = setup.params.choice("method", {"fair", "modulo", "counter", "clock"});
  const RecordShape shape = pattern.shape();
  const auto make = [method, sizes = shape.choices(), ticks = u64{1'700'000'000'000}](
                        Chooser& chooser, std::span<u32> items) mutable {
    for (size_t i = 0; i < items.size(); ++i)
      items[i] = method == modulo ? chooser.below(256) % sizes[i] : chooser.below(sizes[i]);
    if (method < counter) return;
    ticks += method == counter ? 1 : chooser.below(8);
    u64 rest = ticks;
    for (size_t i = divide_up(items.size(), 4); i-- > 0; rest /= sizes[i])
      items[i] = static_cast<u32>(rest % sizes[i]);
  };
  return std::make_unique<MadeRecords>(setup, shape, make, pattern.fixed);
}

GeneratorPointer token(Setup& setup) {
  TokenPattern pattern{
      .fixed = std::string(setup.params.integer("length", 24, 1, longest_token),
                           TokenPattern::free_mark),
      .alphabet = token_alphabet(setup.params.text("alphabet").value_or("base62"))};
  for (size_t column = 0; column < pattern.fixed.size(); ++column)
    pattern.positions.push_back({column, pattern.alphabet});
  return tokens_of(setup, pattern);
}

GeneratorPointer uuid(Setup& setup) {
  TokenPattern pattern{.fixed = "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx",
                       .alphabet = token_alphabet("hex")};
  for (size_t column = 0; column < pattern.fixed.size(); ++column) {
    if (pattern.fixed[column] >= 'x')
      pattern.positions.push_back(
          {column, pattern.fixed[column] == 'x' ? pattern.alphabet : "89ab"});
  }
  return tokens_of(setup, pattern);
}

}  // namespace

Family record_family() {
  using enum Standing;
  return {{"deal", combinator,
           "deal(G,items=52,method=fisher-yates): shuffled decks; the methods any-place, sattolo, "
           "sort and riffle are mistakes",
           deal},
          {"lottery", combinator,
           "lottery(G,n=80,k=20,method=fair): k numbers out of n; the methods off-by-one, modulo "
           "and next-free are mistakes",
           lottery},
          {"token", combinator,
           "token(G,alphabet=base62,length=24,method=fair): strings; the methods modulo, counter "
           "and clock, and seed-bits=32, are mistakes",
           token},
          {"uuid", combinator,
           "uuid(G,method=fair): UUIDs of version 4, with the mistakes of token", uuid}};
}

}  // namespace rngauge
