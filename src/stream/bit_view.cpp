#include "stream/bit_view.hpp"

#include <array>

#include "kernels/bitwise.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {

BitView::BitView(Params& params, const Domain& domain, int default_bits, int most_bits,
                 int default_split)
    : domain_(domain),
      view_(static_cast<View>(params.choice("view", {"high", "low", "reversed"}))),
      bits_(std::min(params.small_integer("bits", default_bits, 1, 64), domain.word_bits())) {
  split_ = std::min(params.small_integer("split", default_split, 1, 64), bits_);
  if (split_ > most_bits) {
    refuse("{} is {}, past the limit of {} here; lower it",
           params.label(split_ < bits_ ? "split" : "bits"), split_, most_bits);
  }
  const int spare = domain.word_bits() - bits_;
  const int skip = std::min(params.small_integer("skip", 0, 0, 63), spare);
  shift_ = view_ == View::high ? spare - skip : skip;
  stride_ = params.integer("stride", 1, 1, pow2(32));
  neighbours_ = static_cast<Neighbours>(params.choice("neighbours", {"none", "xor", "minus"}));
  if (neighbours_ != Neighbours::none) lag_ = params.integer("lag", 1, 1, pow2(20));
  pairs_ = LaggedPairs<u64>(lag_);
}

std::span<const u64> BitView::words_of(const Block& block) const {
  return view_ == View::high && shift_ > 0 ? block.high_words : block.low_words;
}

void BitView::read(const Block& block, const Visitor& visit) {
  const std::span<const u64> words = words_of(block);
  if (stride_ == 1) return combine(words, visit);
  strided_.clear();
  for (; words_to_skip_ < words.size(); words_to_skip_ += stride_) {
    strided_.push_back(words[words_to_skip_]);
  }
  words_to_skip_ -= words.size();
  combine(strided_, visit);
}

std::span<const u64> BitView::read_packed(const Block& block) {
  packed_.clear();
  if (bits_ > 1 || stride_ > 1 || neighbours_ != Neighbours::none) {
    read(block, [&](std::span<const u64> fields) { packer_.add(fields, bits(), packed_); });
    return packed_;
  }
  const auto pack_plane = [&](auto words) {
    std::array<u64, piece_size / 64> plane;
    kernels::bit_plane(words, shift_, plane.data());
    const size_t whole = words.size() / 64;
    packer_.add({plane.data(), whole}, 64, packed_);
    if (const int rest = words.size() % 64; rest > 0)
      packer_.add({&plane[whole], 1}, rest, packed_);
  };
  block.at_least_width(words_of(block), [&](auto words) { for_each_piece(words, pack_plane); });
  return packed_;
}

void BitView::combine(std::span<const u64> words, const Visitor& visit) {
  if (neighbours_ == Neighbours::none) {
    return for_each_piece(words, [&](std::span<const u64> piece) { cut(piece, visit); });
  }
  pairs_.add(words, [&](std::span<const u64> earlier, std::span<const u64> later) {
    for_each_piece(later, [&](std::span<const u64> piece) {
      alignas(64) std::array<u64, piece_size> combined;
      const u64* partners = earlier.data() + (piece.data() - later.data());
      if (neighbours_ == Neighbours::exclusive_or) {
        kernels::xor_words(piece, partners, combined.data());
      } else {
        kernels::subtract_words(piece, partners, low_mask(domain_.word_bits()), combined.data());
      }
      cut({combined.data(), piece.size()}, visit);
    });
  });
}

void BitView::cut(std::span<const u64> words, const Visitor& visit) {
  if (view_ != View::reversed && bits_ == domain_.word_bits()) return split(words, visit);
  alignas(64) std::array<u64, piece_size> storage;
  const std::span<u64> fields(storage.data(), words.size());
  if (view_ == View::reversed) {
    kernels::reverse_bits(words, fields.data());
    kernels::shift_and_mask(fields, 64 - bits_ - shift_, low_mask(bits_), fields.data());
  } else {
    kernels::shift_and_mask(words, shift_, low_mask(bits_), fields.data());
  }
  split(fields, visit);
}

