// One block to a vector lane. Highway compiles this file once for each instruction set.
#include "kernels/chacha.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/chacha.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngauge::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<u32, chacha_batch_blocks>;

HWY_INLINE void QuarterRound(u32* w, u32* x, u32* y, u32* z) {
  const Tag tag;
  auto a = hn::Load(tag, w);
  auto b = hn::Load(tag, x);
  auto c = hn::Load(tag, y);
  auto d = hn::Load(tag, z);
  a = hn::Add(a, b);
  d = hn::RotateRight<32 - 16>(hn::Xor(d, a));
  c = hn::Add(c, d);
  b = hn::RotateRight<32 - 12>(hn::Xor(b, c));
  a = hn::Add(a, b);
  d = hn::RotateRight<32 - 8>(hn::Xor(d, a));
  c = hn::Add(c, d);
  b = hn::RotateRight<32 - 7>(hn::Xor(b, c));
  hn::Store(a, tag, w);
  hn::Store(b, tag, x);
  hn::Store(c, tag, y);
  hn::Store(d, tag, z);
}

void ChaChaBlocks(const u32* key, u64 first_block, int rounds, u32* HWY_RESTRICT out) {
  constexpr size_t blocks = chacha_batch_blocks;
  constexpr u32 constants[4] = {0x61707865, 0x3320646e, 0x79622d32, 0x6b206574};
  alignas(64) u32 input[16][blocks];
  alignas(64) u32 x[16][blocks];
  for (size_t block = 0; block < blocks; ++block) {
    for (size_t i = 0; i < 4; ++i) input[i][block] = constants[i];
    for (size_t i = 0; i < 8; ++i) input[4 + i][block] = key[i];
    input[12][block] = static_cast<u32>(first_block + block);
    input[13][block] = static_cast<u32>((first_block + block) >> 32);
    input[14][block] = input[15][block] = 0;
  }
  hwy::CopyBytes<sizeof(x)>(&input[0][0], &x[0][0]);
  for (size_t at = 0; at < blocks; at += hn::Lanes(Tag())) {
    for (int round = 0; round < rounds; round += 2) {
      for (size_t i = 0; i < 4; ++i) {
        QuarterRound(x[i] + at, x[4 + i] + at, x[8 + i] + at, x[12 + i] + at);
      }
      for (size_t i = 0; i < 4; ++i) {
        QuarterRound(x[i] + at, x[4 + (i + 1) % 4] + at, x[8 + (i + 2) % 4] + at,
                     x[12 + (i + 3) % 4] + at);
      }
    }
  }
  for (size_t block = 0; block < blocks; ++block) {
    for (size_t i = 0; i < 16; ++i) out[16 * block + i] = x[i][block] + input[i][block];
  }
}

}  // namespace rngauge::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngauge::kernels {

HWY_EXPORT(ChaChaBlocks);
void chacha_blocks(const ChaChaKey& key, u64 first_block, int rounds, ChaChaBatch& out) {
  HWY_DYNAMIC_DISPATCH(ChaChaBlocks)(key.data(), first_block, rounds, out.data());
}

}  // namespace rngauge::kernels
#endif
