// What each draw or token is made of: its consecutive, low and odd numbers and its steps down, or
// its different characters and its digits. Catches draws that are spread out on purpose or picked
// by people, characters that are drawn without replacement, and a rule such as "one digit at
// least". Each score has an exact law.
#include <bit>

#include "empirical/records/record_test.hpp"
#include "math/occupancy.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class DrawMakeup final : public RecordTest {
 public:
  explicit DrawMakeup(const Domain& domain)
      : RecordTest(domain),
        consecutive_(consecutive_law(shape_.size, shape_.width)),
        low_(hypergeometric_law(shape_.size, shape_.size / 2, shape_.width)),
        odd_(hypergeometric_law(shape_.size, (shape_.size + (shape_.first_number & 1)) / 2,
                                shape_.width)),
        rising_(rising_sequence_law(shape_.width)) {}

 private:
  void add_record(std::span<const u32> items, u64 line) override {
    if (shape_.is_ordered) {
      size_t runs = 1;
      for (size_t i = 1; i < items.size(); ++i) runs += items[i] < items[i - 1] ? 1 : 0;
      rising_.add(runs, line);
      sorted_.assign(items.begin(), items.end());
      std::sort(sorted_.begin(), sorted_.end());
      items = sorted_;
    }
    size_t consecutive = 0;
    size_t low = 0;
    size_t odd = 0;
    for (size_t i = 0; i < items.size(); ++i) {
      consecutive += i > 0 && items[i] == items[i - 1] + 1 ? 1 : 0;
      low += items[i] < shape_.size / 2 ? 1 : 0;
      odd += (items[i] + shape_.first_number) & 1;
    }
    consecutive_.add(consecutive, line);
    low_.add(low, line);
    odd_.add(odd, line);
  }

  void keep_own(Archive& archive) override { archive(consecutive_, low_, odd_, rising_); }

  RawResult measure() override {
    const auto of = [](const RowScore& score, std::string subject) {
      return score.result({.kind = FlawKind::row_mean, .subject = std::move(subject)}, 0.25);
    };
    const bool are_numbers = shape_.names.empty();
    return plainest_of({of(low_, fmt::format("items from {} to {}", shape_.name_of(0),
                                             shape_.name_of(shape_.size / 2 - 1))),
                        of(odd_, are_numbers ? "odd numbers" : "of every second item"),
                        of(consecutive_, are_numbers ? "pairs of consecutive numbers"
                                                     : "pairs of consecutive items"),
                        of(rising_, "runs up")});
  }

  RowScore consecutive_;
  RowScore low_;
  RowScore odd_;
  RowScore rising_;
  std::vector<u32> sorted_;
};

class TokenMakeup final : public RecordTest {
 public:
  explicit TokenMakeup(const Domain& domain)
      : RecordTest(domain),
        full_(full_positions(shape_)),
        different_(occupancy_law()),
        digits_(digit_law()) {
    for (const char c : shape_.alphabet) is_digit_.push_back(is_digit(c) ? 1 : 0);
  }

 private:
  static std::vector<size_t> full_positions(const RecordShape& shape) {
    std::vector<size_t> full;
    for (size_t i = 0; i < shape.width; ++i) {
      if (shape.positions[i].alphabet == shape.alphabet) full.push_back(i);
    }
    return full;
  }

  [[nodiscard]] Chances occupancy_law() const {
    Occupancy occupancy(shape_.size);
    for (size_t i = 0; i < full_.size(); ++i) occupancy.draw();
    return occupancy.chances();
  }

  [[nodiscard]] Chances digit_law() const {
    const auto digits = static_cast<size_t>(
        std::count_if(shape_.alphabet.begin(), shape_.alphabet.end(), is_digit));
    const Binomial law{static_cast<double>(full_.size()),
                       static_cast<double>(digits) / static_cast<double>(shape_.size)};
    Chances chances(full_.size() + 1);
    if (digits % shape_.size == 0) chances[digits == 0 ? 0 : full_.size()] = 1;
    for (size_t i = 0; digits % shape_.size != 0 && i < chances.size(); ++i)
      chances[i] = std::exp(law.log_at(static_cast<double>(i)));
    return chances;
  }

  void add_record(std::span<const u32> items, u64 line) override {
    u64 low = 0;
    u64 high = 0;
    size_t digits = 0;
    for (const size_t position : full_) {
      const u32 item = items[position];
      low |= u64{item < 64} << (item & 63);
      high |= u64{item >= 64} << (item & 63);
      digits += is_digit_[item];
    }
    different_.add(std::popcount(low) + std::popcount(high), line);
    digits_.add(digits, line);
  }

  void keep_own(Archive& archive) override { archive(different_, digits_); }

  RawResult measure() override {
    return plainest_of(
        {different_.result({.kind = FlawKind::row_mean, .subject = "different characters"}, 0.5),
         digits_.result({.kind = FlawKind::row_mean, .subject = "digits"}, 0.5)});
  }

  std::vector<size_t> full_;
  RowScore different_;
  RowScore digits_;
  std::vector<u8> is_digit_;
};

TestPointer make_row_makeup_test(Params& /*params*/, const Domain& domain) {
  if (has_records(domain, {RecordKind::draw})) return std::make_unique<DrawMakeup>(domain);
  if (has_records(domain, {RecordKind::token})) return std::make_unique<TokenMakeup>(domain);
  return inapplicable("needs draws or tokens");
}

}  // namespace

extern const TestKind row_makeup_test{
    .name = "row-makeup",
    .group = Group::records,
    .summary =
        "the low, odd and consecutive numbers of a draw, and the different characters of a token",
    .endangers = "any use, since whole families of outcomes are favoured",
    .basis = {BoundBasis::Kind::bounded,
              "Chernoff's bound on each score's exact law, and binomial tails"},
    .catches = "lottery(chacha8,method=next-free)",
    .make = make_row_makeup_test,
    .weight = 10,
    .since = 3};

}  // namespace rngauge
