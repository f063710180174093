// Generators that scramble a counter.
#include <algorithm>
#include <array>

#include "generators/generator.hpp"
#include "kernels/chacha.hpp"

namespace rngauge {
namespace {

GeneratorPointer splitmix32(Setup& setup) {
  return recurrence(bits_range(32), [weyl = static_cast<u32>(setup.expander()())]() mutable {
    u32 z = weyl += 0x9e3779b9;
    z = (z ^ z >> 16) * 0x85ebca6b;
    z = (z ^ z >> 13) * 0xc2b2ae35;
    return z ^ z >> 16;
  });
}

GeneratorPointer mulberry32(Setup& setup) {
  return recurrence(bits_range(32), [weyl = static_cast<u32>(setup.expander()())]() mutable {
    u32 z = weyl += 0x6d2b79f5;
    z = (z ^ z >> 15) * (z | 1);
    z ^= z + (z ^ z >> 7) * (z | 61);
    return z ^ z >> 14;
  });
}

GeneratorPointer splitmix64(Setup& setup) { return recurrence(bits_range(64), setup.expander()); }

GeneratorPointer splitmix_gamma1(Setup& setup) {
  return recurrence(bits_range(64), SplitMix64(setup.expander()(), 1));
}

/// A constant cut to its leading bits, and made odd.
constexpr u64 narrowed(u64 constant, int bits) { return constant >> (64 - bits) | 1; }

/// SplitMix64 on a narrower word, whose lack of repeats shows sooner.
GeneratorPointer splitmix(Setup& setup) {
  const int bits = setup.params.small_integer("bits", 48, 16, 64);
  return recurrence(bits_range(bits), [bits, weyl = setup.expander()()]() mutable {
    const u64 mask = low_mask(bits);
    u64 z = (weyl += narrowed(0x9e3779b97f4a7c15, bits)) & mask;
    z = (z ^ z >> (30 * bits / 64)) * narrowed(0xbf58476d1ce4e5b9, bits) & mask;
    z = (z ^ z >> (27 * bits / 64)) * narrowed(0x94d049bb133111eb, bits) & mask;
    return z ^ z >> (31 * bits / 64);
  });
}

/// Wang Yi's wyrand: the two halves of s (s XOR k), XORed. The states s and s XOR k give one value.
GeneratorPointer wyrand(Setup& setup) {
  const int bits = setup.params.small_integer("bits", 64, 16, 64);
  return recurrence(bits_range(bits), [bits, weyl = setup.expander()()]() mutable {
    const u64 state = (weyl += narrowed(0xa0761d6478bd642f, bits)) & low_mask(bits);
    const u128 product = u128{state} * (state ^ narrowed(0xe7037ed1a0b428db, bits));
    return static_cast<u64>(product ^ product >> bits) & low_mask(bits);
  });
}

/// Hands out the 32-bit words of batches that refill(number, batch) makes.
template <typename Batch, typename Refill>
class Batched final : public Generator {
 public:
  explicit Batched(Refill refill) : refill_(refill) { description.range = bits_range(32); }

  size_t read(std::span<u64> values) override {
    for (size_t filled = 0; filled < values.size();) {
      if (used_ == batch_.size()) {
        refill_(batches_++, batch_);
        used_ = 0;
      }
      const size_t count = std::min(batch_.size() - used_, values.size() - filled);
      std::copy_n(batch_.begin() + used_, count, values.begin() + filled);
      used_ += count;
      filled += count;
    }
    return values.size();
  }

 private:
  Refill refill_;
  Batch batch_{};
  size_t used_ = batch_.size();
  u64 batches_ = 0;
};

GeneratorPointer chacha8(Setup& setup) {
  auto refill = [key = setup.expander().fill<kernels::ChaChaKey>()](u64 number, auto& batch) {
    kernels::chacha_blocks(key, number * kernels::chacha_batch_blocks, 8, batch);
  };
  return std::make_unique<Batched<kernels::ChaChaBatch, decltype(refill)>>(refill);
}

/// Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy as 1, 2, 3" (2011).
std::array<u32, 4> philox_block(u64 counter, std::array<u32, 2> key) {
  std::array<u32, 4> x{static_cast<u32>(counter), static_cast<u32>(counter >> 32), 0, 0};
  for (int round = 0; round < 10; ++round) {
    const u64 first = u64{0xd2511f53} * x[0];
    const u64 second = u64{0xcd9e8d57} * x[2];
    x = {static_cast<u32>(second >> 32) ^ x[1] ^ key[0], static_cast<u32>(second),
         static_cast<u32>(first >> 32) ^ x[3] ^ key[1], static_cast<u32>(first)};
    key = {key[0] + 0x9e3779b9, key[1] + 0xbb67ae85};
  }
  return x;
}

GeneratorPointer philox4x32(Setup& setup) {
  using Batch = std::array<u32, 256>;
  auto refill = [key = setup.expander().fill<std::array<u32, 2>>()](u64 number, Batch& batch) {
    for (size_t i = 0; i < batch.size(); i += 4) {
      std::copy_n(philox_block((number * batch.size() + i) / 4, key).begin(), 4, &batch[i]);
    }
  };
  return std::make_unique<Batched<Batch, decltype(refill)>>(refill);
}

}  // namespace

Family counter_family() {
  using enum Standing;
  return {
      {"splitmix32", flawed,
       "a 32-bit Weyl sequence through MurmurHash3's finaliser, common in JavaScript; it never "
       "repeats a value",
       splitmix32},
      {"mulberry32", flawed,
       "Ettinger's Mulberry32, common in JavaScript; it repeats values too often", mulberry32},
      {"splitmix-gamma1", flawed,
       "SplitMix64 with increment 1, as when a hash is fed a counter; neighbours share bit "
       "patterns",
       splitmix_gamma1},
      {"splitmix64", general,
       "SplitMix64, as in Java's SplittableRandom; it never repeats a value, which takes terabytes "
       "to see",
       splitmix64},
      {"splitmix", general,
       "splitmix(bits=48): SplitMix64 on a narrower word; it never repeats a value", splitmix},
      {"wyrand", general,
       "wyrand(bits=64): a folded product of a counter, from wyhash; it repeats values too often",
       wyrand},
      {"chacha8", sound,
       "Bernstein's ChaCha cipher with 8 rounds, the kind behind Go's math/rand/v2", chacha8},
      {"philox4x32", sound, "Philox4x32-10, as in cuRAND and TensorFlow", philox4x32},
  };
}

}  // namespace rngauge
