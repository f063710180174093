// Berlekamp-Massey, carrying each polynomial's product with the sequence instead of the polynomial
// itself. The next discrepancy is then a single bit, and an update is one XOR.
#include <algorithm>
#include <array>
#include <tuple>
#include <vector>

#include "kernels/bitwise.hpp"
#include "kernels/carryless.hpp"
#include "kernels/gf2.hpp"

namespace rngauge {
namespace {

/// Below this, the steps one by one take less time than the products.
constexpr size_t least_length_to_halve = pow2(16);

/// A packed sequence with a place in it, and a spare word at each end.
struct Cursor {
  std::vector<u64> words;
  size_t at = 64;

  /// Adds `count` bits from the other's place on to those from this one's. Earlier bits are spoilt.
  void add(const Cursor& other, size_t count) {
    const size_t from = other.at - at % 64;
    kernels::xor_shifted_into({&words[at / 64], divide_up(at % 64 + count, 64)},
                              &other.words[from / 64], static_cast<int>(from % 64));
  }
};

size_t step_by_step(std::span<const u64> packed, size_t length) {
  Cursor current{std::vector<u64>(divide_up(length, 64) + 5)};
  std::copy_n(packed.begin(), divide_up(length, 64), current.words.begin() + 2);
  current.at = 128;
  Cursor previous = current;  // as at the last change of degree; at first, a 1 before the sequence
  previous.words[1] = pow2(63);
  --previous.at;
  size_t degree = 0;
  for (size_t i = 0; i < length; ++i, ++current.at) {
    if ((current.words[current.at / 64] >> (current.at % 64) & 1) == 0) continue;
    if (2 * degree <= i) {
      degree = i + 1 - degree;
      std::swap(current, previous);
    }
    current.add(previous, length - i);
  }
  return degree;
}

using Bits = std::vector<u64>;

/// Multiplies by x. The top bit is lost.
void shift_up(Bits& bits) {
  for (size_t i = bits.size(); i-- > 0;) bits[i] = bits[i] << 1 | (i > 0 ? bits[i - 1] >> 63 : 0);
}

/// a·p + b·q
Bits combination(const Bits& a, std::span<const u64> p, const Bits& b, std::span<const u64> q) {
  Bits sum(a.size() + p.size());
  kernels::add_product(a, p, sum.data());
  kernels::add_product(b, q, sum.data());
  return sum;
}

/// k steps turn the series u and v into (a·u + b·v) / x^k and x·(c·u + d·v) / x^k, and only the
/// first k bits of each decide these four polynomials. So the first half of the steps is found from
/// half the bits, and takes two products to apply to the rest.
class Halving {
 public:
  using Steps = std::array<Bits, 4>;

  explicit Halving(const std::function<void()>& on_the_way) : on_the_way_(on_the_way) {}

  /// `u` is the current polynomial's product, and `v` that at the last change of degree. What is
  /// returned is empty unless it `is_wanted`.
  Steps advance(std::span<const u64> u, std::span<const u64> v, bool is_wanted) {
    if (u.size() == 1) return advance_word(u.front(), v.front());
    const size_t half = u.size() / 2;
    const size_t rest = u.size() - half;
    const auto [a, b, c, d] = advance(u.first(half), v.first(half), true);
    const auto pause = [&] {
      if (u.size() >= 1024) on_the_way_();
    };
    const Bits next_u = combination(a, u, b, v);
    pause();
    Bits next_v = combination(c, u, d, v);
    shift_up(next_v);
    const auto [e, f, g, h] = advance(std::span(next_u).subspan(half, rest),
                                      std::span(next_v).subspan(half, rest), is_wanted);
    if (!is_wanted) return {};
    const auto chained = [&](const Bits& p, const Bits& first, const Bits& q, const Bits& second) {
      pause();
      Bits sum(p.size() + first.size());
      kernels::add_product(q, second, sum.data());
      shift_up(sum);
      kernels::add_product(p, first, sum.data());
      return sum;
    };
    return {chained(e, a, f, c), chained(e, b, f, d), chained(g, a, h, c), chained(g, b, h, d)};
  }

  [[nodiscard]] size_t degree() const { return degree_; }

 private:
  Steps advance_word(u64 u, u64 v) {
    u64 a = 1;
    u64 b = 0;
    u64 c = 0;
    u64 d = 1;
    for (int step = 0; step < 64; ++step, ++position_, u >>= 1) {
      c <<= step > 0 ? 1 : 0;
      d <<= step > 0 ? 1 : 0;
      // Masks, since chance decides both.
      const u64 misses = 0 - (u & 1);
      const u64 grows = 2 * degree_ <= position_ ? misses : 0;
      degree_ += (position_ + 1 - 2 * degree_) & grows;
      for (const auto& [current, previous] : {std::tie(u, v), std::tie(a, c), std::tie(b, d)}) {
        current ^= previous & misses;
        previous ^= current & grows;
      }
    }
    return {Bits{a}, Bits{b}, Bits{c}, Bits{d}};
  }

  const std::function<void()>& on_the_way_;
  size_t position_ = 0;
  size_t degree_ = 0;
};

}  // namespace

size_t linear_complexity(std::span<const u64> packed, size_t length,
                         const std::function<void()>& on_the_way) {
  if (length < least_length_to_halve || length % 64 != 0) return step_by_step(packed, length);
  packed = packed.first(length / 64);
  Bits previous(packed.begin(), packed.end());
  shift_up(previous);
  previous.front() |= 1;
  Halving halving(on_the_way);
  halving.advance(packed, previous, false);
  return halving.degree();
}

}  // namespace rngauge
