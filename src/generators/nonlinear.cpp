// Small generators that add, rotate and XOR a few words of state.
#include <array>
#include <bit>

#include "generators/generator.hpp"

namespace rngauge {
namespace {

/// Doty-Humphrey's Small Fast Chaotic generator.
template <typename Word, int rotation, int right, int left>
class Sfc {
 public:
  explicit Sfc(SplitMix64 expand) : s_(expand.fill<std::array<Word, 3>>()) {
    for (int i = 0; i < 12; ++i) (*this)();
  }

  Word operator()() {
    const auto value = static_cast<Word>(s_[0] + s_[1] + counter_++);
    s_ = {static_cast<Word>(s_[1] ^ s_[1] >> right), static_cast<Word>(s_[2] + (s_[2] << left)),
          static_cast<Word>(std::rotl(s_[2], rotation) + value)};
    return value;
  }

 private:
  std::array<Word, 3> s_;
  Word counter_ = 1;
};

GeneratorPointer sfc64(Setup& setup) {
  return recurrence(bits_range(64), Sfc<u64, 24, 11, 3>(setup.expander()));
}

GeneratorPointer sfc8(Setup& setup) {
  return recurrence(bits_range(32), [next = Sfc<u8, 3, 2, 1>(setup.expander())]() mutable {
    u64 value = 0;
    for (int i = 0; i < 4; ++i) value = value << 8 | next();
    return value;
  });
}

GeneratorPointer flea32(Setup& setup) {
  return recurrence(bits_range(32), [s = setup.expander().fill<std::array<u32, 4>>()]() mutable {
    const u32 rotated = std::rotl(s[1], 15);
    const u32 value = s[3] + rotated;
    s = {rotated, s[2] + std::rotl(s[3], 27), value, s[0] + value};
    return value;
  });
}

GeneratorPointer ara32(Setup& setup) {
  return recurrence(bits_range(32), [s = setup.expander().fill<std::array<u32, 3>>()]() mutable {
    s[0] += std::rotl(s[1] + s[2], 7);
    s[1] += std::rotl(s[2] + s[0], 11);
    s[2] += std::rotl(s[0] + s[1], 15);
    return s[0];
  });
}

/// This and ripple32 are the project's own, in the style of the small generators that people
/// invent.
template <typename Word>
class Tumble {
 public:
  explicit Tumble(SplitMix64 expand) : s_(expand.fill<std::array<Word, 2>>()) {}

  Word operator()() {
    constexpr int bits = 8 * sizeof(Word);
    s_[0] = std::rotl(static_cast<Word>(s_[0] + s_[1]), bits / 3) ^ ++counter_;
    return s_[1] = static_cast<Word>(std::rotl(s_[1], bits / 2 - 1) + s_[0]);
  }

 private:
  std::array<Word, 2> s_;
  Word counter_ = 0;
};

GeneratorPointer tumble32(Setup& setup) {
  return recurrence(bits_range(32), Tumble<u32>(setup.expander()));
}

GeneratorPointer tumble16(Setup& setup) {
  return recurrence(bits_range(32), [next = Tumble<u16>(setup.expander())]() mutable {
    const u64 low = next();
    return low | u64{next()} << 16;
  });
}

GeneratorPointer ripple32(Setup& setup) {
  return recurrence(bits_range(32),
                    [s = setup.expander().fill<std::array<u32, 3>>(), weyl = u32{0}]() mutable {
                      s[0] ^= weyl += 0x9e3779b9;
                      s[1] += s[0];
                      s[2] += std::rotl(s[1], 3) ^ s[0];
                      s[0] += s[2];
                      return s[1] ^ s[2];
                    });
}

}  // namespace

Family nonlinear_family() {
  using enum Standing;
  return {
      {"sfc8", flawed,
       "SFC on bytes, four to a value, for 8-bit microcontrollers; 32 bits of state are too few",
       sfc8},
      {"flea32", flawed,
       "Jenkins's FLEA with one word, a forerunner of his small fast generator; residues mod 3 are "
       "related",
       flea32},
      {"ara32", flawed,
       "three words that add, rotate and add, a test case from PractRand; residues mod 3 are "
       "related",
       ara32},
      {"tumble32", flawed, "two words and a counter that add, rotate and XOR; twins stay alike",
       tumble32},
      {"tumble16", flawed, "tumble32 on 16-bit words, two to a value; twins stay alike", tumble16},
      {"ripple32", flawed,
       "three words and a Weyl sequence with one small rotation; twins stay alike", ripple32},
      {"sfc64", sound, "Doty-Humphrey's Small Fast Chaotic generator, as in NumPy", sfc64},
  };
}

}  // namespace rngauge