void BitView::split(std::span<const u64> wholes, const Visitor& visit) const {
  if (split_ == bits_) return visit(wholes);
  const size_t parts = bits_ / split_;
  const auto split_piece = [&](std::span<const u64> piece) {
    alignas(64) std::array<u64, piece_size> fields;
    kernels::split_words(piece, split_, parts, fields.data());
    visit({fields.data(), piece.size() * parts});
  };
  for_each_piece(wholes, split_piece, piece_size / parts);
}

std::string BitView::name() const {
  return name(0, split_) + (view_ == View::reversed && bits_ > 1 ? " in reverse order" : "");
}

std::string BitView::name(int first, int count) const {
  if (split_ == bits_) return name_in_word(first, count);
  std::string pieces = fmt::format("the {}-bit pieces of {}", split_, name_in_word(0, bits_));
  if (count == split_) return pieces;
  if (count == 1) return fmt::format("bit {} of {}", first, pieces);
  return fmt::format("bits {} to {} of {}", first, first + count - 1, pieces);
}

std::string BitView::name_in_word(int first, int count) const {
  const int low = shift_ + (view_ == View::reversed ? bits_ - first - count : first);
  const bool is_top = low + count == domain_.word_bits();
  std::vector<std::string> parts;
  if (count == 1) {
    // High words of a range that is no power of two do not number their bits as the values do.
    const bool is_scaled = view_ == View::high && shift_ > 0 && !domain_.is_power_of_two();
    parts.push_back(is_scaled && is_top ? "the top bit" : fmt::format("bit {}", low));
  } else if (low > 0 && is_top) {
    parts.push_back(fmt::format("the top {} bits", count));
  } else if (low > 0) {
    parts.push_back(fmt::format("bits {} to {}", low, low + count - 1));
  } else if (!is_top || (!domain_.is_power_of_two() && domain_.digits_per_word() == 1)) {
    parts.push_back(fmt::format("the low {} bits", count));
  }
  if (neighbours_ != Neighbours::none) {
    parts.push_back(
        fmt::format("x[n] {} x[n−{}]", neighbours_ == Neighbours::minus ? "−" : "XOR", lag_));
  }
  if (stride_ > 1) parts.push_back(fmt::format("one word in every {}", with_commas(stride_)));
  if (domain_.digits_per_word() > 1) {
    parts.push_back(fmt::format("words packed from {} values", domain_.digits_per_word()));
  }
  return parts.empty() ? "the values" : join(parts, " of ");
}

double BitView::values_for(double fields) const {
  const auto warm_up = static_cast<double>(neighbours_ == Neighbours::none ? 0 : lag_);
  const int parts = bits_ / split_;
  return domain_.values_for_words((fields / parts + warm_up) * static_cast<double>(stride_));
}

Tuples::Tuples(Params& params, const Domain& domain, int default_dimensions, int default_key_bits)
    : dimensions_(params.small_integer("dimensions", default_dimensions, 1, 64)),
      view_(params, domain, std::max(1, default_key_bits / dimensions_), 64 / dimensions_),
      groups_(dimensions_) {}

void Tuples::read(const Block& block, const BitView::Visitor& visit) {
  if (dimensions_ == 1) return view_.read(block, visit);
  const int bits = view_.bits();
  const size_t dimensions = dimensions_;
  view_.read(block, [&](std::span<const u64> piece) {
    groups_.add(piece, [&](std::span<const u64> fields) {
      std::array<u64, piece_size / 2> keys;
      const size_t count = fields.size() / dimensions;
      for (size_t i = 0; i < count; ++i) keys[i] = fields[i * dimensions];
      for (size_t j = 1; j < dimensions; ++j) {
        for (size_t i = 0; i < count; ++i) keys[i] = keys[i] << bits | fields[i * dimensions + j];
      }
      visit({keys.data(), count});
    });
  });
}

std::string Tuples::name() const {
  if (dimensions_ == 1) return view_.name();
  return fmt::format("{}-tuples of {}", dimensions_, view_.name());
}

}  // namespace rngauge
