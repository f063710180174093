#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "spec/params.hpp"
#include "stream/archive.hpp"
#include "stream/block.hpp"
#include "stream/windows.hpp"

namespace rngauge {

/// The part of each word that a test looks at. Fields are independent and exactly uniform on
/// bits() bits. It reads these parameters:
///
///   view        high, low, or reversed (the low bits, with the lowest leading)
///   bits        how many; cut to what a word has
///   skip        bits passed over at that end first
///   split       cuts them into fields of this many bits, the lowest first
///   stride      takes every stride-th word
///   neighbours  none; or xor or minus, which combine each word with the one `lag` before it
class BitView {
 public:
  using Visitor = std::function<void(std::span<const u64>)>;

  /// `most_bits` limits the width of a field, after any split.
  BitView(Params& params, const Domain& domain, int default_bits, int most_bits = 64,
          int default_split = 64);

  [[nodiscard]] int bits() const { return split_; }

  /// Whether a field is all the unbiased bits of one value that has more than 16.
  [[nodiscard]] bool is_whole_wide_value() const {
    return split_ == domain_.word_bits() && domain_.digits_per_word() == 1 &&
           neighbours_ == Neighbours::none;
  }

  /// Calls `visit` with the block's fields, at most `piece_size` at a time.
  void read(const Block& block, const Visitor& visit);

  /// The same, but with spans of `u32` where the block has the fields in that form.
  template <typename Visit>
  void read_at_least_width(const Block& block, Visit&& visit) {
    const bool is_plain = is_whole_wide_value() && stride_ == 1 && view_ != View::reversed;
    is_plain && !block.narrow.empty() ? for_each_piece(block.narrow, visit) : read(block, visit);
  }

  /// The same as a packed sequence of bits, the first field lowest. It lasts until the next call.
  std::span<const u64> read_packed(const Block& block);

  /// "the low 8 bits", "the values", "bit 0 of x[n] XOR x[n−1]".
  [[nodiscard]] std::string name() const;

  /// The same for `count` of the field's bits, from `first` up.
  [[nodiscard]] std::string name(int first, int count) const;

  /// About how many values it takes to make this many fields.
  [[nodiscard]] double values_for(double fields) const;

  void keep(Archive& archive) { archive(words_to_skip_, pairs_, packer_); }

 private:
  enum class View { high, low, reversed };
  enum class Neighbours { none, exclusive_or, minus };

  [[nodiscard]] std::string name_in_word(int first, int count) const;
  [[nodiscard]] std::span<const u64> words_of(const Block& block) const;
  void combine(std::span<const u64> words, const Visitor& visit);
  void cut(std::span<const u64> words, const Visitor& visit);
  void split(std::span<const u64> wholes, const Visitor& visit) const;

  Domain domain_;
  View view_;
  int bits_;
  int split_ = 0;
  int shift_ = 0;
  u64 stride_ = 1;
  u64 words_to_skip_ = 0;
  Neighbours neighbours_ = Neighbours::none;
  size_t lag_ = 1;
  LaggedPairs<u64> pairs_{1};
  std::vector<u64> strided_;
  BitPacker packer_;
  std::vector<u64> packed_;
};

/// Joins `dimensions` consecutive fields into one key, the first field highest. Keys do not
/// overlap. Reads the parameter `dimensions` as well as those of BitView.
class Tuples {
 public:
  /// By default the fields are as wide as fits in `default_key_bits`.
  Tuples(Params& params, const Domain& domain, int default_dimensions, int default_key_bits);

  [[nodiscard]] int key_bits() const { return view_.bits() * dimensions_; }
  void read(const Block& block, const BitView::Visitor& visit);

  /// "3-tuples of the top 21 bits".
  [[nodiscard]] std::string name() const;
  [[nodiscard]] double values_for(double keys) const {
    return view_.values_for(keys * dimensions_);
  }

  void keep(Archive& archive) { archive(view_, groups_); }

 private:
  int dimensions_;
  BitView view_;
  Groups<u64> groups_;
};

}  // namespace rngauge
