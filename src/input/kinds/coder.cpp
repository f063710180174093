#include "input/kinds/coder.hpp"

#include <bit>
#include <numeric>

#include "text/words.hpp"

namespace rngauge {
namespace {

BigInt subsets_of(u64 size, u64 count) {
  BigInt result;
  mpz_bin_uiui(result.get_mpz_t(), size, count);
  return result;
}

std::string records_text(const RecordShape& shape) {
  if (shape.kind == RecordKind::token) {
    return fmt::format("tokens with room for {:.4g} random bits in {}", shape.bits(),
                       count_of(shape.width, "free character"));
  }
  const std::string items = count_of(shape.size, shape.are_cards ? "card" : "item");
  if (shape.kind == RecordKind::shuffle) return "deals of " + items;
  return fmt::format(
      "draws of {} from {}, {}", shape.width,
      shape.names.empty() ? shape.name_of(0) + ".." + shape.name_of(shape.size - 1) : items,
      shape.is_ordered ? "as drawn" : "sorted");
}

}  // namespace

RecordCoder::RecordCoder(RecordShape shape, SourceInfo& info)
    : choices_(shape.choices()), forms_(1), items_(shape.width), digits_(shape.width) {
  for (const u32 count : choices_) forms_ *= count;
  if (!shape.is_ordered) forms_ = subsets_of(shape.size, shape.width);
  const bool is_narrow = forms_ <= big_pow2(64);
  if (!is_narrow && shape.is_ordered) {
    u64 forms = 1;
    for (size_t i = 0; i < choices_.size(); ++i) {
      if ((forms *= choices_[i]) < pow2(32)) continue;
      const int left_over = std::has_single_bit(forms) ? std::countr_zero(forms) - 32 : -1;
      groups_.push_back({.end = i + 1, .forms = forms, .left_over = left_over});
      forms = pow2(std::max(left_over, 0));
    }
  }
  if (!shape.is_ordered && is_narrow && shape.size * shape.width <= pow2(20)) {
    // Entries that overflow are larger than any rank, and are never used.
    binomials_.resize(shape.size * shape.width);
    for (size_t i = 0; i < binomials_.size(); ++i) {
      if (i % shape.size > 0)
        binomials_[i] = binomials_[i - 1] + (i < shape.size ? 1 : binomials_[i - 1 - shape.size]);
    }
  }
  if (shape.is_ordered && shape.kind != RecordKind::token) {
    deck_.resize(shape.size);
    std::iota(deck_.begin(), deck_.end(), 0);
    places_ = deck_;
  }
  shape.values = is_narrow ? 1 : shape.is_ordered ? groups_.size() : (bit_length(forms_) - 1) / 32;
  coded_.resize(used_ = shape.values);
  info.kind = shape.kind;
  info.records = records_text(shape);
  info.range = {0, is_narrow ? BigInt(forms_ - 1).get_ui() : low_mask(32)};
  info.shape = shape_ = std::make_shared<const RecordShape>(std::move(shape));
}

void RecordCoder::find_swaps() {
  for (u32 i = 0; i < items_.size(); ++i) {
    const u32 from = places_[items_[i]];
    digits_[i] = from - i;
    places_[deck_[from] = deck_[i]] = from;
  }
  if (2 * items_.size() > deck_.size()) {
    std::iota(deck_.begin(), deck_.end(), 0);
    places_ = deck_;
    return;
  }
  // Only the first few items have moved, and only into the places that were drawn.
  for (u32 i = 0; i < items_.size(); ++i) {
    places_[i] = i;
    deck_[i + digits_[i]] = i + digits_[i];
  }
}

void RecordCoder::code_subset() {
  if (!binomials_.empty()) {
    coded_[0] = 0;
    for (size_t i = 0; i < items_.size(); ++i)
      coded_[0] += binomials_[i * shape_->size + items_[i]];
    return;
  }
  BigInt rank = 0;
  for (size_t i = 0; i < items_.size(); ++i) rank += subsets_of(items_[i], i + 1);
  if (coded_.size() == 1) {
    coded_[0] = rank.get_ui();
    return;
  }
  const u64 low_part = rank.get_ui();
  for (size_t i = 0; i < coded_.size(); ++i) rank = (rank << 32) + auxiliary_word(low_part + i);
  rank /= forms_;
  for (size_t i = coded_.size(); i-- > 0; rank >>= 32) coded_[i] = rank.get_ui() & low_mask(32);
}

void RecordCoder::code() {
  if (!shape_->is_ordered) return code_subset();
  if (!deck_.empty()) find_swaps();
  const u32* digits = deck_.empty() ? items_.data() : digits_.data();
  size_t at = 0;
  u64 number = 0;
  const auto join_up_to = [&](size_t end) {
    for (; at < end; ++at) number = number * choices_[at] + digits[at];
  };
  if (groups_.empty()) {
    join_up_to(choices_.size());
    coded_[0] = number;
  }
  for (size_t i = 0; i < groups_.size(); ++i) {
    const Group& group = groups_[i];
    join_up_to(group.end);
    coded_[i] = group.left_over >= 0
                    ? number >> group.left_over
                    : static_cast<u64>((u128{number} << 32 | auxiliary_word(number)) / group.forms);
    number &= low_mask(std::max(group.left_over, 0));
  }
}

}  // namespace rngauge
